"""The weights of a bridge's deck and members, as one rib carries them."""

from functools import partial

from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry import roadway, transverse
from bridgekb.model.geometry.profiles import shape_properties
from bridgekb.model.member_kinds import has_modulus_of, is_metal, kind_of
from bridgekb.model.tables.materials import Material
from bridgekb.model.tables.superstructure import FrameMember

# Unit weights for members that are not of the rib's material, and do not state their own.
_METAL, _CONCRETE = 77e3, 25e3
# Each rib's share of a slab is a rounded figure, so together they may fall a little short.
_COVERED = 0.95


def weight_per_length(member: FrameMember, of_rib: Material) -> float:
    """A member of another material than the rib's is weighed as steel or as concrete."""
    is_like_rib = has_modulus_of(member, of_rib) and kind_of(member, of_rib) == of_rib.kind
    usual = _METAL if is_metal(member, of_rib) else _CONCRETE
    if is_like_rib and (of_rib.unit_weight or not member.elastic_modulus):
        usual = of_rib.unit_weight or 0.0
    return (member.unit_weight or usual) * shape_properties(member)[0]


def member_weights(bridge: Bridge) -> dict[str, float]:
    """By their keys in the deck's table, what its members weigh in a unit length of the bridge."""
    deck, arch, width = bridge.deck, bridge.arch, deck_width(bridge)
    if not (deck and arch.material and arch.span):
        return {}
    beam_length = max(width, (arch.ribs - 1) * (arch.spacing or 0.0))
    lengths = {
        "slab": width / ((deck.slab and deck.slab.width) or 1.0),
        "stringers": deck.stringers.count if deck.stringers else 0,
        "floor_beams": beam_length * (len(deck.bearings) - 1) / arch.span,
        "section": arch.ribs,
    }
    return {
        key: weight_per_length(member, arch.material) * length * _outside_slab(bridge, member)
        for key, length in lengths.items()
        if (member := getattr(deck, key))
    }


def _outside_slab(bridge: Bridge, member: FrameMember) -> float:
    """The part of a member that is not slab. The flange of a T of the slab's material is."""
    slab, of_rib = bridge.deck and bridge.deck.slab, bridge.arch.material
    if not (slab and of_rib and member.shape == "T"):
        return 1.0
    if len({one.elastic_modulus or of_rib.elastic_modulus for one in (member, slab)}) > 1:
        return 1.0
    shared = min(member.flange or 0.0, slab.depth) * (member.width or 0.0)
    return 1 - shared / shape_properties(member)[0]


def surfacing_weight(bridge: Bridge) -> float:
    """That on the whole deck, per length."""
    pressure = (bridge.deck and bridge.deck.surfacing) or 0.0
    return pressure * (bridge.road.width or deck_width(bridge))


def deck_line_weight(bridge: Bridge) -> float:
    """The weight of the deck on the most heavily loaded rib, per horizontal length.

    Two ribs share it equally, and so do those of a barrel. Otherwise an inner rib may take more.
    So may one that is under the road, of the surfacing.
    """
    weight, ribs, road = (bridge.deck and bridge.deck.weight) or 0.0, bridge.arch.ribs, bridge.road
    share = partial(transverse.share_of_pressure, bridge, movable=False)
    even = 1 / ribs if ribs < 3 or roadway.is_barrel(bridge) else share(deck_width(bridge))
    if not (road.width and (surfacing := surfacing_weight(bridge))):
        return weight * even
    return weight * even + surfacing * max(share(road.width, centre=road.offset) - even, 0.0)


def section_is_slab(bridge: Bridge) -> bool:
    """Whether `deck.section` is what the wheels stand on: it is flat, and as wide as the road."""
    section = bridge.deck and bridge.deck.section
    if not (section and section.is_flat):
        return False
    road = roadway.roadway_width(bridge) or deck_width(bridge)
    return bridge.arch.ribs * (section.width or 0.0) >= _COVERED * road


def deck_width(bridge: Bridge) -> float:
    """The width over which the deck's weight is spread. It reaches at least the outer ribs."""
    if bridge.deck and bridge.deck.width:
        return bridge.deck.width
    between = (bridge.arch.ribs - 1) * (bridge.arch.spacing or 0.0)
    return max(roadway.stated_width(bridge) or 0.0, between) or 1.0
