"""A triangle mesh, and the limits on its size and tolerance."""

from dataclasses import dataclass

import numpy as np

from geargen.numerics import Floats, Indices

MOST_TRIANGLES = 20_000_000


@dataclass(frozen=True)
class Mesh:
    """Closed, with every triangle counter-clockwise from outside."""

    vertices: Floats
    triangles: Indices


def default_tolerance(module: float) -> float:
    return min(0.01, module / 200)


def stitch(first: Indices, second: Indices, first_keys: Floats, second_keys: Floats) -> Indices:
    """Triangles between two chains of vertices that run the same way, `second` to the right.

    Each step along a chain has a key, and the steps are taken in the order of their keys.
    """
    on_first = np.argsort(np.concatenate([second_keys, first_keys]), kind="stable") >= len(
        second_keys
    )
    i, j = np.cumsum(on_first), np.cumsum(~on_first)
    return np.stack(
        [first[i - on_first], second[j - ~on_first], np.where(on_first, first[i], second[j])],
        axis=1,
    )


def midpoints(values: Floats) -> Floats:
    return np.asarray((values[1:] + values[:-1]) / 2)
