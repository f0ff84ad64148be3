"""The last guard against an invalid solid."""

from typing import Any

from OCP.BRepCheck import BRepCheck_Analyzer, BRepCheck_NoError, BRepCheck_Shell
from OCP.ShapeAnalysis import ShapeAnalysis_Shell

from geargen.errors import DesignError

_INVALID = (
    "The CAD kernel found a fault in this solid, so it was not used. Please report the "
    "parameters; slightly different ones will probably build."
)


def require_valid(shell: Any, distinct_faces: list[Any]) -> None:
    """The kernel checks each distinct face once, then that the shell is closed and oriented.

    Its test of the flat ends for crossing edges takes longer than the rest of an export, so that is
    left to `Body.checked` and `checked_outline`, which rule crossings out.
    """
    # BRepCheck_Shell can test orientation too, but in a time that grows with the teeth squared.
    edges = ShapeAnalysis_Shell()
    if not (
        all(BRepCheck_Analyzer(face).IsValid() for face in dict.fromkeys(distinct_faces))
        and BRepCheck_Shell(shell).Closed() == BRepCheck_NoError
        and not edges.CheckOrientedShells(shell)
    ):
        raise DesignError(_INVALID)


def require_whole_valid(solid: Any) -> None:
    if not BRepCheck_Analyzer(solid).IsValid():
        raise DesignError(_INVALID)


def require_volume(found: float, expected: float) -> None:
    if not abs(found - expected) < 2e-3 * expected:
        raise DesignError(_INVALID)
