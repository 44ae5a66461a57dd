"""A vehicle that is placed by a code's rules: its impact, its lane and the spans that it suits."""

import pytest

from bridgekb.model.codes import CodeVehicle
from hand_worked.bridges import BARREL, RIBS, actions

approx = pytest.approx
AASHTO, FOOT = {"code": "aashto-mbe"}, 0.3048
TWO_SPANS = {"piers.thickness": "1.5 m", "spans": [{}, {"span": "20 m"}]}


def standing(found, central=False, **keys):
    loads = {} if {"model", "lane_by_length"} & set(keys) else {"axles": ["100 kN"]}
    vehicle = CodeVehicle.model_validate({"name": "special", "lanes": 1} | loads | keys)
    return found.standing(vehicle, central=central)


@pytest.mark.parametrize(
    ("asked", "own", "expected"),
    [
        (None, 0.2, 0.2),
        (0.1, 0.2, 0.2),
        (False, 0.2, 0.2),
        (0.5, 0.2, 0.5),
        (True, 0.2, 0.2),
        (0.1, None, 0.1),
        (None, None, 0.33),
        (0.5, 0, 0),
    ],
)
def test_the_rating_table_cannot_ease_the_impact_that_a_vehicle_states(asked, own, expected):
    (load,) = standing(actions(RIBS, AASHTO, impact=asked), impact=own)
    assert load.lanes.whole.patterns[0].axles == approx([100e3 * (1 + expected)])


@pytest.mark.parametrize(
    ("keys", "share"),
    [
        # The ribs are 6 m apart under 8 m. A lorry is 1.5 m from the kerb, and a track 1.8 m.
        ({}, 0.5 + 2.5 / 6),
        ({"use": "rail", "lane_width": "3.6 m"}, 0.5 + 2.2 / 6),
    ],
)
def test_a_lorry_keeps_to_the_kerb_and_a_train_to_its_track(keys, share):
    found = actions(RIBS, AASHTO | {"road.use": ["road", "rail"]})
    (load,) = standing(found, presence=[1.0], **keys)
    assert load.lanes.on_axles == approx(share)


def test_a_vehicle_on_the_centre_line_takes_no_presence_factor():
    found = actions(RIBS, AASHTO)
    presence = [standing(found, c, presence=[1.2])[0].lanes.presence for c in (False, True)]
    assert presence == [1.2, 1]


def test_a_vehicle_with_no_limit_on_the_span_loads_the_smallest_culvert():
    culvert = {"arch.span": "0.9 m", "arch.rise": "0.3 m", "arch.thickness": "0.1 m"}
    assert len(standing(actions(BARREL, AASHTO | culvert))) == 1


def test_a_vehicle_for_long_spans_loads_a_bridge_that_has_one():
    assert len(standing(actions(BARREL, AASHTO | TWO_SPANS), spans_over="15 m")) == 1
    assert standing(actions(BARREL, AASHTO), spans_over="15 m") == []


@pytest.mark.parametrize(
    ("changes", "half_span"),
    [
        ({}, 5),
        (TWO_SPANS, 5),
        ({"dimensions.skew": "60 deg"}, 10),
        ({"dimensions.skew": "60 deg", "arch.material": {"name": "concrete"}}, 5),
    ],
)
def test_a_lane_load_is_read_at_half_the_shortest_span_that_is_modelled(changes, half_span):
    falling = [["1 m", "99 kN/m"], ["21 m", "79 kN/m"]]
    (load,) = standing(actions(BARREL, AASHTO | changes), lane_by_length=falling)
    assert load.vehicle.patterns[0].lane == approx(1e3 * (100 - half_span))


def test_the_shortest_span_sets_an_impact_that_follows_the_span():
    spans = {"arch.span": "30 m", "arch.rise": "6 m", "traffic": [{"name": "HS20", "impact": True}]}
    lanes = actions(BARREL, TWO_SPANS | spans).lanes["HS20"]
    assert lanes.impact == approx(50 / (20 / FOOT + 125))


@pytest.mark.parametrize(
    ("name", "impact", "follows"),
    [("HS20", True, True), ("HS20", 0.2, False), ("HL-93", True, False)],
)
def test_only_an_allowance_that_depends_on_the_span_is_greater_in_short_members(
    name, impact, follows
):
    found = actions(RIBS, {"traffic": [{"name": name, "impact": impact}]})
    assert found.loads.whole_vehicles[name].impact_follows_span == follows


@pytest.mark.parametrize(
    ("entry", "width", "beside"),
    [({}, "8 m", 2.5e3 * 2), ({}, "5.5 m", 0), ({"presence": False}, "8 m", 0)],
)
def test_load_model_1_presses_on_the_road_beyond_its_two_lanes(entry, width, beside):
    one_rib = {"arch.ribs": 1, "arch.spacing": None, "road.width": width}
    found = actions(RIBS, one_rib | {"traffic": [{"name": "LM1"} | entry]})
    assert found.traffic["LM1"].patterns[0].lane == approx(27e3 + 7.5e3 + beside)


def test_three_ribs_share_a_central_axle_equally_if_the_dead_loads_are_listed():
    listed = [{"case": "dead", "kind": kind} for kind in ("self-weight", "deck")]
    axle = {"name": "axle", "axles": ["100 kN"], "presence": False}
    found = actions(RIBS, {"arch.ribs": 3, "loads": listed, "traffic": [axle]})
    assert found.lanes["axle"].on_axles == approx(1 / 3)
