"""Writes STEP through the kernel, quietly and in memory."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Fail
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Controller, STEPControl_Writer

from geargen.body.model import Part
from geargen.brep.assembly import assembly_document
from geargen.brep.geometry import location
from geargen.errors import DesignError

# Curves on surfaces would double the file, and every reader works them out again.
_SETTINGS = {
    "write.surfacecurve.mode": "Off",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.precision.mode": "Max",
}
# The kernel leaves a name's odd characters unescaped and adds a count, so names go in afterwards.
_PLACEHOLDER = "geargen_product"


def step_bytes(name: str, parts: Sequence[tuple[Part, Any]]) -> bytes:
    """One solid as a plain part, or several as an assembly."""
    with _kernel_settings({**_SETTINGS, "write.step.product.name": _PLACEHOLDER}):
        (part, solid), stream = parts[0], io.BytesIO()
        if len(parts) > 1:
            writer = STEPCAFControl_Writer()
            is_done = writer.Transfer(assembly_document(_PLACEHOLDER, parts), STEPControl_AsIs)
        else:
            if not np.array_equal(part.poses[0], np.eye(4)):
                motion = location(part.poses[0]).Transformation()
                solid = BRepBuilderAPI_Transform(solid, motion, True).Shape()
            writer = STEPControl_Writer()
            # The graph of entities is not needed, and its time grows with the square of the teeth.
            is_done = writer.Transfer(solid, STEPControl_AsIs, compgraph=False) == IFSelect_RetDone
        if not (is_done and writer.WriteStream(stream) == IFSelect_RetDone):
            raise DesignError("The CAD kernel could not write this solid as STEP.")
    return re.sub(_PLACEHOLDER.encode() + rb"( \d+)?", lambda _: _escaped(name), stream.getvalue())


def _escaped(name: str) -> bytes:
    """By ISO 10303-21. Quotes and punctuation are coded too, since they trip some readers."""

    def coded(run: re.Match[str]) -> str:
        return f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\"

    return re.sub(r"[^A-Za-z0-9 ._+-]+", coded, name).encode()


@contextmanager
def _kernel_settings(settings: dict[str, str]) -> Iterator[None]:
    """They are global, and the user's own CadQuery code relies on them, so they are put back."""
    STEPControl_Controller.Init_s()
    before = {name: Interface_Static.CVal_s(name) for name in settings}
    printers = [
        (printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()
    ]
    try:
        for name, value in settings.items():
            Interface_Static.SetCVal_s(name, value)
        for printer, _ in printers:
            printer.SetTraceLevel(Message_Fail)
        yield
    finally:
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)
        for printer, level in printers:
            printer.SetTraceLevel(level)
