"""Parameters to STEP for the template of every kind, against one helical gear."""

from functools import partial
from pathlib import Path

from benchmarks.timing import heading, in_turns, measured, row
from geargen.kinds.registry import KINDS


def export(kind: str, path: Path) -> None:
    """Builds a kind's template."""
    KINDS[kind](**KINDS[kind]._example).export(path)


def main() -> None:
    heading("Template", "Helical gear, ms", "This kind, ms", "Ratio", "kB")
    for kind in (kind for kind in KINDS if kind != "helical"):
        timings = [partial(measured, partial(export, own), "step", 2) for own in ("helical", kind)]
        results = in_turns(timings, rounds=4)
        gear, pair = (result["seconds"] for result in results)
        size = f"{results[1]['bytes'] / 1000:,.0f}"
        row(kind, f"{1e3 * gear:.1f}", f"{1e3 * pair:.0f}", f"{pair / gear:.1f}×", size)


if __name__ == "__main__":
    main()
