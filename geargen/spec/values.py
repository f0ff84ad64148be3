"""Reads the text of a parameter's value, whether it comes from a flag, a spec, a form or a cell.

`Parameter.read` calls these functions. A table adds only what its file says, which is the decimal
mark and the unit in a heading. Text that depends on a second parameter is in `phrases.py`.
"""

import re
from typing import TYPE_CHECKING

from geargen.spec.conversions import as_bool
from geargen.spec.quantities import LENGTH_UNIT, is_inches, read_number, require_units_on_all
from geargen.spec.spelling import by_spelling, to_half_width, word_key

if TYPE_CHECKING:
    from geargen.spec.parameter import Parameter

LONGEST_VALUE = 200

_SWITCH_WORDS = by_spelling(
    [(True, "ja, wahr, x, 是, 有, あり, はい"), (False, "nein, falsch, 否, 无, 無, なし, いいえ")]
)
_BARE_FRACTION = re.compile(r"[-+]?[\d -]*(\d[/⁄]\d+|[½¼¾⅛⅜⅝⅞])")
_SLASHED = re.compile(r"([-+]?[\d.,]+)\s*[/⁄]\s*([-+]?[\d.,]+)\s*(\D*)")
_SLASHED_PAIR = re.compile(rf"([-+]?[\d.,]+)/([-+]?[\d.,]+)\s*((?:{LENGTH_UNIT})?)", re.IGNORECASE)
_SEPARATOR = re.compile(r"\s*[;|:]\s*|\s+/\s+|,\s+|(?<!\d[ -]\d)\s+(?=[-+]?[\d.]+(?![\d/]))")
_RATIO = re.compile(r"(\d+(?:\.\d+)?)\s*:\s*1")
_RULER_DIVISIONS = ("2", "4", "8", "16", "32", "64")


def items_of(value: object) -> list[object]:
    """The items of a list or a tuple. Any other value is its own one item."""
    return list(value) if isinstance(value, list | tuple) else [value]


def split_values(text: str, parameter: "Parameter", unit: str = "") -> list[str]:
    """Split text such as "12/24" into one item for each gear or axis, if there are several.

    `unit` is that of numbers which have none of their own.
    """
    if len(text) > LONGEST_VALUE:
        raise ValueError("it is too long to be a value")
    if parameter.arity == 1 or choice_in(text, parameter):
        return [text]
    plain = to_half_width(text).strip("[]() ")
    if parameter.type in ("count", "choice", "switch"):
        words = re.split(r"[\s;|:/,]+", plain)
        # Where a count can't be 0, a 0 is the decimal of one such as 18,0.
        is_positive = parameter.type == "count" and parameter.low > 0 and not parameter.may_be_zero
        return [word for word in words if word != "0" or not is_positive]
    if parameter.type != "number":
        # A designation may itself hold spaces and slashes.
        return [item.strip() for item in text.split(";")]
    if re.fullmatch(r"[1-9]\d*,[1-9]\d*", plain) and parameter.is_shared:
        first, second = plain.split(",")
        raise ValueError(f"it may be one value or two; write {first}.{second} or {first}; {second}")
    if slashed := _SLASHED_PAIR.fullmatch(plain):
        first, second, own_unit = slashed.groups()
        is_mark, has_inches = _is_ruler_mark(first, second), is_inches(own_unit or unit)
        if not (is_mark or (has_inches and second in _RULER_DIVISIONS)):
            return [f"{first} {own_unit}".strip(), f"{second} {own_unit}".strip()]
        if not (is_mark and has_inches):
            raise ValueError(f"it may be a fraction or two values; write {first}; {second} for two")
    items = _SEPARATOR.split(plain)
    if not all(re.search(r"\d", item) for item in items):
        return [plain]
    if unit in ("", "mm"):
        require_units_on_all(items)
    return items


def choice_in(text: str, parameter: "Parameter") -> str | None:
    """The parameter's choice that the text names, by its own word or by another such as LH."""
    if text in parameter.choices:
        return text
    own = {word_key(choice): choice for choice in parameter.choices}
    choice = (by_spelling(parameter.words.choices.items()) | own).get(word_key(text))
    return choice if choice in parameter.choices else None


def switch_in(value: object) -> bool | None:
    """The state that a value such as true, 1 or "ja" stands for, or None if it is neither."""
    if not isinstance(value, str):
        return as_bool(value)
    plain = to_half_width(value).strip().lower()
    return _SWITCH_WORDS.get(plain, as_bool(plain))


def number_in(text: str, parameter: "Parameter") -> float:
    """The number in the parameter's unit, or a ValueError that says what is wrong with the text."""
    if len(text) > LONGEST_VALUE:
        raise ValueError("it is too long to be a value")
    plain = without_symbol(to_half_width(text).strip().lower(), parameter)
    if parameter.name == "ratio" and (ratio := _RATIO.fullmatch(plain)):
        return float(ratio[1])
    if slashed := _SLASHED.fullmatch(plain):
        _require_fraction(parameter, *slashed.groups())
    # A module is never in inches, so its fractions need no unit.
    if parameter.unit == "mm" and parameter.name != "module" and _BARE_FRACTION.fullmatch(plain):
        raise ValueError(f"a fraction needs its unit; write {plain} in or {plain} mm")
    return read_number(plain, parameter.unit)


def without_symbol(text: str, parameter: "Parameter") -> str:
    """Drop the parameter's symbol from lower-case text such as "m2" or "18t"."""
    # Beside a bore, d may be its shape.
    if parameter.name == "bore" or not (text[:1].isalpha() or text[-1:].isalpha()):
        return text
    for symbol in parameter.words.symbols + parameter.words.weak_symbols:
        text = re.sub(rf"^{symbol}\s*=?\s*(?=[-\d])", "", text)
        # A trailing m stays, since "2 m" could be metres.
        text = text if symbol == "m" else re.sub(rf"(?<=\d)\s*{symbol}$", "", text)
    return text


def _require_fraction(parameter: "Parameter", top: str, bottom: str, unit: str) -> None:
    """Refuse two numbers with a slash between them, unless they can only be a fraction."""
    if _is_ruler_mark(top, bottom):
        return
    if parameter.name == "diametral_pitch":
        raise ValueError(
            "it is the pitch of a spline or of a stub tooth, and no fraction. The first number "
            f"sets the size of the teeth and the second their height, so give {top}"
            + _stub_height(top, bottom)
        )
    if parameter.name == "teeth":
        raise ValueError("it may be a fraction or two values; write one number, or use kind pair")
    is_factor = parameter.type == "number" and parameter.unit in ("", "modules")
    is_halved = top[-1] in "13579" and bottom in _RULER_DIVISIONS and parameter.name == "module"
    if not (is_factor or is_halved or is_inches(unit)):
        raise ValueError("it may be a fraction or two values; write one number, as a decimal")


def _stub_height(top: str, bottom: str) -> str:
    try:
        return f", with addendum = {float(top) / float(bottom):.4g}"
    except (ValueError, ZeroDivisionError):
        return ""


def _is_ruler_mark(top: str, bottom: str) -> bool:
    """Whether top/bottom is a mark on a ruler, like 5/8. Others, like 12/24, are two values."""
    is_binary = top.lstrip("+-").isdecimal() and bottom in _RULER_DIVISIONS
    return is_binary and int(top) % 2 == 1 and abs(int(top)) < int(bottom)
