"""Collapse as a limit state: the search over positions and dead-load factors, and its guards."""

from dataclasses import replace

import numpy as np
import pytest

import bridgekb
from bridgekb.mechanics.masonry.critical_position import Crossing, Position
from bridgekb.mechanics.masonry.limit_analysis import Programme
from bridgekb.plugin import Factors, Loads, Pattern, TrafficModel

FILL = {"depth": "0.2 m", "unit_weight": "18 kN/m^3", "surfacing": "2 kPa"}
STRONG = {"strength": "4 MPa", "friction": 0.6}
BOGIE = Pattern("bogie", (60e3, 110e3), (1.4,))
CODE = Factors({"structure": (0.9, 1.3), "fill": (0.8, 1.4), "surfacing": (0.6, 1.75)}, live=1.5)
DECAY = [{"kind": "mortar-loss", "depth": "0.12 m", "from": 0.62, "to": 0.66}]
ROW = {
    "piers": {"thickness": "1.2 m", "height": "4 m"},
    "spans": [{}, {"span": "5 m", "rise": "1.6 m"}],
}


def everywhere(structure, assembly, pattern, places):
    """The least factor of many positions, with no search and no influence line."""
    programme, least = Programme(assembly), np.inf
    for way in 1, -1:
        for x in places:
            at = x + way * np.cumsum([0, *pattern.spacings])
            weights = np.tensordot(pattern.axles, structure.road.under_traffic(at), 1)
            least = min(least, programme.collapse(assembly.downward(weights)).factor)
    return least


@pytest.mark.parametrize(
    "changes", [{}, {"fill": FILL, "defects": DECAY}, {"fill": FILL, **ROW}], ids=str
)
def test_the_search_is_within_half_a_percent_of_trying_everywhere(structure, changes):
    state, _ = structure(state=True, material=STRONG, **changes)
    found = state.found(Loads({"bogie": TrafficModel("bogie", (BOGIE,))}))["bogie"].collapse.factor
    built = state.structure
    places = np.arange(0, built.road.nodes[-1], 0.08)
    assert found <= 1.005 * everywhere(built, built.in_service, BOGIE, places)


@pytest.mark.parametrize(
    "changes", [{}, {"material": {"strength": "0.8 MPa"}}, {"arch": {"rise": "4 m"}}]
)
def test_every_way_of_factoring_the_dead_load_is_tried(structure, changes):
    state, _ = structure(state=True, **({"fill": FILL, "material": STRONG} | changes))
    loads = Loads({"bogie": TrafficModel("bogie", (BOGIE,))}, ultimate=CODE, code="test")
    one_by_one = []
    for factors in CODE.dead_sets(CODE.dead):
        fixed = Factors({kind: (part, part) for kind, part in factors.items()}, live=1.5)
        one_by_one.append(state.rate(replace(loads, ultimate=fixed)))
    assert state.rate(loads) == pytest.approx(min(one_by_one), rel=0.005)
    assert max(one_by_one) > 1.02 * min(one_by_one)


def test_a_lighter_fill_also_resists_less(structure):
    light = FILL | {"unit_weight": "9 kN/m^3", "surfacing": "0 kPa"}
    halved = structure(fill=FILL | {"surfacing": "0 kPa"}).factored((("fill", 0.5),))
    same = structure(fill=light).in_service
    assert halved.dead == pytest.approx(same.dead)
    assert halved.struts.capacity == pytest.approx(same.struts.capacity)
    assert halved.drags.capacity == pytest.approx(same.drags.capacity)


def test_a_lane_load_keeps_clear_of_the_axles(structure):
    built = structure()
    train = Pattern("train", (100e3,), lane=10e3, clear=0.8)
    crossing = Crossing(Programme(built.in_service), built.road, TrafficModel("train", (train,)))
    position = Position(train, np.array([3.0]), np.ones(len(built.road.nodes) - 1, bool))
    covered = np.ptp(built.road.nodes) - 1.6
    assert -crossing.actions(position)[:, 1].sum() == pytest.approx(100e3 + 10e3 * covered)
    assert crossing.lane_stretches(position).ravel()[1:3] == pytest.approx([2.2, 3.8])


def test_a_second_permanent_case_weighs_on_the_ring(values):
    parapet = {"case": "parapet", "kind": "uniform", "value": "10 kN/m"}
    assert values(loads=[parapet])["dead.weight"] == pytest.approx(values()["dead.weight"] + 80e3)


def test_a_pass_may_not_rest_on_a_strength_that_is_not_given(bridge):
    flat = {"rise": "0.2 m", "sections": [{"width": "4 m", "depth": "0.8 m"}]}
    heavy = bridge(arch=flat, traffic=[{"name": "crane", "axles": ["3 MN"]}])
    for methods in (), ["load-rating"]:
        assert bridgekb.analyze(heavy, methods, ranges=False).status == "insufficient data"


def test_a_rating_to_a_code_draws_its_governing_vehicle(bridge):
    rated = bridgekb.analyze(bridge(fill=FILL, material=STRONG), ranges=False, code="cs454")
    figure = rated["masonry"].figures[0]
    labels = {mark.label for mark in figure.plots[0].marks}
    assert {"Thrust line", "Hinge", rated["load-rating"].governing.case.split(",")[0]} <= labels


def test_a_range_that_starts_from_the_usual_answer_equals_a_run_with_that_value(bridge):
    doubted = FILL | {
        "depth": {"value": "0.3 m", "assumed": "unknown", "bounds": ["0.1 m", "0.7 m"]}
    }
    soil = {"passive": 0.3, "spread": 0.5, "fill_friction_angle": "30 deg"}
    soil |= {"wall_friction": 0.6, "elastic_modulus": "4 GPa"}
    traffic = [{"name": "axle", "axles": ["100 kN"]}]
    traffic += [{"name": "bogie", "axles": ["70 kN", "60 kN"], "spacings": ["1.3 m"]}]
    row = bridge(fill=doubted, material=STRONG, traffic=traffic, inputs=soil, **ROW)
    ranges = bridgekb.analyze(row, ["masonry"], working=False)["masonry"].ranges
    found = next(one for one in ranges if one.fact.path == "fill.depth")
    for end, depth in (found.at_low, "0.1 m"), (found.at_high, "0.7 m"):
        full = bridgekb.analyze(
            row, ["masonry"], changes={"fill.depth": depth}, ranges=False, working=False
        )
        assert end == pytest.approx(full["masonry"].governing.utilisation, rel=3e-3)
