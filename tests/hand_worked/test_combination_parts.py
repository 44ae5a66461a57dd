"""Adding loads to a combination and taking them out, on forces that are simple numbers."""

import numpy as np
import pytest

from bridgekb.mechanics.traffic import moving_load
from bridgekb.plugin import (
    Combination,
    Factors,
    LoadEffects,
    Loads,
    Part,
    Pattern,
    Statics,
    TrafficModel,
)
from hand_worked.bridges import RIBS, actions

approx = pytest.approx
X, AXLE = np.linspace(0, 10, 3), TrafficModel("axle", (Pattern("axle", (10.0,)),))
# N, M and V at two sections, for a unit load at each of X.
LINES = np.array([[[0.0, -3, 2]] * 2, [[4, 1, -2]] * 2, [[-5, 6, 1]] * 2])
SIZES = {"dead": 1000, "crowd": 200, "shrinkage": 30, "spread": 4}
ROLES = {"dead": "dead", "crowd": "live", "shrinkage": "movement", "spread": "movement"}


def part(name):
    """Its N, M and V are one, two and three times its size."""
    axial, moment, shear = SIZES[name] * np.array([[1.0], [2], [3]])
    return Part(name, axial, moment, np.ones(1, bool), None, shear, ROLES[name])


def totals(combination):
    return combination.name(0), combination.forces[:, 0].tolist()


def expected(*names):
    return " + ".join(names), [n * sum(map(SIZES.get, names)) for n in (1, 2, 3)]


def test_one_more_load_adds_its_forces():
    assert totals(Combination((part("dead"),)).plus(part("crowd"))) == expected("dead", "crowd")


def test_the_loads_that_are_not_permanent_are_summed_by_role():
    passing = Combination(tuple(map(part, SIZES))).passing
    by_role = {role: forces[:, 0].tolist() for role, forces in passing.items()}
    assert by_role == {"live": [200, 400, 600], "movement": [34, 68, 102]}


@pytest.mark.parametrize("is_summed", [False, True])
@pytest.mark.parametrize("roles", [(), ("movement",), ("live", "movement"), ("dead",)])
def test_loads_are_taken_out_by_role_whether_or_not_they_were_summed(roles, is_summed):
    whole = Combination(tuple(map(part, SIZES)))
    if is_summed:
        whole = Combination.of(lambda: tuple(map(part, SIZES)), whole.forces, whole.passing)
    kept, left = [name for name in SIZES if ROLES[name] not in roles], whole.without(*roles)
    assert totals(left) == expected(*kept)
    assert set(left.passing) == {"live", "movement"} - set(roles)


def test_a_part_is_renamed_even_if_it_is_not_scaled():
    assert part("crowd").times(1, "people").name == "people"
    assert part("crowd").times(3).counted[:, 0].tolist() == [600, 1200, 1800]


def cases(**moments):
    forces = {name: (np.zeros(2), np.array(its, float)) for name, its in moments.items()}
    return LoadEffects(forces, ROLES, None, {})


def test_a_load_acts_only_at_the_sections_where_it_is_adverse():
    worst = cases(dead=(5, 5), crowd=(3, -3)).worst(0, 1)
    assert (worst.moment.tolist(), worst.name(0), worst.name(1)) == ([8, 5], "dead + crowd", "dead")


def test_a_load_with_no_effect_is_not_named_whatever_the_sign_of_the_dead_load():
    worst = cases(dead=(5, -5), crowd=(0, 0)).worst(0, 1)
    assert [worst.name(0), worst.name(1)] == ["dead", "dead"]


def with_axle(shear):
    return LoadEffects({}, {}, LINES[:2], {"axle": moving_load(AXLE, X)}, shear_influence=shear)


def test_an_axle_is_placed_for_shear_at_one_section_and_for_moment_at_another():
    placed = with_axle(LINES[2]).traffic("axle", 0, np.array([1.0, 0]), np.array([0, 1.0]))
    assert np.array([placed.axial, placed.moment, placed.shear]) == approx(10 * LINES[:, 0, :2])


def test_without_its_influence_line_the_shear_of_an_axle_is_zero_and_does_not_place_it():
    placed = with_axle(None).traffic("axle", 0, 1, 5)
    assert placed.counted[:, 0] == approx([0, 40, 0])


def statics(lines=LINES):
    half = np.full((3, 2), 50.0)
    found = actions(RIBS, {"temperature": None})
    return Statics(found, {"dead": 2 * half}, lambda loads: len(loads) * half, lambda: lines, X)


def test_a_dead_load_with_one_factor_is_factored_in_one_way():
    (way,) = statics().permanent(Factors({"structure": (2, 2)}))
    assert way["2 × dead"] == approx(np.full((3, 2), 200))


def test_placed_traffic_is_shared_only_between_equal_influence_lines():
    loads = Loads({"axle": AXLE})
    first, same, other = (statics(factor * LINES).effects(loads) for factor in (1, 1, 2))
    assert first.digest == same.digest != other.digest
    assert [one.traffic("axle", 0, 1).moment[0] for one in (first, same, other)] == [40, 40, 80]
