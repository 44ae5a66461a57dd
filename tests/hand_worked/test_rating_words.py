"""How a rating names its limit, and the assumptions about members that qualify a verdict."""

import math

import pytest

from bridgekb.assessment.rating import Rating, worst_of_each_mode
from bridgekb.plugin import Analysis, Check, LimitState, Loads, Result
from bridgekb.worksheet.records import Gap
from hand_worked.bridges import RIBS, bridge

I_BEAM = {"shape": "I", "width": "0.4 m", "depth": "0.6 m", "flange": "30 mm", "web": "20 mm"}
GENERAL = {"shape": "general", "area": "0.02 m^2", "inertia": "0.001 m^4", "depth": "0.6 m"}


class Crushing(LimitState):
    def checks(self, loads, scale=1.0):
        return [Check("Crushing of RIB for lorry", scale, 2.0, case="lorry", place="crown")]


def test_a_rating_names_its_failure_mode_and_place_without_the_vehicle():
    found = Rating(2.0, Loads({}), Crushing())
    assert (found.failure_mode, found.limit) == ("Crushing of RIB", "crushing of RIB, crown")
    unlimited = Rating(math.inf, Loads({}), Crushing())
    assert (unlimited.failure_mode, unlimited.limit) == ("", "")


def test_a_further_combination_adds_no_check_that_differs_only_by_round_off():
    first = [Check("first", 0.7, 1.0)]
    assert worst_of_each_mode(first, [Check("again", 0.7 + 1e-12, 1.0)]) == first


def check(member, used, mode="bending"):
    return Check("A check", used, 1.0, member=member, mode=mode)


def verdict(*checks, changes=None, gaps=()):
    status = "fail" if any(one.status == "fail" for one in checks) else "pass"
    results = (Result("mine", "1", "Mine", status, checks=checks),)
    return Analysis(bridge(RIBS, changes), results, not_checked=gaps).verdict


@pytest.mark.parametrize(
    ("beams", "members", "is_said"),
    [
        (I_BEAM, ["rib", "floor_beams"], True),
        (I_BEAM, ["rib"], False),
        (I_BEAM | {"unbraced_length": "2 m"}, ["floor_beams"], False),
    ],
)
def test_a_floor_beam_that_passes_on_an_assumed_restraint_is_a_condition(beams, members, is_said):
    checks = (check(member, 0.5) for member in members)
    conditions = verdict(*checks, changes={"deck.floor_beams": beams}).conditions
    assert any("held laterally" in one for one in conditions) == is_said


@pytest.mark.parametrize(
    ("posts", "mode", "is_said"),
    [
        (GENERAL, "buckling", True),
        (GENERAL, "bending", False),
        (GENERAL | {"lateral_inertia": "1e-4 m^4"}, "buckling", False),
        (I_BEAM, "buckling", False),
    ],
)
def test_a_column_that_buckles_on_its_least_possible_inertia_is_a_condition(posts, mode, is_said):
    found = verdict(check("rib", 2), check("posts", 2, mode), changes={"deck.posts": posts})
    assert ("deck.posts.lateral_inertia" in found.advice) == is_said


def test_the_scope_says_which_members_are_covered_only_in_part():
    gaps = Gap("the deck", "Not described."), Gap("scour", "Not described.")
    assert verdict(check("deck", 0.5), gaps=gaps).scope == (
        "The checks cover the deck in part. They do not cover scour."
    )
    assert verdict(check("", 0.5), gaps=gaps[1:]).scope == "The checks do not cover scour."


def test_a_method_that_was_skipped_is_still_found_by_its_name():
    skipped = Result("mexe", "1", "MEXE", "not applicable")
    assert Analysis(bridge(RIBS), (), skipped=(skipped,))["mexe"] is skipped
