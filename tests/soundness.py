"""What it means for a design to be sound, judged from its exported files."""

import re
import warnings

import numpy as np
import pytest

from tests.oracles import (
    compound,
    conical,
    cylindrical,
    drives,
    face_gears,
    flat,
    spiral_bevels,
    splines,
    worms,
)
from tests.oracles.files import (
    exact_volume,
    face_points,
    facet_points,
    read_mesh,
    read_with_occt,
    tooth_points,
)
from tests.oracles.step.solids import check_step

# The oracles of the gears that are generated in space, by the kind whose spec each has.
SPATIAL = {
    "worm": worms,
    "worm-pair": worms,
    "spiral-bevel-pair": spiral_bevels,
    "face-pair": face_gears,
}
FLAT = {
    "sprocket": flat,
    "cycloidal-pair": flat,
    "noncircular-pair": flat,
    "cycloidal-drive": drives,
}


def step_limit(module):
    return 1e-3 * max(1, module / 10)


def default_tolerance(module):
    return min(0.01, module / 200)


def module_of(design):
    """A spline that has no module goes by the depth of its teeth."""
    sheet = design.dimensions
    if design.kind == "cycloidal-drive":
        return drives.read(design).module
    if design.kind == "sprocket":
        return min(sheet.chain_pitch / np.pi, 10)
    return sheet.module or (sheet.tip_diameter - sheet.root_diameter) / 2


def genus(design):
    """The number of holes right through the part, by its spec."""
    if design.kind == "spline-shaft":
        return 0
    if design.kind == "compound":
        return compound.genus(design)
    if oracle := (SPATIAL | FLAT).get(design.kind):
        return oracle.genus(design)
    return (conical if "bevel" in design.kind else cylindrical).genus(design)


def exported(design, path, **options):
    """Writes the file whether or not the design passes its checks, and returns its path."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        design.export(path, **options)
    return path


def worst_depth(depth, design, points, limit):
    """How far the worst point is from the true surface.

    Where that surface bends sharply, an oracle's distance is only an estimate, but its sign is
    exact. So a point that seems too far off is within the limit if the sign changes that near it.
    """
    depths = depth(design, points)
    ways = np.random.default_rng(0).normal(size=(1000, 3))
    ways *= limit / np.linalg.norm(ways, axis=1, keepdims=True)
    for index in np.argsort(-np.abs(depths)):
        if abs(depths[index]) <= limit:
            break
        if (depth(design, points[index] + ways) * depths[index]).min() > 0:
            break
        depths[index] = limit
    return np.abs(depths).max()


def assert_true_mesh(design, folder, tolerance=None, depth=cylindrical.depth):
    mesh = read_mesh(exported(design, folder / "gear.stl", tolerance=tolerance))
    tolerance = tolerance or default_tolerance(module_of(design))
    assert mesh.euler_number == 2 - 2 * genus(design)
    worst = worst_depth(depth, design, facet_points(mesh), tolerance)
    assert worst <= tolerance
    assert mesh.volume == pytest.approx(design.dimensions.volume, abs=tolerance * mesh.area)
    return mesh, worst


def assert_true_solid(design, folder, depth=cylindrical.depth, points=face_points):
    path, limit = exported(design, folder / "gear.step"), step_limit(module_of(design))
    (checked,), (solid,) = check_step(path), read_with_occt(path)
    assert checked.uncertainty <= limit
    assert checked.genus == genus(design)
    worst = worst_depth(depth, design, points(solid), limit)
    assert worst <= limit
    assert exact_volume(solid) == pytest.approx(design.dimensions.volume, abs=limit * checked.area)
    return solid, worst


def assert_true_figures(design, area, oracle=cylindrical):
    """The files are held to the data sheet's volume, and this holds the sheet to the spec.

    `area` is that of the gear's surface in mm².
    """
    sheet, expected = design.dimensions, oracle.figures(design)
    assert {name: getattr(sheet, name) for name in expected} == pytest.approx(expected, rel=1e-8)
    # The oracle's quadrature is good to a tenth of this.
    assert sheet.volume == pytest.approx(oracle.volume(design), abs=1e-4 * sheet.module * area)


def assert_sound(design, folder):
    solid, _ = assert_true_solid(design, folder)
    mesh, _ = assert_true_mesh(design, folder)
    assert_true_figures(design, mesh.area)
    levels = np.array([face.Vertices()[0].Z for face in solid.Faces() if _is_level(face)])
    below, above = (design.spec.get(name, 0) for name in ("lower_hub_length", "hub_length"))
    assert all(np.abs(levels - z).min() < 5e-7 for z in (0, -below, design.width + above))
    return solid, mesh


def assert_sound_bevel(design, folder):
    solid, _ = assert_true_solid(design, folder, conical.depth)
    mesh, _ = assert_true_mesh(design, folder, depth=conical.depth)
    assert_true_figures(design, mesh.area, conical)
    return solid, mesh


def assert_sound_in_space(gear, folder):
    """For a worm, a worm wheel, a spiral bevel or a face gear. Returns its STEP's worst error."""
    oracle = SPATIAL[gear.kind]
    _, worst = assert_true_solid(gear, folder, oracle.depth, tooth_points)
    assert_true_mesh(gear, folder, depth=oracle.depth)
    expected = oracle.figures(gear)
    assert {name: getattr(gear.dimensions, name) for name in expected} == pytest.approx(expected)
    return worst


def assert_sound_flat(gear, folder):
    """For a sprocket, or a gear of a cycloidal or a non-circular pair."""
    assert_true_solid(gear, folder, flat.depth)
    assert_true_mesh(gear, folder, depth=flat.depth)
    expected = flat.figures(gear)
    found = {name: getattr(gear.dimensions, name) for name in expected}
    assert found == pytest.approx(expected, abs=step_limit(module_of(gear)) / 10)


def assert_sound_drive(drive, folder):
    for part in drive.parts.values():
        assert_true_solid(part, folder, drives.depth)
        assert_true_mesh(part, folder, depth=drives.depth)


def assert_sound_spline_shaft(design, folder):
    solid, _ = assert_true_solid(design, folder, splines.depth)
    mesh, _ = assert_true_mesh(design, folder, depth=splines.depth)
    allowed = 1e-4 * module_of(design) * mesh.area
    assert design.dimensions.volume == pytest.approx(splines.volume(design), abs=allowed)
    return solid


def assert_sound_compound(design, folder):
    """Holds each gear in the STEP and the STL to the oracle, and the whole to their sum."""
    module, volume = min(design.dimensions.module), compound.volume(design)
    path, limit = exported(design, folder / "gear.step"), step_limit(module)
    (checked,), (solid,) = check_step(path), read_with_occt(path)
    mesh, tolerance = read_mesh(exported(design, folder / "gear.stl")), default_tolerance(module)
    assert checked.genus == genus(design) == 1 - mesh.euler_number / 2
    for points, most in ((face_points(solid), limit), (facet_points(mesh), tolerance)):
        assert all(own.any() for own in compound.depths_by_gear(design, points))
        assert worst_depth(compound.depth, design, points, most) <= most
    ends = -(design.lower_hub_length or 0), sum(design.width) + design.gap + design.hub_length
    assert mesh.bounds[:, 2] == pytest.approx(ends, rel=1e-6, abs=1e-9)
    assert exact_volume(solid) == pytest.approx(volume, abs=limit * mesh.area)
    assert mesh.volume == pytest.approx(volume, abs=tolerance * mesh.area)
    assert design.dimensions.volume == pytest.approx(volume, abs=1e-4 * module * mesh.area)


def _is_level(face):
    return face.geomType() == "PLANE" and abs(face.normalAt().z) > 1 - 1e-12


def remedy(message):
    """The changes that the end of a message says will work."""
    clause = re.search(r"\. ((?:\w+ = |Leaving out)(?:(?!\. ).)*?) works?\b", message)
    assert clause, message
    changes = dict.fromkeys(re.findall(r"[Ll]eaving out (\w+)", clause[1]))
    for name, value in re.findall(r"(\w+) = (\[\[.*?\]\]|\[.*?\]|.+?(?=, | and |$))", clause[1]):
        changes[name] = value.strip("[]").split(", ") if re.match(r"\[[^[]", value) else value
    return changes


def assert_clear_refusal(kind, parameters, error):
    """The error names a parameter, and the values that it offers do build."""
    assert str(error).startswith(f"{error.parameter} ")
    kind(**parameters | remedy(str(error)))


def failures(design):
    return [check.name for check in design.checks if check.status == "fail"]


def passes(design):
    return not failures(design)


def assert_rolls_freely(design, steps=12):
    """A set that passes its checks rolls with no overlap, and with its backlash as its play."""
    outcome = design.roll(steps=steps)
    results, backlash = outcome.results, design.dimensions.backlash
    explained = results.resolution + results.backlash_effect
    assert failures(outcome) == []
    assert results.least_play == pytest.approx(backlash, abs=explained)
    if not any(c.name.endswith("contact_ratio") and c.status != "ok" for c in design.checks):
        assert results.greatest_play == pytest.approx(backlash, abs=explained)
        assert results.transmission_error <= explained
