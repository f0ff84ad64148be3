"""Stand-ins for a worker's job that go wrong as the CAD kernel can. Workers import this."""

import ctypes
import re
import resource

from geargen.catalog.task import build as real_build


def build(task):
    if task.name == "crash":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        ctypes.string_at(0)
    if task.name == "hang":
        # It holds the interpreter's lock throughout, as a kernel call does.
        re.fullmatch("(a*)*b", "a" * 99)
    if task.name == "raise":
        raise RuntimeError("Standard_ConstructionError")
    return real_build(task)
