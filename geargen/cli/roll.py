"""`geargen roll`."""

from collections.abc import Sequence

from geargen.cli.build import design_from, spec_parser
from geargen.cli.output import report
from geargen.errors import DesignError
from geargen.kinds.sets import STEPS, TURN, GearSet


def roll(words: Sequence[str]) -> int:
    """Turn a set's real meshes through a cycle. Here .png and .svg are plots; .csv and .gif too."""
    parser = spec_parser("roll", roll.__doc__)
    parser.add_argument("--steps", metavar="N", help=STEPS.help)
    parser.add_argument("--turn", metavar="DEG", default=0, help=TURN.help)
    options = parser.read(words)
    design = design_from(options)
    if not isinstance(design, GearSet):
        raise DesignError(
            f"kind = {design.kind}: only a set can roll. See `geargen template pair`.",
            "kind",
        )
    outcome = design.roll(steps=options.steps, tolerance=options.tolerance, turn=options.turn)
    return report(design, options, outcome)
