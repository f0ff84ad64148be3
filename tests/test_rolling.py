"""The rolling test, and its agreement with the checks."""

import csv
import math
from pathlib import Path

import pytest
from PIL import Image
from pytest import approx

from geargen import DesignError, GearPair
from geargen.spec.settings import ROLL_SUFFIXES
from tests.random_sets import random_set
from tests.seeds import seeds
from tests.soundness import assert_clear_refusal, assert_rolls_as_checked, failures

PAIR = GearPair(module=2, teeth=(20, 31), width=10, backlash=0.1)


@pytest.mark.parametrize("seed", seeds(50))
def test_random_set_rolls_as_its_checks_say(seed):
    kind, values = random_set(seed)
    try:
        design = kind(**values)
    except DesignError as error:
        assert_clear_refusal(kind, values, error)
    else:
        assert_rolls_as_checked(design)


@pytest.mark.parametrize("turn", [0.12, -0.12])
def test_a_small_turn_is_a_collision(turn):
    """Half the play is 0.092°, and the rest goes into the teeth along the line of action."""
    assert failures(PAIR.roll(turn=0.7 * turn)) == []
    outcome = PAIR.roll(turn=turn)
    assert failures(outcome) == ["roll_overlap"]
    depth = (math.radians(0.12) * 31 - 0.05) * math.cos(math.radians(20))
    assert outcome.results.worst_overlap == approx(depth, abs=outcome.results.resolution)
    assert outcome.results.least_play == approx(0.1, abs=outcome.results.resolution)


def test_command(cli):
    PAIR.export("a.toml")
    run = cli("roll a.toml --steps 10 -o a.csv -o a.png -o a.gif --json")
    assert (run.status, run.json["results"]["worst_overlap"]) == (0, 0)
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [float(row["angle"]) for row in rows] == approx([1.8 * k for k in range(10)])
    assert [float(row["pinion/wheel play"]) for row in rows] == approx([0.1] * 10, abs=1e-3)
    assert (Image.open("a.gif").n_frames, Image.open("a.png").format) == (24, "PNG")
    assert set(PAIR.roll(steps=2)._writers) == set(ROLL_SUFFIXES)


def test_collision_exits_1_and_is_still_plotted(cli):
    PAIR.export("a.toml")
    run = cli("roll a.toml --turn 1 -o a.png --json")
    assert (run.status, run.json["files"]) == (1, ["a.png"])


@pytest.mark.parametrize(
    "flags", ["--steps 1", "--steps many", "--turn nan", "--tolerance 0", "--tolerance 0.3"]
)
def test_bad_options(flags, cli):
    PAIR.export("a.toml")
    run = cli(f"roll a.toml {flags}")
    assert (run.status, run.out) == (2, "")
    assert flags[2:].replace(" ", " = ") in run.err
