"""The gears and the stopwatch that every generator shares. It needs only the standard library."""

import functools
import gc
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path

Timing = dict[str, float]  # "seconds", and the file's "bytes"
SUFFIXES = ("step", "stl")
_GENERATORS = ("geargen", "py_gearworks", "bd_warehouse", "build123d")


@dataclass(frozen=True)
class Case:
    kind: str
    module: float
    teeth: int
    width: float
    helix_angle: float = 0
    cone_angle: float | None = None
    bore: float = 0
    chamfer: float = 0

    @property
    def tolerance(self) -> float:
        """geargen's default."""
        return min(0.01, self.module / 200)

    def __str__(self) -> str:
        features = ", bored and chamfered" * bool(self.bore)
        return f"{self.kind} m {self.module}, z {self.teeth}{features}"


CASES = [
    Case("spur", 4, 30, 50),
    Case("spur", 1, 120, 10),
    Case("helical", 5, 40, 50, 16),
    Case("herringbone", 5, 40, 50, 16),
    Case("internal", 1, 63, 5),
    Case("bevel", 3, 20, 22, cone_angle=26.565),
    Case("spur", 2, 40, 16, bore=20, chamfer=0.5),
]


def measured(export: Callable[[Path], object], suffix: str, runs: int) -> Timing:
    """The best time from parameters to a file: other work on the machine can only add to one."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"gear.{suffix}")
        # The first run loads the libraries.
        for _ in range(runs + 1):
            path.unlink(missing_ok=True)
            _forget()
            start = time.perf_counter()
            export(path)
            times.append(time.perf_counter() - start)
        return {"seconds": min(times[1:]), "bytes": path.stat().st_size}


def in_turns(timings: Sequence[Callable[[], Timing]], rounds: int) -> list[Timing]:
    """The best of each. They take turns, so that a slow spell of the machine falls on all."""
    results = [[timing() for timing in timings] for _ in range(rounds)]
    return [min(own, key=itemgetter("seconds")) for own in zip(*results, strict=True)]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str, texts: int = 1) -> None:
    print()
    row(*cells)
    row(*["---"] * texts, *["---:"] * (len(cells) - texts))


def _forget() -> None:
    """Empties every cache of the generators' functions."""
    for name, module in list(sys.modules.items()):
        if name.startswith(_GENERATORS):
            for member in vars(module).values():
                if isinstance(member, functools._lru_cache_wrapper):
                    member.cache_clear()
    gc.collect()
