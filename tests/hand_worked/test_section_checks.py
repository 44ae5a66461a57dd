"""Which checks a member gets, and what they cover, when its sections are not all alike."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.properties import Steel
from bridgekb.plugin import Capacity, Combination, LinearCapacity, Part, Resistance
from bridgekb.resistance.strength import SectionStrength
from bridgekb.runtime.job import Job
from hand_worked.bridges import RIBS, bridge, plugins
from hand_worked.sections import (
    AXIAL,
    BENDING,
    CONCRETE,
    IRON,
    MPA,
    ONE,
    SHEAR,
    STEEL,
    TIMBER,
    allowing,
    bars,
    checker,
    checks,
    forces,
    outlines,
    shear,
)

approx = pytest.approx
SOLID, BOX = (0.4, 0.8), (0.82, 0.82, 0.01, 0.02)
NOMINAL = {"compression": 100.0, "tension": 50.0, "bending": 20.0, "shear": 10.0}
BUCKLING = "buckling", "N"


def pair(sections=None, **keys):
    """A member of two sections, in a material that no built-in rule knows."""
    member = checker(TIMBER, at=(0.1, 0.2)).member
    return replace(member, sections=sections or outlines(SOLID, SOLID), **keys)


def strength(member, lacks=(), buckles=(False, False), **nominal):
    """By a rule with round resistances. Its estimate is a tenth of them."""

    class Plated(LinearCapacity):
        buckles_locally = np.array(buckles)

    class Rule(Resistance):
        name = "round"

        def capacity(self, member, factor=1):
            return Plated(member, **NOMINAL | nominal, factor=factor, plate_limit=100)

        def estimate(self, member):
            return self.capacity(member, 10)

    return SectionStrength(member, Rule(), lacks)


def both(axial=(0, 0), moment=(0, 0), shear=(0, 0)):
    axial, moment, shear = np.array([axial, moment, shear], float)
    return [Combination((Part("both", axial, moment, np.ones(2, bool), None, shear),))]


def made(found, **loads):
    return {(g.check.mode, g.check.dim.si): g.check for g in found.governing(both(**loads))}


def test_an_estimate_checks_bending_only_in_the_sections_whose_plates_buckle():
    found = strength(pair(), ["a strength"], buckles=(False, True))
    found = made(found, axial=(-500, -5), moment=(90, 0.5))
    assert (found[AXIAL].demand, found[AXIAL].capacity) == (5, 10)
    assert (found[BENDING].demand, found[BENDING].capacity) == (0.5, approx(1))
    assert (found[BENDING].covers, found[BENDING].source) == ((), "from the allowable stress")
    assert made(strength(pair()), moment=(1, 1))[BENDING].source == "the round rule"


def test_a_moment_in_a_section_that_is_not_checked_does_not_govern():
    found = strength(pair(), ["a strength"], buckles=(False, True))
    assert made(found, moment=(90, 0.5))[BENDING].utilisation == approx(0.25)


def test_a_pull_on_a_section_that_takes_none_does_not_hide_the_bending_of_another():
    found = made(strength(pair(), tension=[0, 0.5]), axial=(1, 0), moment=(0, 10))
    assert (found[AXIAL].utilisation, found[BENDING].utilisation) == (math.inf, approx(0.5))
    assert BENDING not in made(strength(pair(), tension=[0, 0.5]), axial=(0, 1), moment=(0, 10))


def test_shear_is_checked_where_its_resistance_is_known_but_is_then_not_covered():
    check = made(strength(pair(), shear=[math.nan, 10]), shear=(50, -4))[SHEAR]
    assert (check.demand, check.capacity, check.covers) == (4, 10, ())


@pytest.mark.parametrize("keys", [{"kind": "tie"}, {"lengths": np.ones(2)}])
def test_a_tie_or_a_strut_is_checked_for_a_moment_or_a_shear_in_any_one_section(keys):
    found = strength(pair(**keys))
    assert set(made(found, axial=(5, 5))) == {AXIAL}
    assert set(made(found, axial=(5, 5), moment=(0, 1), shear=(1, 0))) == {AXIAL, BENDING, SHEAR}


@pytest.mark.parametrize("size", [1e-6, 1e6])
def test_a_shear_that_is_round_off_beside_the_axial_force_is_not_checked(size):
    found = strength(pair(kind="tie"))
    assert SHEAR not in made(found, axial=(size, size), shear=(1e-11 * size, 0))
    assert SHEAR in made(found, axial=(size, size), shear=(1e-7 * size, 0))


def test_any_thrust_in_a_strut_is_checked_for_buckling_and_no_pull_is():
    found = strength(pair(lengths=np.ones(2)))
    assert made(found, axial=(9, -0.5))[BUCKLING].demand == 0.5
    assert BUCKLING not in made(found, axial=(9, 0.5))


def test_the_plates_of_one_box_are_checked_beside_a_solid_section():
    check = strength(pair(outlines(SOLID, BOX))).plate_check
    assert (check.demand, check.capacity, check.covers) == (approx(78), 100, ("rib.plates",))


def test_plates_are_not_covered_while_one_section_has_no_outline():
    unknown = 0.4, 0.8, math.nan, math.nan
    check = strength(pair(outlines(unknown, BOX))).plate_check
    assert (check.demand, check.covers) == (approx(78), ())


@pytest.mark.parametrize(
    ("areas", "levels", "known"),
    [
        # Bars with 50 mm of cover have room for 0.04 m².
        ([0.04, 0.04], [0.35, -0.35], True),
        ([0.002, 0.041], [0.35, -0.35], False),
        # A layer that has stopped short takes no room, even where it would lie outside.
        ([0.002, 0.0], [0.35, 0.5], True),
    ],
)
def test_bars_that_do_not_fit_one_section_leave_the_strength_unknown(areas, levels, known):
    steel = Steel(np.array([areas]), np.array([levels]), *np.zeros((2, 1, 2)), 8.0, True)
    assert strength(pair(outlines(SOLID, SOLID, steel=steel))).known == known


@pytest.mark.parametrize(("axial", "slope"), [(-150, 0.2), (-50, 0.2), (25, -0.4), (80, -0.4)])
def test_traffic_is_placed_along_the_nearest_side_of_the_diagram(axial, slope):
    (on_sagging, _), (on_hogging, _) = strength(pair()).senses(np.full(2, axial))[:2]
    assert [*on_sagging, *on_hogging] == approx([-slope] * 4)


def test_with_no_dead_thrust_traffic_is_placed_along_the_side_in_compression():
    assert strength(pair()).senses(np.zeros(2))[0][0] == approx([-0.2, -0.2])


@pytest.mark.parametrize("fault", [{"bending": [1, -1]}, {"compression": [1, 0]}])
def test_a_resistance_that_is_wrong_in_one_section_is_refused(fault):
    with pytest.raises(ValueError, match="positive"):
        LinearCapacity(pair(), **NOMINAL | fault)


def test_a_linear_capacity_gives_its_shear_for_every_combination():
    none = np.zeros((3, 2))
    assert LinearCapacity(pair(), **NOMINAL).shear(none, none, none).tolist() == [[10, 10]] * 3


def test_a_capacity_that_states_no_factor_has_none():
    assert Capacity(pair()).factor == 1


def test_of_two_struts_the_one_nearer_its_euler_load_governs():
    found = checker(TIMBER, kind="posts", at=(0.1, 0.2))
    found.member = replace(found.member, lengths=np.array([5.0, 20.0]))
    check = found.strut(both(axial=(-4e5, -1e5))).check
    euler = math.pi**2 * 10e9 * (0.8 * 0.4**3 / 12) / 20**2
    assert (check.demand, check.capacity) == (1e5, approx(euler / 2))


def test_a_strut_that_is_only_pulled_passes_in_buckling():
    strut = checker(STEEL, kind="posts", length=10)
    assert strut.strut(forces((1e6, 0, 0))).check.demand == 0


def test_a_suffix_ends_the_name_of_each_check_of_strength():
    found = checker(STEEL).checks([], forces((-1e6, 1e5, 1e4)), ", in wind")
    assert [check.name.endswith("rib, in wind") for check in found] == [True] * 3


def test_factored_forces_follow_the_scale_that_was_last_asked_for():
    crowd = {"case": "crowd", "kind": "uniform", "value": "10 kN/m", "role": "live"}
    job = Job(bridge(RIBS, {"traffic": [], "loads": [crowd]}), plugins())
    rib = job.members[0]
    crown, found = np.argmin(np.abs(rib.at - 0.5)), job.checker(rib)
    thrusts = [
        max(-one.axial[crown] for one in found.ultimate(rib, job.actions.loads, scale))
        for scale in (1, 3, 3, 1)
    ]
    more = 2 * 1.75 * 10e3 * 30**2 / (8 * 6)
    assert np.array(thrusts) - thrusts[0] == approx([0, more, more, 0], rel=1e-3)


def general(shear_area=None, **keys):
    sizes = {"area": "0.2 m^2", "inertia": "0.008 m^4", "depth": "0.5 m"}
    return {"shape": "general"} | sizes | ({"shear_area": shear_area} if shear_area else {}) | keys


def test_shear_stays_unknown_unless_every_general_section_has_a_shear_area():
    sections = [general("0.1 m^2", at=0), general(at=0.5)]
    assert SHEAR not in checks(checker(STEEL, changes={"arch.sections": sections}), (-1, 1, 1))
    whole = checks(checker(STEEL, general("0.1 m^2")), (-1, 1, 1))
    assert whole[SHEAR].capacity == approx(0.1 * 235 * MPA / 3**0.5 / 1.1)


def test_bars_with_no_stress_of_any_kind_are_given_no_strength():
    table = bars("intrados")["arch.reinforcement"]
    del table["yield_stress"]
    found = checker(CONCRETE, changes={"arch.reinforcement": table})
    assert found.strength.capacity.interaction.axial_limits[1] == approx(0, abs=1e-4)


def test_cast_iron_is_not_estimated_from_its_allowable_tension_alone():
    assert checker(allowing(IRON, None, 30)).strength is None


def test_wrought_iron_yields_in_shear_and_cast_iron_cracks():
    wrought = checker(STEEL | {"kind": "wrought-iron"})
    assert shear(wrought) == approx(2 / 3 * 0.32 * 235 * MPA / 3**0.5 / 1.2)
    cast = checker(IRON | {"strength": "450 MPa", "tensile_strength": "100 MPa"})
    assert cast.strength.shear_capacity.shear(0 * ONE, 0 * ONE, ONE) == approx(0.32 * 80e6 / 3)
