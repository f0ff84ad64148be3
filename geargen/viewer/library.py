"""Finds the three.js that NiceGUI ships, so that the view needs no network."""

from importlib.util import find_spec
from pathlib import Path

from geargen.errors import DesignError

VIEWER = Path(__file__).with_name("viewer.js")


def three_js() -> Path:
    """One module, which exports THREE and OrbitControls. Importing NiceGUI would take seconds."""
    found = find_spec("nicegui")
    if found and found.origin:
        path = Path(found.origin).parent / "elements/scene/dist/index.js"
        if path.is_file():
            return path
    raise DesignError('The 3D view needs NiceGUI\'s three.js: run `pip install "nicegui>=4.1,<5"`.')
