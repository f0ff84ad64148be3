"""Seeded designs from all over the parameter range. Many are impossible, on purpose."""

import math
import random

from geargen import HelicalGear, HerringboneGear, InternalGear, Rack, SpurGear


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def random_gear(seed, most_teeth=2000):
    rng = random.Random(seed)
    kind = rng.choice([SpurGear, HelicalGear, HerringboneGear, InternalGear, InternalGear, Rack])
    module = log_uniform(rng, 0.05, 100)
    teeth = round(log_uniform(rng, 3, most_teeth)) + 12 * (kind is InternalGear)
    width = module * log_uniform(rng, 0.5, 30)
    values = {"module": module, "teeth": teeth, "width": width}

    def maybe(chance, **more):
        if rng.random() < chance:
            values.update(more)

    helix = rng.choice([-1, 1]) * rng.choice([rng.uniform(1, 45), rng.uniform(0.01, 75)])
    maybe(0.5, pressure_angle=rng.choice([14.5, 25, rng.uniform(5, 45)]))
    maybe(0.3, backlash=module * log_uniform(rng, 0.001, 1))
    maybe(0.3, addendum=rng.uniform(0.2, 1.5))
    maybe(0.2, dedendum=rng.uniform(0.3, 2))
    maybe(0.3, root_radius=rng.choice([0, rng.uniform(0, 0.5)]))
    maybe(0.35, chamfer=module * log_uniform(rng, 0.03, 2.4))
    if kind in (HelicalGear, HerringboneGear):
        values["helix_angle"] = helix
    if kind in (InternalGear, Rack):
        maybe(0.5, helix_angle=helix, herringbone=rng.random() < 0.4)
    if kind is HerringboneGear:
        maybe(0.4, groove=width * rng.uniform(0.02, 0.6))
    if kind is not Rack:
        maybe(0.6, shift=rng.choice([rng.uniform(-0.5, 0.8), rng.uniform(-2, 3)]))
        cutter = max(round(teeth * rng.uniform(0.2, 0.9)), 5) % 900 + 5
        shaped = 0.5 if kind is InternalGear else 0.15
        maybe(shaped, cutter_teeth=cutter, cutter_shift=rng.uniform(-0.3, 0.4))
    if kind not in (InternalGear, Rack):
        bore = module * teeth * rng.uniform(0.05, 0.7)
        maybe(0.7, bore=bore, bore_shape=rng.choice(["round", "keyway", "d", "hex"]))
        maybe(0.3, hub_diameter=bore * rng.uniform(1.2, 2), hub_length=width * rng.uniform(0.1, 2))
    if kind in (SpurGear, InternalGear) and not {"helix_angle", "chamfer"} & set(values):
        maybe(0.4, taper_angle=math.degrees(math.atan(rng.uniform(-0.12, 0.12))))
    return kind, values
