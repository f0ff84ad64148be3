"""Shapes that are built straight on the solid model, and the checks on a boundary."""

import ast
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import geargen
from geargen import DesignError, HelicalGear, SpurGear
from geargen.formats.job import Job
from geargen.formats.occt import booleans
from geargen.formats.writers import plan_files, write_design
from geargen.geometry.curves import Arc, Line
from geargen.geometry.space_curves import Segment
from geargen.solid import loops
from geargen.solid.blank import Blank, Prism, profile_through
from geargen.solid.body import Body
from geargen.solid.boundary import Run, backwards
from geargen.solid.features import cylinder
from geargen.solid.model import Model, Part
from geargen.solid.validity import require_sound
from tests.oracles import cylindrical
from tests.oracles.files import exact_volume, read_mesh, read_solid
from tests.oracles.step.solids import check_step

WHEEL = SpurGear(module=2, teeth=30, width=12)
PINION = HelicalGear(module=2, teeth=13, width=10, helix_angle=20)
BORE = Prism("bore", loops.circle(10), 0, 12)


def body_of(gear):
    return gear._built.model.parts[0].body


def teeth_of(gear, z=0):
    (toothing,) = body_of(gear).blank.toothings
    raised = [
        [replace(s, motion=replace(s.motion, bottom=z, top=z + gear.width)) for s in row]
        for row in toothing.rows
    ]
    return replace(toothing, rows=raised)


def part(*corners, prisms=(), removed=()):
    return Body(Blank(profile_through(*corners), prisms), 2, 1, removed=removed)


def webbed():
    """Both faces are recessed, and six holes go through the web."""
    holes = [Prism("hole", loops.circle(6), 4, 8, centre=16 * 1j ** (k / 1.5)) for k in range(6)]
    lower, upper = (0, 9, 9 + 4j, 23 + 4j, 23, 32), (32, 23, 23 - 4j, 9 - 4j, 9, 0)
    body = part(*lower, teeth_of(WHEEL), *(p + 12j for p in upper), prisms=[BORE, *holes])
    return body, -math.pi * (8 * (23**2 - 9**2) + 25 * 12 + 6 * 9 * 4), 7


def rounded_hub():
    """A hub with a rounded edge, and a cone at its foot. Pappus's rule gives their volumes."""
    edge = Arc(10 + 18j, 2, 0, math.pi / 2)
    corners = 32 + 12j, 15 + 12j, 12 + 15j, 12 + 18j, edge, 10 + 20j, 20j
    foot, quarter = math.tau * 13 * 4.5, math.tau * (10 + 8 / (3 * math.pi)) * math.pi
    return part(0, 32, teeth_of(WHEEL), *corners), math.pi * (144 * 6 + 200) + foot + quarter, 0


def compound():
    """A spur wheel and a helical pinion, with a neck between them."""
    neck = 32 + 12j, 9 + 12j, 9 + 15j, 16 + 15j
    teeth = teeth_of(WHEEL), *neck, teeth_of(PINION, 15)
    body = part(0, 32, *teeth, 16 + 25j, 25j, prisms=[replace(BORE, top=25)])
    return body, cylindrical.volume(PINION) + math.pi * (81 * 3 - 25 * 25), 1


def blind_hole_and_pin():
    hole = Prism("hole", loops.Loop((Line(5 - 5j, 5 + 5j),), 4), 5, 12)
    pin = Prism("pin", loops.circle(4), 12, 17, is_hole=False, centre=15j)
    body = part(0, 32, teeth_of(WHEEL), 32 + 12j, 12j, prisms=[hole, pin])
    return body, math.pi * 4 * 5 - 100 * 7, 0


def cross_drilled():
    """A hole right across a hub, which takes a Boolean."""
    across = np.array([[0, 0, 1, 0], [0, 1, 0, 0], [-1, 0, 0, 16], [0, 0, 0, 1.0]])
    hub = 32 + 12j, 10 + 12j, 10 + 20j, 20j
    body = part(0, 32, teeth_of(WHEEL), *hub, removed=[cylinder(2, -15, 15, across)])
    y = 2 * np.cos((np.arange(400) + 0.5) * np.pi / 400)
    hole = (4 * (4 - y**2) * np.sqrt(100 - y**2)).mean() * np.pi
    return replace(body, removed_volume=hole), math.pi * 800 - hole, 1


def written(body, path):
    job = Job(Model("part", 2, (Part("part", body),)), dict, 0.002)
    return write_design(job, plan_files(job, [path]))[0]


@pytest.mark.parametrize("make", [webbed, rounded_hub, compound, blind_hole_and_pin, cross_drilled])
def test_every_writer_takes_a_new_shape(make, tmp_path):
    body, more, genus = make()
    volume = cylindrical.volume(WHEEL) + more
    step, mesh = written(body, tmp_path / "a.step"), read_mesh(written(body, tmp_path / "a.stl"))
    assert exact_volume(read_solid(step)) == approx(volume, abs=2e-4 * mesh.area)
    assert check_step(step)[0].genus == genus == 1 - mesh.euler_number / 2
    assert mesh.volume == approx(volume, abs=0.001 * mesh.area)
    solid = Job(Model("part", 2, ()), dict).cadquery_solid(Part("part", body))
    assert solid.isValid()
    assert exact_volume(solid) == approx(volume, abs=2e-4 * mesh.area)
    assert body.volume == approx(volume, rel=1e-6)


def test_a_small_cut_that_goes_missing_is_noticed(monkeypatch, tmp_path):
    monkeypatch.setattr(booleans, "_combined", lambda operation, shape, tools, fuzz: shape)
    with pytest.raises(DesignError, match="Boolean"):
        written(cross_drilled()[0], tmp_path / "a.step")
    assert not list(tmp_path.iterdir())


def named(boundary, role):
    return next(face for face in boundary.faces if face.role == role)


def lose_a_face(boundary):
    boundary.faces.remove(named(boundary, "tip"))


def reverse_a_loop(boundary):
    face = named(boundary, "flank")
    face.loops = [backwards(face.loops[0])]


def turn_all_faces_over(boundary):
    for face in boundary.faces:
        face.loops = [backwards(loop) for loop in face.loops]


def flip_a_cone(boundary):
    face = named(boundary, "chamfer")
    face.support = replace(face.support, is_hollow=not face.support.is_hollow)


def shuffle_a_loop(boundary):
    face = named(boundary, "root")
    a, b, *others = face.loops[0][0].uses
    face.loops = [[Run([b, a, *others])]]


def move_a_vertex(boundary):
    boundary.vertices[3].point = boundary.vertices[3].point + 1e-4


def move_a_face(boundary):
    face = named(boundary, "flat")
    face.support = replace(face.support, origin=face.support.origin + 1e-4)


def straighten_a_helix(boundary):
    edge = named(boundary, "flank").uses[-1].edge
    edge.curve = Segment(edge.start.point, edge.end.point)


def shrink_an_edge(boundary):
    edge = boundary.edges[0]
    edge.end.vertex.point = edge.start.point + 1e-6
    edge.curve = Segment(edge.start.point, edge.end.point)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lose_a_face, "once in each direction"),
        (reverse_a_loop, "once in each direction"),
        (turn_all_faces_over, "inside out"),
        (flip_a_cone, "chamfer face is inside out"),
        (shuffle_a_loop, "root face is not closed"),
        (move_a_vertex, "vertex is off its edge"),
        (move_a_face, "off its flat face"),
        (straighten_a_helix, "edge is off its"),
        (shrink_an_edge, "too short"),
    ],
)
def test_a_broken_boundary_is_refused_by_name(damage, message):
    boundary = body_of(PINION.replace(bore=8, chamfer=0.5)).cad_boundary
    damage(boundary)
    with pytest.raises(DesignError, match=message):
        require_sound(boundary)


def test_a_hole_that_breaks_into_the_bore_is_never_written(tmp_path):
    hole = Prism("hole", loops.circle(6), 0, 12, centre=7)
    body = part(0, 32, teeth_of(WHEEL), 32 + 12j, 12j, prisms=[BORE, hole])
    with pytest.raises(DesignError, match="loops of a flat face cross"):
        written(body, tmp_path / "a.step")
    assert not list(tmp_path.iterdir())


def test_writers_know_nothing_of_kinds_or_teeth():
    modules = list((Path(geargen.__file__).parent / "formats").rglob("*.py"))
    nodes = (node for path in modules for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert "geargen.solid.boundary" in imported
    assert not [name for name in imported if name.startswith(("geargen.kinds", "geargen.teeth"))]
