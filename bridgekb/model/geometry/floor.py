"""Whether the floor that a file describes could be built."""

import numpy as np

from bridgekb.errors import InputError
from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.weights import deck_width
from bridgekb.model.tables.superstructure import FLOOR_MEMBERS, Deck

_SLACK = 1 + 1e-6
# The size of an influence surface grows with the square of the total length of the floor beams.
_MOST_LENGTH = 1200.0


def check_floor(bridge: Bridge) -> None:
    """Raise an InputError that names the field at fault."""
    deck, material = bridge.deck, bridge.arch.material
    _check_loads_across(bridge)
    if not (deck and deck.floor_beams):
        return
    _check_supports(bridge, deck)
    _check_widths(bridge, deck)
    for key in FLOOR_MEMBERS:
        member = getattr(deck, key)
        if member and (
            modulus := member.elastic_modulus or (material and material.elastic_modulus)
        ):
            member.sections(np.array(deck.bearings), modulus, f"deck.{key}")


def _check_supports(bridge: Bridge, deck: Deck) -> None:
    arch = bridge.arch
    if bridge.fill or bridge.material_kind == "masonry":
        problem = (
            "are for a deck on columns or hangers, over ribs of concrete or metal. Remove them."
        )
        raise InputError(problem, "deck.floor_beams")
    if arch.ribs < 2:
        raise InputError("must be 2 or more, since floor beams span between ribs.", "arch.ribs")
    if not arch.spacing:
        raise InputError("is missing. The floor beams span this far between ribs.", "arch.spacing")
    widths = [section.width or 0.0 for section in arch.sections] or [arch.width or 0.0]
    if arch.spacing < max(widths):
        raise InputError(
            "is less than the width of a rib. Give it between centres.", "arch.spacing"
        )
    if max(deck_width(bridge), (arch.ribs - 1) * arch.spacing) * len(deck.bearings) > _MOST_LENGTH:
        problem = (
            f"gives over {_MOST_LENGTH:,.0f} m of floor beams, which is the limit. Give fewer."
        )
        raise InputError(problem, "deck.panels" if deck.panels else "deck.supports")


def _check_widths(bridge: Bridge, deck: Deck) -> None:
    between = (bridge.arch.ribs - 1) * (bridge.arch.spacing or 0.0)
    width, road, hung = deck_width(bridge), bridge.road.width or 0.0, roadway.is_hung(bridge)
    if road > width * _SLACK:
        raise InputError("is less than road.width, so the road would overhang it.", "deck.width")
    if bridge.road.offset and not road:
        raise InputError("is missing. A road with an offset needs its width.", "road.width")
    if road + 2 * abs(bridge.road.offset) > width * _SLACK:
        raise InputError("puts the road beyond the edge of the deck. Reduce it.", "road.offset")
    if hung and bridge.arch.ribs == 2 and road > between * _SLACK:
        problem = "is less than road.width, so the hangers would stand in the road."
        raise InputError(problem, "arch.spacing")
    if not hung and between > (width + 2 * _widest_support(deck)) * _SLACK:
        problem = "puts the outer ribs beyond the deck, so its floor beams would miss them."
        raise InputError(f"{problem} Reduce it, or increase deck.width.", "arch.spacing")
    stringers = deck.stringers
    if stringers and (stringers.count - 1) * stringers.spacing > max(width, between) * _SLACK:
        problem = "puts the outer stringers beyond the ends of the floor beams. Reduce it."
        raise InputError(problem, "deck.stringers.spacing")
    if stringers and stringers.spacing < (stringers.width or 0.0) / _SLACK:
        problem = "is less than the width of a stringer. Give it between centres."
        raise InputError(problem, "deck.stringers.spacing")


def _widest_support(deck: Deck) -> float:
    """A column or girder may stand just outside the edge of the deck."""
    return max((one and (one.width or one.depth)) or 0.5 for one in (deck.posts, deck.section))


def _check_loads_across(bridge: Bridge) -> None:
    for number, load in enumerate(bridge.loads):
        if load.across is None:
            continue
        field, arch = f"loads.{number}.across", bridge.arch
        if not (bridge.deck and bridge.deck.bearings) or bridge.material_kind == "masonry":
            raise InputError("needs a deck on columns or hangers. Give deck.panels.", field)
        if arch.ribs > 1 and not arch.spacing:
            raise InputError("needs the distance between the ribs. Give arch.spacing.", field)
        reach = max(deck_width(bridge), (arch.ribs - 1) * (arch.spacing or 0.0)) / 2
        if abs(load.across) > reach * _SLACK:
            raise InputError(
                "is beyond the edge of the deck. Reduce it, or give deck.width.", field
            )
