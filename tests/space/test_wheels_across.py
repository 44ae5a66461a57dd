"""Where wheels and weights stand across a floor, whatever the spacing of its members."""

import numpy as np
import pytest

from bridgekb import InputError
from bridgekb.mechanics.surfaces import Carriageway, SurfaceLoad
from bridgekb.plugin import Pattern, TrafficModel, deck_line_weight
from space.floors import AXLE, FOOT, KIP, SLAB, W18, bowstring, greatest, member

approx = pytest.approx
PANEL, WHEEL = 15 * FOOT, 16 * KIP
PLANKS = {"width": "0.25 m", "depth": "0.12 m", "elastic_modulus": "11 GPa"}


def on_stringers(count, spacing, slab=SLAB, offset=0.0, lanes=1):
    deck = {"stringers": W18 | {"count": count, "spacing": f"{spacing} m"}, "slab": slab}
    road = {"use": "road", "width": "7.2 m", "offset": f"{offset} m"}
    return bowstring(deck, road=road, traffic=[AXLE | {"lanes": lanes}])


@pytest.mark.parametrize("offset", [0, 0.07, 0.15])
def test_a_stringer_takes_the_whole_of_a_wheel_that_stands_on_it(offset):
    assert greatest(on_stringers(10, 0.9, offset=offset), "stringers", "M") == approx(
        WHEEL * PANEL / 4, rel=1e-3
    )


@pytest.mark.parametrize("offset", [0, 0.07, 0.15])
def test_a_stringer_also_takes_its_share_of_the_nearest_wheel_in_the_next_lane(offset):
    """That wheel is 1.2 m away, and the lorry's other wheel is beyond the next stringer."""
    deck = on_stringers(5, 1.7, offset=offset, lanes=2)
    wheels = 1 + (1 - 1.2 / 1.7)
    assert greatest(deck, "stringers", "M") == approx(wheels * WHEEL * PANEL / 4, rel=1e-3)


@pytest.mark.parametrize("spacing", [0.3, 0.59, 0.6, 0.9])
def test_a_plank_lies_between_a_simple_span_and_a_built_in_one(spacing):
    """A tyre 0.3 m wide stands in the middle of a bay, and one plank carries it."""
    simple = WHEEL * (spacing / 4 - 0.3 / 8)
    at_ends = WHEEL * (3 * spacing**2 - 0.3**2) / (24 * spacing)
    planks = on_stringers(int(8.2 / spacing) + 1, spacing, PLANKS)
    assert simple - at_ends < greatest(planks, "slab", "M") < simple
    # With the tyre's edge at a stringer, a simple span gives this, and continuity adds a little.
    beside = WHEEL * (1 - 0.15 / spacing)
    assert greatest(planks, "slab", "V") == approx(1.1 * beside, abs=0.101 * beside)


@pytest.mark.parametrize("slab", [SLAB, PLANKS])
@pytest.mark.parametrize("force", "MV")
def test_a_round_spacing_of_stringers_is_like_any_other(slab, force):
    usual, wider = (greatest(on_stringers(14, s, slab), "slab", force) for s in (0.6, 0.603))
    assert usual == approx(wider, rel=0.01)


@pytest.mark.parametrize("entry", [{}, {"presence": False}])
@pytest.mark.parametrize("width", [3.0, 3.3, 3.6])
def test_a_lorry_on_a_narrow_road_does_not_keep_to_the_stringers(width, entry):
    """Its wheels are as far apart as the two stringers, and one strays 0.3 m on to the overhang."""
    deck = {"stringers": W18 | {"count": 2, "spacing": "1.8 m"}, "slab": PLANKS}
    narrow = bowstring(deck, road={"use": "road", "width": f"{width} m"}, traffic=[AXLE | entry])
    assert greatest(narrow, "slab", "M", -1) == approx(WHEEL * 0.3, rel=0.01)


def test_a_road_with_an_offset_needs_its_width():
    with pytest.raises(InputError, match=r"road\.width"):
        bowstring(road={"use": "road", "offset": "2 m"})


def test_two_lorries_each_find_their_own_peak_on_a_twisted_surface():
    """The left lane is worst at the first quarter of the span, and the right lane at the third."""
    x, z = np.linspace(0, 20, 5), np.linspace(-4, 4, 9)
    surface = np.outer([0, 1.0, 0, 0, 0], np.maximum(-z, 0)) + np.outer(
        [0, 0, 0, 0.9, 0], np.maximum(z, 0)
    )
    centres = np.linspace(-3, 3, 13)
    way = Carriageway(centres, centres, play=0.0, gauge=2.0, pitch=3.0, presence=[(2, 1.0)])
    axle = TrafficModel("axle", (Pattern("axle", (100.0,)),))
    assert SurfaceLoad(axle, x, z, way).worst(surface.ravel()).effect == approx(100 * 3 * 1.9)


def test_a_load_that_stands_on_a_stringer_leaves_the_slab_alone():
    post = {"case": "post", "kind": "point", "value": "100 kN", "at": 0.3, "across": "1.7 m"}
    deck = {"stringers": W18 | {"count": 5, "spacing": "1.7 m"}, "slab": SLAB}
    forces = member(bowstring(deck, loads=[post]), "slab")[0].statics.cases["post"]
    assert forces == approx(0 * forces, abs=1)


def test_a_short_panel_leaves_the_strips_of_the_others_alone():
    even = [n / 8 for n in range(9)]
    usual, divided = (
        greatest(bowstring({"slab": SLAB, "panels": None, "supports": at}), "slab", "M")
        for at in (even, sorted([*even, 0.47, 0.53]))
    )
    assert divided == approx(usual, rel=1e-3)


def test_the_stringer_and_the_rib_under_a_narrow_road_carry_its_surfacing():
    def with_surfacing(pressure):
        deck = {"stringers": W18 | {"count": 5, "spacing": "2 m"}, "slab": SLAB, "weight": None}
        road = {"use": "road", "width": "4 m", "offset": "2 m"}
        return bowstring(deck | {"surfacing": f"{pressure} kPa"}, road=road)

    light, heavy = with_surfacing(20), with_surfacing(30)
    moments = [member(one, "stringers")[0].statics.cases["dead"][1].max() for one in (light, heavy)]
    assert moments[1] - moments[0] == approx(10e3 * 2 * PANEL**2 / 8, rel=1e-3)
    on_rib = 10e3 * 4 * (1 / 2 + 2 / (27 * FOOT))
    assert deck_line_weight(heavy) - deck_line_weight(light) == approx(on_rib, rel=1e-3)
