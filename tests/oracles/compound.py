"""How deep a point lies in a true compound gear: each of its gears alone, and a neck.

The hubs, the neck and the chamfers count in the volume, but have no depths.
"""

from types import SimpleNamespace

import numpy as np

from tests.oracles import cylindrical
from tests.oracles.bodies import Body, read_features
from tests.oracles.regions import circle

_OF_THE_WHOLE = ("bore", "spline", "counterbore", "hub", "lower_hub", "set_screw", "hole")


def gear_of(design, index):
    """What the cylindrical oracle reads of a design, for one gear with its teeth alone."""

    def own(values):
        return {name: v[index] if isinstance(v, tuple) else v for name, v in values.items()}

    spec = {name: v for name, v in own(design.spec).items() if not name.startswith(_OF_THE_WHOLE)}
    spec["herringbone"] = bool(spec["herringbone"] and spec["helix_angle"])
    sheet = SimpleNamespace(**own(vars(design.dimensions)))
    return SimpleNamespace(kind="helical", spec=spec, dimensions=sheet)


def bases(design):
    """The z of each gear's bottom face."""
    return 0, design.width[0] + design.gap


def genus(design):
    return _body(design).genus(is_ring=False)


def depth(design, points):
    """It is 0 for a point that is in neither gear's part of the height."""
    return sum(depths_by_gear(design, points))


def depths_by_gear(design, points):
    """For each gear, the depths of the points between its faces and chamfers, and 0 elsewhere."""
    off_voids = _body(design).off_voids(points[:, 0] + 1j * points[:, 1], points[:, 2])
    for index, base in enumerate(bases(design)):
        gear, own = gear_of(design, index), points - (0, 0, base)
        margin = gear.spec["chamfer"] + gear.spec.get("edge_chamfer", 0) + 1e-4
        is_clear = np.abs(own[:, 2] - gear.spec["width"] / 2) < gear.spec["width"] / 2 - margin
        gear.spec |= {"chamfer": 0, "edge_chamfer": 0}
        depths = np.zeros(len(points))
        if is_clear.any():
            in_gear = cylindrical.depth(gear, own[is_clear])
            depths[is_clear] = np.minimum(in_gear, off_voids[is_clear])
        yield depths


def volume(design):
    """In mm³."""
    gears, body = [gear_of(design, index) for index in (0, 1)], _body(design)
    figures = [cylindrical.figures(gear) for gear in gears]
    smaller = int(figures[1]["tip_diameter"] <= figures[0]["tip_diameter"])
    volumes = [cylindrical.volume(gear) for gear in gears]
    if not design.gap:
        # The smaller gear has a chamfer at one end only.
        gears[smaller].spec |= {"chamfer": 0, "edge_chamfer": 0}
        volumes[smaller] = (volumes[smaller] + cylindrical.volume(gears[smaller])) / 2
    usual = min(
        own["root_diameter"] - 2 * gear.spec.get("edge_chamfer", 0) - gear.dimensions.module / 2
        for own, gear in zip(figures, gears, strict=True)
    )
    neck, steps = (design.neck_diameter or usual) / 2, (design.width[0], bases(design)[1])
    radii = figures[0]["root_diameter"] / 2, neck, figures[1]["root_diameter"] / 2
    voids = body.voids_volume(lambda z: circle(radii[np.searchsorted(steps, z)]), steps)
    return sum(volumes) + design.gap * np.pi * neck**2 + body.hubs_volume() - voids


def _body(design):
    features, top = read_features(design.spec, design.dimensions), sum(design.width) + design.gap
    return Body(features, 0, top, max(design.dimensions.tip_diameter))
