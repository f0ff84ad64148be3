"""Exported files, read by programs that have no part in writing them.

arris is the only STEP reader here that isn't OCCT. gmsh reads STEP through its own build of OCCT,
with the repairs on, so it shows only that a mesher can fill the solid.
"""

import subprocess
import sys

import ezdxf
import lib3mf
import pytest

from docs.regenerate import ROOT
from geargen import load
from geargen.kinds.registry import TEMPLATES
from tests.oracles.arris_reader import assert_arris_reads
from tests.small_designs import SMALL_DESIGNS
from tests.soundness import exported

# In a process of its own, since it brings its own build of OCCT.
MESH_WITH_GMSH = """
import sys, gmsh
gmsh.initialize()
gmsh.option.setNumber("General.Verbosity", 1)
gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 16)
gmsh.option.setNumber("Mesh.MeshSizeMin", float(sys.argv[2]))
gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
gmsh.open(sys.argv[1])
gmsh.model.mesh.generate(3)
for _, solid in gmsh.model.getEntities(3):
    (tetrahedra,) = gmsh.model.mesh.getElements(3, solid)[1]
    print(gmsh.model.mesh.getElementQualities(tetrahedra, "volume").sum())
"""


@pytest.fixture(scope="module", params=TEMPLATES)
def design(request):
    return load(ROOT / f"templates/{request.param}.toml")


def least_element(design):
    """In mm: a fifth of the module, or a twentieth of a robot's rods or legs."""
    return design._built.model.module / 5


def parts_of(design):
    return getattr(design, "parts", {design.kind: design})


@pytest.mark.parametrize("family", SMALL_DESIGNS)
def test_arris_reads_a_small_file_of_each_family(family, tmp_path):
    assert_arris_reads(exported(SMALL_DESIGNS[family](), tmp_path / "a.step"))


def test_gmsh_fills_the_step_with_tetrahedra(design, tmp_path):
    for part in parts_of(design).values():
        (path,) = part.export(tmp_path / "part.step")
        size = str(least_element(design))
        found = subprocess.check_output([sys.executable, "-c", MESH_WITH_GMSH, path, size])
        # Sixteen chords to a circle lose 2.6% of it, and more where it curves both ways.
        assert float(found) == pytest.approx(part.dimensions.volume, rel=0.05)


@pytest.mark.parametrize("lay_flat", [False, True])
def test_lib3mf_finds_the_3mf_strictly_valid(design, lay_flat, tmp_path):
    (path,) = design.export(tmp_path / "a.3mf", lay_flat=lay_flat)
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert reader.GetWarningCount() == 0
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    meshes, names = model.GetMeshObjects(), []
    while meshes.MoveNext():
        assert meshes.GetCurrentMeshObject().IsManifoldAndOriented()
        names.append(meshes.GetCurrentMeshObject().GetName())
    assert names == list(parts_of(design))


def test_ezdxf_audits_the_dxf(design, tmp_path):
    if design.kind == "delta":
        pytest.skip("A robot has no flat outline.")
    for path in design.export(tmp_path / "a.dxf"):
        drawing = ezdxf.readfile(path)
        audit = drawing.audit()
        assert not audit.has_errors and not audit.has_fixes
        assert {(e.dxftype(), e.closed) for e in drawing.modelspace()} == {("LWPOLYLINE", True)}
