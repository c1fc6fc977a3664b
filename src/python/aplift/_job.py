"""One run of the library: its options, its callbacks, and Ctrl-C."""

from __future__ import annotations

import ctypes
import os
import threading
import warnings
from concurrent import futures
from contextlib import AbstractContextManager
from datetime import timedelta
from functools import partial
from typing import Any, Callable, Mapping, Optional, TypeVar, Union

import numpy as np

from . import _structs
from ._library import c_text, library
from ._results import Interrupted, Iteration, Solution, read_iteration, read_solution

T = TypeVar("T")
Option = Union[int, float, str, timedelta, "os.PathLike[str]", None]
Progress = Callable[[Iteration], Optional[bool]]

# Signals may reach the solver's thread, and then wake no one.
SIGNAL_POLL_SECONDS = 0.1


class Notice(UserWarning):
    """A remark that is no error, such as how the scores were read."""


class Job:
    """An aplift_job. `complete` frees it, after which `cancel` and late answers from other threads do nothing."""

    def __init__(self) -> None:
        self.library = library()
        self.handle = ctypes.c_void_p()
        self.library.call("job_create", ctypes.byref(self.handle))
        self._alive = threading.Lock()
        self._callbacks: list[object] = []
        self._unanswered: dict[int, futures.Future[bytes]] = {}
        self.notices: list[str] = []
        self._failure: BaseException | None = None
        self._listen("notice", _structs.NoticeCallback, lambda message, _: self.notices.append(message.decode()))

    def set(self, options: Mapping[str, Option], kind: str = "") -> None:
        """`kind` is "sparsification" or "tracking" for those options. None leaves an option at its default."""
        for name, value in options.items():
            if value is not None:
                text = c_text(value.total_seconds() if isinstance(value, timedelta) else value)
                try:
                    self.library.call(f"job_set_{kind}" if kind else "job_set", self.handle, c_text(name), text)
                except ValueError as error:  # The library lists its options with hyphens.
                    cause, lead, names = str(error).partition("; there are ")
                    others = ", and the function's own keywords" if lead and not kind else ""
                    raise ValueError(cause + lead + names.replace("-", "_") + others) from None

    def configure(self, options: Mapping[str, Option], progress: Progress | None = None, executor: futures.Executor | None = None) -> None:
        self.set(options)
        if progress is not None:
            self._report_to(progress)
        if executor is not None:
            if not hasattr(executor, "submit") or hasattr(executor, "get_executor"):
                raise ValueError("executor must be a concurrent.futures.Executor; for Dask, pass client.get_executor()")
            self._listen("task", _structs.TaskCallback, partial(self._submit, executor))

    def problem(self, function: str, *arguments: object) -> AbstractContextManager[Any]:
        return self.library.owned("problem", function, *arguments)

    def result(self, function: str, argument: object) -> AbstractContextManager[Any]:
        return self.library.owned("result", function, self.handle, argument, pointer_type=ctypes.POINTER(_structs.Result))

    def solve(self, making_problem: AbstractContextManager[Any]) -> Solution:
        node_count = ctypes.c_int64()
        with making_problem as problem, self.result("solve", problem) as result:
            self.library.call("problem_node_count", problem, ctypes.byref(node_count))
            return read_solution(result.contents, node_count.value)

    def complete(self, work: Callable[[Job], T], outcome: futures.Future[T]) -> None:
        try:
            try:
                value = work(self)
            finally:
                self._close()
            if self._failure:
                raise self._failure
            outcome.set_result(value)
        except BaseException as error:
            outcome.set_exception(self._failure or error)

    def cancel(self) -> None:
        self._call_if_alive("job_cancel")

    def _listen(self, event: str, callback_type: Any, function: Callable[..., object]) -> None:
        """An exception cannot pass through C. It cancels the job, and is raised once that has ended."""
        def guarded(*arguments: object) -> int:
            try:
                return bool(function(*arguments))
            except BaseException as error:
                self._fail(error)
                return True

        self._callbacks.append(callback_type(guarded))
        self.library.call(f"job_on_{event}", self.handle, self._callbacks[-1], None)

    def _report_to(self, progress: Progress) -> None:
        self._listen("progress", _structs.ProgressCallback, lambda row, _: progress(read_iteration(row.contents)))

    def _submit(self, executor: futures.Executor, ticket: int, task: int, size: int, _: object) -> None:
        future = executor.submit(run_task, ctypes.string_at(task, size))
        self._unanswered[ticket] = future
        future.add_done_callback(partial(self._answer, ticket))

    def _answer(self, ticket: int, future: futures.Future[bytes]) -> None:
        if self._unanswered.pop(ticket, None) is None:
            return
        try:
            answer = future.result()
            self._call_if_alive("job_answer", ctypes.c_int64(ticket), answer, ctypes.c_int64(len(answer)))
        except BaseException as error:
            self._fail(error)

    def _call_if_alive(self, function: str, *arguments: object) -> None:
        with self._alive:
            if self.handle:
                self.library.call(function, self.handle, *arguments)

    def _fail(self, error: BaseException) -> None:
        self._failure = self._failure or error
        self.cancel()

    def _close(self) -> None:
        with self._alive:
            self.library.free("job", self.handle)
            self.handle = ctypes.c_void_p()
        self._callbacks.clear()
        abandoned = self._unanswered.copy()
        self._unanswered = {}
        for future in abandoned.values():
            future.cancel()


def run(work: Callable[[Job], T]) -> T:
    """Works on another thread while this one waits, as Python handles signals only between its own instructions."""
    job = Job()
    outcome: futures.Future[T] = futures.Future()
    try:
        threading.Thread(target=job.complete, args=(work, outcome), name="aplift", daemon=True).start()
        while not outcome.done():
            futures.wait([outcome], SIGNAL_POLL_SECONDS)
    except KeyboardInterrupt:
        job.cancel()
        raise Interrupted(None if outcome.exception() else outcome.result()) from None
    finally:
        job.cancel()
    for message in job.notices:
        warnings.warn(message, Notice, stacklevel=3)
    return outcome.result()


def run_task(task: bytes) -> bytes:
    """Solves one window, on a worker."""
    return run(lambda job: job.library.array(np.uint8, "task_run", job.handle, task, ctypes.c_int64(len(task))).tobytes())
