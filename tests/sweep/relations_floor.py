"""Relations for the floor, and for members that have a material of their own."""

from bridgekb import make_bridge
from sweep import expectations as expect
from sweep.asking import number, times
from sweep.relations import FLOOR, Pair, relation

_RESTATED = (
    *("elastic_modulus", "strength", "yield_stress"),
    *("allowable_compression", "allowable_tension", "allowable_shear"),
)


@relation
def mirrored_across_the_width(bridge, random):
    if not bridge["deck.floor_beams"]:
        return None
    offset, across = random.uniform(-0.45, 0.45), times(bridge["deck.width"], random.random() / 2)
    mast = {"case": "mast", "role": "permanent", "kind": "point", "value": "30 kN"}
    mast["at"] = round(random.uniform(0.1, 0.9), 3)

    def toward(side):
        moved = bridge.edited({"road.offset": f"{side * offset:.2f} m"})
        return moved.appended("loads", mast | {"across": times(across, side)})

    return Pair(toward(1), toward(-1), expect.nearly_same)


@relation
def stringers_at_a_round_spacing(bridge, random):
    """Wheels are tried at round distances, which must not fall in step with the stringers."""
    if not bridge["deck.stringers"]:
        return None
    spacing = 0.3 * int(number(bridge["deck.stringers.spacing"]) / 0.3)
    pair = (
        bridge.edited({"deck.stringers.spacing": f"{s:.4f} m"}) for s in (spacing, spacing + 0.002)
    )
    return Pair(*pair, expect.nearly_same)


@relation
def road_moved_a_little(bridge, random):
    if not bridge["deck.floor_beams"]:
        return None
    offset = random.choice([0.0, 0.15, 0.3])
    pair = (bridge.edited({"road.offset": f"{z:.3f} m"}) for z in (offset, offset + 0.005))
    return Pair(*pair, expect.nearly_same)


@relation
def deck_weight_listed_at_panel_points(bridge, random):
    """Both files list their dead loads, so that they differ in nothing else."""
    if not bridge["deck.floor_beams"]:
        return None
    made, panels = make_bridge(bridge.document), bridge["deck.panels"]
    lump = made.deck.weight * made.arch.span / (panels * made.arch.ribs)
    own = {"case": "dead", "kind": "self-weight"}
    weight = {"case": "dead", "kind": "point", "stands_for": "deck"}
    points = [
        weight | {"at": n / panels, "value": f"{lump / (2 if n in (0, panels) else 1):.9g} N"}
        for n in range(panels + 1)
    ]
    before = bridge.edited({"loads": [own, {"case": "dead", "kind": "deck"}]})
    return Pair(before, bridge.edited({"loads": [own, *points]}), expect.nearly_same)


@relation
def material_restated(bridge, random):
    """Concrete of its own does not creep with the rib, so only its floor members are restated."""
    if not bridge["deck.section"]:
        return None
    material = make_bridge(bridge.document).arch.material
    paths = FLOOR if material.kind == "concrete" else ("deck.section", "deck.posts", *FLOOR)
    inheriting = [path for path in paths if bridge[path] and not bridge[f"{path}.elastic_modulus"]]
    if not inheriting:
        return None
    path = random.choice(inheriting)
    # An allowable stress that was only assumed would begin to decide once it is stated.
    keys = [key for key in _RESTATED if "allowable" not in key or bridge[f"arch.material.{key}"]]
    values = {key: value for key in keys if (value := getattr(material, key))}
    if "yield_stress" in values:
        values.pop("strength", None)
    own = {f"{path}.{key}": f"{value:.9g} Pa" for key, value in values.items()}
    return Pair(bridge, bridge.edited(own), expect.nearly_same)
