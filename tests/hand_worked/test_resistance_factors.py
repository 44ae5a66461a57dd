"""A code's resistance, condition and system factors, and the forces that are worst for shear."""

from dataclasses import replace

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.concrete import Concrete
from bridgekb.mechanics.cross_sections.metal import Metal
from bridgekb.mechanics.cross_sections.properties import Steel
from bridgekb.model.code_resistance import ConditionFactors, SteelFactors, SystemFactor
from bridgekb.resistance import code_factors
from bridgekb_plugins.strength.lrfd import LrfdConcrete, LrfdSteel
from bridgekb_plugins.strength.sections import ConcreteSections
from hand_worked.sections import AASHTO, MPA, ONE, STEEL, checker, outlines

approx = pytest.approx
BEAM, REINFORCED = (0.4, 0.8), Concrete(25 * MPA, 400 * MPA)


def member(sections, changes=None, **resistance):
    """Under aashto-mbe, with any of its tables of factors replaced."""
    usual = checker(STEEL, changes=AASHTO | (changes or {})).strength.member
    table = usual.code.resistance.model_copy(update=resistance)
    code = usual.code.model_copy(update={"resistance": table})
    return replace(usual, sections=sections, at=np.zeros(len(sections.area)), code=code)


def layers(areas, levels):
    """The areas are given as (layer, section)."""
    areas = np.array(areas, float)
    return Steel(areas, np.reshape(levels, (-1, 1)) + 0 * areas, 0 * areas, 0 * areas, 8.0, True)


def lrfd(areas, levels, size=BEAM):
    sections = outlines(*[size] * len(areas[0]), steel=layers(areas, levels))
    return LrfdConcrete(member(sections), REINFORCED)


def test_each_force_in_steel_has_its_own_resistance_factor():
    phi = SteelFactors(bending=0.8, compression=0.6, tension=0.7, shear=0.5)
    found = LrfdSteel(member(outlines(BEAM), steel=phi), Metal(235 * MPA, 235 * MPA, 210e9))
    squash, plastic = 0.32 * 235 * MPA, 0.064 * 235 * MPA
    assert np.ravel(found.interaction.axial_limits) == approx([-0.6 * squash, 0.7 * squash])
    assert found.interaction.moments(0 * ONE)[0] == approx(0.8 * plastic)
    # With 84% of the factored moment, (1 + √0.16) / 2 of the resistance in shear is left.
    left = found.shear(0 * ONE, 0.84 * 0.8 * plastic * ONE, ONE)
    assert left == approx(0.5 * 0.7 * 2 / 3 * squash / 3**0.5)


@pytest.mark.parametrize(
    ("areas", "phi"), [([[2e-3, 2e-3], [0, 2e-3]], 0.75), ([[2e-3, 0], [2e-3, 0]], 0.6)]
)
def test_a_strut_is_factored_as_plain_concrete_if_any_section_has_no_bars(areas, phi):
    assert lrfd(areas, [-0.35, 0.35]).factor == approx(1 / phi)


def test_only_a_section_with_bars_takes_a_pull():
    pull = lrfd([[2e-3, 0]], [-0.35]).interaction.axial_limits[1]
    assert (pull[0], pull[1]) == (approx(0.9 * 2e-3 * 400 * MPA), 0)


def test_bars_that_have_stopped_short_do_not_set_the_strain_for_the_factor():
    """The neutral axis is 0.25 m deep, so the bars at 0.5 m strain 0.003, for a factor of 0.8."""
    found = lrfd([[2e-3, 0], [2e-3, 2e-3]], [-0.35, -0.1])
    block, bars = 21.25 * MPA * 0.4 * 0.2125, 2e-3 * 400 * MPA
    most = found.interaction.moments(np.full(2, 0.8 * (bars - block)))[0]
    assert most[1] == approx(0.8 * (block * (0.4 - 0.2125 / 2) + bars * 0.1), rel=1e-3)


@pytest.mark.parametrize("depth", [0.08, 12.0])
@pytest.mark.parametrize("side", [1, -1])
def test_only_round_off_lets_bars_in_compression_take_shear_under_aashto(depth, side):
    found = lrfd([[depth**2 / 200]], [-0.4 * side * depth], (depth / 2, depth))
    scale, force = 25 * MPA * depth**3 / 24, 1e5 * depth**2 * ONE
    at_hinge, by_round_off, reversed_ = (
        found.shear(0 * ONE, -side * part * scale * ONE, force) for part in (0, 2e-7, 5e-6)
    )
    assert at_hinge == by_round_off > reversed_ == 0


def test_the_sign_of_the_shear_does_not_change_the_resistance():
    found = lrfd([[2e-3]], [-0.35])
    assert found.shear(0 * ONE, ONE, -2e5 * ONE) == found.shear(0 * ONE, ONE, 2e5 * ONE)


def weights(capacity, side):
    """The weights on N and M that go with a shear of this sign."""
    senses = [sense for sense in capacity.shear_senses() if sense[2:] == (side,)]
    return sorted((sense[0], float(np.sum(sense[1]))) for sense in senses)


@pytest.mark.parametrize("side", [1, -1])
def test_under_aashto_traffic_is_placed_for_shear_alone_and_for_strain_in_either_face(side):
    """The bars carry M / d_v + N / 2, and d_v lies between 0.72 and 0.9 of the depth."""
    alone, *straining = weights(lrfd([[2e-3]], [-0.35]), side)
    assert alone == (0, 0)
    assert [np.sign(on_moment) for _, on_moment in straining] == [-1, 1]
    for on_axial, on_moment in straining:
        assert 0.72 <= 2 * on_axial / abs(on_moment) / 0.8 <= 0.9


@pytest.mark.parametrize("side", [1, -1])
def test_traffic_is_placed_for_each_way_in_which_thrust_helps_concrete_in_shear(side):
    """A beam gains 0.15 of its thrust, and a crack 0.6. A thrust at a face compresses no depth."""
    found = weights(ConcreteSections(member(outlines(BEAM)), REINFORCED), side)
    assert [on_axial for on_axial, on_moment in found if not on_moment] == [0.15, 0.6]
    neutral = [on_axial / on_moment for on_axial, on_moment in found if on_moment]
    assert neutral == approx([-0.4, 0.4])


def system(factor, **conditions):
    return SystemFactor(name="a system", factor=factor, members=("rib",), **conditions)


@pytest.mark.parametrize(
    ("grade", "for_shear", "for_bending"),
    [
        (None, [1, 0.9, 0.5], [0.8, 0.75, 0.5]),
        ("fair", [0.95, 0.9, 0.5], [0.76, 0.75, 0.5]),
    ],
)
def test_the_least_condition_and_system_factors_count_down_to_the_floor_on_their_product(
    grade, for_shear, for_bending
):
    found = member(
        outlines(*[BEAM] * 3, condition=np.array([1, 0.9, 0.5])),
        {"condition.grade": grade} if grade else {},
        condition=ConditionFactors(fair=0.95, least_product=0.75),
        system=(system(0.9), system(0.8)),
    )
    assert code_factors.condition_factor(found) == for_shear[0]
    assert code_factors.for_shear(found).sections.condition == approx(for_shear)
    assert code_factors.for_bending(found).sections.condition == approx(for_bending)


@pytest.mark.parametrize(
    ("changes", "conditions", "applies"),
    [
        ({"arch.spacing": None}, {"rib_spacing_up_to": "0.5 m"}, True),
        ({"arch.spacing": "72 in"}, {"rib_spacing_up_to": "6 ft"}, True),
        ({"arch.spacing": "6 ft"}, {"rib_spacing_up_to": "72 in"}, True),
        ({}, {"panels_over": "4.9 m"}, True),
        ({}, {"panels_over": "5 m"}, False),
        ({"deck.panels": None}, {"panels_over": "29 m"}, True),
        ({"deck.panels": None}, {"panels_over": "31 m"}, False),
    ],
)
def test_a_system_factor_applies_where_its_condition_may_hold(changes, conditions, applies):
    found = member(outlines(BEAM), changes, system=(system(0.8, **conditions),))
    assert bool(code_factors.system_factor(found)) == applies
