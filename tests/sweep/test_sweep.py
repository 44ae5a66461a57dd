"""The quick part of the sweep, which tries each relation once, and tests of the sweep itself."""

import json
import math
from functools import cache
from random import Random

import pytest

import bridgekb
from bridgekb.testing import FORMS, generate_bridge
from sweep import expectations as expect
from sweep import run
from sweep.asking import Answer, Question, ask
from sweep.relations import LORRY, RELATIONS, Pair

# Each material and each code, with a seed whose bridge has the members that some relation needs.
BRIDGES = [
    Question(generate_bridge(seed, form)).edited(changes)
    for seed, form, changes in [
        (1, "masonry", {"code": "cs454"}),
        (1, "masonry viaduct", {"traffic": [LORRY | {"impact": 0.2}]}),
        (1, "slender masonry", {}),
        (1, "plain concrete barrel", {}),
        (1, "concrete open-spandrel", {"code": "eurocode", "arch.hinges": 3}),
        (1, "steel tied", {}),
        (1, "steel truss", {"code": "aashto-mbe"}),
        (1, "cast iron", {}),
    ]
]
SIGN = {"case": "sign", "role": "permanent", "kind": "point", "value": "0.01 kN", "at": 0.3}


@cache
def usual_answer(number):
    return ask(BRIDGES[number])


@pytest.mark.parametrize("number", range(len(BRIDGES)))
def test_an_ordinary_bridge_gets_a_rating(number):
    assert expect.consistent(usual_answer(number)) is None
    assert usual_answer(number).rating is not None


@pytest.mark.parametrize("name", RELATIONS)
def test_relation(name, tmp_path):
    random = Random(name)
    numbers = random.sample(range(len(BRIDGES)), len(BRIDGES))
    number, pair = next((n, pair) for n in numbers if (pair := RELATIONS[name](BRIDGES[n], random)))
    finding = run.try_pair(name, pair, BRIDGES[number], usual_answer(number))
    assert finding is None, finding.save(tmp_path)


def test_unbraced_ribs_rate_alike_whichever_carries_a_mast(tmp_path):
    name, bridge = "mirrored_across_the_width", run.question_for("r4", 38)
    mast = {"case": "mast", "role": "permanent", "kind": "point", "value": "30 kN", "at": 0.138}
    sides = (bridge.appended("loads", mast | {"across": f"{z} m"}) for z in (1.5, -1.5))
    finding = run.try_pair(name, Pair(*sides, expect.same), bridge, None)
    assert finding is None, finding.save(tmp_path)


def test_a_slab_on_stringers_rates_as_its_mirror_image(tmp_path):
    name, bridge = "mirrored_across_the_width", run.question_for("r5", 31)
    sides = (bridge.edited({"road.offset": f"{z} m"}) for z in (0.37, -0.37))
    finding = run.try_pair(name, Pair(*sides, expect.same), bridge, None)
    assert finding is None, finding.save(tmp_path)


@pytest.mark.parametrize(
    ("number", "edit"),
    [
        # A further kind of dead load.
        (32, lambda one: one.appended("loads", SIGN)),
        # Other round-off, in a force that is really zero and in two modes with one factor.
        (91, lambda one: RELATIONS["us_units"](one, Random(0)).after),
        (249, lambda one: one.appended("traffic", {"name": "cart", "axles": ["1 kN"]})),
    ],
)
def test_a_trifle_does_not_change_the_second_order_effects(number, edit):
    bridge = run.question_for("final3", number)
    assert expect.same(ask(bridge), ask(edit(bridge))) is None


@pytest.mark.parametrize("use", ["road", "rail", "foot"])
def test_generated_bridges_are_valid_and_draw_no_warning(use):
    plugins = bridgekb.load_plugins()
    for seed, form in enumerate(FORMS * 2):
        document = generate_bridge(seed, form, use)
        assert document == generate_bridge(seed, form, use) != generate_bridge(-1, form, use)
        assert plugins.validate(bridgekb.make_bridge(document)) == []


FAILS, PASSES = Answer("fail", 0.8, {"lorry": 0.8}), Answer("pass", 1.3, {"lorry": 1.3})
INCOMPLETE = Answer("insufficient data", 1.3, missing=("the deck",))


@pytest.mark.parametrize(
    ("expectation", "before", "after", "is_wrong"),
    [
        (expect.no_better, PASSES, FAILS, False),
        (expect.no_better, FAILS, Answer("pass"), True),
        (expect.no_better, FAILS, Answer("fail", 0.82), True),
        (expect.no_better, FAILS, Answer("fail", 0.8, {"lorry": 0.9}), True),
        (expect.no_better, PASSES, Answer("pass", math.inf), True),
        (expect.no_better_unless_incomplete, FAILS, INCOMPLETE, False),
        (expect.no_better_unless_incomplete, FAILS, PASSES, True),
        (expect.same, FAILS, Answer("fail", 0.79), True),
        (expect.same, FAILS, Answer("fail"), True),
        (expect.same, PASSES, INCOMPLETE, True),
        (expect.small_change, PASSES, Answer("pass", 1.25), False),
        (expect.small_change, PASSES, Answer("fail", 0.0), True),
    ],
)
def test_expectations(expectation, before, after, is_wrong):
    assert bool(expectation(before, after)) == is_wrong


@pytest.mark.parametrize(
    "answer",
    [Answer("pass", 0.9), Answer("pass", 1.1, posted_weight=18e4), Answer("fail", errors=("x",))],
)
def test_an_answer_that_contradicts_itself_is_a_finding(answer):
    assert expect.consistent(answer)


def test_a_finding_can_be_reproduced_from_its_report(cli, tmp_path):
    bridge = BRIDGES[2]
    thinner = bridge.scaled(["arch.thickness"], 0.6).asked(methods=["load-rating"])
    finding = run.try_pair("false", Pair(bridge, thinner, expect.same), bridge, usual_answer(2))
    command = finding.save(tmp_path).splitlines()[3].split()
    (result,) = json.loads(cli(*command[1:], "--format", "json").out)["results"]
    assert result["values"]["rating_factor"]["value"] == pytest.approx(finding.asked[1][1].rating)
