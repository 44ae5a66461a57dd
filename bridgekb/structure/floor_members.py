"""The stringers and the slab, which carry the wheels to the floor beams."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from bridgekb.loads.actions import Actions, Loads, WholeVehicle
from bridgekb.loads.carriageway import (
    SINGLE_TYRE,
    TYRE_LENGTH,
    TYRE_WIDTH,
    DeckLoad,
    is_symmetric,
    lane_strip,
    on_strip,
    on_surfaces,
    plain_strip,
    stringer_positions,
    wheel_strips,
)
from bridgekb.loads.floor_weight import FloorWeight
from bridgekb.loads.member_impact import ImpactLength
from bridgekb.mechanics import Array, beams
from bridgekb.mechanics.surfaces import SharedLoad
from bridgekb.mechanics.traffic import MovingLoad
from bridgekb.model.geometry.weights import deck_width, section_is_slab
from bridgekb.model.tables.loads import Load
from bridgekb.model.tables.superstructure import FrameMember
from bridgekb.structure.members import Member, Statics
from bridgekb.structure.placed_statics import PlacedStatics
from bridgekb.structure.space_bridge import FlooredBridge
from bridgekb.structure.stresses import place_name
from bridgekb.structure.systems import limits_of

FloorKind = Literal["floor_beams", "stringers", "slab"]
_SECTIONS_IN_PANEL = 10
# An influence line for shear jumps over this fraction of the span.
_JUMP = 1e-6
# A slab's effective depth over its depth.
_EFFECTIVE_DEPTH = 0.75
# Within this part of a bay from a stringer, the slab has the strip for hogging.
_HOGGING_ZONE = 0.2
# A slab on stringers is loaded and checked at these parts of each bay, on each stringer, and
# this far to each side of one.
_IN_BAY, _BESIDE = (0.2, 0.4, 0.5, 0.6, 0.8), 2e-4


def floor_member(
    space: FlooredBridge,
    kind: FloorKind,
    at: Array,
    statics: Statics,
    places: Sequence[str],
    length: ImpactLength,
) -> Member:
    key = kind if getattr(space.deck, kind) else "section"
    path = f"deck.{key}"
    limits = limits_of(space.bridge, getattr(space.deck, key), path)
    identity = kind, kind.replace("_", " "), path
    parts = at, space.sections(key, at), statics
    return Member(*identity, *parts, *limits, places=places, impact_length=length)


def stringers_and_slab(space: FlooredBridge, actions: Actions) -> Iterator[Member]:
    """A deck section that is itself a slab also carries the wheels between the floor beams."""
    deck = space.deck
    if deck.stringers:
        yield _stringers(space, actions)
        if deck.slab:
            yield _slab_across(space, actions)
    elif slab := deck.slab or (deck.section if section_is_slab(space.bridge) else None):
        yield _slab_along(space, actions, slab)


def _stringers(space: FlooredBridge, actions: Actions) -> Member:
    """Each is a simple span, and takes its share of each wheel by the lever rule."""
    bridge, z, positions = space.bridge, space.z, stringer_positions(space.bridge)
    assert space.deck.stringers is not None
    weight = FloorWeight(actions, space.x, ("floor_beams", "section"))
    x, at, along, places = _simple_spans(space, space.deck.stringers, weight)
    # The outer stringer differs from the next, and those further in may be reached by more lanes.
    shares = beams.simple_spans(positions, z)[
        : (len(positions) + 1) // 2 if is_symmetric(bridge) else None
    ]

    def forces(part: DeckLoad) -> Array:
        across = shares @ part.shares(z, deck_width(bridge))
        return np.asarray((along @ part.along(x))[:, None] * across[:, None]).reshape(3, -1)

    statics = PlacedStatics.of(
        actions,
        space.arch.cases,
        _summed(weight, forces, len(shares) * len(at)),
        lambda: np.einsum("frx,sz->fsrxz", along, shares).reshape(3, len(shares) * len(at), -1),
        x,
        lambda loads, name: on_surfaces(bridge, loads, name, x, z, peaks=positions),
    )
    named = [f"stringer {n + 1}, {place}" for n in range(len(shares)) for place in places]
    length = ImpactLength.of_stringers(float(np.diff(space.x).min()))
    return floor_member(space, "stringers", np.tile(at, len(shares)), statics, named, length)


def _slab_along(space: FlooredBridge, actions: Actions, slab: FrameMember) -> Member:
    """It spans simply between floor beams, and carries each lane on an equivalent strip."""
    width, whole, panel = slab.width or 0.0, deck_width(space.bridge), float(np.diff(space.x).min())
    below = ("floor_beams", "section") if space.deck.slab else ("floor_beams",)
    weight = FloorWeight(actions, space.x, below)
    x, at, along, places = _simple_spans(space, slab, weight, _EFFECTIVE_DEPTH * slab.depth)
    panels, in_panel = np.unique(np.diff(space.x).round(6), return_inverse=True)
    in_panel = in_panel[np.searchsorted(space.x[1:-1], x)]

    def strips(vehicle: WholeVehicle | None = None) -> Array:
        """At each node, the width that carries a lane in that node's panel."""
        widths = [lane_strip(space.bridge, slab, one, whole, vehicle) for one in panels]
        return np.asarray(np.take(widths, in_panel))

    def forces(part: DeckLoad) -> Array:
        # A load at one place across the deck is a line of wheels, on half the strip of a lane.
        carrying = strips() / 2 * len(part.across) if part.across else _loaded_width(part, whole)
        return np.asarray(along @ (part.along(x) * width / carrying))

    def mover(loads: Loads, name: str) -> MovingLoad:
        if (vehicle := loads.whole_vehicles.get(name)) is None:
            ribs = np.array([space.bridge.arch.ribs], float)
            return SharedLoad(loads.traffic[name], x, ribs, width / strips())
        least = float((own := strips(vehicle)).min())
        # A crowd is as heavy on a wide strip as on a narrow one.
        parts = 1.0 if vehicle.pressure else least / own
        return SharedLoad(on_strip(vehicle, width / least, width), x, np.ones(1), parts)

    solve = _summed(weight, forces, len(at))
    statics = PlacedStatics.of(actions, space.arch.cases, solve, lambda: along, x, mover)
    return floor_member(space, "slab", at, statics, places, ImpactLength.of_slab(panel))


def _slab_across(space: FlooredBridge, actions: Actions) -> Member:
    """It is continuous over rigid stringers, and carries each wheel on an equivalent strip.

    A wheel's effect fades evenly to nothing one strip away along the bridge, so that close axles
    add. In shear, concrete has the perimeter of punching at twice the effective depth.
    """
    bridge, slab = space.bridge, space.deck.slab
    assert slab is not None and slab.width is not None and space.deck.stringers is not None
    supports, spacing = stringer_positions(bridge), space.deck.stringers.spacing
    z = _slab_nodes(space, supports)
    # Shear jumps under a wheel, and its resistance depends on the moment beside it. The slab is
    # therefore checked on both sides of each node.
    cuts = np.unique(np.add.outer(z, [-_BESIDE / 2, _BESIDE / 2]).round(6))
    if is_symmetric(bridge):
        cuts = cuts[cuts <= 1e-3]
    reactions, to_cut = beams.continuous(supports, z), cuts[:, None] - supports
    moment = np.maximum(to_cut, 0) @ reactions - np.maximum(cuts[:, None] - z, 0)
    across = slab.width * np.array(
        [0 * moment, moment, (to_cut > 0) @ reactions - (z < cuts[:, None])]
    )

    beyond = np.maximum(np.abs(z) - supports[-1], 0)
    sagging, hogging, overhang = wheel_strips(spacing, beyond)
    is_near = (np.abs(to_cut).min(axis=1) < _HOGGING_ZONE * spacing) | (np.abs(cuts) > supports[-1])
    bending = np.where(beyond > 0, overhang, np.where(is_near, hogging, sagging)[:, None])
    perimeter = 2 * (TYRE_WIDTH + TYRE_LENGTH) + 4 * np.pi * _EFFECTIVE_DEPTH * slab.depth
    strips = np.array([bending, bending, np.full_like(bending, perimeter)])
    fades = strips * np.array([1, 1, 0.5])[:, None, None]
    tyre, tried = 0.0, z
    if strip := plain_strip(bridge, slab, TYRE_LENGTH):
        strips = fades = np.full_like(strips, strip)
        # The equivalent strips are for a point load. Without them, a wheel has its own width.
        tyre = SINGLE_TYRE
        tried = np.concatenate([z, supports - tyre / 2, supports + tyre / 2])
    peaks = across / strips
    x = np.linspace(0, 2 * fades.max(), 25)

    def lines() -> Array:
        left = 1 - np.abs(x - x[-1] / 2)[:, None] / fades[:, :, None]
        surfaces = (peaks[:, :, None] * np.maximum(left, 0)).reshape(3, len(cuts), -1)
        return np.tile(surfaces, (1, len(at), 1))

    def forces(part: DeckLoad) -> Array:
        shares, stations = part.value * part.shares(z, deck_width(bridge)), at * span
        if part.is_point:
            left = (np.maximum(1 - abs(one - part.start) / fades, 0) for one in stations)
            return np.hstack([peaks * its @ shares for its in left])
        # A station where one load ends and the next begins takes only the next, never both.
        covered = (part.start <= stations) & (np.minimum(stations, span * (1 - _JUMP)) < part.end)
        return np.asarray(np.kron(covered, across @ shares))

    weight = FloorWeight(actions, space.x, ("floor_beams", "section", "stringers"))
    span, at = space.arch.ring.span, _stations(slab, _load_stretches(space, weight))
    solve = _summed(weight, forces, len(at) * len(cuts))
    statics = PlacedStatics.of(
        actions,
        space.arch.cases,
        solve,
        lines,
        x,
        lambda loads, name: on_surfaces(bridge, loads, name, x, z, peaks=tried, tyre=tyre),
    )
    where = [f", near {place_name(one)}" if len(at) > 1 else "" for one in at]
    places = [_on_slab(cut, supports) + along for along in where for cut in cuts]
    length = ImpactLength.of_slab(spacing)
    return floor_member(space, "slab", np.repeat(at, len(cuts)), statics, places, length)


def _slab_nodes(space: FlooredBridge, stringers: Array) -> Array:
    """The places across a slab at which it is loaded, which are alike in every bay."""
    in_bays = np.add.outer(stringers[:-1], np.multiply(_IN_BAY, stringers[1] - stringers[0]))
    stated = [load.across for load in space.bridge.loads if load.across is not None]
    others = np.concatenate([space.z[np.abs(space.z) > stringers[-1]], stated])
    is_clear = np.abs(others[:, None] - stringers).min(axis=1) > 2 * _BESIDE
    beside = np.add.outer(stringers, [-_BESIDE, 0, _BESIDE])
    return np.unique(np.concatenate([in_bays.ravel(), beside.ravel(), others[is_clear]]).round(6))


def _loaded_width(part: DeckLoad, whole: float) -> float:
    return part.between[1] - part.between[0] if part.between else whole


def _summed(
    weight: FloorWeight, forces: Callable[[DeckLoad], Array], count: int
) -> Callable[[Sequence[Load]], Array]:
    """The forces under any loads."""
    return lambda loads: np.asarray(sum(map(forces, weight.parts(loads)), np.zeros((3, count))))


def _simple_spans(
    space: FlooredBridge, member: FrameMember, weight: FloorWeight, clear: float = 0.0
) -> tuple[Array, Array, Array, list[str]]:
    """The nodes, the sections' fractions of the span, their influence lines and their places.

    Of panels that are alike in their length, their decay and their loads, one stands for all.
    Shear is not checked nearer to a support than `clear`, since a strut carries it there.
    """
    span = space.arch.ring.span
    stretches = _stretches(member) + _load_stretches(space, weight)
    ends, distinct = span * np.array(stretches).reshape(-1, 2), dict[bytes, int]()
    for number, (start, end) in enumerate(pairwise(space.x)):
        within = (np.clip(ends, start, end) - start).ravel()
        distinct.setdefault((np.round([end - start, *within], 6) + 0.0).tobytes(), number)
    panels = {number: space.x[number : number + 2] for number in distinct.values()}
    cuts = {}
    for number, (a, b) in panels.items():
        wanted = np.append(ends, [a + clear, b - clear])
        even = np.linspace(a, b, _SECTIONS_IN_PANEL + 1)
        cuts[number] = np.union1d(even, wanted[(a < wanted) & (wanted < b)])
    every = np.concatenate(list(cuts.values()))
    nodes = np.concatenate([[0, span], every - _JUMP * span, every + _JUMP * span])
    x = np.unique(np.clip(nodes, 0, span).round(9))
    lines, places = [], []
    for number, (start, end) in panels.items():
        cut, length = cuts[number][:, None], end - start
        on_panel, left = (start <= x) & (x <= end), (end - x) / length
        moment = np.minimum(left * (cut - start), (1 - left) * (end - cut))
        is_clear = np.minimum(cut - start, end - cut) >= min(clear, length / 4) - 1e-9
        lines.append(on_panel * np.array([0 * moment, moment, is_clear * (left - (x < cut))]))
        places += [f"panel {number + 1}, {_in_panel((one - start) / length)}" for one in cut[:, 0]]
    return x, every / span, np.concatenate(lines, axis=1), places


def _stretches(member: FrameMember) -> list[tuple[float, float]]:
    """The fractions of the span between which each of its losses and layers of bars lies."""
    layers = member.reinforcement.layers if member.reinforcement else ()
    return [(one.start, one.end) for one in member.losses] + [(n.start, n.end) for n in layers]


def _load_stretches(space: FlooredBridge, weight: FloorWeight) -> list[tuple[float, float]]:
    """The same for each load on the member. Both are equal for a point load."""
    span = space.arch.ring.span
    parts = (part for loads in space.arch.cases.values() for part in weight.parts(loads))
    return sorted({(part.start / span, part.end / span) for part in parts})


def _stations(slab: FrameMember, loaded: Sequence[tuple[float, float]]) -> Array:
    """A fraction of the span within each stretch that has a section or a load of its own.

    Point loads add their own places, and the ends of the sections that they may be near.
    """
    points = [start for start, end in loaded if start == end]
    stretches = _stretches(slab) + [(start, end) for start, end in loaded if start < end]
    ends = np.union1d([0.0, 1.0], np.round(stretches, 9))
    near = [end for stretch in _stretches(slab) for end in stretch if points and 0 < end < 1]
    return np.union1d((ends[:-1] + ends[1:]) / 2, points + near)


def _in_panel(part: float) -> str:
    named = {0.0: "at its start", 0.5: "at midspan", 1.0: "at its end"}
    return named.get(round(part, 3), f"{part:.2g} of the way along")


def _on_slab(z: float, stringers: Array) -> str:
    nearest = int(np.abs(stringers - z).argmin())
    if abs(stringers[nearest] - z) < 1e-3:
        return f"over stringer {nearest + 1}"
    if not stringers[0] < z < stringers[-1]:
        return "on the overhang"
    bay = int(np.searchsorted(stringers, z))
    return f"between stringers {bay} and {bay + 1}"
