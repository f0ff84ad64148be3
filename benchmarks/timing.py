"""The gears and the stopwatch that every generator shares. It needs only the standard library."""

import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# geargen's default for these modules.
TOLERANCE = 0.01
SUFFIXES = ("step", "stl")
_RUNS = 7


@dataclass(frozen=True)
class Case:
    kind: str
    module: float
    teeth: int
    width: float
    helix_angle: float = 0
    cone_angle: float | None = None

    def __str__(self) -> str:
        helix = f", β {self.helix_angle}°" if self.helix_angle else ""
        return f"{self.kind} m {self.module}, z {self.teeth}{helix}"


CASES = [
    Case("spur", 4, 30, 50),
    Case("spur", 2, 120, 20),
    Case("helical", 5, 40, 50, 16),
    Case("herringbone", 5, 40, 50, 16),
    Case("internal", 2, 60, 20),
    Case("bevel", 3, 20, 14, cone_angle=45),
]


def seconds(export: Callable[[Case, Path], object], case: Case, suffix: str) -> float:
    """The median time from parameters to a file, after one run that loads the libraries."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(_RUNS + 1):
            start = time.perf_counter()
            export(case, Path(folder, f"gear.{suffix}"))
            times.append(time.perf_counter() - start)
    return statistics.median(times[1:])
