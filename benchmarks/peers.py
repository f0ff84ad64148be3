"""Builds one case with py-gearworks or bd-warehouse. It runs in their own environment.

Given a peer, a case's index and a path, it writes that file. Given only the peer, it reads an
index, a suffix and a number of runs from each line of its input, and prints their timing.
"""

import json
import math
import sys
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.timing import CASES, Case, measured

# The peers print lines of their own, so a timing starts with this.
TIMING_MARK = "timing: "


def gearworks_part(case: Case) -> Any:
    import py_gearworks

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
    from bd_warehouse import gear

    if case.kind == "spur":
        return gear.SpurGear(case.module, case.teeth, 20, case.width)
    return gear.HelicalGear(case.module, case.teeth, 20, case.helix_angle, case.width)


def turned(part: Any, case: Case) -> Any:
    """Bores and chamfers a gear. Neither peer does that, so this takes a single Boolean."""
    from build123d import Axis, Polygon, Rot, revolve

    low = min(vertex.Z for vertex in part.vertices())
    high, inner = low + case.width, case.bore / 2
    # The chamfers carry on past the tips, since a Boolean is slow where two faces coincide.
    foot = case.module * (case.teeth / 2 + 1) - case.chamfer
    outer = foot + 2 * case.chamfer
    corners = [(inner, low - 1), (foot - 1, low - 1), (outer, low + 2 * case.chamfer)]
    corners += [(outer, high - 2 * case.chamfer), (foot - 1, high + 1), (inner, high + 1)]
    return part & revolve(Rot(X=90) * Polygon(*corners, align=None), Axis.Z)


BUILDERS = {"py-gearworks": gearworks_part, "bd-warehouse": warehouse_part}


def peers_for(case: Case) -> list[str]:
    return list(BUILDERS)[: 2 if case.kind in ("spur", "helical") else 1]


def export(peer: str, case: Case, path: Path) -> None:
    import build123d
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.StlAPI import StlAPI_Writer

    part = BUILDERS[peer](case)
    if case.bore:
        part = turned(part, case)
    if path.suffix == ".step":
        build123d.export_step(part, path)
        return
    # As export_stl, but with the tolerance in mm and not as a share of each edge. The angle is
    # loose, so that the distance alone sets the work.
    BRepMesh_IncrementalMesh(part.wrapped, case.tolerance, False, 0.5, True)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    writer.Write(part.wrapped, str(path))


def time_requests(peer: str) -> None:
    for line in sys.stdin:
        index, suffix, runs = line.split()
        timing = measured(partial(export, peer, CASES[int(index)]), suffix, int(runs))
        print(TIMING_MARK + json.dumps(timing), flush=True)


if __name__ == "__main__":
    if sys.argv[2:]:
        export(sys.argv[1], CASES[int(sys.argv[2])], Path(sys.argv[3]))
    else:
        time_requests(sys.argv[1])
