"""Where traffic and the loads on a deck stand across a floor."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bridgekb.loads import carriageway as across
from bridgekb.plugin import Load
from hand_worked.bridges import RIBS, actions, bridge

approx = pytest.approx
FOOT, INCH = 0.3048, 0.0254
BEAM = {"width": "0.3 m", "depth": "0.6 m"}
FLOOR = {"deck.width": "10 m", "deck.floor_beams": BEAM, "deck.weight": "200 kN/m"}
STRINGERS = {"deck.stringers": BEAM | {"count": 4, "spacing": "2.5 m"}}
POINT = {"case": "crane", "kind": "point", "value": "50 kN", "at": 0.25}


def way(changes=None, name="HL-93"):
    found = actions(RIBS, FLOOR | (changes or {}))
    return across.carriageway(found.bridge, found.loads.whole_vehicles[name])


def test_the_grid_holds_the_edges_the_stringers_and_any_stated_load():
    made = bridge(RIBS, FLOOR | STRINGERS | {"loads": [POINT | {"across": "-0.905 m"}]})
    assert across.stringer_positions(made) == approx([-3.75, -1.25, 1.25, 3.75])
    half = sorted([0.3 * n for n in range(1, 17) if n != 3] + [0.905, 1.25, 3.75, 5])
    assert across.grid_across(made) == approx([-z for z in half[::-1]] + [0] + half)
    wide = bridge(RIBS, FLOOR | {"arch.ribs": 3, "arch.spacing": "5.5 m"})
    assert across.grid_across(wide)[-1] == 5.5
    assert across.is_symmetric(wide) and not across.is_symmetric(made)
    assert not across.is_symmetric(bridge(RIBS, FLOOR | {"road.offset": "0.5 m"}))


def test_lanes_and_vehicles_reach_each_kerb():
    found = way({"road.offset": "0.5 m"})
    lanes, centres, play, wheels, pitch, counts, pressures = vars(found).values()
    # The road is 8 m wide. A wheel keeps 0.6 m from the kerb, and from the edge of its lane.
    assert (play, wheels, pitch) == approx((0.3, 1.8, 3.6))
    assert (lanes[0], lanes[-1], centres[0], centres[-1]) == approx((-1.7, 2.7, -2.0, 3.0))
    for abreast in 2.2 - 3.6, 3.6 - 2.2, -1.8, 1.8:
        assert np.isclose(lanes, 0.5 + abreast).any()
    # A wheel can stand on the node at 3 m, with the next lorry's wheel only 1.2 m from its mate.
    assert np.isclose(centres, 3 - 0.9).any() and np.isclose(centres, 3 - 0.9 - 3).any()
    assert counts == [(1, 1.2), (2, 1.0)]
    assert pressures == [(0, 5), (0, 4.5)]


def test_lanes_that_are_said_to_be_central_stay_there():
    centred = {"traffic": [{"name": "HL-93", "lanes": 2, "presence": False}], "road.width": "6 m"}
    lanes, centres, play, _, _, counts, _ = vars(way(centred)).values()
    assert (list(lanes), list(centres), play, counts) == ([-1.5, 1.5], [-1.5, 1.5], 0, [(2, 1)])
    assert list(vars(way({"road.use": "rail"}, "LM71")).values())[3] == 1.5
    assert across.road_width(bridge(RIBS, FLOOR | {"road.width": None})) == 10


@pytest.mark.parametrize(
    ("span", "width", "lanes", "inches"),
    [
        (20, 24, 1, 10 + 5 * math.sqrt(20 * 24)),
        (70, 40, 1, 10 + 5 * math.sqrt(60 * 30)),
        (60, 10, 1, 120),
        (30, 40, 2, 84 + 1.44 * math.sqrt(30 * 40)),
        (40, 70, 2, 84 + 1.44 * math.sqrt(40 * 60)),
        (10, 40, 2, 10 + 5 * math.sqrt(10 * 30)),
        (40, 18, 2, 108),
    ],
)
def test_the_strip_of_a_slab_that_spans_along_the_bridge(span, width, lanes, inches):
    assert across.slab_strip(span * FOOT, width * FOOT, lanes) == approx(inches * INCH)


def test_the_strips_of_a_slab_that_spans_across_the_bridge():
    inches = 26 + 6.6 * 8, 48 + 3 * 8, 45 + 10 * 2
    assert across.wheel_strips(8 * FOOT, 2 * FOOT) == approx([n * INCH for n in inches])


def test_a_strip_takes_its_part_of_the_heaviest_lane_and_of_a_crowd():
    whole = actions(RIBS, {"traffic": [{"name": "LM1"}]}).loads.whole_vehicles["LM1"]
    heavier = replace(whole.model, axle_factors=(1, 2), lane_factors=(1, 3))
    strip = across.on_strip(replace(whole, model=heavier, pressure=5e3), 0.25, 2).patterns[0]
    assert (strip.axles, strip.lane) == ((150e3, 150e3), 0.25 * 3 * 27e3 + 2 * 5e3)


def on_deck(changes, less=0.0, **load):
    made = bridge(RIBS, FLOOR | changes)
    return list(across.deck_loads(made, Load.model_validate({"case": "any"} | load), 30, less))


def test_the_weight_of_the_parapets_stands_at_the_edges():
    spread, parapets = on_deck({"deck.parapets": "20 kN/m"}, 30e3, kind="deck")
    assert (spread.value, spread.start, spread.end) == (150e3, 0, 30)
    assert (parapets.value, parapets.start, parapets.end, parapets.across) == (20e3, 0, 30, (-5, 5))
    z = np.array([-5.0, -2.0, 5.0])
    assert parapets.shares(z, 10) == approx([0.5, 0, 0.5])
    assert spread.shares(z, 10) == approx([0.15, 0.5, 0.35])
    assert spread.along(np.array([0.0, 10, 30])) == approx([750e3, 2250e3, 1500e3])
    assert [one.value for one in on_deck({}, 300e3, kind="deck")] == [0]


def test_the_surfacing_lies_on_the_road():
    changes = {"deck.surfacing": "2 kPa", "road.width": "4 m", "road.offset": "1 m"}
    rest, surfacing = on_deck(changes, kind="deck")
    assert (rest.value, surfacing.value) == approx((192e3, 8e3))
    assert surfacing.shares(np.array([-5.0, 5.0]), 10) == approx([0.4, 0.6])


def test_a_stated_load_is_one_ribs_share_unless_it_has_a_place_across_the_deck():
    (placed,) = on_deck({}, **POINT, across="1 m")
    assert (placed.value, placed.across) == (50e3, (1,))
    assert placed.along(np.array([0.0, 10, 30])) == approx([12.5e3, 37.5e3, 0])
    assert placed.shares(np.array([-5.0, 0, 5]), 10) == approx([0, 0.8, 0.2])
    (shared,) = on_deck({}, **POINT, on_deck=True)
    assert (shared.value, shared.start, shared.end, shared.across) == (100e3, 7.5, 7.5, ())
    (half,) = on_deck({}, kind="uniform", value="3 kN/m", to=0.5, on_deck=True, **{"from": 0.1})
    assert (half.value, half.start, half.end) == (6e3, 3, 15)
    assert on_deck({}, **POINT) == []
    (at_springing,) = on_deck({}, **POINT | {"at": 0}, across="1 m")
    assert at_springing.start == 0


@pytest.mark.parametrize("keeps_share", [True, False])
def test_a_stated_share_is_spread_across_the_road_for_the_members_that_keep_it(keeps_share):
    entry = {"name": "axle", "axles": ["100 kN"], "share": 0.3}
    found = actions(RIBS, FLOOR | {"traffic": [entry], "road.offset": "0.5 m"})
    x, z = np.array([0.0, 15, 30]), across.grid_across(found.bridge)
    moving = across.on_surfaces(found.bridge, found.loads, "axle", x, z, keeps_share=keeps_share)
    # The first surface sums the load at midspan, and the second takes its moment about the centre.
    surfaces = np.array([np.outer([0, 1, 0], weights).ravel() for weights in (1 + 0 * z, z)])
    total, moment = moving.worst(surfaces).accompanying(surfaces)
    assert (total, moment) == approx((60e3, 60e3 * 0.5) if keeps_share else (100e3, 100e3 * 3))
