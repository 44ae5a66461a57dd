"""How traffic and the loads on the deck stand across a floor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from bridgekb.loads.actions import Loads, OnRoad, WholeVehicle
from bridgekb.loads.barrel_strip import WHEELS
from bridgekb.loads.lanes import play_in_lane
from bridgekb.mechanics import Array
from bridgekb.mechanics.surfaces import Carriageway, SharedLoad, SurfaceLoad, spread
from bridgekb.mechanics.traffic import MovingLoad, TrafficModel, lever_rule
from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.weights import deck_width, surfacing_weight
from bridgekb.model.member_kinds import kind_of
from bridgekb.model.tables.loads import Load
from bridgekb.model.tables.superstructure import FrameMember

# The floor is loaded and checked at this interval across the deck.
STEP = 0.3
_RAILS = 1.5
_INCH, _FOOT = 0.0254, 0.3048
# Assumed: a tyre's print, across the road and along it.
TYRE_WIDTH, TYRE_LENGTH = 0.51, 0.25
# Assumed: the width of a single tyre, which bends a short span more than that pair of them does.
SINGLE_TYRE = 0.3
# Assumed: a lone lorry strays this far to each side, even on a narrow road or a centre line.
_WANDER = 0.3


def grid_across(bridge: Bridge) -> Array:
    """The places across the floor at which it is loaded and checked, symmetric about its middle."""
    stringers = bridge.deck and bridge.deck.stringers
    half = max(deck_width(bridge), (bridge.arch.ribs - 1) * (bridge.arch.spacing or 0.0)) / 2
    wanted = [half, *(abs(load.across) for load in bridge.loads if load.across is not None)]
    wanted += list(np.abs(stringer_positions(bridge))) if stringers else []
    even = STEP * np.arange(int(half / STEP) + 1.0)
    clear = np.abs(even[:, None] - wanted).min(axis=1) > 0.01
    z = np.append(even[clear], wanted)
    return np.unique(np.round(np.append(-z, z), 6))


def stringer_positions(bridge: Bridge) -> Array:
    assert bridge.deck is not None and bridge.deck.stringers is not None
    count, spacing = bridge.deck.stringers.count, bridge.deck.stringers.spacing
    return np.asarray(spacing * (np.arange(count) - (count - 1) / 2))


def is_symmetric(bridge: Bridge) -> bool:
    """Whether each side of the centre line can be loaded as the other can."""
    return not bridge.road.offset and all(load.across is None for load in bridge.loads)


def road_width(bridge: Bridge) -> float:
    """If the kerbs are not given, vehicles may reach the edge of the deck."""
    return min(roadway.roadway_width(bridge) or np.inf, deck_width(bridge))


def carriageway(
    bridge: Bridge, vehicle: WholeVehicle, peaks: ArrayLike | None = None
) -> Carriageway:
    """Lanes lie anywhere between the kerbs, and wheels keep 0.6 m inside a lane that has room.

    An influence line is straight between nodes, so the worst place has a wheel on one or at a kerb.
    A wheel is tried on each node of the floor, with the next lanes' vehicles as close as they can
    come. `peaks` are given for a member right under the wheels. A wheel is then tried on those too,
    and a lone lorry wanders, because one that kept to a stringer would leave the slab unloaded.
    """
    model, count, width = vehicle.model, vehicle.lanes, road_width(bridge)
    gauge, offset = _RAILS if model.rail else WHEELS, bridge.road.offset
    pitch, edge, play = min(model.lane_width, width / count), 0.0, 0.0
    lanes = centres = pitch * (np.arange(count) - (count - 1) / 2)
    if is_free := vehicle.off_centre or not roadway.roadway_width(bridge):
        edge, play = (width - pitch) / 2, play_in_lane(model, pitch)
    if peaks is not None and count == 1 and not model.rail:
        play = max(play, min(_WANDER, (width - gauge - SINGLE_TYRE) / 2) - edge)
    if is_free or play:
        on_nodes, on_peaks = (
            np.add.outer(places, [-gauge / 2, gauge / 2]).ravel() - offset
            for places in (grid_across(bridge), () if peaks is None else peaks)
        )
        from_kerb = edge - pitch * np.arange(count)
        abreast = np.concatenate([lanes, from_kerb, -from_kerb])
        # A vehicle at one side of its lane is nearest to that in the next.
        sides, beside = [play, -play, pitch - play, play - pitch], pitch - 2 * play
        lanes = np.concatenate([abreast, on_peaks, np.add.outer(on_nodes, sides).ravel()])
        close = np.add.outer(on_nodes, [0, beside, -beside]).ravel()
        centres = np.concatenate([abreast - play, abreast + play, on_peaks, close])
        lanes, centres = np.clip(lanes, -edge, edge), np.clip(centres, -edge - play, edge + play)
    counts = range(1 if vehicle.any_number else count, count + 1)
    return Carriageway(
        np.unique(np.round(lanes + offset, 9)),
        np.unique(np.round(centres + offset, 9)),
        play,
        gauge,
        pitch,
        [(loaded, vehicle.presence(loaded)) for loaded in counts],
        [(vehicle.pressure, deck_width(bridge) / 2), (model.beside_lanes, width / 2 + abs(offset))],
    )


def on_surfaces(
    bridge: Bridge,
    loads: Loads,
    name: str,
    x: Array,
    z: Array,
    *,
    keeps_share: bool = False,
    peaks: ArrayLike | None = None,
    tyre: float = 0.0,
) -> MovingLoad:
    """One vehicle, ready to place on influence surfaces over this grid.

    If only one rib's share of it is known, or the file states a share and the member `keeps_share`,
    that much for each rib is spread evenly across the road.
    """
    vehicle = loads.whole_vehicles.get(name)
    if vehicle and not (keeps_share and vehicle.share):
        return SurfaceLoad(vehicle.model, x, z, carriageway(bridge, vehicle, peaks), tyre)
    width, middle = road_width(bridge), bridge.road.offset
    shares = bridge.arch.ribs * spread(z, middle - width / 2, middle + width / 2) / width
    return SharedLoad(loads.traffic[name], x, shares)


def plain_strip(bridge: Bridge, slab: FrameMember, tyre: float) -> float | None:
    """The width that carries one wheel, or None where the equivalent strips of concrete apply.

    Planks and plates are not known to spread a wheel beyond that side of its `tyre`.
    """
    assert bridge.arch.material is not None
    stated: float | None = getattr(slab, "wheel_strip", None)
    return stated or (None if kind_of(slab, bridge.arch.material) == "concrete" else tyre)


def lane_strip(
    bridge: Bridge,
    slab: FrameMember,
    span: float,
    width: float,
    vehicle: WholeVehicle | None = None,
) -> float:
    """The width that carries one lane, in a slab of any material that spans along the bridge."""
    lanes = vehicle.lanes if vehicle else 1
    if (strip := plain_strip(bridge, slab, TYRE_WIDTH)) is None:
        return slab_strip(span, width, lanes)
    # Only the equivalent strips include the multiple presence factor.
    return min(2 * strip, width / lanes) / (vehicle.presence(1) if vehicle else 1.0)


def slab_strip(span: float, width: float, lanes: int) -> float:
    """The width of a slab that carries one lane, where it spans along the bridge.

    These are AASHTO's equivalent strips, which are stated in inches for lengths in feet.
    """
    length = min(span / _FOOT, 60)
    strip = min(_INCH * (10 + 5 * np.sqrt(length * min(width / _FOOT, 30))), width)
    if lanes > 1:
        several = _INCH * (84 + 1.44 * np.sqrt(length * min(width / _FOOT, 60)))
        strip = min(strip, several, width / lanes)
    return float(strip)


def wheel_strips(spacing: float, overhang: Array) -> tuple[float, float, Array]:
    """The length of a slab that carries one wheel, where it spans across the bridge.

    They are for sagging, for hogging, and for a wheel that is `overhang` beyond the outer support.
    """
    sagging, hogging = 26 + 6.6 * spacing / _FOOT, 48 + 3 * spacing / _FOOT
    return _INCH * sagging, _INCH * hogging, _INCH * (45 + 10 * overhang / _FOOT)


def on_strip(vehicle: WholeVehicle, part: float, width: float) -> TrafficModel:
    """That `part` of the heaviest lane, with any crowd on this `width`."""
    model = vehicle.model
    lane = model.times(part * max(model.axle_factors), part * max(model.lane_factors))
    crowd = vehicle.pressure * width
    return replace(lane, patterns=tuple(replace(p, lane=p.lane + crowd) for p in lane.patterns))


@dataclass(frozen=True, eq=False)
class DeckLoad:
    """A load on the whole deck, from `start` to `end` along it, or at a point if they are equal.

    It stands at each of the places `across`, or is spread evenly `between` two places, or else over
    the deck's width. Its `value` is the whole force, or the whole force per length.
    """

    value: float
    start: float
    end: float
    across: tuple[float, ...] = ()
    between: tuple[float, float] | None = None

    @property
    def is_point(self) -> bool:
        return self.start == self.end

    def times(self, factor: float) -> "DeckLoad":
        return replace(self, value=factor * self.value)

    def along(self, x: Array) -> Array:
        """The loads at these nodes."""
        if self.is_point:
            return np.asarray(lever_rule(x, np.array([[self.start]]), np.array([self.value]))[0])
        return self.value * spread(x, self.start, self.end)

    def shares(self, z: Array, width: float) -> Array:
        """The part of it at each of these nodes across a deck of this width."""
        if not self.across:
            left, right = self.between or (-width / 2, width / 2)
            return spread(z, left, right) / (right - left)
        places = np.clip([self.across], z[0], z[-1]) - z[0]
        return np.asarray(lever_rule(z - z[0], places, np.array(1 / len(self.across)))[0])


def is_on_deck(load: Load) -> bool:
    return load.kind == "deck" or load.on_deck


def deck_loads(bridge: Bridge, load: Load, span: float, less: float = 0.0) -> Iterator[DeckLoad]:
    """What one load of the file puts on the deck. `less` is left out of the deck's own weight."""
    value, whole = (load.value or 0.0) * bridge.arch.ribs, bridge.deck and bridge.deck.weight
    start, end = (load.start, load.end) if load.at is None else (load.at, load.at)
    if load.kind == "deck" and bridge.deck:
        yield from _own_weight(bridge, 0.0, span, less)
    elif load.across is not None:
        yield DeckLoad(load.value or 0.0, start * span, end * span, (load.across,))
    elif load.on_deck and whole and "deck" in load.stands_for:
        # The parapets and the surfacing stay where they are, however their weight is listed.
        parts = _own_weight(bridge, start * span, end * span)
        yield from (part.times(value / whole) for part in parts)
    elif load.on_deck:
        between = _kerbs(bridge) if isinstance(load, OnRoad) else None
        yield DeckLoad(value, start * span, end * span, between=between)


def _own_weight(bridge: Bridge, start: float, end: float, less: float = 0.0) -> Iterator[DeckLoad]:
    """The parapets stand at the edges of the deck, and the surfacing lies on the road."""
    assert bridge.deck is not None
    whole, edge = bridge.deck.weight or 0.0, deck_width(bridge) / 2
    parapets = min(bridge.deck.parapets or 0.0, whole)
    surfacing = min(surfacing_weight(bridge), whole - parapets)
    yield DeckLoad(max(whole - parapets - surfacing - less, 0.0), start, end)
    if parapets:
        yield DeckLoad(parapets, start, end, (-edge, edge))
    if surfacing:
        yield DeckLoad(surfacing, start, end, between=_kerbs(bridge))


def _kerbs(bridge: Bridge) -> tuple[float, float] | None:
    width, middle = bridge.road.width, bridge.road.offset
    return (middle - width / 2, middle + width / 2) if width else None
