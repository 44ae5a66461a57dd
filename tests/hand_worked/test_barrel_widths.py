"""The width of a cracked or offset barrel that carries a crowd, a wheel or a track."""

import pytest

from bridgekb.loads.barrel_strip import cover, crowded_width, strip_width
from bridgekb.loads.lanes import spreads_on_strip
from bridgekb.plugin import Actions, Pattern, TrafficModel
from hand_worked.bridges import BARREL, RIBS, bridge

approx = pytest.approx
AXLE = Pattern("axle", (1.0,))
LORRY, TRAIN = TrafficModel("lorry", (AXLE,)), TrafficModel("train", (AXLE,), rail=True)


def barrel(cracks=(), offset=0.0, changes=None):
    """It is 9 m wide under 0.5 m of fill, so a load on the road spreads 1 m to each side."""
    defects = [{"kind": "crack", "offset": f"{at} m"} for at in cracks]
    return bridge(BARREL, {"defects": defects, "road.offset": f"{offset} m"} | (changes or {}))


@pytest.mark.parametrize(
    ("cracks", "offset", "held", "loaded"),
    [
        # The crowd is 5 m wide. With no offset, it stands from 2 to 7 m.
        ((), 0, 5, 7),
        ((), 1.5, 5, 6.5),
        ((), -1.5, 5, 6.5),
        ((3,), 0.5, 4.5, 5.5),
        ((6.5,), 0.5, 4, 5),
        ((5,), -1.5, 4.5, 5),
        ((3, 3.6), 0, 0.6, 0.6),
        ((0.5,), 0, 5, 7),
        ((1.5,), 0, 5, 6.5),
    ],
)
def test_a_crowd_loads_the_barrel_as_heavily_as_its_worst_piece(cracks, offset, held, loaded):
    assert crowded_width(5.0, barrel(cracks, offset)) == approx(9 * held / loaded)


def test_a_crowd_that_is_wider_than_the_barrel_bears_on_it_whole():
    assert crowded_width(11.0, barrel()) == 11


@pytest.mark.parametrize(
    ("model", "cracks", "offset", "changes", "strip"),
    [
        # One wheel stands on the 0.8 m of barrel between the face and the crack.
        (LORRY, (0.8,), 0, {"road.width": "9 m"}, 2 * 0.8),
        # One track is loaded, although two under this fill would load the barrel more heavily.
        (TRAIN, (), 0, {"fill.depth": "1 m"}, 2.235 + 2 * 1.0),
        # The sleepers of a single track begin 4.5 + 1 − 1.1175 m from the face.
        (TRAIN, (4.2,), 1, {"road.width": "4 m"}, (4.3825 - 4.2) + 2.235 + 0.5),
    ],
)
def test_the_strip_under_one_vehicle(model, cracks, offset, changes, strip):
    assert strip_width(model, 1, barrel(cracks, offset, changes)) == approx(strip, rel=1e-4)


def test_a_model_needs_a_strip_if_any_of_its_patterns_has_a_load():
    empty = Pattern("nothing", ())
    assert strip_width(TrafficModel("some", (empty, AXLE)), 1, barrel()) == approx(1.8 + 1 + 0.9)
    assert strip_width(TrafficModel("none", (empty,)), 1, barrel()) is None


def test_surfacing_adds_to_the_cover():
    paved = {"fill.surfacing": "2 kPa", "fill.surfacing_depth": "0.2 m"}
    assert (cover(bridge(BARREL, paved)), cover(bridge(RIBS))) == (approx(0.7), 0)


OWN_STRIP = {
    "arch.material": {"name": "concrete"},
    "road": None,
    "fill": None,
    "form": "bare",
    "loads": [{"case": "dead", "kind": "self-weight"}],
}


@pytest.mark.parametrize(
    ("changes", "spreads"),
    [
        ({}, False),
        ({"fill": BARREL["fill"], "form": None}, True),
        ({"form": "filled"}, True),
        ({"arch.material": {"name": "brick"}}, True),
        ({"loads": None}, True),
        ({"code": "cs454"}, True),
        ({"road": {"use": "road"}}, True),
        ({"road": {"width": "8 m"}}, True),
    ],
)
def test_only_a_bare_elastic_ring_with_listed_loads_and_no_road_is_its_own_strip(changes, spreads):
    assert spreads_on_strip(bridge(BARREL, OWN_STRIP | changes)) == spreads


def test_a_crowd_on_a_piece_between_two_cracks_counts_as_if_it_covered_the_barrel():
    crowd = {"traffic": [{"name": "crowd", "pressure": "4 kPa"}], "road.width": "5 m"}
    found = Actions(barrel((3, 4), changes=crowd), [])
    assert found.traffic["crowd"].patterns[0].lane == approx(4e3 * 9)
