"""Derivatives of a table's figures that don't magnify the rounding of its last digit."""

import numpy as np

from geargen.numerics import Floats

_DEGREE = 5
# With fewer rows than this, round figures are likelier to be exact than rounded.
_LEAST_TO_SMOOTH = 30


def last_digit(values: Floats) -> float:
    """The unit that they are rounded to, or 0 if they are as good as exact."""
    for places in range(10):
        scaled = values * 10.0**places
        if np.abs(scaled - scaled.round()).max() < 1e-4:
            return 10.0**-places
    return 0.0


def evened(times: Floats) -> Floats:
    """Such as 0, 0.033, 0.067, 0.1, which are thirtieths."""
    even = np.linspace(times[0], times[-1], len(times))
    slack = min(last_digit(times), 0.2 * (even[1] - even[0]))
    return even if len(times) >= _LEAST_TO_SMOOTH and np.abs(times - even).max() <= slack else times


def derivatives(times: Floats, values: Floats) -> Floats:
    """The values, and the first and second derivatives of a spline through them.

    It has the fewest knots that keep it within their rounding.
    """
    from scipy.interpolate import make_interp_spline, make_lsq_spline

    times, count = times - times[0], len(times)
    spline = make_interp_spline(times, values, _DEGREE if count > _DEGREE else 3)
    slack, spacing = 0.75 * last_digit(values), 2.0
    while slack and count >= _LEAST_TO_SMOOTH and spacing <= count / 4:
        inner = times[np.linspace(0, count - 1, int(count / spacing) + 1).round().astype(int)]
        knots = np.concatenate([[inner[0]] * _DEGREE, inner, [inner[-1]] * _DEGREE])
        coarser = make_lsq_spline(times, values, knots, _DEGREE)
        if np.abs(coarser(times) - values).max() <= slack:
            spline = coarser
        spacing *= 1.5
    return np.array([values, spline(times, 1), spline(times, 2)])
