"""Published figures and closed forms for single gears."""

import math

import pytest
from pytest import approx

from geargen import HelicalGear, HerringboneGear, Rack, SpurGear


@pytest.mark.parametrize(
    ("module", "teeth", "width", "tip", "root"), [(4, 30, 50, 128, 110), (6, 60, 60, 372, 345)]
)
def test_spur_diameters(module, teeth, width, tip, root):
    sheet = SpurGear(module=module, teeth=teeth, width=width).dimensions
    assert (sheet.tip_diameter, sheet.root_diameter) == approx((tip, root), abs=1e-9)


@pytest.mark.parametrize("kind", [HelicalGear, HerringboneGear])
def test_helical_diameters(kind):
    sheet = kind(module=5, teeth=40, width=50, helix_angle=16).dimensions
    assert (sheet.pitch_diameter, sheet.tip_diameter) == approx((208.060, 218.060), abs=5e-4)
    assert sheet.lead == approx(math.pi * 208.060 / math.tan(math.radians(16)), rel=1e-5)


def test_helical_base_and_root():
    sheet = HelicalGear(module=3, teeth=12, width=20, helix_angle=30, shift=0.09809).dimensions
    assert sheet.transverse_pressure_angle == approx(22.79588, abs=5e-6)
    assert (sheet.base_diameter, sheet.root_diameter) == approx((38.322, 34.657), abs=1e-3)


def test_span():
    gear = SpurGear(module=3, teeth=24, width=10, shift=0.4)
    assert (gear.dimensions.span_teeth, gear.dimensions.span) == (4, approx(32.8266, abs=5e-5))


def test_inspection_sizes_from_another_calculator():
    sheet = SpurGear(
        module=1, teeth=20, width=5, root_radius=0.25, span_teeth=2, pin_diameter=1.7
    ).dimensions
    found = sheet.span, sheet.over_pins, sheet.tip_thickness, sheet.root_form_diameter
    assert found == approx((4.7083, 22.2941, 0.6949, 18.8003), abs=5e-5)


def test_chordal_thickness():
    sheet = SpurGear(module=10, teeth=12, width=10, shift=0.3).dimensions
    assert (sheet.chordal_thickness, sheet.chordal_height) == approx((17.8256, 13.6657), abs=5e-5)


def test_helical_rack_and_pinion():
    tooth = {"module": 2.5, "teeth": 20, "width": 10, "helix_angle": 10.96361}
    pinion, rack = HelicalGear(**tooth).dimensions, Rack(**tooth, height=30).dimensions
    assert pinion.pitch_diameter == approx(50.92956, abs=3e-5)
    assert rack.pitch_height + pinion.pitch_diameter / 2 == approx(52.965, abs=5e-4)
    assert rack.length == approx(160, abs=1e-4)


@pytest.mark.parametrize(
    ("profile", "dedendum", "radius"),
    [("A", 1.25, 0.38), ("B", 1.25, 0.30), ("C", 1.25, 0.25), ("D", 1.40, 0.39)],
)
def test_iso_53_racks(profile, dedendum, radius):
    sheet = SpurGear(module=2, teeth=30, width=5, profile=profile).dimensions
    assert (sheet.root_diameter, sheet.root_radius) == approx((60 - 4 * dedendum, radius))


@pytest.mark.parametrize(
    ("bore", "width", "depth"),
    [(6, 2, 1.0), (8, 2, 1.0), (8.1, 3, 1.4), (22, 6, 2.8), (40, 12, 3.3), (260, 56, 12.4)],
)
def test_din_6885_keyways(bore, width, depth):
    sheet = SpurGear(module=5, teeth=80, width=5, bore=bore, bore_shape="keyway").dimensions
    assert (sheet.keyway_width, sheet.keyway_depth) == (width, depth)


def test_diametral_pitch():
    sheet = SpurGear(diametral_pitch=20, teeth=40, width='3/8"').dimensions
    assert (sheet.pitch_diameter, sheet.width) == approx((50.8, 9.525))


def test_backlash_thins_the_tooth_alone():
    tight = HelicalGear(module=2, teeth=30, width=20, helix_angle=25)
    before, after = tight.dimensions, tight.replace(backlash=0.2).dimensions
    assert after.tooth_thickness == approx(math.pi - 0.2)
    assert (after.tip_diameter, after.root_diameter) == approx(
        (before.tip_diameter, before.root_diameter)
    )
