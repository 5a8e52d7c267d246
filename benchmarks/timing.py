"""What every benchmark shares."""

import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

Value = TypeVar("Value")


class Result(NamedTuple):
    name: str
    seconds: float
    peer: str
    peer_seconds: float
    detail: str
    """The size of the work, and how closely the answers agree."""
    second_peer: str | None = None
    """`peer` is what a user would pick, and this is the fastest that can be installed or written plainly."""
    second_peer_seconds: float | None = None

    def __str__(self) -> str:
        peers = [(self.peer, self.peer_seconds), (self.second_peer, self.second_peer_seconds)]
        beside = (f"{peer}: {seconds:.4g} s, {_ratio(seconds / self.seconds)}" for peer, seconds in peers if seconds)
        return f"{self.name}: {self.seconds:.4g} s; {'; '.join(beside)}. {self.detail}"


def _ratio(speed: float) -> str:
    return f"{speed:.3g} times as fast" if speed >= 1 else f"{1 / speed:.3g} times as long"


def best_of(repeats: int, work: Callable[[], Value]) -> tuple[float, Value]:
    """The least processor time of several runs, which leaves out compiling, and the answer."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer
