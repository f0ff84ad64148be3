"""Refuses a row whose design would choose, or lack, what one of its notes seems to give."""

import re
from collections.abc import Iterable

from geargen.catalog.figures import Listed
from geargen.catalog.row_kinds import Cells
from geargen.errors import DesignError
from geargen.spec.spelling import word_key
from geargen.spec.wording import shown
from geargen.spreadsheets.grid import cell_text

_TOOTH_COUNT = re.compile(
    r"teeth|tooth|zaehne|齿|歯|sun|planet|ring|annulus|pinion|wheel|^[nzt].?$"
)


def require_no_module(figures: Iterable[Listed]) -> None:
    """For a row that gives its teeth no size."""
    for listed in figures:
        if listed.column.figures == ("transverse_module",):
            raise DesignError(
                f"module is not given. Head {shown(listed.column.heading)} module and, if the "
                "teeth are helical, give --set module_section=transverse.",
                listed.column.heading,
            )


def require_no_tooth_count(notes: Cells) -> None:
    """For a row whose ratio chooses its teeth."""
    counts = {
        column.heading: int(text)
        for column, cell in notes
        if re.fullmatch(r"\d{1,4}", text := cell_text(cell)) and int(text) >= 5
    }
    for heading, count in counts.items():
        is_ring = any(count == a + 2 * b for a in counts.values() for b in counts.values())
        if _TOOTH_COUNT.search(word_key(heading)) or (is_ring and len(counts) > 2):
            raise DesignError(
                f"It may be a number of teeth, which ratio would choose anew. Head each such "
                f"column with its parameter's name, or give --carry '{shown(heading)}'.",
                heading,
            )
