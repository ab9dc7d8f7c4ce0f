"""The threads of one fit, and how far they have come."""

import contextlib
import contextvars
import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from evornn.contracts import Array, Network, Objective, Task
from evornn.kernels import meter

Result = TypeVar("Result")
_SECONDS_OF_A_WAIT = 0.1
_WORTH_A_THREAD = 1e7
"""Multiply-adds. Fewer take less time than waking the thread."""


class Workers(contextlib.AbstractContextManager["Workers"]):
    def __init__(self, count: int, runs: int) -> None:
        """`runs` is the number of networks that will be trained."""
        self.count = count
        self._runs = runs
        self._finished = [0] * count
        self._meters = [meter.new_meter() for _ in range(count)]
        self._pool = ThreadPoolExecutor(count)

    def __enter__(self) -> "Workers":
        self._token = meter.watched.set(self._meters[0])
        return self

    def __exit__(self, *_: object) -> None:
        meter.watched.reset(self._token)
        for each in self._meters:
            each[meter.IS_CANCELLED] = True
        self._pool.shutdown()

    def share_done(self) -> float:
        return float(sum(self._finished) + sum(each[meter.SHARE_DONE] for each in self._meters)) / self._runs

    def counted(self, runs: Iterable[Result], worker: int = 0) -> Iterator[Result]:
        for run in runs:
            meter.report(self._meters[worker], 0.0)
            self._finished[worker] += 1
            yield run

    def each(self, work: Callable[[int], Result], count: int) -> list[Result]:
        """Calls `work` with the number of each of `count` workers, all at once."""
        if count == 1:
            return [work(0)]
        # A thread whose start is interrupted is never joined, so none works until all have started.
        all_started: Future[None] = Future()

        def watched(worker: int) -> Result:
            all_started.result()
            meter.watched.set(self._meters[worker])
            return work(worker)

        try:
            calls = [
                self._pool.submit(contextvars.copy_context().run, watched, worker) for worker in range(count)
            ]
            all_started.set_result(None)
        finally:
            all_started.cancel()
        while not all(call.done() for call in calls):  # a wait with no end would not hear every interrupt
            for call in wait(calls, _SECONDS_OF_A_WAIT, FIRST_EXCEPTION).done:
                call.result()  # a failure need not wait for the others
        return [call.result() for call in calls]


class Unclaimed:
    """Contains each number only for the first thread that asks."""

    def __init__(self) -> None:
        self._claims: dict[object, int] = {}

    def __contains__(self, number: object) -> bool:
        return self._claims.setdefault(number, threading.get_ident()) == threading.get_ident()


@dataclass(frozen=True)
class SpreadTask:
    """The task, with each population shared out among the workers. Lanes never mix, so no loss changes."""

    task: Task
    workers: Workers

    def objective(self, network: Network) -> Objective:
        copies = [self.task.objective(network) for _ in range(self.workers.count)]  # each has its own scratch
        return _SpreadObjective(copies, self.workers, self.task.operations(network))

    def __getattr__(self, name: str) -> Any:
        return getattr(self.task, name)


@dataclass(frozen=True)
class _SpreadObjective:
    copies: list[Objective]
    workers: Workers
    operations: int

    def evaluate(self, population: Array, losses: Array) -> None:
        worthwhile = int(len(population) * self.operations / _WORTH_A_THREAD)
        count = max(1, min(len(self.copies), worthwhile, len(population)))
        ends = np.linspace(0, len(population), count + 1).astype(int)
        parts = list(itertools.starmap(slice, itertools.pairwise(ends)))

        def evaluate_part(worker: int) -> None:
            self.copies[worker].evaluate(population[parts[worker]], losses[parts[worker]])

        self.workers.each(evaluate_part, count)
