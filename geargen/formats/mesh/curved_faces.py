"""Meshes faces on a cone, a sphere or a torus against their edges, by Delaunay refinement.

Each face's polygon is triangulated in (u, v). Diagonals are flipped until the triangles are well
shaped, which is Lawson's method, and the edges of those that sag too far are halved. Every step
works on all triangles at once. SciPy's Delaunay triangulation can't be made to keep a face's edges.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from geargen.errors import DesignError
from geargen.formats.mesh.builder import MeshBuilder
from geargen.formats.mesh.flat_faces import triangulated
from geargen.formats.mesh.spacing import greatest_sag
from geargen.geometry.arrays import Floats, Indices, Points, cross, inner, norms, unit
from geargen.geometry.surfaces import Cone, Revolved, Torus
from geargen.solid.boundary import WHOLE_TURN, Face, Run, all_uses

# A cone doesn't bend along its slant, so lengths that way count for little.
_SLANT_WEIGHT = 0.02
_MOST_ROUNDS = 200
# A share of the tolerance.
_MOST_OVERHANG = 0.25
_CHART_STEPS = 1e-5 * np.array([[0], [1], [1j]])
_NEXT, _PREVIOUS = [1, 2, 0], [2, 0, 1]


def edge_share(surface: Revolved) -> float:
    """The share of the tolerance that a face's edges may use. On a sphere its middle sags more."""
    return 1.0 if isinstance(surface, Cone) else 0.72


def add_curved_faces(builder: MeshBuilder, faces: Sequence[Face], tolerance: float) -> None:
    """The faces have the same Repeat, and their surfaces differ only in where their seams are."""
    surface = faces[0].surface
    assert isinstance(surface, Revolved)
    if len(faces) == 1 and faces[0].role == WHOLE_TURN and len(faces[0].uses) == 4:
        first, _, last, _ = faces[0].uses
        bottom, top = (builder.chain(Run([use]))[0] for use in (first, -last))
        # Between two circles with the same steps, a cone's triangles are as true as their edges.
        if isinstance(surface, Cone) and len(bottom) == len(top):
            builder.add_tube(bottom, top, 1)
            return
    names, points, coordinates, triangles, total = [], [], [], [], 0
    for face in faces:
        own_names, own_points = builder.chain(Run(list(all_uses(face.loops[0]))))
        way = slice(None, None, 1 if face.same_sense else -1)
        u, v, _ = surface.locate(own_points[way])
        names.append(own_names[way])
        points.append(own_points[way])
        coordinates.append(np.unwrap(u) + 1j * v)
        triangles.append(total + _first_triangles(coordinates[-1], _aspect(surface, v).mean()))
        total += len(u)
    patch = _Refinement(surface, *map(np.concatenate, (coordinates, points, triangles)))
    patch.refine(tolerance)
    names.append(builder.add_points(patch.points[total:], faces[0].repeat))
    builder.add_triangles(np.concatenate(names)[patch.triangles[:, way]], faces[0].repeat.count)


def _aspect(surface: Revolved, v: Floats) -> Floats:
    """How much more a step in u counts than a step in v."""
    radius = surface.meridian(v).real
    return np.asarray(
        radius / (surface.tube_radius if isinstance(surface, Torus) else _SLANT_WEIGHT)
    )


def _first_triangles(outline: Points, aspect: float) -> Indices:
    low, high = outline.imag.min(), outline.imag.max()
    if high - low < 1e-9 * max(abs(high), 1):
        # A sliver's corners can all lie on one circle, and then only their order tells its side.
        rest = np.arange(1, len(outline) - 1)
        return np.stack([0 * rest, rest, rest + 1], axis=1)
    is_low = outline.imag < (low + high) / 2
    if np.abs(outline.imag - np.where(is_low, low, high)).max() > 1e-6 * (high - low):
        return triangulated([(outline.real - outline.real[0]) * aspect + 1j * outline.imag])
    # A plain band lies between two straight rows, which are stitched in the order of u.
    order = np.argsort(outline.real, kind="stable")
    lower, upper = order[is_low[order]], order[~is_low[order]]
    on_lower = is_low[order[(order != lower[0]) & (order != upper[0])]]
    i, j = np.cumsum(on_lower), np.cumsum(~on_lower)
    last = np.where(on_lower, lower[i], upper[j])
    return np.stack([lower[i - on_lower], last, upper[j - ~on_lower]], axis=1)


class _Refinement:
    """`coordinates` are u + iv, and the triangles run counter-clockwise in them."""

    def __init__(self, surface: Revolved, coordinates: Points, points: Floats, triangles: Indices):
        self.surface, self.coordinates = surface, coordinates
        self.points, self.triangles = points, triangles

    def refine(self, tolerance: float) -> None:
        # A plain band of a cone is usually within the tolerance as it stands.
        is_plain = isinstance(self.surface, Cone) and not self._has_flap()
        if is_plain and not len(self._failures(self.triangles, tolerance)[0]):
            return
        changed = np.arange(len(self.triangles))
        for _ in range(_MOST_ROUNDS):
            changed = self._flip(changed)
            keys, needs = self._failures(self.triangles[changed], tolerance)
            if not len(keys):
                return
            if not needs.any(axis=1).all():
                break
            changed = self._halve(np.unique(keys[np.arange(len(keys)), needs.argmax(axis=1)]))
        raise DesignError("The mesh can't be brought within this tolerance.", "tolerance")

    def _failures(self, triangles: Indices, tolerance: float) -> tuple[Indices, Floats]:
        """The sides of those that are out of tolerance, and how much each side needs halving."""
        keys, sags = _edge_keys(triangles), self._sags(triangles)
        is_fin = self._overhangs(triangles) > _MOST_OVERHANG * tolerance
        if is_fin.any():
            is_fin &= ~np.isin(keys, self._fixed)
        is_failing = (greatest_sag(*sags.T) > 0.99 * tolerance) | is_fin.any(axis=1)
        keys, needs = keys[is_failing], (np.abs(sags) + is_fin * tolerance)[is_failing]
        return keys, needs * ~np.isin(keys, self._fixed) if len(keys) else needs

    @cached_property
    def _fixed(self) -> Indices:
        """The faces' own edges are shared with their neighbours, so they can't be halved here."""
        keys, counts = np.unique(_edge_keys(self.triangles), return_counts=True)
        return np.asarray(keys[counts == 1])

    def _has_flap(self) -> bool:
        """Whether a triangle has all its corners on one circle. It may hang off the face."""
        v = self.coordinates.imag
        return bool(np.ptp(v[self.triangles], axis=1).min() < 1e-6 * np.ptp(v))

    def _sags(self, triangles: Indices) -> Floats:
        """The signed distance from the surface to the middle of each side, shape (n, 3)."""
        corners = self.points[triangles]
        return self.surface.locate((corners + corners[:, _NEXT]) / 2)[2]

    def _overhangs(self, triangles: Indices) -> Floats:
        """How far in mm each triangle's longest side has crossed its far corner, shape (n, 3).

        A side that is straight in (u, v) is not so in space. Beside a face's edge, it can pass
        the edge and leave a fin, though it lies on the surface.
        """
        corners, middles = self.points[triangles], self.coordinates[triangles].mean(axis=1)
        sides = corners[:, _NEXT] - corners
        places = middles + _CHART_STEPS
        here, along_u, along_v = self.surface(places.real, places.imag)
        normals = unit(cross(along_u - here, along_v - here))
        areas, lengths = inner(cross(sides[:, 0], sides[:, 1]), normals), norms(sides)
        is_longest = lengths == lengths.max(axis=1, keepdims=True)
        return np.asarray(is_longest * -areas[:, None] / np.maximum(lengths, 1e-300))

    def _flip(self, changed: Indices) -> Indices:
        """Flips diagonals near the changed triangles. Returns them and all that were flipped."""
        is_changed = np.zeros(len(self.triangles), bool)
        for _ in range(_MOST_ROUNDS):
            is_changed[changed] = True
            near = self._touching(self.triangles[changed])
            triangles = self.triangles[near]
            keys = _edge_keys(triangles).ravel()
            order = keys.argsort()
            is_pair = keys[order[1:]] == keys[order[:-1]]
            one, other = order[:-1][is_pair], order[1:][is_pair]
            starts, opposites = triangles.ravel(), triangles[:, _PREVIOUS].ravel()
            quads = np.array([starts[one], opposites[other], starts[other], opposites[one]])
            corners = self.coordinates[quads]
            aspect = _aspect(self.surface, corners.imag.mean(axis=0))
            a, d, b, c = corners.real * aspect + 1j * corners.imag
            # A diagonal is the wrong one if the angles that face it add up to more than 180°.
            facing = np.abs(np.angle((b - c) / (a - c))) + np.abs(np.angle((a - d) / (b - d)))
            wrong = np.flatnonzero(facing > math.pi + 1e-6)
            if not len(wrong):
                break
            # A triangle takes part in one flip at a time. Shuffling lets more go at once.
            wrong = wrong[np.argsort(wrong * 40503 % 65521)]
            pairs = near[np.stack([one[wrong], other[wrong]], axis=1) // 3]
            claims = np.empty(len(self.triangles), np.int64)
            claims[pairs] = wrong[:, None]
            is_won = (claims[pairs] == wrong[:, None]).all(axis=1)
            self.triangles[pairs[is_won]] = quads.T[wrong[is_won]][:, [[0, 1, 3], [1, 2, 3]]]
            changed = pairs.ravel()
        is_changed[changed] = True
        return np.flatnonzero(is_changed)

    def _halve(self, keys: Indices) -> Indices:
        """Puts a vertex in the middle of each of these sorted edges. Returns the new triangles."""
        ends, first = np.array(np.divmod(keys, _KEY_BASE)), len(self.points)
        middles = self.coordinates[ends].mean(axis=0)
        self.coordinates = np.concatenate([self.coordinates, middles])
        self.points = np.concatenate([self.points, self.surface(middles.real, middles.imag)])
        rows, made = self._touching(ends), []
        while len(rows):
            own = _edge_keys(self.triangles[rows])
            places = np.minimum(np.searchsorted(keys, own), len(keys) - 1)
            is_marked = keys[places] == own
            hit = np.flatnonzero(is_marked.any(axis=1))
            rows, side = rows[hit], is_marked[hit].argmax(axis=1)
            a, b, c = (self.triangles[rows, (side + k) % 3] for k in range(3))
            middle, added = first + places[hit, side], len(self.triangles) + np.arange(len(rows))
            self.triangles[rows] = np.stack([a, middle, c], axis=1)
            self.triangles = np.concatenate([self.triangles, np.stack([middle, b, c], axis=1)])
            rows = np.concatenate([rows, added])
            made.append(rows)
        return np.concatenate(made)

    def _touching(self, vertices: Indices) -> Indices:
        """The triangles that have two or three of these vertices."""
        is_marked = np.zeros(len(self.points), np.int8)
        is_marked[vertices] = 1
        marks = is_marked[self.triangles]
        return np.flatnonzero(marks[:, 0] + marks[:, 1] + marks[:, 2] > 1)


_KEY_BASE = 1 << 31


def _edge_keys(triangles: Indices) -> Indices:
    """A number for the side that leaves each corner, which is the same from both its triangles."""
    following = triangles[:, _NEXT]
    return np.asarray(
        np.minimum(triangles, following) * _KEY_BASE + np.maximum(triangles, following)
    )
