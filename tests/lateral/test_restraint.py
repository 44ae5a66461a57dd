"""What may be counted on to hold a beam or a rib laterally."""

import math

import pytest

from bridgekb import analyze, make_bridge
from bridgekb.plugin import Job
from bridgekb_plugins.lateral.beams import unbraced_lengths
from bridgekb_plugins.lateral.structure import is_strip
from hand_worked.bridges import BARREL, bridge
from space.floors import FOOT, PLUGINS, SLAB, W18, W30, bowstring, run

PANEL, SPACING = 15 * FOOT, 27 * FOOT
ALLOWABLE = {"allowable_compression": "12 MPa", "allowable_tension": "12 MPa"}
TIMBER = {"elastic_modulus": "12 GPa"} | ALLOWABLE
PLANKS = TIMBER | {"width": "250 mm", "depth": "120 mm"}
STRINGERS = W18 | {"count": 5, "spacing": "6 ft"}
CONCRETE = {"elastic_modulus": "30 GPa", "strength": "30 MPa"}
THIN = {"width": "100 mm", "depth": "3 m", "pinned": True}


@pytest.mark.parametrize(
    ("deck", "kind", "expected"),
    [
        ({"stringers": STRINGERS, "slab": SLAB}, "stringers", (0, PANEL)),
        ({"stringers": STRINGERS, "slab": PLANKS}, "stringers", (PANEL, PANEL)),
        ({"stringers": STRINGERS, "slab": PLANKS}, "floor_beams", (6 * FOOT, SPACING)),
        ({"slab": PLANKS}, "floor_beams", (SPACING, SPACING)),
        # Each cantilever is 15 ft long.
        ({"slab": SLAB, "width": "57 ft"}, "floor_beams", (0, 30 * FOOT)),
        ({"slab": SLAB, "section": W30}, "deck", (PANEL, PANEL)),
        ({}, "deck", None),
        ({"floor_beams": CONCRETE | THIN}, "floor_beams", (SPACING, SPACING)),
        ({"floor_beams": CONCRETE | {"width": "0.4 m", "depth": "1 m"}}, "floor_beams", None),
    ],
)
def test_the_unbraced_lengths(deck, kind, expected):
    job = Job(bowstring(deck), PLUGINS)
    found = unbraced_lengths(job, next(member for member in job.members if member.kind == kind))
    assert found == (expected and pytest.approx(expected))


def test_a_thin_timber_beam_buckles_below_its_elastic_critical_moment():
    """For a narrow rectangle, M_cr = π √(E I_y G J) / L, with J = h b³ / 3 and G = E / 16."""
    beams = TIMBER | THIN | {"unbraced_length": "27 ft"}
    checks = run(bowstring({"floor_beams": beams}), "lateral").checks
    check = next(c for c in checks if (c.member, c.mode) == ("floor_beams", "sideways-buckling"))
    critical = math.pi / SPACING * 12e9 * 3 * 0.1**3 / math.sqrt(12 * 3 * 16)
    # The allowable part of it is 0.6, and so slender a beam loses little to its bow.
    assert 0.75 * 0.6 * critical < check.capacity < 0.6 * critical


@pytest.mark.parametrize("code", [None, "aashto-mbe"])
def test_an_assumed_restraint_is_stated_beside_the_verdict(code):
    def conditions(**more):
        made = bowstring({"floor_beams": W30 | {"depth": "48 in", "pinned": True} | more})
        found = analyze(made, ["strength"], ranges=False, working=False, plugins=PLUGINS, code=code)
        return " ".join(found.verdict.conditions)

    assert "assumed to be held laterally" in conditions()
    assert not conditions(unbraced_length="0 m")


def test_a_narrow_ring_is_no_strip_if_its_road_is_as_narrow():
    narrow = {"arch.width": "1.5 m", "road.use": "foot"}
    assert not is_strip(bridge(BARREL, narrow | {"road.width": "1.2 m"}))
    assert not is_strip(bridge(BARREL, narrow))
    assert is_strip(bridge(BARREL, narrow | {"road.width": "6 m"}))


def bars(area, **more):
    layers = [{"face": face, "cover": "60 mm", "area": area} for face in ("intrados", "extrados")]
    steel = {"action": "bonded", "elastic_modulus": "200 GPa", "yield_stress": "230 MPa"}
    return {"reinforcement": steel | {"layers": layers} | more}


def on_stub_columns(**posts):
    ties = {"area": "280 mm^2", "spacing": "200 mm"}
    ribs = {"span": "36 m", "rise": "9 m", "ribs": 2, "spacing": "5.5 m"}
    ribs |= {"width": "0.8 m", "thickness": "1.1 m", "material": {"name": "concrete"} | CONCRETE}
    deck = {"weight": "90 kN/m", "level": "10.2 m", "panels": 10}
    deck["section"] = {"width": "4 m", "depth": "0.45 m"} | bars("12000 mm^2")
    deck["posts"] = (
        {"width": "0.75 m", "depth": "0.45 m"} | bars("1500 mm^2", stirrups=ties) | posts
    )
    return make_bridge(
        {
            "name": "Stub columns",
            "form": "open-spandrel",
            "road": {"use": "road", "width": "7.3 m"},
            "arch": ribs | bars("8000 mm^2", stirrups=ties),
            "deck": deck,
        }
    )


def test_ribs_must_not_buckle_once_their_columns_have_hinged():
    def used(**posts):
        checks = run(on_stub_columns(**posts), "lateral", working=False).checks
        return max(c.utilisation for c in checks if c.mode == "sideways-buckling")

    assert used() == pytest.approx(used(pinned=True))
    assert used() > 1
