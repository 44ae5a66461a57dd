"""Weight, temperature and traffic that a bridge has, but that its loading leaves out."""

import math
from collections.abc import Iterator

from bridgekb.assessment.listed_weights import LIGHTEST, as_uniform, why_implausible
from bridgekb.loads.actions import Actions
from bridgekb.loads.lanes import spreads_on_strip, stands_off_centre
from bridgekb.loads.live_loads import LiveLoad
from bridgekb.model.assumptions.default_loads import is_calculation, is_in_use, lists_own_figures
from bridgekb.model.bridge import Bridge
from bridgekb.model.cases import unsettled_cases, weights_given
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.weights import member_weights, surfacing_weight
from bridgekb.model.tables.loads import Use, Weight
from bridgekb.model.tables.superstructure import Deck
from bridgekb.worksheet.records import Gap

# Kerbs and parapets alone take less of the width than this.
_FOOTWAY = 1.5
_STIFFEST_TIMBER = 18e9
# The strip on which an axle acts, with no fill.
_ONE_STRIP = 3.3
_WORDS: dict[Weight, str] = {
    "self-weight": "the arch's own weight",
    "fill": "the weight of the fill",
    "deck": "the weight of the deck",
}
_PATHS: dict[Weight, tuple[str, ...]] = {
    "self-weight": ("arch.material.unit_weight",),
    "fill": ("fill.depth", "fill.unit_weight", "fill.surfacing"),
    "deck": ("deck.weight",),
}
_TRAFFIC: dict[Use, str] = {"road": "road traffic", "rail": "rail traffic", "foot": "a crowd"}
_INCLUDED = "It is taken to be included in the listed dead loads."


def omitted_loads(actions: Actions, whole_bridge: bool = False) -> Iterator[Gap]:
    """A code always asks about the `whole_bridge`, and so does a permit."""
    yield from _omitted_weights(actions)
    yield from _bypassed_members(actions)
    yield from _omitted_temperature(actions)
    yield from _omitted_traffic(actions)
    yield from _omitted_across_the_width(actions, whole_bridge or bool(actions.bridge.code))
    yield from _other_arrangements(actions)
    if not actions.bridge.code:
        yield from _omitted_by_own_vehicles(actions)


def weights_left_out(actions: Actions) -> list[Weight]:
    """Those that the file states, and that no permanent load is or stands for."""
    bridge, given = actions.bridge, weights_given(actions.permanent)
    stated: dict[Weight, object] = {
        "self-weight": bridge.arch.material and bridge.arch.material.unit_weight,
        "fill": bridge.fill,
        "deck": bridge.deck and bridge.deck.weight,
    }
    return [weight for weight, its in stated.items() if its and weight not in given]


def weight_paths(actions: Actions) -> tuple[list[str], list[str]]:
    """The paths of the weights that are left out, and of those for which a load stands."""
    stood_for = {weight for load in actions.permanent for weight in load.stands_for}
    left_out = [path for weight in weights_left_out(actions) for path in _PATHS[weight]]
    return left_out, [path for weight in stood_for for path in _PATHS[weight]]


def _omitted_weights(actions: Actions) -> Iterator[Gap]:
    bridge, given = actions.bridge, weights_given(actions.permanent)
    for weight in weights_left_out(actions):
        why = "The listed dead loads leave it out."
        yield Gap(_WORDS[weight], why, True, weight, needs=("loads.stands_for",))
    has_figures = any(load.value for load in actions.permanent)
    # Listed dead loads may hold a weight that the file says nothing else about.
    may_hold = is_calculation(bridge) and has_figures
    unknown = list(_unknown_weights(actions))
    for weight in unknown:
        if weight not in given:
            why = _INCLUDED if may_hold else "It is not known."
            yield Gap(_WORDS[weight], why, not may_hold, needs=_PATHS[weight][:1])
    if roadway.carries_water(bridge):
        why = _INCLUDED if has_figures else "The bridge may carry water, whose weight is not given."
        yield Gap("the weight of the water", why, not has_figures, needs=("loads", "road.dry"))
    if roadway.stands_apart(bridge) and any(load.kind == "fill" for load in actions.permanent):
        why = "Only the fill directly over the ribs is counted."
        yield Gap("the fill between the ribs", why, True, needs=("loads.stands_for",))
    if bridge.deck and bridge.deck.posts and lists_own_figures(bridge):
        yield Gap("the weight of the columns or hangers", _INCLUDED)
    if "deck" in given:
        yield from _underweight_deck(actions)
    if has_figures and (doubt := why_implausible(actions, unknown)):
        yield Gap("the size of the listed dead loads", doubt, True, needs=("loads.value",))
    if unsettled := unsettled_cases(actions.cases):
        why = "It is not stated, so the load was checked both as permanent and as live."
        for case in unsettled:
            yield Gap(f"the role of the case “{case}”", why, needs=("loads.role",))


def _unknown_weights(actions: Actions) -> Iterator[Weight]:
    bridge = actions.bridge
    if not (bridge.arch.material and bridge.arch.material.unit_weight):
        yield "self-weight"
    if bridge.fill or (bridge.deck and bridge.deck.weight is not None):
        return
    # Traffic cannot cross bare ribs without a deck.
    is_crossed = bool(actions.live_loads) and is_in_use(bridge)
    if bridge.form == "bare" and (roadway.runs_on_arch(bridge) or not is_crossed):
        return
    if bridge.form == "filled":
        yield "fill"
    elif bridge.form or bridge.deck or not is_calculation(bridge):
        yield "deck"


def _underweight_deck(actions: Actions) -> Iterator[Gap]:
    """The deck must carry what the file says that it weighs, however that load is given."""
    bridge, deck, what = actions.bridge, actions.bridge.deck, "the deck's own weight"
    if deck is None:
        return
    least = _least_deck_weight(bridge, deck)
    if any(load.kind == "deck" for load in actions.permanent):
        if (deck.weight or 0.0) < least:
            why = "The weight given for the deck is less than its described parts would weigh."
            yield Gap(what, why, True, needs=("deck.weight",))
        return
    carried = [load for load in actions.permanent if load.on_deck or not deck.has_members]
    if not carried:
        why = "The load that stands for it acts on the rib, so the deck's members carry none of it."
        yield Gap(what, why, True, needs=("loads.on_deck",))
    elif as_uniform(bridge, carried) < max(least, LIGHTEST * (deck.weight or 0.0)):
        why = "The loads that stand for it are much lighter than the deck that is described."
        yield Gap(what, why, True, needs=("loads.value",))


def _least_deck_weight(bridge: Bridge, deck: Deck) -> float:
    # The weight of a timber member is not known.
    members = sum(
        weight
        for key, weight in member_weights(bridge).items()
        if (getattr(deck, key).elastic_modulus or math.inf) >= _STIFFEST_TIMBER
    )
    return LIGHTEST * members + surfacing_weight(bridge) + (deck.parapets or 0.0)


def _bypassed_members(actions: Actions) -> Iterator[Gap]:
    deck = actions.bridge.deck
    unsaid = [
        case
        for case, loads in actions.cases.items()
        for load in loads
        if load.kind in ("uniform", "point")
        and not (load.stands_for or load.on_deck or "on_deck" in load.model_fields_set)
    ]
    if unsaid and deck and deck.has_members:
        why = f"A load of the case “{unsaid[0]}” acts on the rib, but may stand on the deck."
        yield Gap("the listed loads on the deck", why, True, needs=("loads.on_deck",))


def _omitted_temperature(actions: Actions) -> Iterator[Gap]:
    bridge, deck = actions.bridge, actions.bridge.deck
    is_determinate = bridge.arch.hinges == 3 and not (deck and deck.section)
    warms = any(load.kind == "temperature" for loads in actions.cases.values() for load in loads)
    if not (warms or is_determinate or bridge.material_kind == "masonry"):
        why = "A file that lists its dead loads gets no default temperature range."
        yield Gap("temperature", why, is_in_use(bridge), needs=("temperature",))


def _omitted_traffic(actions: Actions) -> Iterator[Gap]:
    bridge, live = actions.bridge, list(actions.live_loads.values())
    has_cases = bool(actions.named("live"))
    if not (live or bridge.code):
        has_roadway = bool(bridge.fill or bridge.deck) and "traffic" not in bridge.document
        says_so = bool(bridge.road.use or bridge.road.width or bridge.carries)
        blocks = says_so or (has_roadway and not has_cases)
        why = "Only the listed live load cases act." if has_cases else "No traffic acts."
        yield Gap("traffic", why, blocks, needs=("traffic",))
        return
    width = roadway.roadway_width(bridge)
    if not bridge.road.use and "traffic" not in bridge.document and actions.uses != ("road",):
        if "road" in actions.uses:
            why = "It is not stated, so road traffic was checked beside the traffic described."
        else:
            why = "It is too narrow for a road vehicle, so it is taken as a footbridge."
        may_be_strip = (width or math.inf) <= roadway.UNIT_STRIP
        yield Gap("the use of the bridge", why, may_be_strip, needs=("road.use",))
    for use in actions.uses if not bridge.code else ():
        if not any(_serves(load, use) for load in live):
            why = "The listed traffic includes none."
            yield Gap(_TRAFFIC[use], why, use in bridge.road.use, needs=("traffic",))
        elif use != "foot" and all(load.entry.has_own_loads for load in live):
            yield Gap(f"other {_TRAFFIC[use]}", "Only the listed traffic was checked.")
    if {"road", "rail"} <= set(bridge.road.use):
        yield Gap("road and rail traffic together", "Each kind of traffic was checked alone.")


def _serves(load: LiveLoad, use: Use) -> bool:
    """The file's own axles or lane load may be traffic of any kind."""
    entry = load.entry
    if entry.has_own_loads:
        return bool(entry.axles or entry.lane) or use == "foot"
    return use == "foot" or load.vehicle.rail == (use == "rail")


def _omitted_across_the_width(actions: Actions, whole_bridge: bool) -> Iterator[Gap]:
    bridge, live = actions.bridge, actions.live_loads.values()
    width = roadway.roadway_width(bridge)
    cases = (load for case in actions.named("live") for load in actions.cases[case])
    is_wide = (roadway.arch_width(bridge) or 0.0) > _ONE_STRIP
    if is_wide and spreads_on_strip(bridge) and any(load.kind == "point" for load in cases):
        why = "It is spread across the whole barrel, which a wheel or a pad would not be."
        yield Gap("a point load on its own strip", why, needs=("traffic.axles",))
    if not live:
        return
    if width and (roadway.stated_width(bridge) or 0.0) > width + _FOOTWAY:
        yield Gap("a crowd beside the traffic", "Vehicles and a crowd do not act together.")
    if not width and any(load.entry.pressure for load in live):
        why = "The width of the deck is not known, so the crowd stands on the rib alone."
        yield Gap("the crowd on the whole deck", why, bridge.form != "bare", needs=("deck.width",))
    if not width and any(_has_axles(load) and not load.entry.share for load in live):
        why = "The width of the roadway is not known."
        yield Gap("further lanes", why, whole_bridge, needs=("road.width",))
    rib = roadway.arch_width(bridge) if bridge.arch.ribs == 1 and bridge.deck else None
    if rib and (width or 0.0) > rib + _FOOTWAY and not roadway.is_unit_strip(bridge):
        why = "The one rib is narrower than the road, and takes all its traffic on its axis."
        yield Gap("torsion from eccentric traffic", why, whole_bridge)


def _other_arrangements(actions: Actions) -> Iterator[Gap]:
    """Where the file is silent the usual form is taken, though another would load a member more."""
    bridge, arch = actions.bridge, actions.bridge.arch
    if bridge.material_kind == "masonry" or is_calculation(bridge):
        return
    if "hinges" not in bridge.document.get("arch", {}):
        taken = "with two hinges" if arch.hinges else "as fixed"
        why = f"The file does not give their number, so the arch is taken {taken}."
        yield Gap("unrecorded hinges", why, needs=("arch.hinges",))
    if arch.ribs > 1 and not (arch.spacing or roadway.is_barrel(bridge)) and actions.live_loads:
        why = "The ribs are taken to be spread over the whole width. Closer ones carry more."
        yield Gap("a closer spacing of the ribs", why, needs=("arch.spacing",))
    posts = bridge.deck.posts if bridge.deck and bridge.deck.floor_beams else None
    if posts and not (posts.pinned or "bracing" in bridge.methods.get("lateral", {})):
        why = "The ribs are taken as unbraced. Bracing would bend built-in posts a little more."
        yield Gap("forces from unrecorded bracing", why, needs=("methods.lateral.bracing",))


def _omitted_by_own_vehicles(actions: Actions) -> Iterator[Gap]:
    bridge, width = actions.bridge, roadway.roadway_width(actions.bridge) or 0.0
    wheeled = list(filter(_has_axles, actions.live_loads.values()))
    placed = [load for load in wheeled if not load.entry.share]
    if placed and all(
        load.lanes.tried < roadway.lanes_in(width, load.vehicle.lane_width) for load in placed
    ):
        yield Gap("further lanes", "The road holds more lanes than the listed traffic loads.")
    if wheeled and all(one.entry.impact is False and one.vehicle.impact != 0 for one in wheeled):
        yield Gap("impact", "The listed traffic has none.", needs=("traffic.impact",))
    is_barrel = roadway.is_barrel(bridge)
    centred = any(not stands_off_centre(load.entry, bridge) for load in placed)
    if centred and bridge.arch.ribs > 1 and not is_barrel:
        why = "The ribs share the traffic equally."
        yield Gap("eccentric traffic", why, needs=("traffic.presence", "traffic.share"))
    if placed and is_barrel and not spreads_on_strip(bridge) and width > _ONE_STRIP:
        why = "The whole width of the bare ring shares each axle."
        yield Gap("an axle on its own strip", why, needs=("road.use",))


def _has_axles(load: LiveLoad) -> bool:
    return any(pattern.axles for pattern in load.vehicle.patterns)
