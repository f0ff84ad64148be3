"""`cut --brep` on every kind of cutter, and the largest files of a cut."""

import pytest
from pytest import approx

from geargen import HelicalGear
from tests import test_cutting as sections
from tests.oracles.files import read_mesh, read_solid
from tests.test_cutting import assert_kernel_agrees
from tests.test_cutting_solids import GEARS, GENERATED


@pytest.mark.parametrize(("index", "steps"), [*enumerate([5, 2, 2, 1])], ids=sections.NAMES[:4])
def test_solids_and_sections_agree(index, steps, tmp_path):
    assert_kernel_agrees(sections.PARTS[index], steps, tmp_path)


@pytest.mark.parametrize("name", GEARS | GENERATED)
def test_the_kernel_and_manifold_agree(name, tmp_path):
    # Two steps leave millimetres of stock, which is measured at other points on each mesh.
    assert_kernel_agrees((GEARS | GENERATED)[name](), 2, tmp_path, within=0.06)


def test_the_default_cut_makes_a_valid_step_file(tmp_path):
    gear = HelicalGear(**HelicalGear._example)
    outcome = gear.cut()
    (path,) = outcome.export(tmp_path / "a.step")
    mesh = read_mesh(*outcome.export(tmp_path / "a.stl"))
    assert path.stat().st_size < 30e6
    for volume in (read_solid(path).Volume(), mesh.volume):
        assert volume == approx(gear.dimensions.volume, abs=0.002 * mesh.area)
