"""Tells which of a row's parameters take effect, and which are idle or follow from others."""

from contextlib import suppress
from dataclasses import dataclass, field

from geargen.catalog.cells import Values
from geargen.catalog.vocabulary import is_new
from geargen.kinds.registry import PARAMETERS
from geargen.spec.schema import Schema
from geargen.spec.values import choice_in, items_of
from geargen.spec.wording import listed

SIZES = ("module", "diametral_pitch", "circular_pitch", "cone_distance")
_DISTANCES = ("cone_distance", "center_distance")


@dataclass
class GivenValues:
    """The parameters that a row has given so far, for one kind."""

    schema: Schema
    given: Values = field(default_factory=dict, kw_only=True)

    def rivals(self, name: str) -> list[str]:
        """The parameters that are set, and that stand in for this one or it for them."""
        own = self.schema.parameters
        return [
            other
            for other in self.given
            if other in own
            and (other in own[name].instead_of or name in own[other].instead_of)
            and self.is_set(other)
        ]

    def is_set(self, name: str) -> bool:
        """Whether a parameter is given, with a value that changes something."""
        if name not in self.given:
            return False
        parameter = self.schema.parameters.get(name) or PARAMETERS[name]
        with suppress(ValueError):
            items = items_of(self.given[name])
            return any(parameter.read_one(item) != parameter.neutral for item in items)
        return True

    def why_idle(self, name: str) -> str:
        """Why a parameter can have no effect on this row, or "" if it can."""
        parameter, own = self.schema.parameters[name], self.schema.parameters
        if rivals := self.rivals(name):
            return f"the row gives {rivals[0]} instead"
        if parameter.needs and not any(map(self.is_set, parameter.needs)):
            return f"it has no effect without {listed(parameter.needs, 'or')}"
        for other, choices in parameter.only_with.items():
            values = items_of(self.given.get(other, own[other].default))
            if not any(choice_in(str(value), own[other]) in choices for value in values):
                return f"it has no effect unless {other} is {listed(choices, 'or')}"
        return ""

    def follows(self, name: str) -> bool:
        """Whether the other values already fix this one."""
        own, given = self.schema.parameters, self.given
        if name == "ratio":
            has_both = sum(str(count)[-1:].isdigit() for count in items_of(given.get("teeth"))) > 1
            return has_both or given.keys() >= {"sun_teeth", "planet_teeth"}
        if name in ("module", "diametral_pitch"):
            # Of the two, the one with more digits has been worked out from the other.
            digits = {key: len(str(given.get(key, "")).rstrip("0").strip(".")) for key in SIZES[:2]}
            is_twofold = given.keys() >= digits.keys()
            return is_twofold and name == max(reversed(digits), key=digits.__getitem__)
        if name == "cone_angle" or (name in _DISTANCES and "module" in own[name].instead_of):
            return any(rival != "shaft_angle" for rival in self.rivals(name))
        return is_new(name) and bool(self.rivals(name))

    def overrides_default(self, name: str) -> bool:
        """Whether this new parameter stands in for one that has a default."""
        own = self.schema.parameters
        rivals = (own[rival] for rival in own[name].instead_of if rival in own)
        return is_new(name) and any(rival.default is not None for rival in rivals)
