"""The resistance of one section, and the checks on it, against the formulas written out by hand."""

import math

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.concrete import thrust_on_shear_crack
from bridgekb.plugin import Combination, LinearCapacity, MemberSections, Part
from bridgekb.resistance.members import material_at
from hand_worked.bridges import RIBS, bridge
from hand_worked.sections import (
    AASHTO,
    AXIAL,
    BEAM,
    BENDING,
    BY_ECCENTRICITY,
    CONCRETE,
    INCH,
    IRON,
    KSI,
    MPA,
    ONE,
    SHEAR,
    STEEL,
    TIMBER,
    allowing,
    axial_limits,
    bars,
    checker,
    checks,
    forces,
    moments,
    plated,
    shear,
)
from hand_worked.statics import reinforced_section

approx = pytest.approx


# Steel and iron


def test_the_worst_combination_governs_each_check_of_a_steel_bar():
    squash, plastic = 0.32 * 235 * MPA / 1.1, 0.4 * 0.8**2 / 4 * 235 * MPA / 1.1
    found = checker(STEEL)
    made = checks(found, (-0.5 * squash, -0.6 * plastic, 1e5), (0.6 * squash, 0, -2e6))
    assert made[BENDING].utilisation == approx(0.6 / (1 - 0.5**2), rel=1e-3)
    assert made[AXIAL].utilisation == approx(0.6)
    assert (made[BENDING].case, made[AXIAL].case, made[SHEAR].demand) == ("case 0", "case 1", 2e6)
    assert (made[SHEAR].covers, made[BENDING].place) == (("rib.shear",), "left quarter point")
    used = found.strength.utilisation(-0.5 * squash * ONE, 0.6 * plastic * ONE)
    assert used == approx(0.8, rel=1e-3)
    crushed = checks(found, (-1.1 * squash, plastic, 0))
    assert BENDING not in crushed and crushed[AXIAL].utilisation == approx(1.1)
    assert found.strength.capacity.hinge_thrust == approx(-squash / 2)
    assert found.strength.capacity.nominal().axial_limits[1] == approx(1.1 * squash)
    assert found.strength.plate_check is None
    assert found.by_strength and not found.by_stress and not found.missing


def test_a_force_that_is_nan_is_an_error():
    with pytest.raises(ArithmeticError):
        checks(checker(STEEL), (1.0, 1.0, 1.0), (math.nan, 0, 0))


def test_a_strut_is_checked_only_for_the_forces_that_it_has():
    strut = checker(STEEL, kind="posts", length=30)
    assert set(checks(strut, (1e6, 0, 0))) == {AXIAL}
    assert set(checks(strut, (1e6, 1e3, 1e3))) == {AXIAL, BENDING, SHEAR}
    assert set(checks(checker(STEEL), (-1e6, 0, 0))) == {AXIAL, BENDING, SHEAR}
    buckling = checks(strut, (3e6, 0, 0), (-2e6, 0, 0))["buckling", "N"]
    # It buckles about its weaker axis.
    slenderness = 30 / (0.4 / 12**0.5) / (math.pi * math.sqrt(210e3 / 235))
    assert (buckling.demand, buckling.covers) == (2e6, ("posts.buckling",))
    assert buckling.capacity == approx(perry(slenderness) * 0.32 * 235 * MPA / 1.1)
    assert strut.strut(forces((-2e6, 0, 0), (1e6, 0, 0))) is None
    stub = checks(checker(STEEL, kind="posts", length=1), (-2e6, 0, 0))
    assert stub["buckling", "N"].capacity == approx(stub[AXIAL].capacity)


def perry(slenderness):
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


@pytest.mark.parametrize("allowable", [None, 10])
def test_a_strut_of_unknown_strength_has_a_factor_of_two_on_eulers_load(allowable):
    worn = {"arch.losses": [{"condition": 0.8}]}
    strut = checker(allowing(TIMBER, allowable), changes=worn, kind="posts", length=10)
    euler = math.pi**2 * 10e9 * (0.8 * 0.4**3 / 12) / 10**2 / 2
    squash = 0.32 * 10 * MPA
    expected = perry(math.sqrt(squash / euler)) * squash if allowable else euler
    check = strut.strut(forces((5e6, 0, 0), (-1e6, 0, 0))).check
    assert (check.demand, check.capacity) == (1e6, approx(0.8 * expected))


def slenderness(ratio, coefficient=4.0, stress=235 * MPA, modulus=210e9):
    return math.sqrt(stress / (coefficient * math.pi**2 * modulus / (12 * 0.91) / ratio**2))


def winter(plate):
    return (plate - 0.22) / plate**2


@pytest.mark.parametrize(("ratio", "plastic", "hinges"), [(32, 1, 1), (34, 1, 0), (39, 0, 0)])
def test_a_box_is_plastic_and_ductile_while_its_plates_are_stocky(ratio, plastic, hinges):
    side = 0.02 * (ratio + 2)
    found = checker(STEEL, plated("box", side, side, 0.02, 0.02))
    inner = side - 0.04
    # Just past the limit, it is still plastic at the yield stress that would make it compact.
    part = 1 if plastic else (0.673 / slenderness(ratio)) ** 2
    assert moments(found)[0] == approx(part * (side**3 - inner**3) / 4 * 235 * MPA / 1.1, rel=1e-6)
    assert np.isfinite(found.strength.capacity.hinge_thrust[0]) == hinges
    assert found.strength.capacity.buckles_locally[0] == (not plastic)


@pytest.mark.parametrize("ratios", [(20, 36), (36, 20), (20, 45), (45, 20)])
def test_the_more_slender_plate_of_a_box_decides_its_class(ratios):
    width, depth = (0.02 * (ratio + 2) for ratio in ratios)
    capacity = checker(STEEL, plated("box", width, depth, 0.02, 0.02)).strength.capacity
    assert np.isnan(capacity.hinge_thrust[0])
    assert capacity.buckles_locally[0] == (slenderness(max(ratios)) > 0.673)


def test_the_webs_of_a_plastic_box_carry_its_thrust_until_they_are_full():
    found, design = checker(STEEL, plated("box", 0.5, 0.5, 0.03, 0.02)), 235 * MPA / 1.1
    flanges = 0.5 * 0.03 * 0.47 * design
    assert moments(found, -2 * 0.02 * 0.44 * design)[0] == approx(flanges, rel=1e-6)


def test_slender_plates_have_effective_widths():
    found = checker(STEEL, plated("box", 0.82, 1.42, 0.01, 0.01))
    flange, web = winter(slenderness(80)), winter(slenderness(140))
    bent = (slenderness(140, 23.9) - 0.11) / slenderness(140, 23.9) ** 2
    gross, design = 0.82 * 1.42 - 0.8 * 1.4, 235 * MPA / 1.1
    area = gross - 2 * 0.01 * ((1 - flange) * 0.8 + (1 - web) * 1.4)
    inertia = (0.02 + flange * 0.8) * (1.42**3 - 1.4**3) / 12 + bent * 0.02 * 1.4**3 / 12
    assert axial_limits(found) == approx([-area * design, gross * design])
    elastic = inertia / 0.71 * design
    assert moments(found, -area * design / 4) == approx([0.75 * elastic, -0.75 * elastic])
    assert moments(found, gross * design / 2)[0] == approx(0.5 * elastic)
    buckled = 0.83 / slenderness(140, 5.34, 235 * MPA / 3**0.5)
    assert shear(found) == approx(buckled * 0.028 * design / 3**0.5)
    check = found.strength.plate_check
    assert (check.demand, check.capacity, check.covers) == (approx(140), 150, ("rib.plates",))


@pytest.mark.parametrize(("flange", "web"), [(0.01, 0.04), (0.04, 0.01)])
def test_either_plate_may_be_the_one_that_buckles(flange, web):
    found = checker(STEEL, plated("box", 0.82, 0.82, flange, web))
    clear = 0.82 - 2 * 0.04
    area = 0.82**2 - clear * 0.8 - 2 * 0.01 * clear * (1 - winter(slenderness(clear / 0.01)))
    assert axial_limits(found)[0] == approx(-area * 235 * MPA / 1.1)
    assert found.strength.capacity.buckles_locally[0]
    assert ("flanges" if flange < web else "webs") in found.strength.plate_check.name


def test_very_stocky_plates_beside_a_slender_one_keep_their_whole_width():
    found = checker(STEEL, plated("box", 0.22, 1.0, 0.05, 0.01))
    area = 0.22 * 0.1 + 0.018 * winter(slenderness(90))
    assert axial_limits(found)[0] == approx(-area * 235 * MPA / 1.1)


def test_stiffeners_divide_the_plates():
    stiffened = {"arch.stiffeners": {"flange": 3, "web": 1}}
    found = checker(STEEL, plated("box", 0.82, 1.42, 0.01, 0.01), stiffened)
    web, design = winter(slenderness(70)), 235 * MPA / 1.1
    inertia = 0.82 * (1.42**3 - 1.4**3) / 12 + web * 0.02 * 1.4**3 / 12
    assert moments(found)[0] == approx(inertia / 0.71 * design)
    assert found.strength.capacity_on_edge(found.member.sections).panels == (2, 4)


@pytest.mark.parametrize(("web", "plastic"), [(0.0095, True), (0.009, False)])
def test_an_i_beam_with_a_web_that_is_compact_in_bending_reaches_its_plastic_moment(web, plastic):
    found = checker(STEEL, plated("I", 0.3, 0.8, 0.02, web))
    modulus = (0.3 * 0.8**2 - (0.3 - web) * 0.76**2) / 4
    modulus *= 1 if plastic else (2.18 * 0.673 / slenderness(0.76 / web)) ** 2
    full = modulus * 235 * MPA / 1.1
    assert moments(found) == approx([full, -full])
    assert [moments(found, limit / 2)[0] for limit in axial_limits(found)] == approx([full / 2] * 2)


@pytest.mark.parametrize("web", [0.06, 0.02])
def test_a_t_yields_first_at_the_tip_of_its_stem(web):
    found = checker(STEEL, plated("T", 0.4, 0.4, 0.04, web))
    flange, stem = 0.4 * 0.04, 0.36 * web
    height = (flange * 0.38 + stem * 0.18) / (flange + stem)
    inertia = flange * (0.04**2 / 12 + (0.38 - height) ** 2)
    inertia += stem * (0.36**2 / 12 + (0.18 - height) ** 2)
    outstand = slenderness(0.36 / web, 0.43)
    kept = winter(outstand) if outstand > 0.673 else 1
    design = kept * 235 * MPA / 1.1
    assert moments(found) == approx([inertia / height * design, -inertia / height * design], 1e-3)
    assert axial_limits(found)[0] == approx(-(flange + stem) * design, 1e-3)


def test_shear_above_half_its_resistance_takes_the_webs_from_bending():
    found = checker(
        STEEL, plated("box", 0.5, 0.5, 0.03, 0.02), {"arch.losses": [{"condition": 0.9}]}
    )
    alone, webs = 0.9 * 0.04 * 0.44 * 235 * MPA / 1.1 / 3**0.5, 0.04 * 0.5 / (0.25 - 0.46 * 0.44)
    assert shear(found) == approx(alone)
    assert shear(found, 0, 0.9 * moments(found)[0]) == approx(alone * (1 + (0.1 / webs) ** 0.5) / 2)


@pytest.mark.parametrize(
    ("material", "compression", "tension", "known"),
    [
        (STEEL | {"strength": "200 MPa"}, 200 / 1.1, 200 / 1.1, True),
        (STEEL | {"kind": "wrought-iron"}, 235 / 1.2, 235 / 1.2, True),
        (IRON | {"strength": "450 MPa", "tensile_strength": "100 MPa"}, 180, 40, True),
        (allowing(STEEL, 120, 90), 150 / 1.1, 150 / 1.1, False),
        (allowing(IRON, 150, 30), 500 / 2.5, 100 / 2.5, False),
        (allowing(CONCRETE, 9), 0.85 * 20 / 1.5, 0, False),
        (
            allowing(CONCRETE) | {"allowable_by_eccentricity": BY_ECCENTRICITY},
            0.85 * 20 / 1.5,
            0,
            False,
        ),
    ],
)
def test_design_stresses_and_those_that_allowable_stresses_imply(
    material, compression, tension, known
):
    found = checker(material)
    assert axial_limits(found) == approx([-0.32 * compression * MPA, 0.32 * tension * MPA])
    assert (found.by_strength, bool(found.missing)) == (known, not known)
    made = checks(found, (-1e6, 1e4, 1e3))
    assert (BENDING in made, SHEAR in made, ("bending", "Pa") in made) == (known, True, not known)


@pytest.mark.parametrize(
    "material", [allowing(STEEL), allowing(IRON, 150), allowing(CONCRETE), TIMBER]
)
def test_no_strength_is_made_up(material):
    assert checker(material).strength is None


def test_slender_plates_are_checked_even_against_an_allowable_stress():
    found = checker(allowing(STEEL, 141, 141), plated("box", 0.82, 1.42, 0.01, 0.01))
    check = checks(found, (-1e6, 1e4, 0))[BENDING]
    assert (check.demand, check.covers) == (1e4, ())


def test_iron_stops_at_its_first_fibre():
    wrought = checker(STEEL | {"kind": "wrought-iron"})
    assert moments(wrought)[0] == approx(0.4 * 0.8**2 / 6 * 235 * MPA / 1.2)
    iron = IRON | {"strength": "450 MPa", "tensile_strength": "100 MPa"}
    cast = checker(iron, plated("box", 0.4, 1.06, 0.03, 0.01))
    buckled = (0.83 / slenderness(100, 5.34, 100 * MPA, 90e9)) ** 2
    assert shear(cast) == approx(buckled * 0.02 * 100 * MPA / 2.5)
    # Both faces reach their limits under a mean stress of 70 MPa.
    solid = checker(iron)
    for mean, bending in (-35, 75), (-70, 110), (-125, 55), (20, 20):
        expected = 0.4 * 0.8**2 / 6 * bending * MPA
        assert moments(solid, 0.32 * mean * MPA) == approx([expected, -expected])


def test_a_stated_partial_factor_replaces_the_codes():
    found = checker(STEEL, changes={"methods.strength.steel_factor": 1.25})
    assert axial_limits(found)[1] == approx(0.32 * 235 * MPA / 1.25)


def test_moments_about_the_axis_are_moved_to_mid_depth():
    found = checker(STEEL, BEAM | {"offset": "0.1 m"})
    assert checks(found, (-1e6, 3e5, 0))[BENDING].demand == approx(3e5 - 1e6 * 0.1)


# Concrete


@pytest.mark.parametrize(("strength", "beta"), [(25, 0.85), (42, 0.75), (70, 0.65)])
@pytest.mark.parametrize("part", [0.05, 0.3, 0.6, 0.8])
def test_a_reinforced_section_by_strain_compatibility(strength, beta, part):
    material = CONCRETE | {"strength": f"{strength} MPa"}
    found = checker(material, changes=bars("intrados", "extrados"))
    block = 0.85 * strength * MPA / 1.5
    thrusts, limits, _ = reinforced_section(0.4, 0.8, 0.05, 2e-3, block, 400 * MPA / 1.15, beta)
    thrust = part * 0.32 * block
    expected = np.interp(thrust, thrusts, limits)
    assert moments(found, -thrust) == approx([expected, -expected], rel=2e-3)
    squash = (0.32 - 4e-3) * block + 4e-3 * 400 * MPA / 1.15
    assert axial_limits(found) == approx([-squash, 4e-3 * 400 * MPA / 1.15])
    hinge = np.interp(0.35, np.linspace(0, 1 / beta, len(thrusts)), thrusts)
    assert found.strength.capacity.hinge_thrust == approx(-hinge, rel=2e-3)


def test_nominal_strength_has_no_factor():
    found = checker(CONCRETE, changes=bars("intrados") | {"arch.losses": [{"condition": 0.8}]})
    squash = (0.32 - 2e-3) * 0.85 * 25 * MPA + 2e-3 * 400 * MPA
    assert found.strength.capacity.nominal().axial_limits[0] == approx(-squash)
    assert axial_limits(found)[1] == approx(0.8 * 2e-3 * 400 * MPA / 1.15)


@pytest.mark.parametrize(
    ("shape", "area", "sagging", "hogging"),
    [
        # The first moment about mid-depth of that area, taken from the face in compression.
        ("box", 0.1 + 0.2 * 0.2, 0.1 * 0.45 + 0.04 * 0.3, 0.1 * 0.45 + 0.04 * 0.3),
        ("box", 0.1 + 0.16 + 0.05, 0.045 - 0.05 * 0.425, 0.045 - 0.05 * 0.425),
        ("T", 0.1 + 0.1 * 0.05, 0.045 + 0.005 * 0.375, 0.09 * 0.05 - 0.015 * 0.4075),
        ("T", 0.04, 0.04 * 0.48, 0.04 * 0.3),
    ],
)
def test_the_stress_block_in_a_flanged_section(shape, area, sagging, hogging):
    found, block = checker(CONCRETE, plated(shape, 1.0, 1.0, 0.1, 0.1)), 0.85 * 25 * MPA / 1.5
    expected = [sagging * block, -hogging * block]
    assert moments(found, -area * block) == approx(expected, rel=5e-3, abs=5e3)
    assert found.strength.plate_check.capacity == 35


def test_a_general_concrete_section_acts_at_its_kern():
    general = {"shape": "general", "area": "0.3 m^2", "inertia": "0.045 m^4", "depth": "1.5 m"}
    found, block = checker(CONCRETE, general), 0.85 * 25 * MPA / 1.5
    for part, lever in (0.25, 0.25), (0.75, 0.25):
        assert moments(found, -0.3 * block * part)[0] == approx(block * 0.06 * lever, rel=1e-3)


@pytest.mark.parametrize(("flanges", "web"), [(0.0, 6e-3), (4e-3, 2e-3), (6e-3, 0.0)])
def test_a_rolled_section_in_concrete_has_its_flanges_and_web(flanges, web):
    """The concrete is too weak to count, so the encased beam of 0.6 m gives its plastic moment."""
    inertia = flanges * 0.3**2 + web * 0.6**2 / 12
    layer = {"face": "centre", "area": "6000 mm^2", "inertia": f"{inertia} m^4", "depth": "0.6 m"}
    steel = bars(yield_stress="50 MPa")["arch.reinforcement"] | {"layers": [layer]}
    found = checker(CONCRETE | {"strength": "0.0001 MPa"}, changes={"arch.reinforcement": steel})
    design = 50 * MPA / 1.15
    plastic = (flanges * 0.3 + web * 0.15) * design
    assert moments(found) == approx([plastic, -plastic], rel=2e-3)
    assert axial_limits(found) == approx([-6e-3 * design, 6e-3 * design], rel=1e-3)
    areas, levels = found.strength.capacity.mechanics.fibres
    assert ((areas * levels).sum(), levels.max()) == approx((0, 0.3))


def test_a_rolled_section_of_unknown_depth_is_taken_as_a_web():
    layer = {"face": "centre", "area": "6000 mm^2", "inertia": f"{6e-3 * 0.6**2 / 12} m^4"}
    steel = bars(yield_stress="50 MPa")["arch.reinforcement"] | {"layers": [layer]}
    found = checker(CONCRETE | {"strength": "0.0001 MPa"}, changes={"arch.reinforcement": steel})
    assert moments(found)[0] == approx(6e-3 * 0.15 * 50 * MPA / 1.15, rel=2e-3)


def test_bars_on_one_side_need_a_moment_to_take_a_pull():
    """Near its limit, the pull must act between the bars and the edge of the stress block."""
    found, bars_force = checker(CONCRETE, changes=bars("intrados")), 2e-3 * 400 * MPA / 1.15
    most, least = moments(found, pull := 0.9 * bars_force)
    block = 0.1 * bars_force / (0.85 * 25 * MPA / 1.5 * 0.4)
    assert most == approx(0.35 * bars_force + 0.1 * bars_force * (0.4 - block / 2), rel=1e-3)
    assert least == approx(0.35 * bars_force - 0.1 * bars_force * (0.4 - block / 2), rel=1e-3)
    used = [
        found.strength.utilisation(pull * ONE, m * ONE)[0]
        for m in (least, most, 0, 0.35 * bars_force)
    ]
    assert used == approx([1, 1, (most + least) / (most - least), 0.9])
    assert found.strength.utilisation(1.2 * bars_force * ONE, 9e9 * ONE) == approx(1.2)


@pytest.mark.parametrize("code", [{}, AASHTO])
def test_each_section_of_a_row_keeps_its_own_resistance(code):
    """The bars stop short of the second section, and the third has lost strength."""
    changes = bars("intrados") | {"arch.losses": [{"from": 0.35, "condition": 0.7}]} | code
    layer = changes["arch.reinforcement"]["layers"][0]
    changes["arch.reinforcement"]["layers"] = [layer | {"to": 0.15}, layer | {"from": 0.3}]
    places, thrust = (0.1, 0.2, 0.4), np.array([-3e5, -6e5, -9e5])
    row = checker(CONCRETE, changes=changes, at=places).strength
    for n, at in enumerate(places):
        alone = checker(CONCRETE, changes=changes, at=[at])
        assert np.array(row.capacity.interaction.moments(thrust))[:, n] == approx(
            moments(alone, thrust[n])
        )
        assert row.shear_capacity.shear(thrust, -thrust / 9, thrust / 9)[n] == approx(
            shear(alone, thrust[n], -thrust[n] / 9, thrust[n] / 9)
        )
        assert row.capacity_at([n]).interaction.axial_limits[0] == approx(axial_limits(alone)[0])
    assert row.capacity.interaction.axial_limits[1][1] == approx(0, abs=1e-3)
    # The second is crushed, so no bending check can hide that.
    crushing = Part("all", np.array([-1, -9e6, -1]), np.ones(3), np.ones(3, bool))
    worst = row.governing([Combination((crushing,))])
    assert [(one.section, one.check.dim.si) for one in worst][:1] == [(1, "N")]


def test_the_neutral_axis_at_crushing():
    found = checker(CONCRETE, changes={"arch.losses": [{"condition": 0.8}]})
    thrust = 0.8 * 0.85 * 25 * MPA / 1.5 * 0.4 * (0.85 * 0.3)
    assert found.strength.capacity.mechanics.neutral_axis(-thrust * ONE, 1) == approx(0.3)


def without_stirrups(ratio, depth, thrust=0.0):
    """Eurocode 2's 6.2.2, in MPa."""
    k = min(1 + math.sqrt(0.2 / depth), 2)
    least = 0.035 * k**1.5 * 5
    return max(0.12 * k * (100 * min(ratio, 0.02) * 25) ** (1 / 3), least) + 0.15 * thrust


@pytest.mark.parametrize(
    ("area", "depth", "thrust"),
    [(2000, 0.8, 0), (9000, 0.8, 0), (100, 0.8, 0), (600, 0.2, 0), (2000, 0.8, 2), (2000, 0.8, 5)],
)
def test_shear_in_a_cracked_beam_without_stirrups(area, depth, thrust):
    found = checker(CONCRETE, BEAM | {"depth": f"{depth} m"}, bars("intrados", area=area))
    web = 0.4 * (depth - 0.05)
    stress = without_stirrups(area * 1e-6 / web, depth - 0.05, min(thrust, 0.2 * 25 / 1.5))
    assert shear(found, -thrust * MPA * 0.4 * depth, 1e7) == approx(stress * MPA * web)


def test_tension_takes_shear_resistance_away():
    found = checker(CONCRETE, changes=bars("extrados") | {"arch.losses": [{"condition": 0.8}]})
    expected = 0.8 * without_stirrups(2e-3 / 0.3, 0.75, -1) * MPA * 0.3
    assert [shear(found, 0.32 * MPA, m) for m in (-1e5, 0, 1e3)] == approx([expected, expected, 0])
    # Aggregate interlock remains across wide cracks.
    interlock = 0.065 * 1.3 / (1 + 0.9 * 0.75) * 5 / 1.5
    assert shear(found, 5 * MPA, -1e5) == approx(0.8 * interlock * MPA * 0.3)
    thin = checker(CONCRETE, BEAM | {"depth": "0.3 m"}, bars("extrados"))
    assert shear(thin, 5 * MPA, -1e5) == approx(0.065 * 5 / 1.5 * MPA * 0.1)


@pytest.mark.parametrize("area", [200, 800, 3000])
def test_stirrups_and_struts_at_the_best_angle(area):
    found = checker(CONCRETE, changes=bars("intrados", stirrups=area))
    ties, struts = area / 0.2 * 400 / 1.15, 0.4 * 0.6 * (1 - 25 / 250) * 25 * MPA / 1.5
    cot = np.linspace(1, 2.5, 3001)
    expected = 0.9 * 0.75 * np.minimum(ties * cot, struts / (cot + 1 / cot)).max()
    assert shear(found, 0, 1e5) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("strength", "mean", "offset"), [(25, 3, 0), (25, 3, 0.2), (25, 11, 0), (70, 6, 0)]
)
def test_plain_concrete_splits_on_its_compressed_depth(strength, mean, offset):
    """Eurocode 2's 12.6.3. `offset` is the eccentricity of the thrust."""
    found = checker(CONCRETE | {"strength": f"{strength} MPa"})
    tensile, crushing = 0.17 * min(strength, 50) ** (2 / 3) / 1.5, 0.85 * strength / 1.5
    depth = min(3 * (0.4 - offset), 0.8)
    excess = max(mean - crushing + 2 * math.sqrt(tensile * (tensile + crushing)), 0)
    stress = math.sqrt(tensile**2 + mean * tensile - (excess / 2) ** 2)
    thrust, cracked = mean * MPA * 0.32, 0.035 * 1.559**1.5 * strength**0.5
    cracked += 0.15 * min(mean, 0.2 * strength / 1.5)
    expected = max(stress * depth / 1.5, cracked * 0.64) * MPA * 0.4
    assert shear(found, -thrust, -thrust * offset) == approx(expected, rel=1e-3)


def test_plain_concrete_that_is_cracked_through_takes_shear_on_four_fifths_of_its_depth():
    expected = without_stirrups(0, 0.64, 2) * MPA * 0.4 * 0.64
    assert shear(checker(CONCRETE), -0.64e6, 0.64e6 * 0.39) == approx(expected)


def test_the_heavier_bars_set_the_thrust_under_which_a_section_can_hinge():
    """With the bars in tension, the block of 0.85 × 0.35 × 0.8 m loses their yield force."""
    block = 0.85 * 25 * MPA / 1.5 * 0.4 * 0.238
    for face in "intrados", "extrados":
        found = checker(CONCRETE, changes=bars(face) | {"arch.losses": [{"condition": 0.8}]})
        assert found.strength.capacity.hinge_thrust == approx(-0.8 * (block - 8e5 / 1.15))


def test_the_outline_of_an_interaction_diagram_goes_once_round():
    member = checker(TIMBER).member
    curve = LinearCapacity(member, compression=100, tension=50, bending=20, shear=1).interaction
    axial, moment = curve.outline(0)
    assert (list(axial), list(moment)) == ([-100, 0, 50, 50, 0, -100], [0, 20, 0, 0, -20, 0])
    usage = curve.usage(np.array([[-50.0], [0.5], [0]]), np.array([[-5.0], [0], [0.5]]))
    assert usage.utilisation[:, 0] == approx([0.5, 0.01, 0.025])
    assert usage.axial_capacity[:, 0] == approx([100, 50, 100])


def test_friction_limits_the_shear_in_plain_concrete_that_may_crack():
    for code in {}, AASHTO:
        found = checker(CONCRETE, changes=code)
        assert shear(found, -1e4) == approx(0.6e4 * (0.9 if code else 1))
        assert shear(found, 1e4) == 0
    # An allowable tension keeps it from cracking.
    assert shear(checker(allowing(CONCRETE, 9, 1)), -1e4) > 5e4


@pytest.mark.parametrize("code", [{}, AASHTO])
def test_traffic_is_placed_for_shear_either_way_and_for_the_least_thrust(code):
    senses = checker(CONCRETE, changes=code).senses(-1e6 * ONE)
    assert any(len(s) == 2 and s[0] > 0 and s[1] == 0 for s in senses)
    for side in 1, -1:
        for_shear = [s for s in senses if len(s) == 3 and s[2] == side]
        # Less thrust is adverse, and so is a moment of either sign.
        assert min(s[0] for s in for_shear) >= 0
        # A moment counts as the force that it gives over the depth.
        assert max(abs(float(np.sum(s[1]))) for s in for_shear) == approx(
            (0.35 if code else 0.7) / 0.8
        )
        assert sorted(np.sign(float(np.sum(s[1]))) for s in for_shear if s[1]) == [-1, 1]


def test_traffic_is_placed_along_the_slope_of_the_interaction_curve():
    """For plain concrete M_R = N (d − N / (f b)) / 2, whose slope is d / 2 − N / (f b)."""
    strength, thrust = checker(CONCRETE, BEAM | {"offset": "0.1 m"}).strength, 1e6
    slope = 0.4 - thrust / (0.85 * 25 * MPA / 1.5 * 0.4)
    (on_sagging, up), (on_hogging, down) = strength.senses(-thrust * ONE)[:2]
    assert (up, down) == (1, -1)
    assert [on_sagging[0], on_hogging[0]] == approx([slope + 0.1, slope - 0.1], abs=0.01)
    assert checker(STEEL).strength.senses(-ONE)[2:] == [(0, 0, 1), (0, 0, -1)]
    assert checker(STEEL, kind="tie").strength.senses(ONE) == []


@pytest.mark.parametrize(("area", "known"), [(39_000, True), (41_000, False)])
def test_bars_must_fit_within_twice_their_cover(area, known):
    assert checker(CONCRETE, changes=bars("intrados", area=area)).by_strength == known


def test_what_reinforced_concrete_lacks_is_named():
    found = checker(CONCRETE, changes=bars("intrados", allowable_stress="120 MPa"))
    assert list(found.missing) == ["arch.reinforcement.yield_stress"]
    assert axial_limits(found)[1] == approx(2e-3 * 120 * MPA / 0.6 / 1.15)
    unknown = checker(CONCRETE, changes={"arch.bars_unknown": True})
    assert (list(unknown.missing), unknown.strength) == (["arch.reinforcement"], None)


@pytest.mark.parametrize("thrust", [0.5, 3.0, 20.0])
def test_the_thrust_on_a_shear_crack_follows_the_drift_at_axial_failure(thrust):
    slope = math.tan(math.radians(65))
    drift = 0.04 * (1 + slope**2) / (slope + thrust)
    assert thrust_on_shear_crack(7 * ONE, drift * ONE) == approx(7 * thrust)
    assert thrust_on_shear_crack(7 * ONE, 0.2 * ONE) == 0


def test_at_a_hinge_the_bars_of_either_face_take_shear():
    for face in "intrados", "extrados":
        found = checker(CONCRETE, changes=bars(face))
        assert shear(found) == approx(without_stirrups(2e-3 / 0.3, 0.75) * MPA * 0.3)


def test_near_its_squash_load_a_section_with_bars_on_one_side_needs_a_moment():
    found, block = checker(CONCRETE, changes=bars("intrados")), 0.85 * 25 * MPA / 1.5
    in_bars = 2e-3 * (400 * MPA / 1.15 - block)
    assert moments(found, axial_limits(found)[0]) == approx([-0.35 * in_bars] * 2, rel=1e-3)


# The factors of aashto-mbe


@pytest.mark.parametrize("part", [0.0, 0.25, 0.35, 0.6])
def test_aashto_reinforced_concrete(part):
    found = checker(CONCRETE, changes=AASHTO | bars("intrados", "extrados"))
    thrusts, limits, strain = reinforced_section(0.4, 0.8, 0.05, 2e-3, 21.25 * MPA, 400 * MPA)
    phi, thrust = np.interp(strain, [0.002, 0.005], [0.75, 0.9]), part * 0.32 * 21.25 * MPA
    expected = np.interp(thrust, phi * thrusts, phi * limits)
    assert moments(found, -thrust) == approx([expected, -expected], rel=3e-3)
    assert found.strength.capacity.factor == approx(1 / 0.75)
    hinge = np.interp(0.35, np.linspace(0, 1 / 0.85, len(thrusts)), thrusts)
    assert found.strength.capacity.hinge_thrust == approx(-0.75 * hinge, rel=2e-3)


def test_aashto_takes_the_strain_in_the_bars_on_the_tension_side():
    sagging, hogging = (
        checker(CONCRETE, changes=AASHTO | bars(f)) for f in ("intrados", "extrados")
    )
    whitney = 0.9 * 8e5 * (0.75 - 8e5 / (21.25 * MPA * 0.4) / 2)
    assert [moments(sagging)[0], moments(hogging)[1]] == approx([whitney, -whitney], rel=1e-3)


def test_aashto_plain_concrete():
    found = checker(CONCRETE, changes=AASHTO | {"condition.grade": "fair"})
    squash = 0.95 * 0.6 * 21.25 * MPA * 0.32
    assert axial_limits(found) == approx([-0.8 * squash, 0])
    for part in 0.2, 0.79:
        expected = squash * 0.4 * part * (1 - part)
        assert moments(found, -part * squash) == approx([expected, -expected], rel=3e-3)


@pytest.mark.parametrize(
    ("depth", "stirrups", "moment", "force"),
    [
        (0.8, None, 3e5, 1e5),
        (0.8, None, -3e5, -1e5),
        (0.8, None, 0, 1e5),
        (0.8, None, 1e7, 1e5),
        (0.2, None, 1e4, 1e4),
        (2.5, None, 3e5, 1e5),
        (0.8, 80, 3e5, 1e5),
        (0.8, 86, 3e5, 1e5),
        (0.8, 5000, 3e5, 1e5),
    ],
)
def test_aashto_shear(depth, stirrups, moment, force):
    changes = AASHTO | bars("extrados" if moment <= 0 else "intrados", stirrups=stirrups)
    found = checker(CONCRETE, BEAM | {"depth": f"{depth} m"}, changes | {"condition.grade": "poor"})
    d, unit = max(0.9 * (depth - 0.05), 0.72 * depth), 0.0316 * math.sqrt(25 * MPA * KSI)
    pull = max(abs(moment) / d, abs(force)) - 2e4 / 2 + abs(force)
    strain, ties = min(pull / (200e9 * 2e-3), 0.006), (stirrups or 0) * 400 / 0.2
    size = 1 if ties >= unit * 0.4 else 51 / (39 + min(max(d / INCH, 12), 80))
    nominal = 4.8 / (1 + 750 * strain) * size * unit * 0.4 * d
    nominal += ties * d / math.tan(math.radians(29 + 3500 * strain))
    expected = 0.85 * 0.9 * min(nominal, 0.25 * 25 * MPA * 0.4 * d)
    assert shear(found, -2e4, moment, force) == approx(expected, rel=1e-5)


def test_under_aashto_only_the_bars_in_tension_take_shear():
    for face, sign in ("intrados", 1), ("extrados", -1):
        found = checker(CONCRETE, changes=AASHTO | bars(face))
        assert shear(found, 0, 0, 1e4) == approx(shear(found, 0, sign * 1e3, 1e4))
        assert shear(found, 0, -sign * 1e3, 1e4) == 0 < shear(found, 0, 0, 1e4)


@pytest.mark.parametrize("stirrups", [300, 5000])
def test_stated_partial_factors_also_divide_aashtos_shear_resistance(stirrups):
    def resistance(factor):
        factors = {"concrete_factor": factor, "bar_factor": factor}
        changes = AASHTO | bars("intrados", stirrups=stirrups) | {"methods.strength": factors}
        return shear(checker(CONCRETE, changes=changes), 0, 3e5, 1e5)

    assert resistance(1.5) == approx(resistance(1) / 1.5)


def test_aashto_steel():
    found, squash = checker(STEEL, changes=AASHTO), 0.32 * 235 * MPA
    assert axial_limits(found) == approx([-0.9 * squash, 0.95 * squash])
    assert moments(found, -0.45 * squash)[0] == approx(0.75 * squash * 0.2, rel=1e-3)
    assert found.strength.capacity.hinge_thrust == approx(-0.45 * squash)
    assert found.strength.capacity.factor == approx(1 / 0.9)
    assert shear(found, -0.9 * 0.75 * squash) == approx(0.75 * 2 / 3 * squash / 3**0.5)


@pytest.mark.parametrize(
    ("material", "changes", "kind", "factor"),
    [
        (STEEL, {"arch.ribs": 2}, "rib", 0.85),
        (STEEL, {"arch.ribs": 2}, "posts", 1),
        (CONCRETE, {"arch.ribs": 2}, "rib", 1),
        (STEEL, {"arch.ribs": 3, "arch.spacing": "6 ft"}, "rib", 0.85),
        (STEEL, {"arch.ribs": 3, "arch.spacing": "6.1 ft"}, "rib", 1),
        (STEEL, {"arch.ribs": 3, "arch.spacing": None}, "rib", 0.85),
        (STEEL, {"arch.ribs": 4, "arch.spacing": "4 ft"}, "rib", 0.95),
        (STEEL, {"arch.ribs": 3, "arch.spacing": "4 ft"}, "rib", 0.85),
        (STEEL, {"arch.ribs": 4, "arch.spacing": None}, "rib", 0.95),
        (STEEL, {"deck.panels": 8}, "floor_beams", 0.85),
        (STEEL, {"deck.panels": 9}, "floor_beams", 1),
        (STEEL, {"arch.span": "108 ft", "deck.panels": 9}, "floor_beams", 1),
        (STEEL, {"arch.ribs": 2, "deck.panels": 40}, "rib", 0.85),
        (STEEL, {"deck.panels": None, "deck.supports": [0.1, 0.5]}, "floor_beams", 0.85),
    ],
)
def test_aashto_system_factors(material, changes, kind, factor):
    found = checker(material, changes=AASHTO | changes, kind=kind)
    usual = checker(material, changes=AASHTO)
    assert axial_limits(found)[0] == approx(factor * axial_limits(usual)[0])
    assert shear(found, -1) == approx(shear(usual, -1))


# Allowable stresses, other members' materials, and rules from plugins


def test_a_stated_allowable_stress_decides_beside_strength_but_an_assumed_one_gives_way():
    assumed = {"value": "100 MPa", "assumed": "typical"}
    found = checker(STEEL | {"allowable_compression": "120 MPa", "allowable_tension": assumed})
    assert found.by_strength and found.by_stress
    every = [one.check for one in found.stresses(found.envelope(forces((-3.2e6, 2e6, 0))))]
    bending = 2e6 / (0.4 * 0.8**2 / 6)
    assert [(c.demand, c.capacity, c.advisory) for c in every] == [
        (approx(bending + 10 * MPA), 120 * MPA, False),
        (approx(bending - 10 * MPA), 100 * MPA, True),
    ]
    deciding = found.checks(lambda: forces((-3.2e6, 2e6, 0)), [], ", in wind")
    assert [(c.name, c.place) for c in deciding] == [(f"{every[0].name}, in wind", every[0].place)]
    assert not checker(STEEL | {"allowable_tension": assumed}).by_stress


@pytest.mark.parametrize(
    ("rib", "own", "kind"),
    [
        (STEEL, {}, "steel"),
        (CONCRETE, {"elastic_modulus": "61 GPa"}, "wrought-iron"),
        (CONCRETE, {"elastic_modulus": "50 GPa", "yield_stress": "200 MPa"}, "wrought-iron"),
        (STEEL, {"elastic_modulus": "90 GPa", "strength": "400 MPa"}, "cast-iron"),
        (STEEL, {"elastic_modulus": "59 GPa", "strength": "60 MPa"}, "concrete"),
        (STEEL, {"elastic_modulus": "30 GPa"}, "other"),
        (TIMBER, {"elastic_modulus": "9 GPa", "strength": "20 MPa"}, "timber"),
    ],
)
def test_the_material_of_another_member(rib, own, kind):
    made = bridge(RIBS, {"arch.material": rib, "deck.section": BEAM | own})
    assert material_at(made, "deck.section").kind == kind
    member = MemberSections(made, "deck", "deck", "deck.section", None, ONE)
    table = "deck.section" if own else "arch.material"
    assert member.path_of("yield_stress") == f"{table}.yield_stress"
    assert member.as_rib.arch.material.kind == kind


def test_a_deck_that_ties_the_arch_is_also_its_tie():
    tie = {"area": "0.02 m^2", "elastic_modulus": "200 GPa"}
    for changes, covers in ({"form": "tied"}, 2), ({"form": "tied", "arch.tie": tie}, 1), ({}, 1):
        member = MemberSections(bridge(RIBS, changes), "deck", "deck", "deck.section", None, ONE)
        assert member.covers("shear") == ("deck.shear", "tie.shear")[:covers]
    for rib in "wrought-iron", "steel":
        made = bridge(RIBS, {"arch.material": STEEL | {"kind": rib}, "arch.tie": tie})
        assert material_at(made, "arch.tie").kind == rib


@pytest.mark.parametrize(
    ("kind", "hinges", "covers"),
    [("masonry", 0, ()), ("masonry", 3, ("rib.bending",)), ("timber", 0, ("rib.bending",))],
)
def test_elastic_stresses_decide_nothing_in_a_masonry_ring_that_is_free_to_crack(
    kind, hinges, covers
):
    found = checker(TIMBER | {"kind": kind}, changes={"arch.hinges": hinges})
    every = [one.check for one in found.stresses(found.envelope(forces((-1e5, 1e5, 0))))]
    assert {(check.covers, check.advisory) for check in every} == {(covers, not covers)}


def test_a_member_names_its_own_places():
    found = checker(allowing(TIMBER, 10, 10), kind="tie")
    assert {check.place for check in found.checks(forces((1e5, 0, 0)), [])} == {""}


def test_a_stress_check_says_where_its_section_has_cracked():
    changes = bars("intrados", allowable_stress="120 MPa")
    found = checker(allowing(CONCRETE, 9), changes=changes)
    for moment, place in (0, "left quarter point"), (3e5, "left quarter point, cracked"):
        assert {check.place for check in found.checks(forces((-1e5, moment, 0)), [])} == {place}


def test_a_linear_capacity():
    member = checker(TIMBER, changes={"arch.losses": [{"condition": 0.8}]}).member
    nominal = {"compression": 100, "tension": [50], "bending": 20, "shear": 10}
    found = LinearCapacity(member, **nominal, factor=2)
    assert np.ravel(found.interaction.axial_limits) == approx([-40, 20])
    assert np.ravel(found.interaction.moments(-10 * ONE)) == approx([6, -6])
    assert found.shear(ONE, ONE, ONE) == approx([4])
    assert LinearCapacity(member, **nominal | {"shear": math.nan, "tension": 0}).factor == 1
    assert (found.strut_stiffness, found.panels, found.buckles_locally[0]) == (1, (1, 1), False)
    faults = {"compression": 0}, {"bending": -1}, {"tension": math.nan}, {"shear": [1, 2]}
    pair = checker(TIMBER, at=(0.1, 0.2)).member
    with pytest.raises(ValueError, match="bending"):
        LinearCapacity(pair, compression=1, tension=1, bending=[1, math.nan], shear=1)
    for fault in (*faults, {"factor": 0.9}):
        with pytest.raises(ValueError, match=next(iter(fault))):
            LinearCapacity(member, **nominal | fault)
