"""Masonry that deforms: against closed forms, an independent solver and the rigid limit."""

import math

import numpy as np
import pytest
from pytest import approx

import bridgekb
from bridgekb.mechanics.masonry.deformation import PRECISION
from bridgekb.mechanics.masonry.joint_law import respond
from bridgekb.plugin import Loads, Pattern, TrafficModel

FILL = {"depth": "0.3 m", "unit_weight": "19 kN/m^3"}
BRICK = {"strength": "6 MPa", "friction": 0.6, "elastic_modulus": "3 GPa"}
POINT = [{"case": "axle", "kind": "point", "role": "live", "value": "100 kN", "at": 0.27}]
TWO_SPANS = {"piers": {"thickness": "1.2 m", "height": "4 m", "spans": 2}}
SEPARATED = {"rings": 2, "ring_bond": "friction", "voussoirs": 16}
FLAT = {"span": "14 m", "rise": "1 m", "sections": [{"width": "4 m", "depth": "0.45 m"}]}


def kept(found, name="axle"):
    return found[f"{name}.deformed_collapse_factor"] / found[f"{name}.collapse_factor"]


@pytest.mark.parametrize(
    ("strain", "gradient"), [(1, 0), (1, 1.5), (-0.5, 4), (0.2, -9), (2.5, 3), (-1, 1), (5, 1)]
)
def test_a_joint_gives_the_sum_of_its_fibres(strain, gradient):
    place = (np.arange(20_000) + 0.5) / 20_000 - 0.5
    stress = np.clip(strain + gradient * place, 0, 3)
    found = respond(*np.array([[strain], [gradient], [3.0]]))
    assert found.compression[0] == approx(stress.mean(), abs=1e-6)
    assert found.moment[0] == approx((stress * place).mean(), abs=1e-6)


@pytest.mark.parametrize(
    "changes",
    [{}, {"fill": FILL}, {"fill": FILL, **TWO_SPANS}, {"fill": FILL, "arch": SEPARATED}],
    ids=["bare", "filled", "two spans", "separated"],
)
def test_a_stiffer_ring_rises_smoothly_to_the_rigid_load(values, changes):
    shares = [
        kept(values(loads=POINT, material=BRICK | {"elastic_modulus": f"{modulus} GPa"}, **changes))
        for modulus in (2, 20, 200, 20_000)
    ]
    assert shares[0] < shares[1] < shares[2] < 1
    assert shares[0] < 0.9
    assert shares[-1] == approx(1, abs=3e-3)


def test_the_loss_depends_only_on_the_strains(values):
    """Twice the modulus, strength, weight and load make a similar problem."""
    doubled = {"unit_weight": "40 kN/m^3", "strength": "12 MPa", "elastic_modulus": "6 GPa"}
    usual, heavy = (values(loads=POINT, material=BRICK | more) for more in ({}, doubled))
    assert heavy["axle.deformed_collapse_factor"] == approx(
        2 * usual["axle.deformed_collapse_factor"], rel=1e-3
    )


def test_an_uncracked_ring_buckles_at_the_classical_load(masonry):
    """A fixed parabola with a rise of a tenth of its span buckles at 60.9 EI / L³."""
    arch = {"span": "20 m", "rise": "2 m", "axis": "parabola", "voussoirs": 60}
    arch["sections"] = [{"width": "1 m", "depth": "0.05 m"}]
    critical = 60.9 * 30e9 * 0.05**3 / 12 / 20**3
    loads = [{"case": "dead", "kind": "uniform", "value": f"{critical / 1.25} N/m"}]
    result = masonry(arch=arch, loads=loads, material={"elastic_modulus": "30 GPa"})
    check = next(check for check in result.checks if check.mode == "buckling")
    assert check.capacity == approx(1.25, rel=0.02)


def test_a_ring_that_buckles_under_its_dead_load_fails(masonry):
    arch = FLAT | {"sections": [{"width": "4 m", "depth": "0.12 m"}], "axis": "parabola"}
    for loads in [], POINT:
        soft = masonry(arch=arch, loads=loads, material={"elastic_modulus": "0.2 GPa"})
        assert soft.values["geometric_safety_factor"].value > 1
        assert soft.status == "fail"


@pytest.mark.parametrize("changes", [{"fill": FILL}, {"arch": FLAT}, {"fill": FILL, **TWO_SPANS}])
def test_no_position_of_an_axle_is_much_worse_than_the_one_found(structure, changes):
    state, _ = structure(state=True, material=BRICK, **changes)
    axle = TrafficModel("axle", (Pattern("axle", (100e3,)),))
    found = state.found(Loads({"axle": axle}))["axle"].factor
    places = state.structure.span * np.linspace(0.15, 0.85, 22)
    least = min(state.under_axles(np.array([x]), np.array([100e3]))[0].factor for x in places)
    assert found <= 1.01 * least


def test_the_lower_load_decides_the_check_and_the_rating(bridge):
    axle = [{"name": "axle", "axles": ["100 kN"]}]
    analysis = bridgekb.analyze(bridge(material=BRICK, fill=FILL, traffic=axle), ranges=False)
    found = {key: one.value for key, one in analysis["masonry"].values.items()}
    assert kept(found) < 0.95
    assert analysis["load-rating"].headline.value == approx(
        found["axle.deformed_collapse_factor"] / 1.75
    )
    ring, curve = analysis["masonry"].figures[1].plots
    assert "Open joint" in {mark.label for mark in ring.marks}
    assert max(curve.marks[0].y) == approx(found["axle.deformed_collapse_factor"], rel=1e-3)
    assert curve.marks[0].y[-1] < max(curve.marks[0].y)


def test_an_assumed_modulus_that_decides_becomes_a_condition(bridge, values):
    ring = {"material": {"strength": "6 MPa"}, "arch": {"voussoirs": 16}}
    limit = values(loads=POINT, **ring)["axle.deformed_collapse_factor"] * 100 / 1.75
    loads = [POINT[0] | {"value": f"{0.97 * limit} kN"}]
    (condition,) = bridgekb.analyze(bridge(loads=loads, **ring), ["masonry"]).to_dict()[
        "conditions"
    ]
    assert condition["path"] == "methods.masonry.elastic_modulus"
    assert 1.5e9 < condition["at_least"] < 3e9


def test_service_stress_on_the_line_of_thrust_is_the_thrust_over_the_area(values):
    """A parabola under uniform load: N = sqrt(H² + V²) at the springing, and no joint opens."""
    arch = {"axis": "parabola", "sections": [{"width": "1 m", "depth": "0.05 m"}], "voussoirs": 60}
    loads = [{"case": "dead", "kind": "uniform", "value": "10 kN/m"}]
    loads += [{"case": "crowd", "role": "live", "kind": "uniform", "value": "5 kN/m"}]
    found = values(arch=arch, loads=loads, material={"elastic_modulus": "100 GPa"})
    direct = math.hypot(15e3 * 8**2 / (8 * 2), 15e3 * 4) / 0.05
    # Rib shortening bends the ring a little.
    assert direct < found["crowd.service_stress"] < 1.25 * direct
    assert found["crowd.service_joint_opening"] == 0


def test_joints_open_further_as_the_service_load_nears_collapse(values):
    def opening(load):
        found = values(material=BRICK, loads=[POINT[0] | {"value": f"{load} kN"}])
        return found.get("axle.service_joint_opening")

    limit = 100 * values(material=BRICK, loads=POINT)["axle.deformed_collapse_factor"]
    assert opening(0.4 * limit) < opening(0.9 * limit) < 0.4
    assert opening(0.9 * limit) > 0.2
    assert opening(1.1 * limit) is None


def test_a_ring_and_its_mirror_image_have_the_same_peak(values):
    """Long blocks under deep fill show any bias toward one end of a block."""
    ring = {"arch": {"voussoirs": 7}, "material": BRICK, "fill": FILL | {"depth": "2 m"}}
    left, right = (
        values(loads=[POINT[0] | {"at": at}], **ring)["axle.deformed_collapse_factor"]
        for at in (0.27, 0.73)
    )
    assert left == approx(right, rel=1e-5)


@pytest.mark.parametrize("share", [0.3, 0.9, 0.999, 1.1])
def test_a_rough_peak_is_never_too_high_nor_below_what_is_enough(structure, share):
    state, loads = structure(state=True, material=BRICK, fill=FILL, loads=POINT)
    exact = state.found(loads)["axle"].peak
    rough = state.trials.deformation.peak(exact.placing, share * exact.factor)
    assert min(share, 1) * exact.factor <= rough.factor <= exact.factor


def test_the_range_of_the_modulus_is_that_of_fresh_analyses(bridge):
    """The sensitivity analysis keeps the rigid search, but must not keep the peak."""
    ring = bridge(
        arch={"voussoirs": 16},
        material={"strength": "6 MPa", "friction": 0.6},
        traffic=[{"name": "axle", "axles": ["100 kN"]}],
    )
    (found,) = bridgekb.analyze(ring, ["masonry"])["masonry"].ranges
    fresh = [
        bridgekb.analyze(ring, ["masonry"], ranges=False, changes={found.fact.path: bound})
        for bound in found.fact.bounds
    ]
    assert found.at_low > found.at_high
    expected = [one.governing.headline.value for one in fresh]
    # The paths start differently, and each finds its peak only to this precision.
    assert [found.at_low, found.at_high] == approx(expected, rel=PRECISION)
