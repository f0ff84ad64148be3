"""CadQuery's own solids and assemblies, and its STEP writer for the results of Booleans."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

import cadquery

from geargen.formats.occt.booleans import with_features
from geargen.formats.occt.geometry import motion
from geargen.formats.occt.shapes import solid_of
from geargen.formats.step.products import header
from geargen.formats.step.records import quoted
from geargen.geometry.arrays import Floats
from geargen.solid.boundary import Boundary, unsound
from geargen.solid.model import Part

# OCCT garbles a name that is not ASCII. So it is given this one, which is replaced afterwards, as
# is the name that OCCT makes up for an unnamed product.
_STAND_IN = "geargen-model"
_STAND_INS = re.compile(rf"'({_STAND_IN}|Open CASCADE STEP translator [^']*)'".encode())


def cadquery_solid(boundary: Boundary) -> cadquery.Solid:
    """A new solid, from a boundary that was built for CAD."""
    solid = solid_of(boundary) if boundary.faces else None
    return cadquery.Solid(with_features(solid, boundary) if boundary.has_features else solid)


def cadquery_assembly(name: str, parts: Sequence[Part]) -> cadquery.Assembly:
    assembly = cadquery.Assembly(name=name)
    for part in parts:
        shape = cadquery_solid(part.body.cad_boundary)
        colour = cadquery.Color(*(channel / 255 for channel in part.colour))
        for copy, matrix in part.copies:
            assembly.add(shape, name=copy, loc=location(matrix), color=colour)
    return assembly


def location(matrix: Floats) -> cadquery.Location:
    return cadquery.Location(motion(matrix))


def write_parts(name: str, parts: Sequence[Part], file: BinaryIO) -> None:
    if len(parts) > 1:
        _write(name, cadquery_assembly(_STAND_IN, parts), file)
    else:
        solid = cadquery_solid(parts[0].body.cad_boundary)
        write_solid(name, solid.transformShape(cadquery.Matrix(motion(parts[0].poses[0]))), file)


def write_solid(name: str, solid: cadquery.Shape, file: BinaryIO) -> None:
    _write(name, cadquery.Assembly(solid, name=_STAND_IN), file)


def _write(name: str, assembly: cadquery.Assembly, file: BinaryIO) -> None:
    from cadquery.occ_impl.exporters.assembly import exportAssembly

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.step")
        # The file states the greatest of the solids' tolerances. OCCT's default is their mean.
        if not exportAssembly(assembly, str(path), precision_mode=1):
            raise unsound("the CAD kernel could not write it")
        records = path.read_bytes().replace(b"\r\n", b"\n").partition(b"\nDATA;\n")[2]
    file.write(header(name))
    file.write(_STAND_INS.sub(lambda _: quoted(name).encode(), records))
