"""Sorts a row's cells into parameters, listed figures and notes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from geargen.catalog.cells import UNIT_IN_DOUBT, Values, read_cell
from geargen.catalog.figures import Listed, compared, listed_in
from geargen.catalog.given_values import SIZES, GivenValues
from geargen.catalog.headings import Column, Match
from geargen.catalog.listed_sizes import size_flat, size_ring
from geargen.catalog.misreadings import Listing, attempt
from geargen.catalog.overlooked import require_no_module, require_no_tooth_count
from geargen.catalog.row_kinds import Cells, RowKind
from geargen.catalog.vocabulary import (
    EXACT,
    LISTED_PARAMETERS,
    TELLTALES,
    is_new,
    may_have_been_note,
)
from geargen.errors import DesignError
from geargen.kinds.registry import PARAMETERS
from geargen.spec.bore_phrases import KEYWAY_SIZES
from geargen.spec.parameter import Parameter
from geargen.spec.phrases import plain_values
from geargen.spec.schema import Schema
from geargen.spec.values import items_of, switch_in
from geargen.spec.wording import shown
from geargen.spreadsheets.grid import cell_text
from geargen.spreadsheets.heading_text import readings
from geargen.spreadsheets.numbers import Notation
from geargen.spreadsheets.records import SPEC_MARK

_ZERO = re.compile(r"0+([.,]0*)?\s*(mm|°)?")
# In mm. A value that is further than this from the figure is a wish, and no rounding.
_SAME = 0.006
_POINT = Notation()


@dataclass
class RowValues(GivenValues):
    """What one row gives for one kind. `gather` fills it in."""

    notation: Notation
    bare_unit: str  # for a length that has no unit in its cell or its heading
    # The cells that each parameter came from.
    sources: dict[str, list[tuple[Column, object]]] = field(default_factory=dict)
    figures: list[Listed] = field(default_factory=list)
    # The cells under a parameter's heading that are only notes here, each with why if it is news.
    set_aside: list[tuple[Column, object, str]] = field(default_factory=list)
    used_defaults: set[str] = field(default_factory=set)
    _implied_standard: object = None  # The keyway's, if the bore's cell implies one.

    def gather(self, cells: Cells, kind: RowKind, defaults: Mapping[str, object]) -> None:
        """Read the cells, and fill the gaps from the defaults. A bad cell is a DesignError."""
        by_gear: dict[str, list[object]] = {}
        for column, cell in cells:
            if column.role not in (None, "name", "kind"):
                self._take(column, cell, by_gear)
            elif column.figures:
                self._list(column, cell)
        for name, pair in by_gear.items():
            self.given[name] = self._pair_value(name, pair, defaults)
        self._fill_from(defaults)
        self._add_what_is_implied(kind)
        if all(column.heading != SPEC_MARK for column, _ in cells):
            self._set_aside_the_spare()
        if self.figures:
            kind_name, has_outside = self.schema.kind, "outer_diameter" in self.schema.parameters
            if has_outside and not self.rivals("outer_diameter"):
                size_ring(kind_name, self.given, self.figures)
            size_flat(kind_name, self.given, self.figures)
        self._require_nothing_overlooked(cells)

    @property
    def listing(self) -> Listing | None:
        """The row's figures, for comparing with its gear."""
        if not self.figures:
            return None
        own = self.schema.parameters
        bare = {
            name: cells[0][0].heading
            for name, cells in self.sources.items()
            if name in own and self.is_bare(name)
        }
        return Listing(
            tuple(self.figures),
            {name: head for name, head in bare.items() if _takes_row_unit(own[name])},
            {name: head for name, head in bare.items() if name in ("addendum", "dedendum")},
        )

    def is_bare(self, name: str) -> bool:
        """Whether the row's own cells gave this parameter as numbers with no unit."""
        items = items_of(self.given.get(name))
        return name in self.sources and all(str(item)[-1:].isdigit() for item in items)

    def _take(self, column: Column, cell: object, by_gear: dict[str, list[object]]) -> None:
        """Read a cell that stands under a parameter's heading."""
        name = self._role_of(column)
        is_own = name in self.schema.parameters
        parameter = self.schema.parameters[name] if is_own else PARAMETERS[name]
        if _is_absent(cell, parameter, is_own) and not is_new(name):
            return
        if not is_own and _may_mean_other(column):
            self._put_aside(column, cell)
            return
        unit = column.unit or self.bare_unit * _takes_row_unit(parameter)
        try:
            values = read_cell(cell, parameter, unit, self.notation)
            if column.is_loose:
                require_readable(self.schema, name, values[name])
        except ValueError as error:
            may_be_note = column.is_loose and may_have_been_note(name, self.schema.kind)
            if not (may_be_note or (name == "ratio" and column.figures)):
                raise _bad_value(name, cell, error) from None
            self._put_aside(column, cell, f"it can't be {name}, as {error}")
            return
        self.sources.setdefault(name, []).append((column, cell))
        for key, value in values.items():
            if column.gear is not None:
                by_gear.setdefault(key, [None, None])[column.gear] = value
            elif key == "keyway_standard" and name == "bore":
                self._implied_standard = value
            elif not _is_same(key, self.given.setdefault(key, value), value):
                raise DesignError(f"The bore and {key} disagree; change one.", "bore")

    def _role_of(self, column: Column) -> str:
        """A parameter's own name wins, as "Inner diameter" does over the bore on a face gear."""
        named = self.schema.parameters.get(EXACT.get(readings(column.heading)[0][0], ""))
        return named.name if named and not named.needs else column.role or ""

    def _put_aside(self, column: Column, cell: object, reason: str = "") -> None:
        is_listed = bool(column.figures) and self._list(column, cell)
        is_news = not (is_listed or _ZERO.fullmatch(str(cell)))
        self.set_aside.append((column, cell, reason * is_news))

    def _list(self, column: Column, cell: object) -> bool:
        if listed := self._listed(column, cell):
            self.figures.append(listed)
        return listed is not None

    def _listed(self, column: Column, cell: object) -> Listed | None:
        takes_unit = self.bare_unit != UNIT_IN_DOUBT and "module" not in column.figures[0]
        text = "; ".join(map(cell_text, items_of(cell)))
        return listed_in(column, text, column.unit or self.bare_unit * takes_unit, self.notation)

    def _pair_value(self, name: str, pair: list[object], defaults: Mapping[str, object]) -> object:
        """Combine the values from two columns, such as z1 and z2. A missing one is None."""
        own = self.schema.parameters
        if name in defaults and name in own and None in pair:
            default = items_of(_read_default(defaults[name], own[name])[name])
            pair[pair.index(None)] = default[min(pair.index(None), len(default) - 1)]
            self.used_defaults.add(name)
        parameter = own.get(name, PARAMETERS[name])
        if parameter.arity == 1 and pair[1] is None:
            return pair[0]
        if not any(other.arity == 2 for other in own.values()):
            raise DesignError(
                f"{name} is given for a second gear, and kind {self.schema.kind} has one. "
                "Add a kind column, or --set kind=pair.",
                name,
            )
        if name == "teeth" and "ratio" in self.given:
            return ["auto" if count is None else count for count in pair]
        filled = [parameter.neutral if value is None else value for value in pair]
        return [value for value in filled if value is not None]

    def _fill_from(self, defaults: Mapping[str, object]) -> None:
        for name, cell in defaults.items():
            if name in self.schema.parameters and not self._is_settled(name):
                self.given = _read_default(cell, self.schema.parameters[name]) | self.given
                self.used_defaults.add(name)
        if "bore" not in self.given and "bore_shape" not in self.sources:
            self._drop_default("bore_shape")
        helix = self.schema.parameters.get("helix_angle")
        is_straight = helix and helix.default == 0 and not self.is_set("helix_angle")
        if is_straight and "hand" not in self.sources:
            self._drop_default("hand")

    def _drop_default(self, name: str) -> None:
        self.given.pop(name, None)
        self.used_defaults.discard(name)

    def _is_settled(self, name: str) -> bool:
        """Whether the row gives this parameter, or one that stands in for it."""
        # A new parameter may turn out to be a listed figure, so it doesn't keep a default out.
        rivals = (rival for rival in self.rivals(name) if not self._may_be_listed(rival))
        return name in self.given or any(rivals)

    def _may_be_listed(self, name: str) -> bool:
        return is_new(name) and any(column.figures for column, _ in self.sources.get(name, ()))

    def _add_what_is_implied(self, kind: RowKind) -> None:
        """Apply the row's word for how its teeth run, and let a keyway's size imply a keyway."""
        own, given = self.schema.parameters, self.given
        if kind.kind == "herringbone" and switch_in(given.get("herringbone")):
            del given["herringbone"]
        if kind.form == "herringbone":
            given.setdefault("herringbone", True)
        if (
            kind.form
            and "helix_angle" in own
            and (kind.form == "spur") == self.is_set("helix_angle")
        ):
            need = "has none" if kind.form == "spur" else "needs one"
            raise DesignError(
                f"helix_angle = {shown(given.get('helix_angle', 0))}: the row says that the teeth "
                f"are {kind.form}, and so {need}. Change one of them.",
                "helix_angle",
            )
        if self._implied_standard and given.keys().isdisjoint(KEYWAY_SIZES):
            given["keyway_standard"] = self._implied_standard
        if "keyway_width" in given and "bore_shape" in own and own["bore_shape"].arity == 1:
            given.setdefault("bore_shape", "keyway")

    def _set_aside_the_spare(self) -> None:
        """Make a figure of a value that follows from others, and a note of one with no effect."""
        for name, cells in list(self.sources.items()):
            first = cells[0][0]
            if name not in self.schema.parameters or name not in self.given:
                continue
            is_figure = bool(first.figures) and self._is_figure(name)
            reason = self.why_idle(name) if first.is_loose and is_new(name) else ""
            if is_figure or reason:
                del self.given[name], self.sources[name]
                for column, cell in cells:
                    # Its gear lacks the feature, so there is nothing to compare it with.
                    own = column if is_figure else replace(column, figures=())
                    self._put_aside(own, cell, reason)

    def _is_figure(self, name: str) -> bool:
        if self.follows(name):
            return True
        if not self.overrides_default(name):
            return False
        # The design is whole without it. Only the parameter's own spelling asks for another gear.
        return any(name not in c.heading for c, _ in self.sources[name]) or self._is_so_anyway(name)

    def _is_so_anyway(self, name: str) -> bool:
        """Whether the design has this parameter's value as a figure when it is left out."""
        design = attempt(self.schema.kind, {k: v for k, v in self.given.items() if k != name})
        figures = (self._listed(column, cell) for column, cell in self.sources[name])
        found = (design and listed and compared(design, listed) for listed in figures)
        return all(own and own.is_close and abs(own.actual - own.wanted) < _SAME for own in found)

    def _require_nothing_overlooked(self, cells: Cells) -> None:
        if self.given.keys().isdisjoint(SIZES):
            require_no_module(self.figures)
        if "ratio" in self.given and "ratio" in self.schema.parameters:
            notes = [(c, cell) for c, cell in cells if not (c.role or c.figures or c.is_carried)]
            notes += [(c, cell) for c, cell, _ in self.set_aside if "teeth" in (c.role or "")]
            require_no_tooth_count(notes)


def require_readable(schema: Schema, name: str, value: object) -> None:
    """Raise ValueError unless a value from `read_cell` is one that the parameter takes."""
    plain = plain_values(schema, {"module": 1, name: value})[name]
    for item in items_of(plain):
        schema.parameters[name].read_one(item)


def _may_mean_other(column: Column) -> bool:
    """Whether a column is harmless in a row whose kind lacks its parameter."""
    if column.rank == Match.LETTERED and column.role not in TELLTALES:
        return True
    return column.is_loose or (bool(column.figures) and column.role in LISTED_PARAMETERS)


def _is_same(name: str, one: object, other: object) -> bool:
    """Whether two cells say the same of a parameter, however they spell it."""
    if one == other:
        return True
    try:
        first, second = ({*map(PARAMETERS[name].read_one, items_of(own))} for own in (one, other))
    except ValueError:
        return False
    return first == second


def _takes_row_unit(parameter: Parameter) -> bool:
    return parameter.unit == "mm" and parameter.name != "module"


def _is_absent(cell: object, parameter: Parameter, is_own: bool) -> bool:
    """Whether a cell is a 0 that only says that its column doesn't apply to the row."""
    if not (type(cell) in (str, int, float) and _ZERO.fullmatch(str(cell))):
        return False
    if not is_own:
        return True
    can_be_zero = parameter.low <= 0 or parameter.may_be_zero
    is_optional = parameter.default is None and not parameter.is_required
    return is_optional and (parameter.type == "choice" or not can_be_zero)


def _read_default(cell: object, parameter: Parameter) -> Values:
    try:
        return read_cell(cell, parameter, "", _POINT)
    except ValueError as error:
        raise _bad_value(parameter.name, cell, error) from None


def _bad_value(name: str, cell: object, error: ValueError) -> DesignError:
    return DesignError(f"{name} = {shown(cell)}: {error}.", name)
