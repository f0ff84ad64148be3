import os


def seeds(count, first=0):
    """`make sweep` multiplies their number."""
    return range(first, first + count * int(os.environ.get("GEARGEN_SWEEP", "1")))
