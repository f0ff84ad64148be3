"""`geargen roll`, `geargen cut` and `geargen simulate`."""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from geargen.cli.build import design_from, spec_parser
from geargen.cli.flags import Parser
from geargen.cli.output import report
from geargen.errors import DesignError, Fault
from geargen.export.files import require_writable
from geargen.export.writers import unknown_suffix
from geargen.kinds.design import CUT_STEPS, Design, OnePart
from geargen.kinds.elliptical import EllipticalBevelPair
from geargen.kinds.sets import STEPS, TURN, GearSet
from geargen.spec.parameter import listed, shown


def roll(words: Sequence[str]) -> int:
    """Turn a set's real meshes through a cycle. It writes .png, .svg, .csv, .gif and .json."""
    parser = spec_parser("roll", roll.__doc__)
    parser.add_argument("--steps", metavar="N", help=STEPS.help)
    parser.add_argument("--turn", metavar="DEG", default=0, help=TURN.help)
    options = _read(parser, words, ".png", ".svg", ".csv", ".gif")
    design = design_from(options)
    if not isinstance(design, GearSet):
        raise _wrong_kind(design, "only a set can roll", "pair")
    outcome = design.roll(steps=options.steps, tolerance=options.tolerance, turn=options.turn)
    return report(design, options, outcome)


def cut(words: Sequence[str]) -> int:
    """Cut a blank, step by step. It writes .stl, .step, .png, .gif, .csv (poses) and .json."""
    parser = spec_parser("cut", cut.__doc__)
    parser.add_argument("--part", metavar="NAME", help="Of a set; the first if not given.")
    parser.add_argument("--steps", metavar="N", default=CUT_STEPS.example, help=CUT_STEPS.help)
    parser.add_argument("--brep", action="store_true", help="Subtract CadQuery solids. It is slow.")
    options = _read(parser, words, ".stl", ".step", ".stp", ".png", ".gif", ".csv")
    design = design_from(options)
    part = _part_of(design, options.part)
    outcome = part.cut(steps=options.steps, brep=options.brep, tolerance=options.tolerance)
    return report(design, options, outcome)


def simulate(words: Sequence[str]) -> int:
    """Follow the motion of an elliptical pair. It writes .png, .svg, .csv and .json.

    --speed, --eccentricity and --order each take several values, to be shown on one chart.
    """
    parser = spec_parser("simulate", simulate.__doc__)
    parser.add_argument("--speed", nargs="+", metavar="RPM", default=60, help="Of the driver (60).")
    options = _read(parser, words, ".png", ".svg", ".csv")
    wanted = {name: getattr(options, name) for name in ("eccentricity", "order")}
    options.eccentricity = options.order = None
    design = design_from(options)
    if not isinstance(design, EllipticalBevelPair):
        raise _wrong_kind(design, "its motion is not simulated", "elliptical-bevel-pair")
    # The sheet follows these where it can. The motion needs no teeth that can be cut.
    with suppress(Fault):
        design = design._unexplained(design.spec | {name: v for name, v in wanted.items() if v})
    return report(design, options, design.simulate(speed=options.speed, **wanted))


def _read(parser: Parser, words: Sequence[str], *suffixes: str) -> argparse.Namespace:
    """A run may take hours, so its files are checked before it starts."""
    options = parser.read(words)
    if options.lay_flat:
        raise DesignError(f"--lay-flat has no effect on {parser.prog}. Leave it out.")
    paths = [Path(name) for name in options.output]
    for path in paths:
        if path.suffix.lower() not in (*suffixes, ".json"):
            raise unknown_suffix(path, [*suffixes, ".json"])
    require_writable(paths)
    return options


def _part_of(design: Design, name: str | None) -> OnePart:
    if isinstance(design, OnePart):
        if name is not None:
            raise DesignError(f"part = {shown(name)}: this is a single gear. Leave it out.", "part")
        return design
    parts = design._built.parts
    first = next(iter(parts))
    if name is not None and name not in parts:
        message = f"part = {shown(name)}: it must be {listed(parts, 'or')}. part = {first} works."
        raise DesignError(message, "part")
    return parts[name or first]


def _wrong_kind(design: Design, reason: str, works: str) -> DesignError:
    return DesignError(f"kind = {design.kind}: {reason}. See `geargen template {works}`.", "kind")
