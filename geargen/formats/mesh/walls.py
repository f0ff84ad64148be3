"""Meshes a wall: its grids are measured against the true surface, and split where need be."""

from collections.abc import Mapping

import numpy as np

from geargen.errors import DesignError
from geargen.formats.mesh.builder import MeshBuilder
from geargen.formats.mesh.curved_faces import edge_share
from geargen.formats.mesh.grid import Grid
from geargen.formats.mesh.spacing import Spacing, Survey
from geargen.geometry.arrays import Floats, Indices, cross, expanded, inner, unit
from geargen.geometry.surfaces import Revolved
from geargen.solid.boundary import Edge, Run, Wall

# Each cell is measured at these shares of its width and its height. The worst point may lie
# between them, so it is interpolated along the outline, and the margin allows for the rest.
_SHARES = np.linspace(0, 1, 7)
_MARGIN = 0.98
_CELLS_AT_ONCE = 10_000
_MOST_ROUNDS = 16


def wall_grids(
    wall: Wall,
    survey: Survey,
    spacing: Spacing,
    tolerance: float,
    curved_ends: Mapping[Edge, Revolved],
) -> list[Grid]:
    """A grid for each row. `curved_ends` has the surface beyond each rim's edge, unless flat."""
    stations, layers = survey.stations(spacing), layer_counts(wall, spacing)
    grids: list[Grid] = []
    for _ in range(_MOST_ROUNDS):
        if not grids:
            grids = [Grid(wall, row, survey, stations, count) for row, count in enumerate(layers)]
            steps = grids[0].steps
        errors = [_errors(grid, steps, spacing.is_ruled, curved_ends) for grid in grids]
        excesses = np.array(errors) / (_MARGIN * tolerance)
        excess, rail_excess = excesses[:, 0].max(axis=0), excesses[:, 1].max(axis=1)
        if rail_excess.max() > 1:
            layers, grids = layers + (rail_excess > 1) * (1 + layers // 8), []
        elif excess.max() > 1:
            added = _splits(survey, stations, steps[excess > 1], excess[excess > 1])
            for grid in grids:
                grid.insert(added)
            stations = grids[0].stations
            places = stations.searchsorted(added)
            steps = np.union1d(places - 1, places)
        else:
            return grids
    raise DesignError(
        f"tolerance = {tolerance:g}: the mesh can't be brought within it.", "tolerance"
    )


def add_prism(builder: MeshBuilder, wall: Wall, tolerance: float) -> None:
    """A hole or a pin is made of lines and arcs, so its mesh needs no measuring."""
    rows = []
    for rim in ([p.bottom[0] for p in wall.panels[0]], [p.top[0] for p in wall.panels[0]]):
        for use in rim:
            builder.add_plain_edge(use.edge, tolerance)
        rows.append(builder.chain(Run(rim))[0])
    builder.add_tube(rows[0], rows[1], wall.toothing.repeat.count)


def layer_counts(wall: Wall, spacing: Spacing) -> Indices:
    """The layers of each row. One that twists less than others, as a chamfer does, has fewer."""
    toothing = wall.toothing
    shares = np.abs(toothing.twists) / toothing.twist if toothing.twist else [1] * len(wall.panels)
    return np.asarray(np.ceil(spacing.layers * np.array(shares) - 1e-6).clip(1), int)


def _splits(survey: Survey, stations: Floats, steps: Indices, excess: Floats) -> Floats:
    """The stations to add inside these steps. An error goes with the square of the step."""
    counts = np.ceil(np.sqrt(excess)).astype(int)
    which, place = expanded(counts - 1)
    shares = (place + 1) / counts[which]
    return survey.between(stations[steps[which]], stations[steps[which] + 1], shares)


def _errors(
    grid: Grid, steps: Indices, is_ruled: bool, curved_ends: Mapping[Edge, Revolved]
) -> Floats:
    """Each step's greatest error in mm: that of its triangles, and that of its two rails alone."""
    errors = np.zeros((2, len(steps)))
    which, layers = np.nonzero(grid.distinct_cells(steps))
    for start in range(0, len(which), _CELLS_AT_ONCE):
        own = slice(start, start + _CELLS_AT_ONCE)
        found = _cell_errors(grid, steps[which[own]], layers[own], is_ruled)
        np.maximum.at(errors[0], which[own], _peaks(found.max(axis=2)))
        np.maximum.at(errors[1], which[own], found[:, [0, -1]].max(axis=(1, 2)))
    # A rim's chords must also stay near the cone or the sphere beyond it.
    for end, rim in zip((0, -1), grid.rims, strict=True):
        surfaces = [curved_ends.get(use.edge) for use in rim.uses]
        for surface in filter(None, set(surfaces)):
            pieces = rim.piece_at((grid.stations[steps] + grid.stations[steps + 1]) / 2)
            on = np.array([other is surface for other in surfaces])[pieces]
            middles = (grid.points[steps[on], end] + grid.points[steps[on] + 1, end]) / 2
            sags = np.abs(surface.locate(middles)[2]) / edge_share(surface)
            errors[0, on] = np.maximum(errors[0, on], sags)
    return errors


def _cell_errors(grid: Grid, steps: Indices, layers: Indices, is_ruled: bool) -> Floats:
    """The cells' distances from the surface, shape (cells, shares along, shares across)."""
    # Where every rail is straight and no cell is twisted, a cell's two ends stand for all of it.
    along, across = _SHARES[:, None], _SHARES[[0, -1]] if is_ruled else _SHARES
    # The weights of a cell's four corners, when its diagonal joins the first and the third.
    least = np.minimum(along, across)
    weights = np.array([1 - np.maximum(along, across), along - least, least, across - least])
    weights, shape = weights.reshape(4, -1), (len(steps), len(_SHARES), -1)
    corners = grid.corners(steps, layers)
    flat = (weights.T @ grid.points[corners]).reshape(*shape, 3)
    start, end = grid.stations[steps, None], grid.stations[steps + 1, None]
    positions = grid.survey.between(start, end, _SHARES)[..., None]
    true = grid.surface(positions, (grid.v[corners] @ weights).reshape(shape))
    return np.abs(inner(flat - true, unit(cross(_slopes(true, 1), _slopes(true, 2)))))


def _peaks(errors: Floats) -> Floats:
    """The top of the parabola through each row's greatest sample and its two neighbours."""
    middle = errors.argmax(axis=1).clip(1, errors.shape[1] - 2)
    before, at, after = (errors[np.arange(len(errors)), middle + k] for k in (-1, 0, 1))
    bend = np.maximum(2 * at - before - after, np.abs(after - before) + 1e-300)
    return np.asarray(np.maximum(errors.max(axis=1), at + (after - before) ** 2 / (8 * bend)))


def _slopes(points: Floats, axis: int) -> Floats:
    """The chord between each point's two neighbours along an axis."""
    places = np.arange(points.shape[axis])
    after, before = (points.take(places + step, axis, mode="clip") for step in (1, -1))
    return np.asarray(after - before)
