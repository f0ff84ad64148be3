"""Workers on a Dask cluster. Each task and its files travel through Dask's own connections."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from geargen.catalog.task import Outcome, Task
from geargen.catalog.workers import Build, Sandboxes, Workers
from geargen.errors import DesignError
from geargen.spec.wording import shown

_CONNECT_SECONDS = 10
# The child processes live as long as the Dask worker, so libraries are loaded once, not per row.
_SANDBOXES = Sandboxes()
_RESUME_ADVICE = "What was built is kept, and the same command will finish the job."


def _run(build: Build, tasks: list[Task], seconds: float) -> list[Outcome]:
    return _SANDBOXES.run(build, tasks, seconds)


@dataclass
class _Cluster(Workers):
    client: Any
    patience: float  # seconds to wait while the cluster has no workers
    threads: int = 0
    counted_at: float = 0.0  # when the threads were last counted, by time.monotonic()
    worker_seen_at: float = 0.0

    def slots(self) -> int:
        if time.monotonic() > self.counted_at + 2:
            with _reporting_failure():
                self.threads = sum(self.client.nthreads().values())
            self.counted_at = time.monotonic()
            self.worker_seen_at = (
                self.counted_at if self.threads or not self.worker_seen_at else self.worker_seen_at
            )
        return max(self.threads, 2)

    def require_alive(self) -> None:
        self.slots()
        if self.counted_at > self.worker_seen_at + self.patience:
            raise DesignError(
                f"The cluster has had no worker for {self.patience:g} s. {_RESUME_ADVICE}"
            )

    def outcomes(self, future: "Future[list[Outcome]]", count: int) -> list[Outcome]:
        from distributed import KilledWorker

        with _reporting_failure():
            try:
                return future.result()
            except KilledWorker:
                problem = None, "Each worker that took it died. Try other values."
                return [Outcome(problem=problem)] * count


@contextmanager
def _reporting_failure() -> Iterator[None]:
    """Turn any error from the cluster into a DesignError that says what to do."""
    try:
        yield
    except DesignError:
        raise
    # Dask passes on whatever went wrong at the far end, such as a failed import.
    except (Exception, CancelledError) as error:
        raise DesignError(
            f"The cluster failed: {shown(repr(error))}. Its scheduler and workers must be running, "
            f"with geargen installed. {_RESUME_ADVICE}",
            "scheduler",
        ) from None


@contextmanager
def _silenced_log() -> Iterator[None]:
    """Silence Dask's log, which would print a traceback for each failure that is explained here."""
    # Some of its loggers, such as the client's, have a level of their own.
    names = [name for name in logging.root.manager.loggerDict if name.startswith("distributed.")]
    levels = {log: log.level for log in map(logging.getLogger, ["distributed", *names])}
    for log in levels:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in levels.items():
            log.setLevel(level)


@contextmanager
def cluster_workers(address: str, patience: float) -> Iterator[Workers]:
    """Connect to a Dask scheduler. `patience` is how many seconds it may be without workers."""
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise DesignError(
            "--scheduler needs Dask. Run: pip install distributed",
            "scheduler",
        ) from None
    with _silenced_log():
        try:
            # Check the address first: a Client that rejects it prints a traceback when it is freed.
            get_address_host_port(address)
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError, RuntimeError) as error:
            raise DesignError(
                f"scheduler = {shown(address)}: it can't be reached ({shown(error)}). "
                "Give the address that `dask scheduler` prints.",
                "scheduler",
            ) from None
        with client:
            executor = client.get_executor(pure=False)  # type: ignore[no-untyped-call]
            yield _Cluster(executor, _run, client, patience)
