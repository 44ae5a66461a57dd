"""The stress block, the steel and the shear of concrete sections, from their geometry."""

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.concrete import Concrete, ConcreteCapacity
from bridgekb.mechanics.cross_sections.properties import Steel
from hand_worked.sections import MPA, ONE, outlines, without_outline

approx = pytest.approx
MATERIAL, BLOCK, BEAM = Concrete(25 * MPA, 400 * MPA), 0.85 * 25 * MPA, (0.4, 0.8)


def layer(area, level, inertia=0.0):
    """One layer of bonded steel, with a value for each section of the row."""
    area, level, inertia = np.broadcast_arrays(*np.atleast_2d(area, level, inertia))
    return Steel(area, level, inertia, 0 * area, 8.0, True)


def beam(steel=None, material=MATERIAL, count=1, **more):
    return ConcreteCapacity(outlines(*[BEAM] * count, steel=steel, **more), material)


@pytest.mark.parametrize("side", [1, -1])
def test_the_compressed_area_of_a_t_and_of_a_box_is_the_sum_of_their_slices(side):
    row = outlines(*[(0.9, 1.3, 0.2, 0.1)] * 2, tee=np.array([True, False]))
    blocks = np.array([0.1, 0.6, 1.15, 1.3])
    area, first_moment = ConcreteCapacity(row, MATERIAL).compressed(np.array([blocks] * 2), side)
    below_face = (np.arange(130) + 0.5) / 100
    height = side * (0.65 - below_face)
    breadths = np.where([height > 0.45, np.abs(height) > 0.45], 0.9, 0.2)
    slices = 0.01 * (below_face[:, None] < blocks)
    assert area == approx(breadths @ slices)
    assert first_moment == approx(breadths * (0.65 - below_face) @ slices)


def test_a_section_without_an_outline_is_compressed_in_proportion_at_its_kern():
    found = ConcreteCapacity(without_outline(0.3, 0.045, 1.5), MATERIAL)
    area, first_moment = found.compressed(np.array([[0.3, 1.2]]))
    kern = 0.045 / (0.3 * 0.75)
    assert area[0] == approx([0.06, 0.24])
    # Past half the depth, the part that is not compressed lies at the other kern.
    assert first_moment[0] == approx([0.06 * kern, 0.06 * kern])


@pytest.mark.parametrize(
    "sections", [outlines((0.4, 0.8, 0.1, 0.05)), without_outline(0.2, 0.006, 0.5)]
)
def test_steel_displaces_concrete_as_a_strip_across_the_width(sections):
    """Over a width of 0.4 m, 0.02 m² of steel at a depth of 0.1 m lies from 0.075 to 0.125 m."""
    blocks = np.array([[0.05, 0.075, 0.085, 0.1, 0.125, 0.2]])
    parts = ConcreteCapacity(sections, MATERIAL).displaced(0.02 * ONE, 0.1 * ONE, blocks)
    assert parts[0] == approx([0, 0, 0.2, 0.5, 1, 1])


@pytest.mark.parametrize("level", [0.25, -0.25])
@pytest.mark.parametrize(("gyration", "in_flanges"), [(0.12, 0.46), (0.2, 1)])
def test_a_rolled_section_of_unknown_depth_stays_within_the_concrete(level, gyration, in_flanges):
    """It has room for 0.3 m. With a part p in the flanges, r² = 0.3² (p / 4 + (1 − p) / 12)."""
    areas, levels = np.squeeze(beam(layer(6e-3, level, 6e-3 * gyration**2)).fibres)
    assert (levels.min(), levels.max()) == approx((level - 0.15, level + 0.15))
    assert (areas.sum(), areas.min() >= 0) == (approx(6e-3), True)
    assert areas[np.abs(levels - level) > 0.149].sum() == approx(6e-3 * in_flanges)


def test_a_rolled_section_that_stops_short_keeps_its_depth_where_it_is():
    areas, levels = beam(layer([6e-3, 0], 0.0, [6e-3 * 0.6**2 / 12, 0]), count=2).fibres
    assert (areas * np.abs(levels)).sum(0) == approx([6e-3 * 0.15, 0])


def test_bars_that_stop_short_take_their_pull_where_they_are():
    pull = beam(layer([2e-3, 0], -0.35), count=2).interaction.axial_limits[1]
    assert pull == approx([2e-3 * 400 * MPA, 0], abs=1e-3)


def test_plain_concrete_takes_no_pull_and_no_moment_without_thrust():
    curve = beam().interaction
    assert [*curve.axial_limits[1], *np.ravel(curve.moments(0 * ONE))] == [0, 0, 0]


def test_a_section_with_even_bars_is_fully_yielded_at_its_squash_load():
    """Bars of 590 MPa yield only when the strain is within 2% of 0.003 across the section."""
    found = beam(layer(2e-3, 0.0), Concrete(25 * MPA, 590 * MPA))
    squash = (0.32 - 2e-3) * BLOCK + 2e-3 * 590 * MPA
    assert found.interaction.axial_limits[0] == approx(-squash)


@pytest.mark.parametrize("level", [0.05, -0.05])
def test_bars_near_mid_depth_are_still_elastic_when_a_hinge_forms(level):
    in_bars = 2e-3 * 200e9 * 0.003 * (0.45 / 0.28 - 1)
    assert beam(layer(2e-3, level)).hinge_thrust == approx(in_bars - BLOCK * 0.4 * 0.85 * 0.28)


@pytest.mark.parametrize("depth", [0.08, 12.0])
@pytest.mark.parametrize("side", [1, -1])
def test_only_round_off_lets_bars_in_compression_take_shear_whatever_the_size(depth, side):
    sections = outlines((depth / 2, depth), steel=layer(depth**2 / 200, -0.4 * side * depth))
    found, scale = ConcreteCapacity(sections, MATERIAL), 25 * MPA * depth**3 / 24
    in_tension, by_round_off, reversed_ = (
        found.shear_strengths(0 * ONE, side * part * scale * ONE) for part in (0.1, -2e-7, -5e-6)
    )
    assert by_round_off[side] == in_tension[side] > 0
    assert reversed_[side] == 0 == in_tension[-side]


def test_concrete_past_its_crushing_stress_has_nothing_left_against_splitting():
    assert beam().uncracked_shear(-1.01 * BLOCK * 0.32 * ONE, 0 * ONE)[0] == 0


def test_corroded_stirrups_carry_shear_in_proportion_to_what_is_left():
    material, depth = Concrete(25 * MPA, 400 * MPA, stirrups=2e5), np.full(2, 0.75)
    assert beam(None, material, 2).stirrups.tolist() == [2e5, 2e5]
    worn = beam(None, material, 2, stirrups_left=np.array([1, 0.25]))
    assert worn.with_stirrups(depth)[0] == approx(0.9 * 0.75 * 2.5 * np.array([2e5, 5e4]))


def test_heavy_stirrups_crush_the_struts_at_45_degrees():
    force, cot = beam(None, Concrete(50 * MPA, stirrups=1e8)).with_stirrups(0.75 * ONE)
    assert [*force, *cot] == approx([0.9 * 0.75 * 0.4 * 0.6 * (1 - 50 / 250) * 50 * MPA / 2, 1])


def test_without_stirrups_the_truss_carries_nothing():
    assert np.ravel(beam().with_stirrups(0.75 * ONE)).tolist() == [0, 1]
