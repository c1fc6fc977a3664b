"""Loads the C library, and turns its error codes into exceptions."""

from __future__ import annotations

import ctypes
import os
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _structs

FOLDER = Path(__file__).parent / "lib"
FILE = FOLDER / {"win32": "libaplift.dll", "darwin": "libaplift.dylib"}.get(sys.platform, "libaplift.so")

_EXCEPTIONS = {1: ValueError, 2: MemoryError, 3: OSError, 4: InterruptedError, 5: RuntimeError}
_CLOSE_ON_EXEC = 1  # Linux's MFD_CLOEXEC.


class Library:
    """Arguments are passed as they are, so they must be bytes, None or ctypes objects."""

    def __init__(self, file: str | Path) -> None:
        self._functions = ctypes.CDLL(str(file))
        self.vector_bits: int = self._functions.aplift_vector_bits()

    def call(self, name: str, *arguments: object) -> None:
        if error := getattr(self._functions, f"aplift_{name}")(*arguments):
            raise _EXCEPTIONS[error](self.text("last_error"))

    def text(self, name: str) -> str:
        function = getattr(self._functions, f"aplift_{name}")
        function.restype = ctypes.c_char_p
        return str(function().decode())

    def free(self, kind: str, pointer: object) -> None:
        getattr(self._functions, f"aplift_{kind}_free")(pointer)

    @contextmanager
    def owned(self, kind: str, name: str, *arguments: object, pointer_type: Any = ctypes.c_void_p) -> Iterator[Any]:
        """What a function hands out through its last argument, until it is freed."""
        pointer = pointer_type()
        self.call(name, *arguments, ctypes.byref(pointer))
        try:
            yield pointer
        finally:
            self.free(kind, pointer)

    def array(self, dtype: DTypeLike, name: str, *arguments: object) -> NDArray[Any]:
        """The bytes that a function hands out."""
        with self.owned("bytes", name, *arguments, pointer_type=ctypes.POINTER(_structs.Bytes)) as found:
            return _structs.copy_array(found.contents.data, found.contents.size // np.dtype(dtype).itemsize, dtype)


def c_text(value: object) -> bytes:
    text = os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)
    if "\0" in text:
        raise ValueError(f"{text!r:.60} holds a null character")
    return text.encode()


_loaded: Library | None = None
_loaded_by = 0
_loading = threading.Lock()


def library() -> Library:
    global _loaded, _loaded_by
    with _loading:
        if _loaded is None:
            _loaded = _load()
        elif _loaded_by != os.getpid():
            _loaded = _load_copy(_loaded.vector_bits)
        _loaded_by = os.getpid()
        return _loaded


def version() -> str:
    return library().text("version")


def _load() -> Library:
    if not FILE.exists():
        raise ImportError(f"{FOLDER} has no {FILE.name}: install aplift with pip, or run src/ApLift.Native/build.sh on it")
    try:
        loaded = Library(FILE)
    except OSError as error:
        raise ImportError(f"{FILE.name} does not suit this machine; build aplift here: {error}") from error
    if not loaded.vector_bits:
        raise ImportError(loaded.text("last_error"))
    return loaded


def _load_copy(vector_bits: int) -> Library:
    """The library's runtime does not survive a fork, as multiprocessing makes. To the dynamic linker, a copy is a new library."""
    build = FOLDER / f"libaplift-{vector_bits}.so"
    code = (build if build.exists() else FILE).read_bytes()
    copy = _open_memory_file()  # It stays open, so that a grandchild's copy gets another name.
    if copy is None:
        with tempfile.NamedTemporaryFile(suffix=FILE.suffix, buffering=0) as named:
            named.write(code)
            return Library(named.name)
    with open(copy, "wb", closefd=False) as file:
        file.write(code)
    return Library(f"/proc/self/fd/{copy}")


def _open_memory_file() -> int | None:
    """Better than a temporary file, whose folder may forbid code. The C library is asked, as conda's Pythons lack os.memfd_create."""
    create = getattr(ctypes.CDLL(None), "memfd_create", None)
    descriptor: int = create(b"libaplift", _CLOSE_ON_EXEC) if create else -1
    return descriptor if descriptor >= 0 else None


def _reset_lock() -> None:
    global _loading
    _loading = threading.Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_reset_lock)
