"""Adds a boundary's features to its solid, or cuts them from it, with OCCT's Booleans."""

from typing import Any

import cadquery
from OCP.BRep import BRep_Tool
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Transform,
)
from OCP.BRepGProp import BRepGProp
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp, gp_Pnt, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopTools import TopTools_ListOfShape

from geargen.formats.mesh.inertia import moments
from geargen.formats.mesh.triangulate import triangulate
from geargen.formats.occt.geometry import motion
from geargen.geometry.curves import Arc
from geargen.solid.boundary import Boundary, unsound
from geargen.solid.features import Feature

# In mm. Where two surfaces touch, a Boolean may work only if it takes near points to be the same.
_FUZZES = 0.0, 1e-5, 1e-4


def with_features(faces: Any | None, boundary: Boundary) -> Any:
    """`faces` is the solid of the boundary's own faces, if it has any.

    Booleans fail quietly, so the result is checked, and so is the change in volume.
    """
    for fuzz in _FUZZES:
        shape, *added = [*([faces] if faces else []), *map(_solid, boundary.added)]
        shape = _combined(BRepAlgoAPI_Fuse(), shape, added, fuzz)
        shape = _combined(BRepAlgoAPI_Cut(), shape, [*map(_solid, boundary.removed)], fuzz)
        if not faces:
            unifier = ShapeUpgrade_UnifySameDomain(shape)
            unifier.Build()
            shape = unifier.Shape()
        solids = cadquery.Shape.cast(shape).Solids()
        if len(solids) == 1 and (
            _is_cut_as_meant(cadquery.Solid(faces), solids[0], boundary.removed_volume)
            if faces
            else _is_like_its_mesh(solids[0], boundary)
        ):
            return solids[0].wrapped
    raise unsound("a Boolean operation of the CAD kernel failed")


def _combined(operation: Any, shape: Any, tools: list[Any], fuzz: float) -> Any:
    """All the tools go into one operation, so that the faces are intersected only once."""
    if not tools:
        return shape
    operation.SetArguments(_listed([shape]))
    operation.SetTools(_listed(tools))
    operation.SetFuzzyValue(fuzz)
    operation.Build()
    return operation.Shape()


def _listed(shapes: list[Any]) -> Any:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape)
    return listed


def _is_cut_as_meant(before: cadquery.Solid, after: cadquery.Solid, removed: float) -> bool:
    """Only the changed faces count. The teeth are slow to check, and would hide a small cut."""
    old, new = set(before.Faces()), set(after.Faces())
    lost, made = old - new, new - old
    chip = cadquery.Compound.makeCompound([*lost, *(face.reverse() for face in made)])
    return (
        abs(_volume(chip) - removed) < 2e-3 * removed
        and all(face.isValid() for face in made)
        and all(BRep_Tool.IsClosed_s(shell.wrapped) for shell in after.Shells())
    )


def _is_like_its_mesh(solid: cadquery.Solid, boundary: Boundary) -> bool:
    expected = moments(triangulate(boundary, boundary.coarsest / 7)).volume
    return abs(_volume(solid) - expected) < 2e-3 * expected and solid.isValid()


def _volume(shape: cadquery.Shape) -> float:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape.wrapped, properties, 1e-7)
    return float(properties.Mass())


def _solid(feature: Feature) -> Any:
    def placed(point: complex) -> Any:
        if feature.span is None:
            return gp_Pnt(point.real, 0, point.imag)
        return gp_Pnt(point.real, point.imag, feature.span[0])

    wire = BRepBuilderAPI_MakeWire()
    for side in feature.sides:
        start, middle, end = (placed(side.at(t)) for t in (0, 0.5, 1))
        if isinstance(side, Arc):
            wire.Add(BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(start, middle, end).Value()).Edge())
        else:
            wire.Add(BRepBuilderAPI_MakeEdge(start, end).Edge())
    face = BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
    if feature.span is None:
        solid = BRepPrimAPI_MakeRevol(face, gp.OZ_s())
    else:
        solid = BRepPrimAPI_MakePrism(face, gp_Vec(0, 0, feature.span[1] - feature.span[0]))
    return BRepBuilderAPI_Transform(solid.Shape(), motion(feature.frame), True).Shape()
