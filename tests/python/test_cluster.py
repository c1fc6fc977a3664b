import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import aplift
import distributed
import pytest
from support import noisy_pairs, walkers

pytestmark = pytest.mark.filterwarnings("ignore::aplift.Notice")

LONG = noisy_pairs(400, noise=1)


def solve(executor, **options):
    return aplift.solve_pairs(*LONG, iterations=20, executor=executor, **options)


def essence(solution):
    return solution.paths, solution.objective, solution.lower_bound


@pytest.fixture(scope="module")
def on_one_thread():
    with ThreadPoolExecutor(1) as thread:
        return solve(thread)


@pytest.fixture
def client():
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        with distributed.Client(cluster) as client:
            yield client


def test_tasks_bound_the_whole_problem(on_one_thread):
    whole = solve(None)
    assert on_one_thread.window_count > 4 and whole.window_count == 1
    assert on_one_thread.lower_bound <= whole.objective
    assert on_one_thread.objective == pytest.approx(whole.objective, rel=0.01)


def test_processes_give_the_same_result(on_one_thread):
    with ProcessPoolExecutor(2) as processes:
        assert essence(solve(processes)) == essence(on_one_thread)


def test_dask_gives_the_same_result_even_if_a_worker_is_killed(client, on_one_thread):
    assert essence(solve(client.get_executor())) == essence(on_one_thread)
    victims = list(client.run(os.getpid).values())[:1]

    def kill_one(row):
        if victims:
            os.kill(victims.pop(), signal.SIGKILL)

    assert essence(solve(client.get_executor(), progress=kill_one)) == essence(on_one_thread)
    assert not victims
    with pytest.raises(ValueError, match="get_executor"):
        solve(client)


def test_tracking_on_dask(client):
    rows = walkers(frame_count=400)
    tracks = aplift.track(rows, fps=10, executor=client.get_executor())
    assert tracks.solution.window_count > 1 and tracks.ids.tolist() == aplift.track(rows, fps=10).ids.tolist()


class Unanswering(Executor):
    def __init__(self, settle=lambda future: None):
        self.futures, self.settle = [], settle

    def submit(self, function, *arguments):
        self.futures.append(Future())
        self.settle(self.futures[-1])
        return self.futures[-1]


def test_a_time_limit_withdraws_the_waiting_tasks():
    executor = Unanswering()
    solution = solve(executor, time_limit=1)
    assert (solution.status, solution.lower_bound, solution.unreached_frames) == ("timeLimit", None, range(1, 401))
    assert executor.futures and all(future.cancelled() for future in executor.futures)


@pytest.mark.parametrize("settle, error", [
    (lambda future: future.set_exception(ConnectionError()), ConnectionError), (lambda future: future.set_result(b"damaged"), ValueError)])
def test_a_failed_task_reaches_the_caller(settle, error):
    with pytest.raises(error):
        solve(Unanswering(settle))
