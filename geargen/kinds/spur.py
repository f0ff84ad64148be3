"""Spur gears."""

from geargen.kinds.cylindrical import ExternalGear


class SpurGear(ExternalGear):
    """A gear with straight teeth."""

    kind = "spur"
    _example = {"module": 2, "teeth": 24, "width": 12, "bore": 12, "bore_shape": "keyway"}
