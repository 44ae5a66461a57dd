"""The keys of [methods.load-rating], on a limit state whose rating is a simple quotient."""

from dataclasses import replace

import pytest

import bridgekb
from bridgekb.plugin import Check, LimitState, Method
from bridgekb.runtime.plugins import Plugin
from hand_worked.bridges import RIBS, bridge, plugins

approx = pytest.approx
AXLE = {"name": "Axle", "axles": ["100 kN"], "share": 0.5}


class Spring(LimitState):
    """It carries 200 kN of dead load, 50 kN from temperature and the heaviest axle."""

    def __init__(self, covers, capacity):
        self.covers, self.capacity = covers, capacity

    def checks(self, loads, scale=1.0):
        factors, models = loads.ultimate, loads.rib_share.values()
        axle = max((max(one.patterns[0].axles) for one in models), default=0)
        demand = 2e5 * factors.greatest() + 5e4 * factors.on("temperature")
        demand += scale * factors.live * axle
        return [Check("Spring", demand, self.capacity, covers=self.covers)]


def rated(inputs, changes=None, covers=("rib.bending",), capacity=1e6, **options):
    """With no method but the spring and the rating."""

    class Only(Method):
        name = "spring"

        def limit_states(self, job):
            return [Spring(covers, capacity)]

        def run(self, job, sheet):
            job.check(sheet)

    kept = [one for one in plugins().loaded if one.name in ("load-rating", "codes", "vehicles")]
    loaded = replace(
        plugins(), loaded=(*kept, Plugin("spring", "test", None, (("method", Only()),)))
    )
    made = bridge(RIBS, {"traffic": [AXLE], "methods.load-rating": inputs} | (changes or {}))
    found = bridgekb.analyze(made, plugins=loaded, **{"ranges": False} | options)["load-rating"]
    assert found.status != "error", found.message
    return found


def ratings(*arguments, **options):
    values = rated(*arguments, **options).values
    return {key.removesuffix(".rating_factor"): value.value for key, value in values.items()}


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, (1000 - 1.25 * 200 - 50) / (1.75 * 50)),
        ({"live_factor": 2}, (1000 - 1.25 * 200 - 50) / (2 * 1.75 * 50)),
        ({"dead_factors": [0.8, 1.2]}, (1000 - 1.2 * 1.25 * 200 - 50) / (1.75 * 50)),
        ({"temperature": False}, (1000 - 1.25 * 200) / (1.75 * 50)),
        ({"share": 0.8, "impact": 0.25, "lanes": 2}, (1000 - 1.25 * 200 - 50) / (1.75 * 200)),
    ],
)
def test_the_rating_tables_keys(inputs, expected):
    found = ratings(inputs)
    assert [found["Axle"], found["rating_factor"]] == approx([expected] * 2)
    assert found["Axle.allowable_weight"] == approx(expected * 100e3)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, (1000 - 1.35 * 200 - 0.9 * 50) / (1.35 * 50)),
        ({"temperature": False}, (1000 - 1.35 * 200) / (1.35 * 50)),
    ],
)
def test_the_worse_of_the_eurocodes_combinations_sets_the_rating(inputs, expected):
    assert ratings(inputs, code="eurocode")["Axle"] == approx(expected)
    tight = ratings({}, capacity=3.6e5, code="eurocode")["Axle"]
    assert tight == approx((360 - 1.35 * 200 - 1.5 * 50) / (0.8 * 1.35 * 50))


def test_only_the_vehicle_that_is_asked_for_is_rated_beside_those_of_a_code():
    two = {"traffic": [AXLE, {"name": "mine", "model": "HS20"}]}
    names = {"Axle", "mine", "HS20-44", "LM2"}
    assert names & set(ratings({}, two)) == {"Axle", "mine"}
    assert names & set(ratings({"vehicle": "axle"}, two)) == {"Axle"}
    assert names & set(ratings({"vehicle": "HS20-44"}, two)) == {"HS20-44"}
    assert names & set(ratings({"vehicle": "LM2"}, two, code="eurocode")) == {"LM2"}


def test_without_a_limit_for_the_arch_only_a_failing_rating_is_given():
    assert "Axle" not in ratings({}, covers=("posts.bending",))
    assert ratings({}, covers=("posts.bending",), capacity=3.7e5)["Axle"] == approx(0.8)
    two = {"traffic": [AXLE, AXLE | {"name": "light", "share": 0.1}]}
    assert ratings({}, two, covers=("posts.bending",), capacity=3.7e5)["light"] == approx(4)


def test_a_sensitivity_analysis_finds_the_vehicle_that_governs_at_each_bound():
    """The second vehicle governs once its axle is at its upper bound."""
    doubtful = {"value": "80 kN", "assumed": "not weighed", "bounds": ["60 kN", "2000 kN"]}
    two = {"traffic": [AXLE, {"name": "other", "axles": [doubtful], "share": 0.5}]}
    for code, spare, factor in (None, 700, 1.75), ("cs454", 720, 1.8):
        found = rated({}, two, ranges=True, code=code)
        (moved,) = (one for one in found.ranges if one.fact.path.startswith("traffic.1"))
        usual = found.values["rating_factor"].value
        assert (moved.at_low, moved.at_high) == approx((usual, min(usual, spare / (factor * 1000))))


def test_without_a_limit_for_the_arch_a_rating_just_over_one_is_withheld():
    assert "Axle" not in ratings({}, covers=("posts.bending",), capacity=3.9e5)
