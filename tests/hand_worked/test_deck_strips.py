"""The width of a deck that carries a wheel, and the loads that stand on a deck."""

import math

import numpy as np
import pytest

from bridgekb.loads import carriageway as across
from bridgekb.plugin import Load
from hand_worked.bridges import RIBS, actions, bridge

approx = pytest.approx
FOOT, INCH = 0.3048, 0.0254
FLOOR = {"deck.width": "10 m", "deck.floor_beams": {"width": "0.3 m", "depth": "0.6 m"}}
PLATE = {"width": "1 m", "depth": "0.2 m"}
CONCRETE = PLATE | {"elastic_modulus": "30 GPa", "strength": "30 MPa"}


@pytest.mark.parametrize(
    ("slab", "has_lorry", "expected"),
    [
        (CONCRETE, False, INCH * (10 + 5 * math.sqrt(40 * 18))),
        (CONCRETE, True, 9 * FOOT),
        # A lane has two tyres of 0.51 m. One lane of HL-93 has a presence factor of 1.2.
        (PLATE, False, 2 * 0.51),
        (PLATE, True, 2 * 0.51 / 1.2),
        (CONCRETE | {"wheel_strip": "0.9 m"}, True, 2 * 0.9 / 1.2),
        (PLATE | {"wheel_strip": "2 m"}, True, 9 * FOOT / 1.2),
    ],
)
def test_the_width_of_slab_under_one_of_two_lanes(slab, has_lorry, expected):
    found = actions(RIBS, FLOOR | {"deck.slab": slab})
    vehicle = found.loads.whole_vehicles["HL-93"] if has_lorry else None
    strip = across.lane_strip(found.bridge, found.bridge.deck.slab, 40 * FOOT, 18 * FOOT, vehicle)
    assert strip == approx(expected)


def test_a_plate_that_spans_across_the_bridge_carries_a_wheel_on_the_length_of_its_tyre():
    made = bridge(RIBS, FLOOR | {"deck.slab": PLATE})
    assert across.plain_strip(made, made.deck.slab, across.TYRE_LENGTH) == 0.25


def load(**keys):
    return Load.model_validate({"case": "dead"} | keys)


def test_the_decks_weight_and_loads_that_say_so_stand_on_the_deck():
    uniform = {"kind": "uniform", "value": "1 kN/m"}
    loads = load(kind="deck"), load(**uniform, on_deck=True), load(**uniform)
    assert [across.is_on_deck(one) for one in loads] == [True, True, False]


def test_a_listed_load_that_stands_for_the_deck_puts_its_share_of_parapets_at_the_edges():
    """The parapets are a quarter of the deck's 80 kN/m. Each of two ribs is given 50 kN/m."""
    made = bridge(RIBS, FLOOR | {"deck.parapets": "20 kN/m"})
    listed = {"kind": "uniform", "value": "50 kN/m", "on_deck": True}

    def found(**keys):
        return [(one.value, one.across) for one in across.deck_loads(made, load(**keys), 30)]

    assert found(**listed, stands_for=["deck"]) == [(75e3, ()), (25e3, (-5, 5))]
    assert found(**listed) == [(100e3, ())]


def test_a_load_on_the_deck_is_spread_over_its_width_and_no_further():
    z = np.array([-6.0, -4, -2, 0, 2, 4, 6])
    assert across.DeckLoad(1, 0, 30).shares(z, 4) == approx([0, 0, 0.25, 0.5, 0.25, 0, 0])


def test_vehicles_are_tried_at_each_step_up_to_the_kerb_on_a_road_that_is_offset():
    """A lorry's middle comes within 1.5 m of the kerb, and the far kerb is 4.8 m off centre."""
    found = actions(RIBS, FLOOR | {"road.width": "8.6 m", "road.offset": "-0.5 m"})
    way = across.carriageway(found.bridge, found.loads.whole_vehicles["HL-93"])
    _, centres, *_, pressures = vars(way).values()
    assert np.isclose(centres[:, None], np.append(0.3 * np.arange(-11, 8), 2.3)).any(axis=0).all()
    assert pressures[1][1] == approx(4.8)
