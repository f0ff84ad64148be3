"""What a notebook shows for a design. It holds all that it needs, so it outlives the kernel."""

import base64
import gzip
import io
import json
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from string import Template

from geargen.body.motion import Motion
from geargen.errors import Check
from geargen.export.job import Job
from geargen.export.picture import write_png
from geargen.export.sheet import Table
from geargen.viewer.library import VIEWER, three_js
from geargen.viewer.scene import scene_data

_SIZE = (520, 390)
_MAIN_FIGURES = (
    *("module", "teeth", "sun teeth", "planet teeth", "ring teeth", "planets", "width", "shift"),
    *("helix angle", "pitch diameter", "tip diameter", "root diameter", "outer diameter"),
    *("length", "height", "cone angle", "cone distance", "mounting distance", "center distance"),
    *("ratio", "ratio min", "ratio max", "contact ratio", "overlap margin", "backlash"),
    *("layout", "position", "crank angles", "leg lengths", "count", "mass"),
)


def notebook_outputs(
    job: Job, motion: Motion | None, tables: Sequence[Table], checks: Iterable[Check]
) -> dict[str, str]:
    """The picture is for readers that run no scripts."""
    page = Template(VIEWER.with_name("notebook.html").read_text("utf-8")).substitute(
        VIEWER=VIEWER.read_text("utf-8"),
        LIBRARY=_packed_library(),
        SCENE=_packed(json.dumps(scene_data(job.model, motion)).encode()),
    )
    main = Table([row for row in tables[0].rows if row[0] in _MAIN_FIGURES], has_heading=False)
    findings = "".join(
        f"<p><b>{check.status}</b> {escape(check.name)}: {escape(check.message)}</p>"
        for check in checks
        if check.status != "ok"
    )
    html = (
        '<div style="display: flex; flex-wrap: wrap; gap: 16px; align-items: flex-start">'
        f'<iframe title="3D view" sandbox="allow-scripts" width="{_SIZE[0]}" height="{_SIZE[1]}" '
        f'style="border: 0; max-width: 100%" srcdoc="{escape(page)}"></iframe>'
        f"<div><b>{escape(job.model.name)}</b>{_html(main)}<details><summary>Data sheet</summary>"
        f"{''.join(map(_html, tables))}</details></div></div>{findings}"
    )
    picture = io.BytesIO()
    write_png(job, picture, _SIZE)
    return {"text/html": html, "image/png": base64.b64encode(picture.getvalue()).decode()}


@cache
def _packed_library() -> str:
    return _packed(three_js().read_bytes())


def _packed(data: bytes) -> str:
    return base64.b64encode(gzip.compress(data, 6, mtime=0)).decode()


def _html(table: Table) -> str:
    rows = []
    for k, row in enumerate(table.rows):
        tag = "th" if table.has_heading and not k else "td"
        rows.append(f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in row)}</tr>")
    return f"<table>{''.join(rows)}</table>"
