"""Values that involve a second parameter: a bore with its shape, and lengths in modules.

They are rewritten as plain values before a design reads its parameters.
"""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress

from geargen.errors import DesignError
from geargen.spec.bore_phrases import IN_MODULES, KEYWAY_SIZES, bore_phrase, by_parameter
from geargen.spec.parameter import Parameter
from geargen.spec.quantities import LENGTH_UNIT, read_number
from geargen.spec.schema import Schema
from geargen.spec.spelling import to_half_width
from geargen.spec.values import LONGEST_VALUE, items_of, split_values
from geargen.spec.wording import shown

# The parameters in modules that may be given as a length instead.
TOOTH_HEIGHTS = ("addendum", "dedendum", "root_radius", "cutter_addendum")

_IN_LENGTH = re.compile(rf".*\d\s*(?:{LENGTH_UNIT})", re.IGNORECASE)
# The module that each way of sizing the teeth gives.
_MODULE_FROM: dict[str, Callable[[float], float]] = {
    "module": lambda size: size,
    "diametral_pitch": lambda size: 25.4 / size,
    "circular_pitch": lambda size: size / math.pi,
}


def plain_values(schema: Schema, given: Mapping[str, object]) -> dict[str, object]:
    """The given values with each phrase rewritten. Text that is no phrase is left as it is."""
    values = dict(given)
    for name, value in given.items():
        if name not in schema.parameters or not _has_words(value):
            continue
        parameter = schema.parameters[name]
        if parameter.type == "table":
            continue
        if parameter.type == "text":
            if parameter.arity == 1 and isinstance(value, list | tuple):
                # A shell splits a designation that has no quotes round it.
                values[name] = " ".join(map(str, value))
            continue
        with suppress(_NoPhrase):
            items = _items(value, parameter)
            if name == "bore":
                items = _sizes_of(items, schema, values)
            plain = [_in_own_unit(item, parameter, schema, given) for item in items]
            if name == "bore" or plain != items:
                values[name] = plain[0] if len(plain) == 1 else plain
    return values


def module_in(schema: Schema, given: Mapping[str, object]) -> float:
    """The module in mm, from whichever parameter gives the size of the teeth."""
    name = next((name for name in _MODULE_FROM if given.get(name) is not None), "module")
    if name not in schema.parameters or given.get(name) is None:
        raise DesignError("module is not given, and another value is counted in it.", "module")
    size = schema.parameters[name].checked(given[name])
    first, *others = size if isinstance(size, tuple) else (size,)
    if others and others != [first]:
        raise DesignError(
            f"{name} = {shown(size)}: the gears' modules differ, so no other value can be "
            "converted with one. Give lengths in mm, and the heights of the teeth in modules.",
            name,
        )
    return _MODULE_FROM[name](first)


class _NoPhrase(Exception):
    """The text can't be read here. The design reads it next, and explains what is wrong."""


def _has_words(value: object) -> bool:
    texts = (item for item in items_of(value) if isinstance(item, str))
    return any(not text.replace(".", "").isdecimal() for text in texts)


def _items(value: object, parameter: Parameter) -> list[object]:
    if isinstance(value, list | tuple):
        return list(value)
    try:
        return list(split_values(str(value), parameter))
    except ValueError:
        raise _NoPhrase from None


def _sizes_of(bores: list[object], schema: Schema, values: dict[str, object]) -> list[object]:
    """Return the sizes of the bores, and put whatever else their phrases give into `values`."""
    own = schema.parameters
    if "bore_shape" not in own:
        return bores
    try:
        phrases = [bore_phrase(b, own) if isinstance(b, str) else {"bore": b} for b in bores]
    except ValueError:
        raise _NoPhrase from None
    found = by_parameter(phrases, own)
    sizes = found.pop("bore")
    if any(values.get(name) for name in KEYWAY_SIZES):
        found.pop("keyway_standard", None)
    for name, items in found.items():
        stated = values.setdefault(name, items[0] if len(items) == 1 else items)
        if own[name].checked(stated) != own[name].checked(items):
            raise DesignError(
                f"bore = {shown(values['bore'])}: it and {name} = {shown(stated)} disagree. "
                f"{name} = {shown(own[name].read(items))} works.",
                "bore",
            )
    return sizes


def _in_own_unit(
    item: object, parameter: Parameter, schema: Schema, given: Mapping[str, object]
) -> object:
    """Convert a length in modules to mm, or a tooth's height in mm to modules."""
    if not isinstance(item, str) or len(item) > LONGEST_VALUE or parameter.name in _MODULE_FROM:
        return item
    text = to_half_width(item).strip()
    if parameter.unit == "mm" and (match := IN_MODULES.fullmatch(text)):
        size = _number(match[1], "") * module_in(schema, given)
    elif parameter.name in TOOTH_HEIGHTS and _IN_LENGTH.fullmatch(text):
        size = _number(text, "mm") / module_in(schema, given)
        if parameter.name in ("addendum", "dedendum") and _is_shifted(schema, given):
            raise DesignError(
                f"{parameter.name} = {shown(item)}: on a shifted gear, a length may count from the "
                "pitch circle or from the shifted one. Give it in modules from the shifted one, as "
                f"in {parameter.name} = {shown(parameter.example)}.",
                parameter.name,
            )
    else:
        return item
    return float(f"{size:.12g}")


def _number(text: str, unit: str) -> float:
    try:
        return read_number(text, unit)
    except ValueError:
        raise _NoPhrase from None


def _is_shifted(schema: Schema, given: Mapping[str, object]) -> bool:
    if given.get("shift") is None or "shift" not in schema.parameters:
        return False
    shift = schema.parameters["shift"].checked(given["shift"])
    return any(shift if isinstance(shift, tuple) else [shift])
