"""The classes of metal sections, and their plastic and elastic limits in closed form."""

import math

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.metal import Metal, MetalCapacity, effective_part
from hand_worked.sections import MPA, ONE, STEEL, checker, outlines, plated, without_outline

approx = pytest.approx
YIELD = 235 * MPA
MILD, WROUGHT = Metal(YIELD, YIELD, 210e9), Metal(YIELD, YIELD, 210e9, "elastic")
CAST = Metal(450 * MPA, 100 * MPA, 90e9, "brittle")
STOCKY = 0.5, 0.6, 0.04, 0.03


def slenderness(ratio, coefficient=4.0, stress=YIELD, modulus=210e9):
    return ratio * math.sqrt(stress * 12 * (1 - 0.3**2) / (coefficient * math.pi**2 * modulus))


def winter(plate, stress_ratio=1):
    return (plate - 0.055 * (3 + stress_ratio)) / plate**2


@pytest.mark.parametrize(("stress_ratio", "limit"), [(1, 0.673), (0, 0.791), (-1, 0.874)])
def test_a_plate_is_wholly_effective_up_to_the_limit_of_eurocode_3(stress_ratio, limit):
    assert effective_part(np.linspace(0, limit, 9), stress_ratio) == approx(np.ones(9))
    for plate in limit + 0.002, 2.0:
        assert effective_part(plate * ONE, stress_ratio) == approx(winter(plate, stress_ratio))


def test_a_metal_has_no_factor_and_a_poissons_ratio_of_three_tenths_unless_they_are_given():
    assert MILD.slenderness(50 * ONE, 4.0, YIELD) == approx(slenderness(50))
    assert MetalCapacity(outlines((0.1, 0.3)), MILD).interaction.axial_limits[1] == approx(
        0.03 * YIELD
    )


@pytest.mark.parametrize(
    ("sections", "metal", "is_plastic", "is_compact_beam"),
    [
        (outlines(STOCKY), MILD, True, False),
        (outlines(STOCKY), WROUGHT, False, False),
        (outlines((0.3, 0.3, 0.05, 0.03), tee=True, webs=1), MILD, False, False),
        (outlines((0.5, 0.6, 0.01, 0.03)), MILD, False, False),
        (outlines((0.5, 0.6, 0.04, 0.01)), MILD, False, False),
        # The webs of these three I-sections are 30, 70 and 100 times as deep as they are thick.
        (outlines((0.2, 0.34, 0.02, 0.005), webs=1), MILD, True, False),
        (outlines((0.2, 0.74, 0.02, 0.005), webs=1), MILD, False, True),
        (outlines((0.2, 1.04, 0.02, 0.005), webs=1), MILD, False, False),
    ],
)
def test_only_steel_with_stocky_plates_is_plastic(sections, metal, is_plastic, is_compact_beam):
    found = MetalCapacity(sections, metal)
    assert (found.is_plastic[0], found.is_compact_beam[0]) == (is_plastic, is_compact_beam)
    assert is_plastic or np.isnan(found.hinge_thrust[0])


@pytest.mark.parametrize(
    ("sizes", "shortfall"),
    [((0.2, 0.6, 0.3, 0.1), 5e-4), ((0.2, 0.6, 0.04, 0.1), 5e-4), (STOCKY, 1e-3)],
)
def test_the_plastic_polygon_lies_just_inside_the_exact_curve(sizes, shortfall):
    """A chord over a part p of a parabola falls short by p² / 4. A solid has 24 such chords."""
    width, depth, flange, web = sizes
    edges = np.linspace(0, depth / 2, 301)
    heights = (edges[1:] + edges[:-1]) / 2
    slices = 2 * YIELD * np.diff(edges) * np.where(heights < depth / 2 - flange, 2 * web, width)
    axial, whole = np.cumsum(slices), slices @ heights
    exact = whole - np.cumsum(slices * heights)
    curve = MetalCapacity(outlines(sizes), MILD).interaction
    for sign in 1, -1:
        most, least = curve.moments(sign * axial[:, None])
        short = (exact[:, None] - [most, -least]) / whole
        assert short.min() > -1e-9 and short.max() < shortfall


@pytest.mark.parametrize("metal", [WROUGHT, CAST])
def test_an_iron_t_reaches_the_limit_of_one_face_all_round_its_diagram(metal):
    flange, stem = 0.3 * 0.06, 0.08 * 0.24
    area, centroid = flange + stem, (flange * 0.12 - stem * 0.03) / (flange + stem)
    inertia = flange * (0.06**2 / 12 + (0.12 - centroid) ** 2)
    inertia += stem * (0.24**2 / 12 + (0.03 + centroid) ** 2)
    curve = MetalCapacity(outlines((0.3, 0.3, 0.06, 0.04), tee=True, webs=1), metal).interaction
    axial = area * np.linspace(-metal.compression, metal.tension, 41)[:, None]
    most, least = curve.moments(axial)
    for moment in most, least:
        heights = np.array([0.15, -0.15]) - centroid
        faces = axial / area - (moment + axial * centroid) * heights / inertia
        used = np.maximum(faces / metal.tension, -faces / metal.compression).max(axis=1)
        assert used == approx(np.ones(41))
    assert (most > least)[1:-1].all()


def test_an_i_with_a_very_slender_web_yields_first_on_its_effective_section_either_way():
    found = MetalCapacity(outlines((0.3, 1.54, 0.02, 0.005), webs=1), MILD)
    web = winter(slenderness(150, 23.9), -1) * 0.01 * 1.5**3 / 12
    elastic = (0.3 * (1.54**3 - 1.5**3) / 12 + web) / 0.77 * YIELD
    assert np.ravel(found.interaction.moments(0 * ONE)) == approx([elastic, -elastic])


@pytest.mark.parametrize(("metal", "power"), [(MILD, 1), (WROUGHT, 1), (CAST, 2)])
def test_a_web_between_unknown_flanges_buckles_in_shear_over_the_whole_depth(metal, power):
    found = MetalCapacity(without_outline(0.05, 0.02, 1.5, web=0.01), metal)
    stress = metal.tension / (1 if metal is CAST else math.sqrt(3))
    kept = (0.83 / slenderness(150, 5.34, stress, metal.modulus)) ** power
    assert found.shear(0 * ONE, 0 * ONE) == approx(kept * 0.03 * stress)


def test_stiffeners_do_not_help_a_web_in_shear():
    found = MetalCapacity(outlines((0.8, 1.42, 0.01, 0.01)), MILD, panels=(3, 4))
    assert found.web_ratio == approx(140)


def test_a_section_that_bending_has_used_up_keeps_half_its_resistance_in_shear():
    found = MetalCapacity(outlines((0.1, 0.3)), MILD)
    plastic = 0.1 * 0.3**2 / 4 * YIELD
    assert found.shear(0 * ONE, 1.5 * plastic * ONE) == approx(0.02 * YIELD / math.sqrt(3) / 2)


def test_what_buckling_leaves_of_a_slender_box_in_compression_bending_and_shear():
    capacity = checker(STEEL, plated("box", 0.42, 1.42, 0.02, 0.01)).strength.capacity
    flanges, webs = 0.42 * (1.42**3 - 1.38**3) / 12, 0.02 * 1.38**3 / 12
    expected = [
        (0.0168 + 0.0276 * winter(slenderness(138))) / (0.0168 + 0.0276),
        (flanges + webs * winter(slenderness(138, 23.9), -1)) / (flanges + webs),
        0.83 / slenderness(138, 5.34, YIELD / math.sqrt(3)),
    ]
    assert np.ravel(capacity.effective_parts) == approx(expected)


def test_no_plate_is_known_to_buckle_in_a_section_without_an_outline():
    general = {"shape": "general", "area": "0.05 m^2", "inertia": "0.02 m^4", "depth": "1.5 m"}
    capacity = checker(STEEL, general).strength.capacity
    assert np.ravel(capacity.effective_parts).tolist() == [1, 1, 1]
