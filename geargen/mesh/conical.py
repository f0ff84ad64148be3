"""The mesh of a bevel gear.

Its sides are flat strips towards the apex. Its end faces are curved, so they are covered with rows:
across each tooth, and round the web between the roots and the seat.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from geargen.body.blank import TEETH
from geargen.body.conical import INNER, OUTER, Conical, EndFaces
from geargen.mesh.assembler import Assembler, Rims
from geargen.mesh.mesh import Mesh, midpoints, stitch
from geargen.mesh.spacing import arc_steps
from geargen.numerics import Floats, Indices, evenly_loaded, expanded, in_space
from geargen.teeth.sphere import azimuths, directions, polar_angles
from geargen.teeth.spherical import FAR, NEAR, SphereCurve, SphereTeeth

# An edge may sag into an end face by this share of the tolerance; a triangle's middle sags more.
_SAG = 0.4
_MARGIN = 0.95
_KNOTS = np.linspace(0, 1, 33)


def conical_mesh(body: Conical, tolerance: float) -> Mesh:
    assert body.teeth is not None
    points: list[Floats] = []
    patches: list[Indices] = []
    outline: list[Indices] = []
    roots: list[Indices] = []

    def add(unit_vectors: Floats) -> Indices:
        points.append(unit_vectors)
        return np.arange(len(unit_vectors)) + sum(map(len, points[:-1]))

    for tooth, sector in enumerate(body.sectors):
        rows = _tooth_rows(body.teeth, tooth, body.faces, tolerance, add)
        patches += [stitch(high, low, _shares(high), _shares(low)) for low, high in pairwise(rows)]
        land = add(sector[-1](stations([sector[-1]], body.faces, tolerance)[1:-1]))
        near, far = (np.array([row[end] for row in rows[:-1]]) for end in (0, -1))
        outline += [near, rows[-1], far[::-1], land]
        roots += [rows[0], land]
    run = np.concatenate(points)
    turns = np.exp(2j * np.pi * np.arange(body.repeats) / body.repeats)[:, None]
    offsets = len(run) * np.arange(body.repeats)[:, None]

    def repeated(pieces: list[Indices]) -> Indices:
        return np.asarray(np.concatenate(pieces).ravel() + offsets).ravel()

    every = in_space(turns * (run @ [1, 1j, 0]), run[:, 2]).reshape(-1, 3)
    caps = repeated(patches).reshape(-1, 3)
    return closed(body, every, caps, repeated(outline), repeated(roots), tolerance)


def closed(
    body: Conical,
    unit_vectors: Floats,
    caps: Indices,
    outline: Indices,
    roots: Indices,
    tolerance: float,
) -> Mesh:
    """From the teeth's ends, as seen on the inner face, and two loops round Z."""
    mesh = Assembler()
    rims: Rims = {}
    points = body.faces.outer(unit_vectors)
    ends = [mesh.add_vertices(scale * points) for scale in body.faces.scales]
    columns = np.stack([ids[outline] for ids in ends], axis=1)
    mesh.add_grid(np.concatenate([columns, columns[:1]]))
    for end, ids in zip((INNER, OUTER), ends, strict=True):
        rings = _web(mesh, body, end, ids[roots], unit_vectors[roots], tolerance)
        triangles = [ids[caps]]
        for (high, high_keys), (low, low_keys) in pairwise(rings):
            triangles.append(
                stitch(np.append(high, high[0]), np.append(low, low[0]), high_keys, low_keys)
            )
        mesh.add_triangles(np.concatenate(triangles)[:, :: 1 if end == INNER else -1])
        rims[TEETH, body.seat(end)[1]] = rings[-1][0]
    mesh.add_blank(body.blank, rims, tolerance)
    return mesh.mesh()


def stations(curves: Sequence[SphereCurve], faces: EndFaces, tolerance: float) -> Floats:
    """The values of t, the same on all these curves, that keep their chords within tolerance."""

    def excess(t: Floats) -> Floats:
        worst = np.zeros(len(t) - 1)
        for curve in curves:
            samples = faces.outer(curve(t[:-1, None] + np.diff(t)[:, None] * np.linspace(0, 1, 5)))
            chord, inner = samples[:, -1:] - samples[:, :1], samples[:, 1:-1] - samples[:, :1]
            off = np.linalg.norm(np.cross(inner, chord), axis=2).max(axis=1)
            off /= np.maximum(np.linalg.norm(chord[:, 0], axis=1), 1e-300)
            sag = _sag(faces, samples[:, 0] + chord[:, 0] / 2)
            worst = np.maximum(worst, np.maximum(off / _MARGIN, sag / _SAG))
        return worst / tolerance

    t = evenly_loaded(_KNOTS, np.sqrt(1.06 * excess(_KNOTS)) + 1e-9)
    while (failing := excess(t) > 1).any():
        t = np.sort(np.concatenate([t, midpoints(t)[failing]]))
    return t


def _sag(faces: EndFaces, points: Floats) -> Floats:
    """How far points lie from the outer face."""
    size = np.linalg.norm(points, axis=-1)
    slant = 1 if faces.back_cone is None else np.cos(polar_angles(points) - faces.back_cone)
    return np.asarray(np.abs(size * slant - faces.radius))


def _shares(row: Indices) -> Floats:
    return midpoints(np.linspace(0, 1, len(row)))


def _tooth_rows(
    teeth: SphereTeeth,
    tooth: int,
    faces: EndFaces,
    tolerance: float,
    add: Callable[[Floats], Indices],
) -> list[Indices]:
    """Rows from the near side to the far one, from root to tip. They follow the pitch curve."""
    pieces: list[Floats] = []
    for pair in zip(teeth.side(tooth, NEAR), teeth.side(tooth, FAR), strict=True):
        t = stations(pair, faces, tolerance)[bool(pieces) :]
        pieces.append(np.stack([curve(t) for curve in pair], axis=1))
    sides = np.concatenate(pieces)
    rolls, heights = teeth.pitch.locate(sides, teeth.centre(tooth))

    def across(row: Indices, share: Floats) -> Floats:
        roll, height = (v[row, 0] + share * (v[row, 1] - v[row, 0]) for v in (rolls, heights))
        return teeth.pitch.place(roll, height)

    # Each row's steps, from how far its halves bow. The whole curve is held to the lesser limit.
    every = np.arange(len(sides))
    fifths = faces.outer(across(every[:, None], np.linspace(0, 1, 5)))
    bow = np.linalg.norm(np.diff(fifths, 2, axis=1), axis=2).max(axis=1) / 2
    steps = np.ceil(2 * np.sqrt(bow / (_SAG * tolerance)) + 1e-9).astype(int)
    row, place = expanded(steps + 1)
    starts = np.flatnonzero(place == 0)
    points = across(row, place / steps[row])
    points[starts], points[starts + steps] = sides[:, 0], sides[:, 1]
    return np.split(add(points), starts[1:])


def _web(
    mesh: Assembler, body: Conical, end: int, ids: Indices, roots: Floats, tolerance: float
) -> list[tuple[Indices, Floats]]:
    """Rings from the roots to the seat, with the azimuth of the middle of each of their steps."""
    faces, seat, scale = body.faces, body.seats[end], body.faces.scales[end]
    loop = np.concatenate([roots, roots[:1]])
    round_z, polar = azimuths(loop), polar_angles(loop)
    pace = math.sqrt(8 * _SAG * tolerance / (scale * faces.radius))
    count = math.ceil((polar.max() - seat) / pace) if faces.back_cone is None else 1
    rings = [(ids, midpoints(round_z))]
    for share in np.linspace(1, 0, count + 1)[1:].tolist():
        level = seat + share * (polar - seat)
        if share:
            # Level rings bend more than great circles do, so their steps are held shorter.
            steps = np.hypot(np.diff(level), np.sqrt(np.sin(level[1:])) * np.diff(round_z)) / pace
            load = np.concatenate([[0], np.cumsum(steps)])
            azimuth = np.interp(np.linspace(0, load[-1], int(load[-1]) + 4), load, round_z)
        else:
            number = arc_steps(body.seat(end)[0], math.tau, _SAG * tolerance)
            azimuth = round_z[0] + np.linspace(0, math.tau, max(number, 16) + 1)
        ring = directions(np.interp(azimuth[:-1], round_z, level), azimuth[:-1])
        points = scale * faces.outer(ring)
        points[:, 2] = points[:, 2] if share else body.seat(end)[1]
        rings.append((mesh.add_vertices(points), midpoints(azimuth)))
    return rings
