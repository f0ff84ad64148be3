"""Parameters to file for a gear with a splined bore, a web, spokes and holes, and a plain one."""

from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.timing import SUFFIXES, heading, in_turns, measured, row
from geargen.kinds.registry import from_spec

GEARS: list[dict[str, Any]] = [
    {"kind": "spur", "module": 2, "teeth": 80, "width": 20},
    {"kind": "helical", "module": 2, "teeth": 80, "width": 20, "helix_angle": 20},
]
FEATURES = {
    "spline": "N 25x1.25x18x9H",
    "hub_diameter": 56,
    "web_thickness": 8,
    "spokes": 6,
    "holes": 6,
    "hole_diameter": 6,
    "hole_circle": 42,
}


def export(spec: dict[str, Any], path: Path) -> None:
    from_spec(spec).export(path)


def main() -> None:
    heading("Gear", "File", "Plain, ms", "With features, ms", "Ratio", texts=2)
    for gear in GEARS:
        for suffix in SUFFIXES:
            jobs = [partial(export, spec) for spec in (gear, gear | FEATURES)]
            results = in_turns([partial(measured, job, suffix, 3) for job in jobs], rounds=10)
            plain, whole = (result["seconds"] for result in results)
            times = f"{1e3 * plain:.1f}", f"{1e3 * whole:.1f}", f"{whole / plain:.1f}×"
            row(f"{gear['kind']} m {gear['module']}, z {gear['teeth']}", suffix.upper(), *times)


if __name__ == "__main__":
    main()
