"""The weight, wheels, impact, materials and losses of each member of a floor."""

import math

import numpy as np
import pytest

from bridgekb import InputError, analyze
from bridgekb.plugin import Job, material_at
from space.floors import (
    AXLE,
    FOOT,
    INCH,
    KIP,
    PLUGINS,
    SLAB,
    W18,
    W30,
    bowstring,
    greatest,
    member,
)

approx = pytest.approx
PANEL = 15 * FOOT
STRINGERS = W18 | {"count": 5, "spacing": "6 ft"}
FLOOR = {"stringers": STRINGERS, "slab": SLAB, "weight": "6 kip/ft", "parapets": "0.8 kip/ft"}
PLANKS = {"width": "0.25 m", "depth": "0.12 m", "elastic_modulus": "11 GPa"}
OPEN = {"level": "28 ft", "posts": W18 | {"pinned": True}}


def listed(kips_per_foot, kind):
    """The dead loads of one of the two ribs, for a deck of this weight."""
    weight = {"case": "dead", "kind": kind, "stands_for": "deck"}
    loads = [weight | {"value": f"{kips_per_foot / 2} kip/ft"}]
    if kind == "point":
        lengths = [7.5, *[15] * 7, 7.5]
        lumps = (f"{kips_per_foot / 2 * length} kip" for length in lengths)
        loads = [weight | {"at": n / 8, "value": lump} for n, lump in enumerate(lumps)]
    return [{"case": "dead", "kind": "self-weight"}, *loads]


def dead_range(bridge, name):
    """The least and the greatest M and V."""
    forces = member(bridge, name)[0].statics.cases["dead"][1:]
    return np.array([forces.min(axis=1), forces.max(axis=1)]).ravel()


@pytest.mark.parametrize("name", ["slab", "stringers", "floor beams"])
@pytest.mark.parametrize("kind", ["uniform", "point"])
def test_the_floor_carries_its_weight_however_that_is_listed(kind, name):
    expected = dead_range(bowstring(FLOOR), name)
    found = dead_range(bowstring(FLOOR, loads=listed(6, kind)), name)
    assert found == approx(expected, rel=1e-3, abs=1)


def test_the_slab_carries_what_is_listed_beyond_the_weight_of_the_deck():
    """A further 2.7 kip/ft is 100 psf, on a simple span of 15 ft."""
    deck = FLOOR | {"stringers": None}
    usual, heavy = (dead_range(bowstring(deck, loads=listed(w, "point")), "slab") for w in (6, 8.7))
    assert heavy[2] - usual[2] == approx(0.1 * 15**2 / 8 * KIP * FOOT, rel=1e-3)
    assert dead_range(bowstring(deck, loads=listed(5, "point")), "slab") == approx(usual)


def test_point_loads_that_are_far_apart_do_not_add_up_on_the_slab():
    def moment(*places):
        load = {"case": "posts", "kind": "point", "value": "10 kip", "across": "3 ft"}
        one = bowstring(FLOOR, loads=[load | {"at": at} for at in places])
        return member(one, "slab")[0].statics.cases["posts"][1].max()

    assert moment(0.2, 0.4, 0.6) == approx(moment(0.2))
    assert moment(0.2, 0.2) == approx(2 * moment(0.2))


@pytest.mark.parametrize(("keys", "strip"), [({}, 0.25), ({"wheel_strip": "0.9 m"}, 0.9)])
def test_a_plank_across_two_stringers_carries_the_whole_wheel(keys, strip):
    """The lorry strays 0.3 m, so its wheels stand 0.6 m and 1.2 m from the stringers."""
    deck = {"stringers": W18 | {"count": 2, "spacing": "3.6 m"}, "slab": PLANKS | keys}
    one = bowstring(deck, road={"use": "road", "width": "3 m"})
    wheel, near = 16 * KIP * 0.25 / strip, (3.0 + 1.2) / 3.6
    # The tyre is 0.3 m wide, which rounds the peak of the moment.
    assert greatest(one, "slab", "M") == approx(wheel * ((2 - near) * 1.2 - 0.3 / 8), rel=0.01)
    assert greatest(one, "slab", "V") == approx(wheel * near, rel=1e-3)


def test_planks_along_the_bridge_carry_a_wheel_on_the_width_of_its_tyre():
    moment = greatest(bowstring({"slab": PLANKS}), "slab", "M")
    assert moment == approx(16 * KIP * PANEL / 4 * 0.25 / 0.51, rel=1e-3)


def test_a_flat_tie_is_no_slab():
    flat = bowstring({"section": {"width": "32 in", "depth": "8 in"}})
    assert "slab" not in [one.kind for one in Job(flat, PLUGINS).members]
    found = analyze(flat, ranges=False, code="aashto-mbe", plugins=PLUGINS, working=False)
    assert "the slab" in [gap.what for gap in found.not_checked if gap.blocks]


def phi_2(length):
    return min(1.44 / (math.sqrt(length) - 0.2) + 0.82, 1.67)


@pytest.mark.parametrize(
    ("name", "force", "factor"),
    [
        ("stringers", "M", phi_2(PANEL + 3)),
        ("floor beams", "M", phi_2(PANEL + 3)),
        ("end floor beams", "M", phi_2(3.6)),
        ("slab", "M", phi_2(12 * FOOT)),
        ("hangers", "N", phi_2(4 * PANEL)),
        ("rib", "M", phi_2(120 * FOOT)),
    ],
)
def test_each_member_of_a_railway_bridge_has_its_own_dynamic_factor(name, force, factor):
    def effect(impact):
        arch, rail = {"span": "240 ft", "rise": "48 ft"}, {"use": "rail", "width": "4 m"}
        train = {"name": "LM71", "impact": impact}
        return greatest(bowstring(FLOOR | {"panels": 16}, arch, [train], road=rail), name, force)

    assert effect(True) == approx(factor * effect(False), rel=1e-3)


def test_hs20_has_its_full_impact_on_a_stringer_unless_a_fraction_is_stated():
    plain, own, stated = (
        greatest(bowstring(FLOOR, traffic=[{"name": "HS20", "impact": impact}]), "stringers", "M")
        for impact in (False, True, 0.1)
    )
    assert (own, stated) == approx((1.3 * plain, 1.1 * plain))


def test_an_end_beam_is_checked_if_it_has_a_loss():
    def beams(**where):
        deck = OPEN | {"floor_beams": W30 | {"losses": [{"section": 0.5} | where]}}
        one = bowstring(deck, {"hinges": 2}, [AXLE], form="open-spandrel")
        return member(one, "floor beams")[0]

    found = beams(to=0.02)
    end, inner = found.at == 0, np.isclose(found.at, 0.5)
    assert found.sections.flange[end] == approx(found.sections.flange[inner] / 2)
    # It spans 27 ft under half a panel of the deck.
    moment = found.statics.cases["dead"][1, end].max()
    assert moment == approx(3.2 * 7.5 * 27 / 8 * KIP * FOOT, rel=1e-3)
    assert found.at.max() < 1 and beams().at.min() > 0


YIELDS = {"elastic_modulus": "200 GPa", "yield_stress": "220 MPa"}


@pytest.mark.parametrize(
    ("rib", "own", "kind"),
    [
        ("wrought-iron", YIELDS, "wrought-iron"),
        ("wrought-iron", YIELDS | {"kind": "steel"}, "steel"),
        ("wrought-iron", {"kind": "steel"}, "steel"),
        ("steel", YIELDS, "steel"),
        ("steel", YIELDS | {"elastic_modulus": "185 GPa"}, "wrought-iron"),
        ("cast-iron", {"elastic_modulus": "90 GPa"}, "cast-iron"),
        ("cast-iron", {"yield_stress": "220 MPa"}, "wrought-iron"),
        ("concrete", {"yield_stress": "220 MPa"}, "wrought-iron"),
        ("concrete", {"elastic_modulus": "33 GPa"}, "concrete"),
    ],
)
def test_the_kind_of_a_member_is_never_the_more_favourable_guess(rib, own, kind):
    one = bowstring({"floor_beams": W30 | own}, {"material": {"name": rib}})
    assert material_at(one, "deck.floor_beams").kind == kind
    if "elastic_modulus" not in own:
        assert one.facts["deck.floor_beams.elastic_modulus"].kind == "assumed"
        assert one.deck.floor_beams.elastic_modulus > 180e9


def test_a_timber_member_cannot_take_the_modulus_of_a_steel_rib():
    with pytest.raises(InputError, match=r"deck\.stringers\.elastic_modulus"):
        member(bowstring({"stringers": STRINGERS | {"kind": "timber"}}), "stringers")


def test_timber_stringers_are_checked_in_shear():
    limits = {f"allowable_{key}": "12 MPa" for key in ("compression", "tension")}
    timber = PLANKS | limits | {"depth": "20 in", "allowable_shear": "1.5 MPa"}
    # With no parapets, the same inner stringer has the most of both the dead load and the axle.
    one = bowstring(
        FLOOR | {"parapets": None, "stringers": timber | {"count": 5, "spacing": "6 ft"}}
    )
    results = analyze(one, ranges=False, plugins=PLUGINS, working=False).results
    check = next(c for r in results for c in r.checks if "stringers.shear" in c.covers)
    force = dead_range(one, "stringers")[3] + greatest(one, "stringers", "V")
    assert check.capacity == 1.5e6
    assert check.demand == approx(1.5 * force / (0.25 * 20 * INCH), rel=0.02)


@pytest.mark.parametrize("code", ["aashto-mbe", "eurocode"])
def test_rust_takes_the_same_part_of_the_stirrups_as_of_the_bars(code):
    def resistance(left, losses):
        bars = SLAB["reinforcement"] | {
            "layers": [{"face": "intrados", "cover": "3 in", "area": f"{8 * left} in^2"}],
            "stirrups": {"area": f"{0.6 * left} in^2", "spacing": "7 in"},
        }
        beam = SLAB | {"width": "18 in", "depth": "42 in", "reinforcement": bars, "losses": losses}
        job = Job(bowstring({"floor_beams": beam}, code=code), PLUGINS)
        beams = next(one for one in job.members if one.kind == "floor_beams")
        forces = np.outer([0, 1e5, 1e5], np.ones(len(beams.at)))
        return job.checker(beams).strength.shear_capacity.shear(*forces)

    assert resistance(1, [{"steel": 0.4}]) == approx(resistance(0.6, []))
