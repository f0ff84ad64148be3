"""Times py-gearworks and bd-warehouse on one case. It runs in their own environment."""

import json
import math
import sys
from functools import partial
from pathlib import Path
from typing import Any

import build123d
import py_gearworks
from bd_warehouse import gear as bd_warehouse

from benchmarks.timing import CASES, SUFFIXES, TOLERANCE, Case, seconds


def gearworks_part(case: Case) -> Any:
    size = {"height": case.width, "module": case.module}
    if case.kind == "spur":
        return py_gearworks.SpurGear(case.teeth, **size).build_part()
    if case.kind == "internal":
        return py_gearworks.SpurRingGear(case.teeth, **size).build_part()
    if case.cone_angle:
        # It takes the whole angle of the cone.
        cone = 2 * math.radians(case.cone_angle)
        return py_gearworks.BevelGear(case.teeth, cone_angle=cone, **size).build_part()
    helix, is_herringbone = math.radians(case.helix_angle), case.kind == "herringbone"
    return py_gearworks.HelicalGear(case.teeth, helix, is_herringbone, **size).build_part()


def warehouse_part(case: Case) -> Any:
    if case.kind == "spur":
        return bd_warehouse.SpurGear(case.module, case.teeth, 20, case.width)
    return bd_warehouse.HelicalGear(case.module, case.teeth, 20, case.helix_angle, case.width)


def export(build: Any, case: Case, path: Path) -> None:
    if path.suffix == ".step":
        build123d.export_step(build(case), path)
    else:
        # The loosest angle that is usual, so that the distance alone sets the work.
        build123d.export_stl(build(case), path, tolerance=TOLERANCE, angular_tolerance=0.5)


if __name__ == "__main__":
    case = CASES[int(sys.argv[1])]
    builders = {"py-gearworks": gearworks_part}
    if case.kind in ("spur", "helical"):
        builders["bd-warehouse"] = warehouse_part
    times = {
        suffix: {name: seconds(partial(export, b), case, suffix) for name, b in builders.items()}
        for suffix in SUFFIXES
    }
    print(json.dumps(times))
