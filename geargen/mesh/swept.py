"""The mesh of a swept body: plan the spacing, check it on one tooth, repeat that."""

import math

import numpy as np

from geargen.body.body import Body
from geargen.errors import DesignError
from geargen.mesh import spacing
from geargen.mesh.assemble import assemble
from geargen.mesh.deviation import failing_strips
from geargen.mesh.limits import MOST_TRIANGLES, rounding, too_fine
from geargen.mesh.mesh import Mesh
from geargen.mesh.sector import Stations, build_sector
from geargen.teeth.curves import Curve


def swept_mesh(body: Body, tolerance: float) -> Mesh:
    """No point of the mesh is farther than `tolerance` from the body, even in single precision."""
    if not _is_possible(body, tolerance):
        raise too_fine(tolerance, _rounding(body), lambda coarser: _is_possible(body, coarser))
    tolerance = _working_tolerance(body, tolerance)
    curves, sides, plan = _plan(body, tolerance)
    stations = Stations(curves, plan.stations(), sides)
    for _ in range(12):
        sectors = [build_sector(body, stations, band, plan.layer, tolerance) for band in body.bands]
        failing = np.unique(np.concatenate(
            [failing_strips(body, stations, sector, plan.layer, tolerance) for sector in sectors]
        ))  # fmt: skip
        if not len(failing):
            return assemble(body, sectors, tolerance)
        stations = stations.split(failing)
    raise DesignError(
        f"tolerance = {tolerance:g}: the mesh can't be brought within it.", "tolerance"
    )


def _rounding(body: Body) -> float:
    track = body.outline.track
    if body.is_rack:
        across, sideways = (
            track.teeth * track.pitch + abs(body.drift) * body.width,
            body.outline.heights[-1],
        )
    else:
        across = sideways = max(abs(body.outline.heights[-1]), body.outer_diameter / 2)
    return rounding(across, sideways, body.length)


def _working_tolerance(body: Body, tolerance: float) -> float:
    # A coarser mesh could cut through a thin wall, or no longer look like a gear.
    return min(tolerance - _rounding(body), body.thinnest_wall / 3, body.outline.module / 4)


def _plan(body: Body, tolerance: float) -> tuple[list[Curve], int, spacing.Spacing]:
    outline = body.outline
    side = list(outline.side)
    index, t = divmod(outline.position_at(body.chamfer_foot), 1)
    if t:
        curve = side[int(index)]
        side[int(index) : int(index) + 1] = curve.between(0, t), curve.between(t, 1)
    lands = [outline.tip_land, *([outline.root_land] if outline.root_land else [])]
    length = body.bands[0][1] - body.bands[0][0]
    counts = [2] * len(side) + [1] * len(lands)
    return (
        side + lands,
        len(side),
        spacing.plan(side + lands, counts, body.turn_rate, length, tolerance),
    )


def _is_possible(body: Body, tolerance: float) -> bool:
    return tolerance >= 1.25 * _rounding(body) and triangle_count(body, tolerance) <= MOST_TRIANGLES


def triangle_count(body: Body, tolerance: float) -> float:
    """Nearly, and without making them."""
    tolerance = _working_tolerance(body, tolerance)
    _, sides, plan = _plan(body, tolerance)
    columns = body.outline.track.teeth * (sum(plan.steps) + sum(plan.steps[:sides]))
    layers = (body.width - body.groove) / plan.layer + len(body.bands)
    walls = sum(spacing.arc_steps(wall.loop.reach, math.tau, tolerance) for wall in body.blank[0])
    return 2 * columns * layers + 4 * walls
