"""Timing, and the record of one measurement."""

import importlib
import math
import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

ROOT = Path(__file__).resolve().parents[1]


class Settings(NamedTuple):
    build: Path
    quick: bool

    def sizes(self, *full: int) -> tuple[int, ...]:
        """A quick run takes a five-hundredth of each size."""
        return tuple(size // 500 for size in full) if self.quick else full


@dataclass
class Row:
    """Our seconds beside a peer's. If the peer was `stopped`, its time is a lower bound."""

    comparison: str
    case: str
    nodes: int
    ours: float
    peer: float
    stopped: bool = False
    figures: dict[str, float] = field(default_factory=dict)

    def label(self) -> str:
        return f"{self.case} at {count(self.nodes)}"


def count(nodes: int) -> str:
    """Such as 10⁶, 5·10⁶ or 2,996."""
    digits = str(nodes)
    if nodes < 10**4 or digits[1:].strip("0"):
        return f"{nodes:,}"
    return f"{digits[0]}·".removeprefix("1·") + "10" + "⁰¹²³⁴⁵⁶⁷⁸⁹"[len(digits) - 1]


class Outcome(NamedTuple):
    """What a peer found: None if it was stopped with nothing."""

    seconds: float
    answer: Any
    stopped: bool = False


def fastest(work: Callable[[], T], runs: int = 7, patience: float = 2) -> tuple[float, T]:
    """The least time of up to `runs`, of which none starts after `patience` seconds."""
    best, deadline = math.inf, time.perf_counter() + patience
    while True:
        start = time.perf_counter()
        result = work()
        end = time.perf_counter()
        best, runs = min(best, end - start), runs - 1
        if runs == 0 or end > deadline:
            return best, result


def _call(module: str, function: str, arguments: tuple[Any, ...]) -> Any:
    return getattr(importlib.import_module(module), function)(*arguments)


def apart(module: str, function: str, *arguments: Any, limit: float) -> Outcome:
    """Calls a peer in a new process, and ends that if the peer overruns its own time limit.

    So no peer inherits a warm heap, and OR-Tools never meets the other copy of HiGHS.
    """
    grace = 15  # for starting, and for building a model
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            outcome: Outcome = pool.apply_async(_call, (module, function, arguments)).get(
                limit + grace
            )
        except multiprocessing.TimeoutError:
            return Outcome(limit, None, stopped=True)
    return outcome


def agree(holds: object, what: str) -> None:
    if not holds:
        raise SystemExit(f"the answers differ: {what}")
