"""Closes a body's teeth, walls and flats into one mesh.

Neighbouring faces are built on the same vertex indices, so the mesh is watertight by construction.
"""

import math

import manifold3d
import numpy as np

from geargen.body.body import TEETH, Body, Wall
from geargen.mesh.mesh import Mesh
from geargen.mesh.sector import Sector
from geargen.mesh.spacing import arc_steps
from geargen.numerics import Floats, Indices, Points, in_space
from geargen.teeth.curves import Arc
from geargen.teeth.tracks import place


class Assembler:
    def __init__(self) -> None:
        self._vertices: list[Floats] = []
        self._triangles: list[Indices] = []
        self._count = 0

    def add_vertices(self, vertices: Floats) -> Indices:
        """Returns their indices, in the same shape."""
        shape = vertices.shape[:-1]
        self._vertices.append(vertices.reshape(-1, 3))
        self._count += math.prod(shape)
        return np.arange(self._count - math.prod(shape), self._count).reshape(shape)

    def add_triangles(self, triangles: Indices) -> None:
        self._triangles.append(triangles.reshape(-1, 3))

    def add_grid(self, grid: Indices) -> None:
        """Quads between columns that run left to right, each climbing, as seen from outside."""
        a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
        self.add_triangles(np.stack([a, b, c, a, c, d], axis=-1))

    def add_flat(self, loops: list[Indices], faces_up: bool) -> None:
        """Loops have the face on their left, as seen from above."""
        self._vertices = [np.concatenate(self._vertices)]
        polygons = [np.ascontiguousarray(self._vertices[0][loop, :2]) for loop in loops]
        triangles = np.concatenate(loops)[manifold3d.triangulate(polygons)]
        self.add_triangles(triangles if faces_up else triangles[:, ::-1])

    def mesh(self) -> Mesh:
        return Mesh(np.concatenate(self._vertices), np.concatenate(self._triangles))


def assemble(body: Body, sectors: list[Sector], tolerance: float) -> Mesh:
    mesh = Assembler()
    rims: dict[tuple[Wall | str, float], Indices] = {}
    for band, sector in zip(body.bands, sectors, strict=True):
        add = _add_rack if body.is_rack else _add_ring_of_teeth
        rims[TEETH, band[0]], rims[TEETH, band[-1]] = add(mesh, body, sector)
    walls, flats = body.blank
    for wall in walls:
        points = loop_points(wall, tolerance)
        grid = mesh.add_vertices(in_space(points[:, None], np.array([wall.bottom, wall.top])))
        mesh.add_grid(np.concatenate([grid, grid[:1]])[:: -1 if wall.is_hole else 1])
        rims[wall, wall.bottom], rims[wall, wall.top] = grid.T
    for flat in flats:
        loops = [rims[flat.outer, flat.z]]
        if flat.inner is not None:
            # A ring's teeth already run clockwise.
            loops.append(rims[flat.inner, flat.z][:: -1 if isinstance(flat.inner, Wall) else 1])
        mesh.add_flat(loops, flat.faces_up)
    return mesh.mesh()


def loop_points(wall: Wall, tolerance: float) -> Points:
    runs = []
    for curve in wall.loop.curves:
        steps = arc_steps(curve.radius, curve.sweep, tolerance) if isinstance(curve, Arc) else 1
        runs.append(curve(np.arange(steps) / steps))
    return np.concatenate(runs)


def _teeth(body: Body, sector: Sector, count: int) -> Floats:
    track, z = body.outline.track, sector.z[: sector.owned]
    along = body.along(z) + track.pitch * np.arange(count)[:, None]
    return in_space(place(track, sector.points[: sector.owned], along), z)


def _next_tooth(sector: Sector) -> Indices:
    """For each vertex of a sector, its index counted on into the next one."""
    first_column = np.flatnonzero(sector.points[: sector.owned] == sector.points[sector.bottom[0]])
    return np.concatenate([np.arange(sector.owned), sector.owned + first_column])


def _add_ring_of_teeth(mesh: Assembler, body: Body, sector: Sector) -> tuple[Indices, Indices]:
    ids = mesh.add_vertices(_teeth(body, sector, body.outline.track.teeth))
    ids = np.concatenate([ids, np.roll(ids, -1, axis=0)], axis=1)[:, _next_tooth(sector)]
    mesh.add_triangles(ids[:, sector.triangles])
    return ids[:, sector.bottom[:-1]].ravel(), ids[:, sector.top[:-1]].ravel()


def _add_rack(mesh: Assembler, body: Body, sector: Sector) -> tuple[Indices, Indices]:
    """The last tooth ends at its far foot, and the back leads from there to the first."""
    track = body.outline.track
    local = _next_tooth(sector)
    near = local[sector.owned :] - sector.owned
    ids = mesh.add_vertices(_teeth(body, sector, track.teeth))
    z = sector.z[near]
    if body.outline.root_land:
        # A rack's root land is one strip, so the far foot is the last column that a tooth owns.
        far = ids[-1, -len(near) :]
    else:
        far = mesh.add_vertices(_teeth(body, sector, track.teeth + 1)[-1, near])
    ids = np.concatenate([ids, np.concatenate([ids[1:, near], far[None]])], axis=1)
    triangles = ids[:, sector.triangles].reshape(-1, 3)
    # That folds the root land after the last tooth to nothing.
    mesh.add_triangles(triangles[~np.isin(triangles, far).all(axis=1)])
    back = mesh.add_vertices(in_space(body.swept(body.back[:, None], z), z))
    mesh.add_grid(np.concatenate([far[None], back, ids[:1, near]]))
    rims = []
    for rim, end in ((sector.bottom, 0), (sector.top, -1)):
        teeth = ids[:, rim[:-1]].ravel()
        rims.append(np.concatenate([teeth[teeth != far[end]], [far[end]], back[:, end]]))
    return rims[0], rims[1]
