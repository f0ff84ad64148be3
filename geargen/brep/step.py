"""Writes STEP through the kernel, quietly and in memory."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Fail
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Controller, STEPControl_Writer

from geargen.errors import DesignError

# Curves on surfaces would double the file, and every reader works them out again.
_SETTINGS = {
    "write.surfacecurve.mode": "Off",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.precision.mode": "Max",
}


def step_bytes(solid: Any, name: str) -> bytes:
    with _kernel_settings({**_SETTINGS, "write.step.product.name": name}):
        writer, stream = STEPControl_Writer(), io.BytesIO()
        done = writer.Transfer(solid, STEPControl_AsIs) == IFSelect_RetDone
        if not (done and writer.WriteStream(stream) == IFSelect_RetDone):
            raise DesignError("The CAD kernel could not write this solid as STEP.")
    return stream.getvalue()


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
