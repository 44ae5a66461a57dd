"""The members and features that a description gives a bridge, each on either side of its limit."""

import pytest

from bridgekb.assessment.failure_modes import not_checked
from bridgekb.assessment.load_path import LoadPath
from bridgekb.assessment.omitted_loads import omitted_loads
from hand_worked.bridges import BARREL, RIBS, actions, bridge

BEAM = {"width": "0.4 m", "depth": "0.6 m"}
BOX = BEAM | {"shape": "box", "flange": "30 mm", "web": "20 mm"}
I_BEAM = BOX | {"shape": "I"}
GENERAL = {"shape": "general", "area": "0.02 m^2", "inertia": "0.001 m^4", "depth": "0.6 m"}
CHORDS = {"shape": "truss", "depth": "1 m", "upper_chord": "0.02 m^2", "lower_chord": "0.02 m^2"}
TIE = {"area": "0.02 m^2", "elastic_modulus": "200 GPa"}
CONCRETE = {"arch.material": {"name": "concrete"}}
TIMBER = {"arch.material": {"kind": "timber", "elastic_modulus": "10 GPa"}}
ONE_RIB = {"arch.ribs": 1, "arch.spacing": None}
SLAB = ONE_RIB | CONCRETE | {"deck.section": {"width": "8 m", "depth": "0.3 m"}}
FILLED = CONCRETE | {"deck.weight": "9 kN/m"}
GIRDER = {"deck.section": BEAM}
PIERS = {"piers.thickness": "1.5 m", "piers.height": "3 m"}
TWO_SPANS = PIERS | {"spans": [{}, {"span": "8 m"}]}
POOR, IN_WORDS = {"condition.grade": "poor"}, {"description": "Rusty"}


def ring_of(section):
    return {"arch.thickness": None, "arch.width": None, "arch.sections": [section]}


def braced(strut):
    return {"methods.lateral.bracing": {"panels": 4, "strut": strut}}


def hung(level, **deck):
    posts = {"form": "through", "deck.posts": BOX, "deck.level": level}
    return posts | {f"deck.{key}": value for key, value in deck.items()}


def assumed(value, *bounds):
    return {"value": value, "assumed": "so"} | ({"bounds": list(bounds)} if bounds else {})


def floor_beams(unbraced):
    return {"deck.floor_beams": I_BEAM | {"unbraced_length": assumed(unbraced)}}


TRUSS = ring_of(CHORDS) | {"arch.truss.panels": 6}


@pytest.mark.parametrize(
    ("document", "changes", "feature", "expected"),
    [
        # The floor
        (RIBS, SLAB, "has_floor", False),
        (RIBS, SLAB | {"road.width": "0.9 m", "deck.section": GENERAL}, "has_floor", True),
        (RIBS, SLAB | {"deck.posts": GENERAL}, "overhangs_posts", True),
        (RIBS, SLAB, "overhangs_posts", False),
        (BARREL, {"road.width": "10 m", "road.offset": "0.2 m"}, "overhangs_arch", True),
        (BARREL, FILLED | {"form": None}, "may_have_floor", False),
        (BARREL, FILLED | {"fill": None}, "may_have_floor", False),
        (BARREL, FILLED | {"fill": None, "form": None}, "may_have_floor", True),
        (BARREL, {"deck.weight": "9 kN/m", "fill": None, "form": None}, "may_have_floor", False),
        (BARREL, CONCRETE | {"fill": None, "form": None}, "may_have_floor", False),
        (BARREL, CONCRETE, "has_fill_on_flange", False),
        (RIBS, {"deck.floor_beams": BOX}, "assumes_restraint", False),
        (RIBS, floor_beams("5 m"), "assumes_restraint", True),
        (RIBS, floor_beams("6 m"), "assumes_restraint", False),
        # The columns
        (RIBS, {"deck.posts": BEAM}, "omits_column_height", True),
        (RIBS, {"deck.posts": BEAM, "deck.level": "7 m"}, "omits_column_height", False),
        (RIBS, {}, "omits_column_height", False),
        (BARREL, CONCRETE | {"fill": None, "form": "bare"}, "has_columns", False),
        (RIBS, GIRDER | {"deck.posts": BEAM}, "may_omit_column_shear", True),
        (RIBS, GIRDER | CONCRETE | {"deck.posts": BEAM}, "may_omit_column_shear", False),
        (RIBS, GIRDER | CONCRETE | {"deck.posts": GENERAL}, "may_omit_column_shear", True),
        # The arch
        (RIBS, TRUSS, "is_metal_truss", True),
        (RIBS, TRUSS | TIMBER, "is_metal_truss", False),
        (RIBS, {}, "is_metal_truss", False),
        (RIBS, braced(BOX), "has_plated_struts", True),
        (RIBS, braced(BEAM), "has_plated_struts", False),
        (RIBS, braced(BOX) | CONCRETE, "has_plated_struts", False),
        (RIBS, {"arch.tie": TIE}, "shares_thrust", False),
        (RIBS, {"arch.tie": TIE | {"shares_with_ground": True}}, "shares_thrust", True),
        (RIBS, {"construction": ["centring", "cantilever"]}, "was_cantilevered", True),
        (BARREL, {"construction": ["cantilever"]}, "was_cantilevered", False),
        # Decay
        (RIBS, {"arch.losses": [IN_WORDS, {"section": 0.1}]}, "has_unmeasured_loss", True),
        (RIBS, {"arch.losses": [IN_WORDS | {"section": 0.1}]}, "has_unmeasured_loss", False),
        (RIBS, POOR | {"arch.losses": [IN_WORDS, {"section": 0.1}]}, "omits_decay", False),
        (RIBS, POOR, "describes_poor_condition", False),
        (RIBS, {"arch.losses": [{"section": 0.1}]}, "describes_poor_condition", False),
        # Spans and exposure
        (BARREL, TWO_SPANS | {"dimensions.spans": ["10 m", "8 m"]}, "omits_worse_spans", False),
        (BARREL, {"arch.span": "0.9 m", "arch.rise": "0.3 m"}, "omits_worse_spans", False),
        (BARREL, {"dimensions.skew": assumed("9 deg", "0 deg", "20 deg")}, "is_skewed", True),
        (BARREL, {}, "is_skewed", False),
        (BARREL, {"arch.width": "0.4 m"}, "is_tall", False),
        (BARREL, {"arch.width": "0.09 m"}, "has_slender_piers", False),
    ],
)
def test_a_feature_follows_from_the_description(document, changes, feature, expected):
    assert bool(getattr(LoadPath(bridge(document, changes)), feature)) == expected


@pytest.mark.parametrize(
    ("changes", "has_plates", "may_have_plates"),
    [
        ({}, False, False),
        (ring_of(BOX), True, True),
        (ring_of(GENERAL), False, True),
        (ring_of(BOX) | TIMBER, True, False),
        (ring_of(BOX) | CONCRETE, False, False),
        (TRUSS, False, False),
    ],
)
def test_the_plates_of_a_rib(changes, has_plates, may_have_plates):
    plates = LoadPath(bridge(RIBS, changes)).rib
    assert (plates.has_plates, plates.may_have_plates) == (has_plates, may_have_plates)


@pytest.mark.parametrize("supports", [[0.1, 0.5, 0.6], [0.4, 0.5, 0.9]])
@pytest.mark.parametrize(("level", "is_strut"), [("2 m", False), ("2.3 m", True)])
def test_a_hung_deck_stands_on_any_one_post_at_which_it_is_above_the_rib(supports, level, is_strut):
    """The rib is 2.16 m high at a tenth of its span."""
    made = bridge(RIBS, hung(level, panels=None, supports=supports))
    assert LoadPath(made).columns.has_plates == is_strut


def test_named_methods_change_the_reason_for_a_failure_mode_but_not_for_an_omitted_load():
    found = actions(RIBS, {"traffic": []})
    why = {gap.what: gap.why for gap in not_checked(found, [], named=True)}
    assert "asked for" in why["the rib"] and why["traffic"] == "No traffic acts."


AXLE, PRESSURE = {"name": "axle", "axles": ["100 kN"]}, {"name": "crowd", "pressure": "5 kPa"}
OWN_WEIGHT, DECK = ({"case": "dead", "kind": kind} for kind in ("self-weight", "deck"))
NO_WIDTH = {"road.width": None}
BARE = CONCRETE | {"road": None, "fill": None, "form": "bare", "loads": [OWN_WEIGHT]}


@pytest.mark.parametrize(
    ("document", "changes", "what", "is_omitted"),
    [
        (RIBS, {"traffic": [AXLE, PRESSURE]}, "road traffic", False),
        (RIBS, {"traffic": [AXLE, PRESSURE]}, "the crowd on the whole deck", False),
        (RIBS, NO_WIDTH | {"traffic": [AXLE, PRESSURE]}, "further lanes", True),
        (RIBS, {"traffic": [AXLE, AXLE | {"name": "two", "lanes": 2}]}, "further lanes", False),
        (RIBS, {"traffic": [AXLE]}, "further lanes", True),
        (RIBS, {"traffic": [AXLE]}, "eccentric traffic", False),
        (RIBS, {}, "torsion from eccentric traffic", False),
        (RIBS, ONE_RIB | {"form": "bare", "deck": None}, "torsion from eccentric traffic", False),
        (BARREL, BARE | {"traffic": [AXLE]}, "an axle on its own strip", True),
        (BARREL, {"traffic": [AXLE]}, "an axle on its own strip", False),
        (RIBS, {"loads": [OWN_WEIGHT, DECK], "deck.posts": BEAM}, "the deck's own weight", False),
    ],
)
def test_one_entry_of_several_may_leave_a_load_out_or_supply_it(
    document, changes, what, is_omitted
):
    assert (what in {gap.what for gap in omitted_loads(actions(document, changes))}) == is_omitted
