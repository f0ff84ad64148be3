"""Workers for the server's slow calls. Each sort of call has a lane, so none waits on another."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from geargen.isolation import Result, Sandbox

# In seconds. It takes about this long to start a worker, so a quicker call is left to finish.
_PATIENCE = 1.0


class Lane:
    def __init__(self, workers: int, seconds: float) -> None:
        self._seconds, self._threads = seconds, ThreadPoolExecutor(workers)
        self._workers = [Sandbox() for _ in range(workers)]
        # The last one used is the first to be used again, since it is warm.
        self._idle: asyncio.LifoQueue[Sandbox] = asyncio.LifoQueue()
        for worker in self._workers:
            self._idle.put_nowait(worker)

    async def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """If the caller is cancelled, as when the page no longer wants it, so is the work."""
        worker, loop = await self._idle.get(), asyncio.get_running_loop()
        work = loop.run_in_executor(self._threads, worker.call, self._seconds, function, *arguments)
        work.add_done_callback(lambda _: self._idle.put_nowait(worker))
        try:
            return await asyncio.shield(work)
        except asyncio.CancelledError:
            while not (await asyncio.wait([work], timeout=_PATIENCE))[0]:
                worker.interrupt()
            # Reading its error keeps asyncio from logging it.
            work.exception()
            raise

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
        self._threads.shutdown()
