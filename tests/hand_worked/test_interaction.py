"""Reading an interaction diagram whose corners are simple numbers."""

import math

import numpy as np
import pytest

from bridgekb.mechanics.cross_sections.interaction import Interaction, ratio

approx = pytest.approx
# The two branches differ in every corner, as those of a section with uneven bars may.
AXIAL = np.array([[[-100.0, -40, 0, 50]], [[-120, -60, 0, 40]]])
MOMENT = np.array([[[0.0, 30, 20, 0]], [[0, -12, -8, 0]]])
UNEVEN = Interaction(AXIAL, MOMENT)


def usage(axial, moment, curve=UNEVEN):
    found = curve.usage(np.array([axial], float), np.array([moment], float))
    return np.ravel([found.axial, found.axial_capacity, found.moment, found.moment_capacity])


def test_a_demand_with_no_capacity_is_infinite_and_one_with_an_unknown_capacity_is_nan():
    demand, capacity = np.array([[0.2, 1, 1, 0, 0, 1], [0.5, 0, -1, 0, math.nan, math.nan]])
    expected = [0.4, math.inf, math.inf, 0, math.nan, math.nan]
    assert ratio(demand, capacity) == approx(expected, nan_ok=True)


def test_the_axial_limits_are_those_of_the_shorter_branch():
    assert np.ravel(UNEVEN.axial_limits).tolist() == [-100, 40]


def test_the_outline_runs_up_the_sagging_branch_and_back_along_the_hogging():
    axial, moment = UNEVEN.outline(0)
    assert axial.tolist() == [-100, -40, 0, 50, 40, 0, -60, -120]
    assert moment.tolist() == [0, 30, 20, 0, 0, -8, -12, 0]


@pytest.mark.parametrize(
    ("axial", "most", "least"),
    [(-130, 0, -4), (-70, 15, -10), (-30, 27.5, -10), (20, 12, -4), (45, 4, 0)],
)
def test_each_section_of_a_row_is_read_from_its_own_polygon(axial, most, least):
    sizes = np.array([1, 1000, 0.001])
    row = Interaction(AXIAL.repeat(3, axis=1), MOMENT.repeat(3, axis=1)).scaled(sizes)
    assert np.array(row.moments(axial * sizes)) == approx(np.outer([most, least], sizes))


@pytest.mark.parametrize(("squash", "pull"), [(-1000, 1), (-1, 1000)])
def test_a_branch_that_is_much_the_longer_does_not_run_into_the_next_section(squash, pull):
    axial = np.array([[[-1.0, 0, 1]] * 2, [[squash, 0, pull]] * 2])
    moment = np.array([[[0.0, 2, 0], [0, 4, 0]], [[0, -6, 0], [0, -8, 0]]])
    found = Interaction(axial, moment).moments(np.zeros(2))
    assert np.array(found) == approx(np.array([[2, 4], [-6, -8]]))


def test_a_moment_is_measured_against_the_branch_of_its_own_sign():
    assert usage(-30, 5) == approx([30, 100, 5, 27.5])
    assert usage(20, -3) == approx([20, 40, 3, 4])


@pytest.mark.parametrize("sign", [1, -1])
def test_where_a_section_needs_a_moment_it_is_measured_from_the_middle_of_its_range(sign):
    """At N = 25, the moment must lie between 5 and 25, in the sense of `sign`."""
    moment = sign * np.array([[[0.0, 20, 30]], [[0, -20, 30]]])[::sign]
    curve = Interaction(np.array([[[-100.0, 0, 50]]] * 2), moment)
    assert usage(25, 0, curve)[2:] == approx([15, 10])
    assert usage(25, sign * 20, curve)[2:] == approx([5, 10])


def test_a_section_that_takes_no_sagging_is_still_measured_from_zero():
    curve = Interaction(AXIAL, np.minimum(MOMENT, 0))
    assert usage(0, -2, curve)[2:] == approx([2, 8])
    assert usage(0, -1e-12, curve)[2] == 0


@pytest.mark.parametrize("size", [1e-6, 1.0, 1e6])
def test_round_off_is_no_force_whatever_the_size_of_the_section(size):
    curve = UNEVEN.scaled(size)
    assert usage(1e-9 * size, 1e-10 * size, curve)[[0, 2]].tolist() == [0, 0]
    assert usage(1e-5 * size, 1e-6 * size, curve)[[0, 2]] / size == approx([1e-5, 1e-6])


@pytest.mark.parametrize("limit", [-100, 40])
def test_the_moment_is_left_out_only_once_the_axial_force_has_plainly_failed(limit):
    """Just past the limit, a search for the rating must still see the moment."""
    assert usage(1.0005 * limit, 9)[2] == 9
    assert usage(1.01 * limit, 9)[2] == 0
