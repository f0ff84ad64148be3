"""What steers each simulation, declared once, and the files that it can write."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from geargen.errors import DesignError
from geargen.spec.parameter import Parameter, Value, nearest, shown


@dataclass(frozen=True)
class Experiment:
    title: str
    settings: tuple[Parameter, ...]
    suffixes: tuple[str, ...]  # a command checks its files against these before a long run

    @property
    def names(self) -> list[str]:
        return [setting.name for setting in self.settings]

    def read(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Numbers, with the defaults filled in."""
        for name in given.keys() - self.names:
            raise DesignError(
                f"{shown(name)} is not a setting for {self.title.lower()}. "
                f"Did you mean {nearest(name, self.names)}?",
                name,
            )
        values = (
            (s, s.default if given.get(s.name) is None else given[s.name]) for s in self.settings
        )
        return {s.name: None if value is None else s.checked(value) for s, value in values}


def _setting(
    name: str, help: str, default: Value, unit: str, low: float, high: float, **more: object
) -> Parameter:
    fields = {"unit": unit, "low": low, "high": high, "default": default, **more}
    return Parameter(name, help, default, **fields)  # type: ignore[arg-type]


_PLOTS = (".png", ".svg")

# fmt: off
MOTION = Experiment("Elliptical pairs", (
    _setting("speed", "Of the driver.", 60, "rpm", 1e-6, 1e6),
), (*_PLOTS, ".csv"))

DYNAMICS = Experiment("Planetary sets", (
    _setting("speed", "Of the sun.", 1500, "rpm", 0.01, 1e6),
    _setting("load_torque", "On the carrier, against its turning.", 0, "N·m", -1e9, 1e9),
    _setting("mesh_error", "Amplitude of each mesh's error at mesh frequency.", 0, "mm", 0, 10),
    Parameter("duration", "Of the whole run.", 0.5, unit="s", low=1e-6, high=1e6,
              unset="the ramp and then 0.5 s, or 10 mesh periods"),
    _setting("ramp", "The time to run up from rest.", 0, "s", 1e-6, 1e6, may_be_zero=True),
    _setting("damping_ratio", "Of each mesh.", 0.05, "", 0, 1),
    _setting("density", "Of all the parts.", 7850, "kg/m³", 100, 25_000),
    _setting("youngs_modulus", "Of the teeth.", 206, "GPa", 0.01, 1200),
    _setting("motor_inertia", "Added to the sun's.", 0, "kg·m²", 0, 1e9),
    _setting("load_inertia", "Added to the carrier's.", 0, "kg·m²", 0, 1e9),
    _setting("loop_bandwidth", "Of the motor's speed loop; 0 is none.", 1000, "Hz", 0, 1e6),
    _setting("harmonics", "Kept in the mesh stiffness's series.", 20, "", 0, 200, type="count"),
    _setting("refinement", "Divides the time step.", 1, "", 1, 64, type="count"),
), (*_PLOTS, ".csv", ".spectrum.csv", ".stiffness.csv", ".spectrogram.csv"))

ROBOT = Experiment("Robots", (
    Parameter("amplitude", "Of the sine, in degrees or mm; or from pick to place, in mm.", 30,
              low=1e-6, high=1e5, unset="1 radian, or a sixth of the stroke; or what fits"),
    Parameter("duration", "Of a built-in move.", 1, unit="s", low=1e-3, high=1e6,
              unset="10 s for the sine, or 1 s"),
    Parameter("samples", "In a built-in move.", 1001, "count", low=2, high=100_000, unset="1001"),
    _setting("payload", "A point at the platform's centre.", 0, "kg", 0, 1e5),
    _setting("load_force", "On the platform's centre.", (0, 0, 0), "N", -1e9, 1e9,
             arity=3, is_shared=False),
    _setting("modes", "How many to find.", 6, "", 1, 24, type="count"),
    _setting("youngs_modulus", "Of the cranks, paired rods and legs.", 70, "GPa", 0.01, 1200),
    _setting("single_rod_modulus", "Of limb 3's rod in a delta-cu.", 206, "GPa", 0.01, 1200),
), (*_PLOTS, ".csv", ".links.csv", ".gif",
    *(name + suffix for name in (".modes", ".workspace") for suffix in _PLOTS)))
# fmt: on

EXPERIMENTS = (DYNAMICS, MOTION, ROBOT)
ROLL_SUFFIXES = (*_PLOTS, ".csv", ".gif")
CUT_SUFFIXES = (".stl", ".step", ".stp", ".png", ".gif", ".csv")
