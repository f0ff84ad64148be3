"""Where rows are built: on this machine's cores, or on a Dask cluster."""

import os
import queue
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from geargen.catalog.task import Outcome, Task
from geargen.isolation import LostCall, Sandbox

Key = TypeVar("Key")
Build = Callable[[Task], Outcome]


class Sandboxes:
    """As many as there are threads that use them at once."""

    def __init__(self) -> None:
        self._idle: queue.LifoQueue[Sandbox] = queue.LifoQueue()
        self._all: list[Sandbox] = []

    def run(self, build: Build, task: Task, seconds: float) -> Outcome:
        try:
            sandbox = self._idle.get_nowait()
        except queue.Empty:
            self._all.append(sandbox := Sandbox())
        try:
            return sandbox.call(seconds, build, task)
        except LostCall as loss:
            advice = (
                "Make it smaller, or raise --timeout"
                if "stopped" in str(loss)
                else "Try other values"
            )
            return Outcome(problem=(None, f"{loss}. {advice}."))
        finally:
            self._idle.put(sandbox)

    def close(self) -> None:
        for sandbox in self._all:
            sandbox.close()


@dataclass
class Workers:
    executor: Executor
    run: Callable[[Build, Task, float], Outcome]

    def slots(self) -> int:
        raise NotImplementedError

    def outcome(self, future: "Future[Outcome]") -> Outcome:
        return future.result()

    def require_alive(self) -> None:
        """Called while nothing finishes."""

    def finished(
        self, build: Build, tasks: Iterable[tuple[Key, Task]], seconds: float
    ) -> Iterator[list[tuple[Key, Outcome]]]:
        """Outcomes as they come. Few tasks are out at once, so that memory stays flat."""
        out: dict[Future[Outcome], Key] = {}

        def done() -> list[tuple[Key, Outcome]]:
            ready = wait(out, 1, FIRST_COMPLETED).done
            if not ready:
                self.require_alive()
            return [(out.pop(future), self.outcome(future)) for future in ready]

        for key, task in tasks:
            out[self.executor.submit(self.run, build, task, seconds)] = key
            while len(out) >= 4 * self.slots():
                yield done()
        while out:
            yield done()


@dataclass
class _Cores(Workers):
    count: int

    def slots(self) -> int:
        return self.count


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    sandboxes, threads = Sandboxes(), ThreadPoolExecutor(count)
    try:
        yield _Cores(threads, sandboxes.run, count)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        sandboxes.close()
        threads.shutdown()
        sandboxes.close()
