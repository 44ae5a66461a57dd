"""Defects, widths and skew in combination, against simpler bridges that must bound them."""

import math

import pytest
from pytest import approx

from bridgekb import analyze, make_bridge

BRICK = {"name": "brick", "strength": "6 MPa", "elastic_modulus": "3 GPa"}
RING = {"measured": "intrados", "span": "8 m", "rise": "2 m", "thickness": "0.45 m", "width": "7 m"}
RING |= {"rings": 4, "voussoirs": 20, "material": BRICK}
AXLE = {"name": "axle", "axles": ["100 kN"]}
APART = {"ring_bond": "friction"}
INSPECTED = ("barrel", "fill", "width", "mortar", "depth", "condition")


def run(arch=None, method="masonry", working=False, **tables):
    document = {"name": "Brick", "arch": RING | (arch or {}), "fill": {"depth": "0.4 m"}}
    document |= {"road": {"use": "road"}, "traffic": [AXLE]} | tables
    result = analyze(make_bridge(document), [method], ranges=False, working=working)[method]
    assert result.status != "error", result.message
    return result


def factor(*arch, key="deformed_collapse_factor", **tables):
    return run(*arch, **tables).values[f"axle.{key}"].value


def rigid(*arch, **tables):
    return factor(*arch, key="collapse_factor", **tables)


@pytest.mark.parametrize("kind", ["thin", "mortar-loss"])
def test_four_rings_with_one_lost_are_as_strong_as_three(kind):
    """The three have the same extrados, so their intrados is a ring's depth further out."""
    radius, half_angle = 5.1125, math.asin(4 / 5)
    span, rise = 2 * radius * math.sin(half_angle), radius * (1 - math.cos(half_angle))
    three = {"span": f"{span} m", "rise": f"{rise} m", "thickness": "0.3375 m", "rings": 3}
    found = run(APART, defects=[{"kind": kind, "depth": "112.5 mm"}])
    assert found.values["axle.collapse_factor"].value == approx(rigid(APART | three), rel=0.02)
    assert "bricks falling from the inner ring" in [gap.what for gap in found.gaps]


def test_a_ring_that_comes_loose_does_not_strengthen_the_rest():
    depths = [70, 85, 100, 115]
    found = [rigid(APART, defects=[{"kind": "mortar-loss", "depth": f"{d} mm"}]) for d in depths]
    assert found == sorted(found, reverse=True)


def test_separation_at_a_springing_does_not_mend_a_thin_haunch():
    thin = {"kind": "thin", "depth": "200 mm", "from": 0.2, "to": 0.3}
    both = factor(defects=[thin, {"kind": "ring-separation", "from": 0.97}])
    assert 0 < both <= factor(defects=[thin]) * 1.002


def test_a_wider_neighbour_beyond_a_firm_pier_leaves_a_span_alone():
    def beside(width):
        stocky = {"width": width, "thickness": "0.7 m", "span": "4 m", "rise": "1.5 m"}
        road, piers = {"use": "road", "width": "5 m"}, {"thickness": "4 m", "height": "1 m"}
        return rigid(road=road, piers=piers, spans=[{}, stocky])

    # The fill over the pier is wider too, and helps a little.
    assert beside("10 m") == approx(beside("7 m"), rel=0.01)


@pytest.mark.parametrize(
    ("widths", "road", "defects"),
    [((10, 4), 3, []), ((5.4, 5), 4.5, [{"kind": "crack", "offset": "1 m"}])],
)
def test_it_does_not_matter_which_of_two_spans_is_the_one_in_arch(widths, road, defects):
    tables = {"road": {"use": "road", "width": f"{road} m"}, "defects": defects}
    tables["piers"] = {"thickness": "4 m", "height": "1 m", "width": f"{max(widths)} m"}
    first, second = (
        rigid({"width": f"{own} m"}, spans=[{}, {"width": f"{other} m"}], **tables)
        for own, other in (widths, widths[::-1])
    )
    assert first == approx(second, rel=0.01)


@pytest.mark.parametrize(("road", "offset"), [({}, 0.9), ({"width": "5.7 m"}, 1.0)])
def test_a_crack_rates_as_its_mirror_image(road, offset):
    """The first is right under a wheel. On the second road, two lorries are a tight fit."""
    loading = {"road": {"use": "road"} | road, "traffic": [AXLE | {"lanes": 2}]}
    cracks = ({"kind": "crack", "offset": f"{at} m"} for at in (offset, 7 - offset))
    left, right = (rigid(defects=[crack], **loading) for crack in cracks)
    assert left == approx(right)


def test_the_service_stress_of_a_skew_arch_is_that_on_its_skew_span():
    """The skew model stretches the axis, and so does a longer span with the same rise."""
    shape = {"axis": "parabola", "measured": "axis"}
    skew = run(shape, working=True, dimensions={"skew": "30 deg"})
    long = run(shape | {"span": f"{8 / math.cos(math.pi / 6)} m"}, working=True)
    key = "axle.service_stress"
    assert skew.values[key].value == approx(long.values[key].value, rel=0.02)


def test_mexe_takes_the_skew_span_and_refuses_a_movement_however_it_is_given():
    asked = {"method": "mexe", "methods": {"mexe": {f"{name}_factor": 1 for name in INSPECTED}}}
    skew = run(dimensions={"skew": "30 deg"}, **asked).values["provisional_axle_load"].value
    tonnes = 740 * (0.45 + 0.4) ** 2 / (8 / math.cos(math.pi / 6)) ** 1.3
    assert skew == approx(tonnes * 9806.65, rel=1e-3)
    moved = run(loads=[{"case": "spread", "kind": "spread", "value": "100 mm"}], **asked)
    assert "abutment has moved" in moved.message
