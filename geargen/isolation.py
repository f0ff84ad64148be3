"""Calls functions in a process of their own, so that a crash or a hang costs only that call.

multiprocessing would import the user's main script again in each child, and can't be used inside
a Dask worker.
"""

import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from geargen.errors import DesignError

Result = TypeVar("Result")
# An orphan that hangs ends itself, this many seconds after its parent would have ended it.
_GRACE = 10


class LostCall(Exception):
    """The call crashed, hung or raised something unforeseen. The message says which."""


class Sandbox:
    """One child at a time, started when first needed and again after it is lost."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._is_closed = False

    def call(self, seconds: float, function: Callable[..., Result], *arguments: object) -> Result:
        child, start = self._running(), time.monotonic()
        timer = threading.Timer(seconds, child.kill)
        timer.daemon = True
        timer.start()
        try:
            assert child.stdin and child.stdout
            child.stdin.write(pickle.dumps((seconds, function, arguments)))
            child.stdin.flush()
            result: Result
            result, error = pickle.load(child.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            status = _ended(child)
            if time.monotonic() - start >= seconds:
                raise LostCall(f"It was stopped after {seconds:g} s") from None
            cause = signal.Signals(-status).name if status < 0 else f"exit {status}"
            raise LostCall(f"It crashed its worker ({cause})") from None
        finally:
            timer.cancel()
        if error:
            raise error
        return result

    def interrupt(self) -> None:
        """Any call that is under way is lost, and the next starts a new child."""
        if self._child:
            self._child.kill()

    def close(self) -> None:
        """Any call that is under way is lost."""
        self._is_closed = True
        if self._child:
            _ended(self._child)

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._is_closed:
            raise LostCall("It was stopped")
        if self._child is None or self._child.poll() is not None:
            paths = os.pathsep.join(os.path.realpath(path) for path in sys.path)
            self._child = child = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as own; own._serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
            )
            if child.stdout is None or not child.stdout.read(1):
                raise DesignError(f"A worker ended with exit {_ended(child)} as it started.")
        return self._child


def _ended(child: "subprocess.Popen[bytes]") -> int:
    child.kill()
    status = child.wait()
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()
    return status


def _serve() -> None:
    """Ends when the parent does, since its pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    # The kernel prints as it works.
    os.dup2(2, 1)
    reply = b"!"
    while True:
        replies.write(reply)
        replies.flush()
        seconds, function, arguments = pickle.load(sys.stdin.buffer)
        faulthandler.dump_traceback_later(seconds + _GRACE, exit=True)
        reply = pickle.dumps(_attempt(function, arguments))
        faulthandler.cancel_dump_traceback_later()


def _attempt(function: Callable[..., Any], arguments: tuple[object, ...]) -> tuple[Any, Any]:
    try:
        return function(*arguments), None
    except DesignError as error:
        return None, error
    # The kernel's exceptions can't be pickled, and have no common base.
    except Exception as error:
        return None, LostCall(f"It failed with {type(error).__name__}: {error}")
