"""Reads exported files back with other programs, and takes points from their surfaces."""

import cadquery
import numpy as np
import trimesh
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString
from OCP.TopAbs import TopAbs_IN, TopAbs_VERTEX


def read_solids(path):
    """The file's distinct solids, which must be valid."""
    # The reader's mending of crossed edges takes a time that grows with the teeth cubed.
    solids = _read(path, mend_crossings=False)
    if not all(solid.isValid() for solid in solids):
        # Its own projections of two edges can cross by a nanometre. It may mend up to ten.
        solids = _read(path, mend_crossings=True)
        for solid in solids:
            assert solid.isValid()
            assert BRep_Tool.MaxTolerance_s(solid.wrapped, TopAbs_VERTEX) < 1e-5
    return solids


def _read(path, mend_crossings):
    reader, mending = STEPControl_Reader(), Resource_DataMapOfAsciiStringAsciiString()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    if not mend_crossings:
        mending.Bind(*map(TCollection_AsciiString, ("FixShape.FixSelfIntersectionMode", "0")))
        reader.SetShapeFixParameters(mending)
    reader.TransferRoots()
    solids = []
    for solid in cadquery.Shape.cast(reader.OneShape()).Solids():
        if not any(solid.wrapped.IsPartner(other.wrapped) for other in solids):
            solids.append(solid)
    return solids


def read_solid(path):
    (solid,) = read_solids(path)
    return solid


def exact_volume(solid):
    """The kernel's usual rules are 4e-4 out on extruded splines, so those go span by span."""
    properties = GProp_GProps()
    if any(face.geomType() == "EXTRUSION" for face in solid.Faces()):
        BRepGProp.VolumePropertiesGK_s(solid.wrapped, properties, 1e-6, False, True)
    else:
        BRepGProp.VolumeProperties_s(solid.wrapped, properties, 1e-7)
    return properties.Mass()


def face_points(solid, most_faces=60, each=24):
    """Points inside some faces and along their edges. The largest faces are always among them."""
    rng, faces = np.random.default_rng(0), solid.Faces()
    chosen = {*rng.permutation(len(faces))[:most_faces], *range(len(faces))[-most_faces // 3 :]}
    points = []
    for face in (faces[index] for index in sorted(chosen)):
        surface = BRepAdaptor_Surface(face.wrapped)
        inside = BRepTopAdaptor_FClass2d(face.wrapped, 1e-9)
        u0, u1, v0, v1 = BRepTools.UVBounds_s(face.wrapped)
        # The classifier is coarse beside the curved edges of a plane, so those are left to them.
        for u, v in rng.uniform((u0, v0), (u1, v1), (each * (face.geomType() != "PLANE"), 2)):
            if inside.Perform(gp_Pnt2d(u, v)) == TopAbs_IN:
                points.append(surface.Value(u, v).Coord())
        for edge in face.Edges()[:6]:
            first, last = edge.bounds()
            points.append(edge.positionAt(rng.uniform(first, last), "parameter").toTuple())
    return np.array(points)


def read_mesh(path):
    """The file's mesh, which must be closed, outward and in one piece."""
    mesh = trimesh.load_mesh(path)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.volume > 0
    assert mesh.body_count == 1
    return mesh


def facet_points(mesh, count=1500):
    """Facet centres, the middles of edges, corners, and points at random."""
    rng = np.random.default_rng(0)
    weights = rng.dirichlet(np.ones(3), count)
    weights[::4], weights[1::8], weights[5::8] = 1 / 3, (0.5, 0.5, 0), (0, 0.5, 0.5)
    weights[2::8], weights[6::16] = (0.5, 0, 0.5), (1, 0, 0)
    return np.einsum(
        "ij,ijk->ik", weights, mesh.triangles[rng.integers(len(mesh.faces), size=count)]
    )
