"""Share tasks that are mostly Python with other processes, since threads would only take turns at Python's lock."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from queue import PriorityQueue
from typing import Any, Generic, TypeVar, cast

from tailhouse.common.code_digest import code_version
from tailhouse.common.environment import collect_garbage_seldom, thread_count
from tailhouse.estimates.cluster import limit_blas

Task = TypeVar("Task")
Result = TypeVar("Result")

# A worker takes about two seconds to start, and some hundreds of megabytes.
SECONDS_WORTH_SHARING = 4.0
MOST_WORKERS = 7
HERE = MOST_WORKERS
"""This process's place in the queue, after every worker's."""


class Worker:
    """A process that applies functions. It ends when its input closes, and so even if this process is killed."""

    def __init__(self) -> None:
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.process: Any = subprocess.Popen([sys.executable, "-P", "-m", __name__], **pipes)
        atexit.register(self.stop)

    def apply(self, work: Callable[[Task], Result], task: Task) -> Result:
        self.process.stdin.write(pickle.dumps((work, task), pickle.HIGHEST_PROTOCOL))
        self.process.stdin.flush()
        return cast(Result, pickle.load(self.process.stdout))

    def stop(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


class Workers:
    """The places where a task can be done: a worker for each core but one, and last of all this process."""

    def __init__(self) -> None:
        self.started = 0
        self.ready: dict[int, Worker] = {}
        self.free: PriorityQueue[int] = PriorityQueue()
        self.free.put(HERE)
        self.lock = threading.Lock()

    def start(self, count: int = MOST_WORKERS, modules: Sequence[str] = ()) -> None:
        """Have so many workers. Each first loads the estimators and these modules, so that no task waits for that."""
        with self.lock:
            while self.started < min(count, thread_count() - 1):
                threading.Thread(target=self._add, args=[self.started, modules], daemon=True).start()
                self.started += 1

    def apply(self, work: Callable[[Task], Result], task: Task) -> Result:
        """A task that fails in a worker is done again here, where an error of its own has its traceback."""
        if not self.ready:
            return work(task)
        place = self.free.get()
        try:
            if place in self.ready:
                with suppress(Exception):
                    return self.ready[place].apply(work, task)
                self.ready.pop(place).stop()
            return work(task)
        finally:
            self.free.put(place if place in self.ready else HERE)

    def _add(self, place: int, modules: Sequence[str]) -> None:
        with suppress(OSError, EOFError, ValueError, pickle.PickleError):
            if (worker := Worker()).apply(_prepare, modules) == code_version():
                self.ready[place] = worker
                self.free.put(place)


WORKERS = Workers()


class Shared(Generic[Task, Result]):
    """`work` for one list of tasks. It starts the workers once the first tasks show that the rest will take long."""

    def __init__(self, work: Callable[[Task], Result], task_count: int) -> None:
        self.work, self.task_count, self.done, self.began = work, task_count, 0, time.monotonic()

    def __call__(self, task: Task) -> Result:
        result = WORKERS.apply(self.work, task)
        self.done += 1
        seconds = time.monotonic() - self.began
        if seconds > SECONDS_WORTH_SHARING / 4 and seconds * (self.task_count / self.done - 1) > SECONDS_WORTH_SHARING:
            WORKERS.start()
        return result


def _prepare(modules: Sequence[str]) -> str:
    from tailhouse.estimates.precompile import precompile

    collect_garbage_seldom()
    limit_blas()
    precompile()
    for module in modules:
        import_module(module)
    return code_version()


def _serve() -> None:
    # Whatever a task prints must stay out of the replies.
    with os.fdopen(0, "rb") as requests, os.fdopen(os.dup(1), "wb") as replies:
        os.dup2(2, 1)
        while requests.peek(1):
            work, task = pickle.load(requests)
            replies.write(pickle.dumps(work(task), pickle.HIGHEST_PROTOCOL))
            replies.flush()


if __name__ == "__main__":
    _serve()
