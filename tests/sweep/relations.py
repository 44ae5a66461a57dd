"""Edits whose effect is known in advance.

A relation takes a question and a source of random numbers. It returns a `Pair`, or None if it does
not suit that bridge. It must be true of the real structure: a lighter or more flexible arch can
rightly rate higher, so each edit here is limited to the bridges on which its effect is certain.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from bridgekb import make_bridge
from sweep import expectations as expect
from sweep.asking import Question, leaves, number, times

RELATIONS = {}
MASONRY = ("brick", "sandstone", "limestone", "granite")
FLOOR = ("deck.floor_beams", "deck.stringers", "deck.slab")
MEMBERS = ("arch", "deck.section", "deck.posts", *FLOOR)
LORRY = {"name": "lorry", "axles": ["60 kN", "115 kN", "115 kN"], "spacings": ["3.5 m", "1.4 m"]}


@dataclass(frozen=True)
class Pair:
    before: Question
    after: Question
    expectation: Callable


def relation(function):
    RELATIONS[function.__name__] = function
    return function


def is_masonry(bridge):
    return bridge["arch.material.name"] in MASONRY


def is_rib_alone(bridge):
    """An elastic rib that shares its bending with no deck, bracing or fill."""
    return not (bridge["deck.section"] or bridge["fill"] or bridge["methods.lateral.bracing"])


def stretch(random):
    start = round(random.uniform(0, 0.75), 2)
    return {"from": start, "to": round(start + random.uniform(0.13, 0.25), 2)}


# A weaker or more decayed bridge never rates higher.


@relation
def weaker_material(bridge, random):
    keys = "material.strength", "material.yield_stress", "material.allowable_compression"
    if paths := bridge.paths(*keys):
        return Pair(bridge, bridge.scaled(paths, random.uniform(0.6, 0.95)), expect.no_better)
    return None


@relation
def weaker_bars(bridge, random):
    if paths := bridge.paths("reinforcement.yield_stress"):
        after = bridge.scaled([random.choice(paths)], random.uniform(0.6, 0.95))
        return Pair(bridge, after, expect.no_better)
    return None


@relation
def fewer_stirrups(bridge, random):
    if paths := bridge.paths("stirrups.area"):
        after = bridge.scaled([random.choice(paths)], random.uniform(0.2, 0.8))
        return Pair(bridge, after, expect.no_better)
    return None


@relation
def poorer_condition(bridge, random):
    if is_masonry(bridge):
        return None
    member = random.choice([member for member in MEMBERS if bridge[member]])
    loss = stretch(random) | {"condition": round(random.uniform(0.6, 0.95), 2)}
    return Pair(bridge, bridge.appended(f"{member}.losses", loss), expect.no_better)


@relation
def corroded_rib(bridge, random):
    """Stresses from its own weight and from temperature stay as they were, and the rest grow."""
    if not is_rib_alone(bridge) or bridge["arch.reinforcement"]:
        return None
    loss = {"section": round(random.uniform(0.05, 0.3), 2)}
    return Pair(bridge, bridge.appended("arch.losses", loss), expect.no_better)


@relation
def corroded_bars(bridge, random):
    """With three hinges, the rib's stiffness has no effect on its forces."""
    if not (bridge["arch.reinforcement"] and bridge["arch.hinges"] == 3) or bridge["deck.section"]:
        return None
    loss = stretch(random) | {"steel": round(random.uniform(0.1, 0.6), 2)}
    return Pair(bridge, bridge.appended("arch.losses", loss), expect.no_better)


@relation
def narrower_rib(bridge, random):
    """As for `corroded_rib`, and the rib also loses lateral stiffness."""
    if not is_rib_alone(bridge) or bridge["arch.sections.0.shape"] != "rectangle":
        return None
    widths = [path for path in bridge.paths(".width") if path.startswith("arch.sections")]
    return Pair(bridge, bridge.scaled(widths, random.uniform(0.55, 0.9)), expect.no_better)


@relation
def longer_unbraced_length(bridge, random):
    if not (paths := bridge.paths("unbraced_length")):
        return None
    return Pair(bridge, bridge.scaled(paths, random.uniform(1.5, 4)), expect.no_better)


@relation
def thinner_stringers(bridge, random):
    """They are simply supported. The deck's weight is stated, so that it does not change."""
    if not bridge["deck.stringers"]:
        return None
    before = bridge.edited({"deck.weight": f"{12 * number(bridge['deck.width']):.0f} kN/m"})
    key, part = random.choice(["flange", "web", "depth"]), random.uniform(0.7, 0.95)
    after = before.scaled([f"deck.stringers.{key}"], part)
    if key == "flange":
        # They are thinned from outside, since a code counts the web between them in shear.
        depth, flange = (number(bridge[f"deck.stringers.{size}"]) for size in ("depth", "flange"))
        after = after.edited({"deck.stringers.depth": f"{depth - 2 * flange * (1 - part):.9g} m"})
    return Pair(before, after, expect.no_better)


@relation
def poor_condition_recorded(bridge, random):
    return Pair(bridge, bridge.edited({"condition.grade": "poor"}), expect.no_better)


@relation
def decayed_masonry(bridge, random):
    if not is_masonry(bridge):
        return None
    depth = times(bridge["arch.thickness"], random.uniform(0.05, 0.25))
    strength = times(bridge["arch.material.strength"], random.uniform(0.3, 0.8))
    defect = random.choice(
        [{"kind": "mortar-loss", "depth": depth}, {"kind": "weak", "strength": strength}]
    )
    return Pair(bridge, bridge.appended("defects", defect | stretch(random)), expect.no_better)


@relation
def longitudinal_crack(bridge, random):
    if not is_masonry(bridge):
        return None
    crack = {"kind": "crack", "offset": times(bridge["arch.width"], random.uniform(0.1, 0.9))}
    return Pair(bridge, bridge.appended("defects", crack), expect.no_better)


@relation
def cracks_in_place_of_faces(bridge, random):
    """Masonry outside a crack carries no traffic, so it cannot help."""
    if not is_masonry(bridge) or bridge["defects"] or bridge["piers"]:
        return None
    width, more = number(bridge["arch.width"]), random.uniform(0.3, 1.2)
    cracks = ({"kind": "crack", "offset": f"{at:.4f} m"} for at in (more, more + width))
    after = bridge.edited({"arch.width": f"{width + 2 * more:.4f} m"}).appended("defects", *cracks)
    return Pair(bridge, after, expect.no_better)


@relation
def weak_side_span(bridge, random):
    """A second span is one more thing to fail, and must not hide the first."""
    if not is_masonry(bridge) or bridge["piers"]:
        return None
    size = random.uniform(0.3, 0.6)
    side = {key: times(bridge[f"arch.{key}"], size) for key in ("span", "rise", "thickness")}
    side["level"] = times(bridge["arch.rise"], 1 - size)
    piers = {"thickness": times(bridge["arch.span"], 0.6), "height": "1 m"}
    return Pair(bridge, bridge.edited({"piers": piers, "spans": [{}, side]}), expect.no_better)


@relation
def ring_separation(bridge, random):
    """Separated rings are slow to rate, so this takes a single span and one vehicle."""
    if not is_masonry(bridge) or bridge["piers"] or bridge["code"]:
        return None
    after = bridge.edited({"arch.rings": 2, "arch.ring_bond": "friction"})
    return Pair(bridge, after, expect.no_better)


@relation
def local_ring_separation(bridge, random):
    if not is_masonry(bridge) or bridge["piers"] or bridge["code"]:
        return None
    defect = {"kind": "ring-separation"} | stretch(random)
    after = bridge.edited({"arch.rings": 2}).appended("defects", defect)
    return Pair(bridge, after, expect.no_better)


@relation
def further_ring_separation(bridge, random):
    if not is_masonry(bridge) or bridge["piers"] or bridge["code"]:
        return None
    first, second = ({"kind": "ring-separation"} | stretch(random) for _ in range(2))
    before = bridge.edited({"arch.rings": 2}).appended("defects", first)
    return Pair(before, before.appended("defects", second), expect.no_better)


@relation
def separation_beside_a_thin_patch(bridge, random):
    if not is_masonry(bridge) or bridge["piers"] or bridge["code"]:
        return None
    depth = times(bridge["arch.thickness"], random.uniform(0.2, 0.55))
    before = bridge.edited({"arch.rings": 2})
    before = before.appended("defects", {"kind": "thin", "depth": depth} | stretch(random))
    apart = {"kind": "ring-separation"} | random.choice([{"from": 0.95}, stretch(random)])
    return Pair(before, before.appended("defects", apart), expect.no_better)


@relation
def inner_ring_lost(bridge, random):
    if not is_masonry(bridge) or bridge["piers"] or bridge["code"]:
        return None
    apart = bridge.edited({"arch.rings": 2, "arch.ring_bond": "friction"})
    defect = {"kind": random.choice(["thin", "mortar-loss"])} | stretch(random)
    depths = (times(bridge["arch.thickness"], part) for part in (0.3, random.uniform(0.4, 0.55)))
    before, after = (apart.appended("defects", defect | {"depth": depth}) for depth in depths)
    return Pair(before, after, expect.no_better)


@relation
def crack_mirrored(bridge, random):
    """One of the places is right under a wheel at the kerb."""
    if not is_masonry(bridge) or bridge["defects"] or not bridge["road.width"]:
        return None
    width = number(bridge["arch.width"])
    under_wheel = max(width - number(bridge["road.width"]), 0) / 2 + 0.6
    offset = random.choice([under_wheel, random.uniform(0.1, 0.5) * width])
    cracks = ({"kind": "crack", "offset": f"{at:.9f} m"} for at in (offset, width - offset))
    return Pair(*(bridge.appended("defects", crack) for crack in cracks), expect.same)


@relation
def softer_masonry(bridge, random):
    if not is_masonry(bridge):
        return None
    after = bridge.edited({"arch.material.elastic_modulus": f"{random.uniform(0.5, 2.5):.2f} GPa"})
    return Pair(bridge, after, expect.no_better)


@relation
def masonry_condition_factor(bridge, random):
    if not is_masonry(bridge):
        return None
    path = "methods.masonry.condition_factor"
    return Pair(bridge, bridge.edited({path: random.uniform(0.4, 0.9)}), expect.no_better)


@relation
def more_skew(bridge, random):
    """The square span stays the same, so the span along the road grows."""
    if not is_masonry(bridge):
        return None
    skew = random.uniform(number(bridge["dimensions.skew"] or 0), 30)
    return Pair(bridge, bridge.edited({"dimensions.skew": f"{skew:.2f} deg"}), expect.no_better)


@relation
def road_nearer_an_edge(bridge, random):
    """On a cracked barrel, this might take the wheels away from the crack."""
    if not bridge["fill"] or bridge["defects"]:
        return None
    after = bridge.edited({"road.offset": f"{random.uniform(-0.45, 0.45):.2f} m"})
    return Pair(bridge, after, expect.no_better)


@relation
def less_friction(bridge, random):
    if not is_masonry(bridge):
        return None
    path = random.choice(["arch.material.friction", "fill.friction_angle"])
    return Pair(bridge, bridge.scaled([path], random.uniform(0.65, 0.9)), expect.no_better)


@relation
def piers_in_place_of_abutments(bridge, random):
    """A train's impact allowance is rightly lower on a viaduct, so railways are left out."""
    if not (is_masonry(bridge) and bridge["piers"]) or bridge["road.use"] == "rail":
        return None
    return Pair(bridge.edited({"piers": None}), bridge, expect.no_better)


# More load never rates higher.


@relation
def heavier_vehicle(bridge, random):
    before, factor = bridge.edited({"traffic": [LORRY]}), random.uniform(1.2, 2)
    after = before.edited({"traffic.0.axles": [times(axle, factor) for axle in LORRY["axles"]]})

    def in_inverse_proportion(light, heavy):
        old, new = light.vehicles.get("lorry"), heavy.vehicles.get("lorry")
        if old and not math.isclose(old, factor * (new or 0), rel_tol=2 * expect.SEARCH):
            return f"at {factor:.3f} times the weight, the lorry's rating went from {old} to {new}"
        return expect.no_better(light, heavy)

    return Pair(before, after, in_inverse_proportion)


@relation
def more_impact(bridge, random):
    if not bridge["traffic"]:
        return None
    after = bridge.edited({"traffic.0.impact": bridge["traffic.0.impact"] + 0.2})
    return Pair(bridge, after, expect.no_better)


@relation
def wider_temperature_range(bridge, random):
    if not bridge["temperature"]:
        return None
    after = bridge.scaled([f"temperature.{random.choice(['rise', 'fall'])}"], 1.6)
    return Pair(bridge, after, expect.no_better)


@relation
def support_movement(bridge, random):
    """A movement counts only where it is adverse."""
    value = times(bridge["arch.span"], random.uniform(0.0001, 0.001))
    load = {"case": "movement", "kind": random.choice(["spread", "settlement"]), "value": value}
    return Pair(bridge, bridge.appended("loads", load), expect.no_better)


@relation
def stronger_wind(bridge, random):
    if is_masonry(bridge):
        return None
    before = bridge.edited({"methods.lateral.pressure": "1 kPa"})
    after = before.scaled(["methods.lateral.pressure"], random.uniform(1.5, 5))
    return Pair(before, after, expect.no_better)


@relation
def assumed_wind_sets_no_weight_limit(bridge, random):
    if is_masonry(bridge):
        return None
    storm = {"value": random.choice(["0.5 kPa", "4 kPa"]), "assumed": "no wind record"}
    return Pair(bridge, bridge.edited({"methods.lateral.pressure": storm}), expect.same_ratings)


# Less information never gives a better answer.


@relation
def rib_given_by_area_and_inertia(bridge, random):
    if bridge["arch.sections.0.shape"] != "box":
        return None
    box = bridge["arch.sections.0"]
    b, d, flange, web = (number(box[key]) for key in ("width", "depth", "flange", "web"))
    inner_b, inner_d = b - 2 * web, d - 2 * flange
    general = {
        "shape": "general",
        "area": f"{b * d - inner_b * inner_d:.9g} m^2",
        "inertia": f"{(b * d**3 - inner_b * inner_d**3) / 12:.9g} m^4",
        "depth": box["depth"],
    }
    after = bridge.edited({"arch.sections": [general]})
    return Pair(bridge, after, expect.no_better_unless_incomplete)


@relation
def member_left_out(bridge, random):
    """Without a code a pass may be for the arch alone, so the floor may go only under one."""
    keys = ["piers.height", "methods.lateral.bracing", "arch.reinforcement.stirrups"]
    keys += ["arch.truss.chord_gyration", "arch.truss.diagonal_area"]
    keys += ["deck.floor_beams.unbraced_length"]
    keys += ["deck.posts", *FLOOR] if bridge["code"] else []
    # Floor beams that stand on the posts need no girders, and are then a lighter, softer deck.
    keys += ["deck.section"] if bridge["code"] and not bridge["deck.floor_beams"] else []
    # A through arch with floor beams is refused without its level.
    needs_level = bridge["form"] == "through" and bridge["deck.floor_beams"]
    keys += ["deck.level"] if bridge["code"] and bridge["deck.posts"] and not needs_level else []
    if not (stated := [key for key in keys if bridge[key]]):
        return None
    gone = [random.choice(stated)]
    # A slab on floor beams alone is a whole floor, and a lighter one.
    gone += ["deck.slab"] * (gone == ["deck.stringers"])
    if gone == ["deck.floor_beams"]:
        gone += [*FLOOR, "deck.surfacing", "deck.parapets"]
    return Pair(bridge, bridge.edited(dict.fromkeys(gone)), expect.no_better_unless_incomplete)


@relation
def weight_left_out(bridge, random):
    if not bridge["deck.weight"]:
        return None
    return Pair(bridge, bridge.edited({"deck.weight": None}), expect.no_better_unless_incomplete)


@relation
def dead_loads_listed(bridge, random):
    """A code brings its own traffic and temperature. Without one, the file must not pass."""
    kinds = "self-weight", "fill" if bridge["fill"] else "deck"
    after = bridge.appended("loads", *({"case": "dead", "kind": kind} for kind in kinds))
    expectation = expect.no_better_unless_incomplete if bridge["code"] else expect.no_new_pass
    return Pair(bridge, after, expectation)


@relation
def light_load_standing_for_the_deck(bridge, random):
    if not bridge["deck.weight"]:
        return None
    light = times(bridge["deck.weight"], random.uniform(0.1, 0.5) / bridge["arch.ribs"])
    load = {"case": "deck load", "kind": "uniform", "value": light, "stands_for": ["deck"]}
    return Pair(bridge, bridge.appended("loads", load), expect.no_better_unless_incomplete)


@relation
def loss_given_only_in_words(bridge, random):
    if is_masonry(bridge):
        return None
    before = bridge.appended("arch.losses", {"description": "Badly decayed", "condition": 0.5})
    after = before.edited({"arch.losses.0.condition": None})
    return Pair(before, after, expect.no_better_unless_incomplete)


# Prose never earns a pass, and rewording changes nothing.


@relation
def use_suggested_by_prose(bridge, random):
    if bridge["road.use"] != "road":
        return None
    prose = random.choice(
        [
            {"carries": "B4391 over the canal", "status": "preserved"},
            {"carries": "a footpath and a lane"},
            {"carries": "pedestrians"},
            {"name": "Mill Footbridge"},
            {"status": "closed"},
        ]
    )
    return Pair(bridge, bridge.edited({"road.use": None} | prose), expect.no_new_pass)


@relation
def reworded_record(bridge, random):
    prose = {
        "name": random.choice(["Old Footbridge", "Railway Viaduct", "Test arch"]),
        "carries": random.choice(
            ["B4391 over the canal", "a footpath", "the main line", "A5 road"]
        ),
        "status": random.choice(["preserved", "closed", "in-use", "ruin"]),
    }
    return Pair(bridge, bridge.edited(prose), expect.same)


@relation
def said_to_carry_water(bridge, random):
    """Water has a weight that the file does not give, so these words may rule out a pass."""
    prose = {"carries": "a canal", "status": random.choice(["preserved", "ruin", "in-use"])}
    return Pair(bridge, bridge.edited(prose), expect.no_better)


def _with_wagon(bridge, random, **keys):
    force = f"{random.uniform(100, 1500):.0f} kN"
    load = {"case": "wagon", "kind": "point", "value": force, "at": 0.25}
    return bridge.appended("loads", load | keys | ({"on_deck": True} if bridge["deck"] else {}))


def _permanent_sounding(random):
    return random.choice(["ballast wagon", "surfacing lorry", "crane track", "water main", "SDL"])


@relation
def case_named_like_a_permanent_load(bridge, random):
    before = _with_wagon(bridge, random)
    after = before.edited({"loads.0.case": _permanent_sounding(random)})
    return Pair(before, after, expect.no_new_pass)


@relation
def renamed_case_of_stated_role(bridge, random):
    before = _with_wagon(bridge, random, role=random.choice(["live", "permanent"]))
    return Pair(before, before.edited({"loads.0.case": _permanent_sounding(random)}), expect.same)


@relation
def renamed_vehicle(bridge, random):
    if not bridge["traffic"]:
        return None
    name = random.choice(["ballast wagon", "crowd", "load on the rib", "wind turbine lorry"])
    return Pair(bridge, bridge.edited({"traffic.0.name": name}), expect.same)


# One bridge, written in another way, gets the same answer.

_POUND, _FOOT, _INCH = 4.4482216152605, 0.3048, 0.0254
_US_UNITS = {
    "m": ("ft", 1 / _FOOT),
    "m^2": ("in^2", 1 / _INCH**2),
    "mm^2": ("in^2", 1e-6 / _INCH**2),
    "kN": ("kip", 1 / _POUND),
    "kN/m": ("kip/ft", _FOOT / _POUND),
    "kN/m^3": ("pcf", 1e3 * _FOOT**3 / _POUND),
    "MPa": ("psi", 1e6 * _INCH**2 / _POUND),
    "GPa": ("ksi", 1e6 * _INCH**2 / _POUND),
    "degC": ("degF", 1.8),
}


@relation
def us_units(bridge, random):
    changes = {}
    for path, value in leaves(bridge.document):
        if isinstance(value, str) and (found := _US_UNITS.get(value.partition(" ")[2])):
            changes[path] = f"{number(value) * found[1]:.14g} {found[0]}"
    return Pair(bridge, bridge.edited(changes), expect.same)


@relation
def sections_spelt_out(bridge, random):
    if bridge["arch.thickness"]:
        ring = {"width": bridge["arch.width"], "depth": bridge["arch.thickness"]}
        changes = {"arch.thickness": None, "arch.width": None, "arch.sections": [ring]}
        return Pair(bridge, bridge.edited(changes), expect.same)
    after = bridge.appended("arch.sections", bridge["arch.sections.0"] | {"at": 1.0})
    return Pair(bridge, after, expect.nearly_same)


@relation
def provenance_added(bridge, random):
    path = random.choice(bridge.paths("arch.span", "arch.rise", ".strength", "yield_stress"))
    origin = random.choice([{"source": "a survey"}, {"assumed": "not measured"}])
    return Pair(bridge, bridge.edited({path: {"value": bridge[path]} | origin}), expect.same)


@relation
def mirror_image(bridge, random):
    """Traffic runs both ways. A deck is pinned at its left end, so this takes arches without."""
    if bridge["deck.section"] or bridge["piers"]:
        return None
    place = stretch(random)
    mirrored = {"from": round(1 - place["to"], 2), "to": round(1 - place["from"], 2)}
    path, decay = "arch.losses", {"condition": 0.7}
    if is_masonry(bridge):
        path, decay = "defects", {"kind": "thin", "depth": times(bridge["arch.thickness"], 0.15)}
    left, right = (bridge.appended(path, decay | where) for where in (place, mirrored))
    return Pair(left, right, expect.nearly_same)


@relation
def ignored_key(bridge, random):
    path, value = random.choice(
        [
            ("arch.voussoirs", 30),
            ("arch.material.friction", 0.3),
            ("arch.material.creep", 2.5),
            ("arch.material.poisson_ratio", 0.25),
            ("arch.material.tensile_strength", "2 MPa"),
            ("arch.material.thermal_expansion", "2e-5 /degC"),
            ("arch.material.allowable_tension", "0.1 MPa"),
            ("dimensions.height", "40 m"),
            ("dimensions.width", "14 m"),
            ("temperature", {"rise": "35 degC", "fall": "35 degC"}),
            ("foundations.horizontal", "300 MN/m"),
            *(
                [("fill.cohesion", "20 kPa"), ("fill.elastic_modulus", "50 MPa")]
                * bool(bridge["fill"])
            ),
        ]
    )

    def same_if_ignored(before, after):
        is_ignored = any(key.startswith(path) for key in after.ignored)
        # An ignored input may rule out a pass, but it cannot change a number.
        wrong = expect.same_ratings(before, after) or expect.no_new_pass(before, after)
        return f"{path} is said to be ignored, but {wrong}" if is_ignored and wrong else None

    return Pair(bridge, bridge.edited({path: value}), same_if_ignored)


@relation
def added_vehicle(bridge, random):
    """Without a code, the first entry takes the place of the default traffic."""
    if not (bridge["code"] or bridge["traffic"]):
        return None
    standing = random.choice([{}, {"share": 0.1}, {"lanes": 1}, {"impact": 0.05}])
    tractor = {"name": "tractor", "axles": ["30 kN"]} | standing

    def others_unchanged(before, after):
        if lost := sorted(before.vehicles.keys() - after.vehicles.keys()):
            return f"{lost[0]} is no longer rated"
        return expect.same_for_each_vehicle(before, after) or expect.no_new_pass(before, after)

    return Pair(bridge, bridge.appended("traffic", tractor), others_unchanged)


# Results are continuous.


@relation
def stiff_spring(bridge, random):
    springs = {"horizontal": "1e8 MN/m", "vertical": "1e8 MN/m", "rotational": "1e9 MN*m"}
    chosen = random.sample(sorted(springs), random.randint(1, 3))
    after = bridge.edited({"foundations": {way: springs[way] for way in chosen}})
    return Pair(bridge, after, expect.nearly_same)


@relation
def measured_masonry_modulus(bridge, random):
    """The measurement confirms the modulus that was assumed."""
    if not is_masonry(bridge):
        return None
    path, modulus = "arch.material.elastic_modulus", f"{random.uniform(2, 12):.1f} GPa"
    before = bridge.edited({path: {"value": modulus, "assumed": "not measured"}})
    return Pair(before, bridge.edited({path: modulus}), expect.same)


@relation
def negligible_addition(bridge, random):
    additions = [("loads", {"case": "movement", "kind": "spread", "value": "0.001 mm"})]
    speck = {"case": "sign", "role": "permanent", "kind": "point", "value": "0.01 kN", "at": 0.3}
    additions += [("loads", speck | ({"on_deck": True} if bridge["deck"] else {}))]
    if is_masonry(bridge):
        additions += [("defects", {"kind": "mortar-loss", "depth": "0.1 mm"} | stretch(random))]
    else:
        additions += [("arch.losses", {"section": 0.0001} | stretch(random))]
    return Pair(bridge, bridge.appended(*random.choice(additions)), expect.nearly_same)


@relation
def one_percent_change(bridge, random):
    """The widths of road and deck are left out: a code counts whole lanes."""
    keys = "arch.span", ".rise", ".thickness", ".depth", ".flange", ".web", "weight", ".strength"
    paths = bridge.paths(*keys, "yield_stress", "arch.spacing", ".height", "friction_angle")
    after = bridge.scaled([random.choice(paths)], random.choice([0.99, 1.01]))
    return Pair(bridge, after, expect.small_change)


# Every way of asking gives the same rating.


@relation
def rating_asked_for_alone(bridge, random):
    return Pair(bridge, bridge.asked(methods=["load-rating"]), expect.same_ratings)


@relation
def method_asked_for_alone(bridge, random):
    method = "masonry" if is_masonry(bridge) else random.choice(["strength", "buckling", "lateral"])
    return Pair(bridge, bridge.asked(methods=[method]), expect.same_utilisations)


@relation
def with_working(bridge, random):
    options = {"working": True, "units": random.choice(["si", "us"])}
    return Pair(bridge, bridge.asked(**options), expect.same)


@relation
def with_further_stations(bridge, random):
    return Pair(bridge, bridge.asked(at=[round(random.uniform(0.05, 0.95), 3)]), expect.nearly_same)


def is_quick(bridge):
    """A sensitivity analysis repeats the analysis many times, so it is tried only on these."""
    slow = "code", "piers", "deck.section", "arch.reinforcement"
    return not any(bridge[path] for path in slow)


@relation
def with_sensitivity_analysis(bridge, random):
    return Pair(bridge, bridge.asked(ranges=True), expect.same) if is_quick(bridge) else None


@relation
def bound_set_for_one_run(bridge, random):
    """An allowable stress is left alone, because stating one makes it decide."""
    facts = make_bridge(bridge.document).facts.values()
    bounded = [fact for fact in facts if fact.bounds and "allowable" not in fact.path]
    if not (bounded and is_quick(bridge)):
        return None
    fact, end = random.choice(bounded), random.randrange(2)
    fresh = bridge.asked(changes={fact.path: fact.bounds[end]})
    return Pair(bridge.asked(ranges=True), fresh, partial(expect.same_at_bound, fact.path, end))


@relation
def inputs_given_as_arguments(bridge, random):
    after = bridge.scaled(["arch.rise"], 0.9).asked(changes={"arch.rise": bridge["arch.rise"]})
    if code := bridge["code"]:
        after = after.edited({"code": None}).asked(code=code)
    return Pair(bridge, after, expect.same)
