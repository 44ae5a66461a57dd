"""The width of a barrel over which the axles of a vehicle spread."""

from collections.abc import Iterator
from itertools import pairwise, product

from bridgekb.errors import InputError
from bridgekb.mechanics.traffic import TrafficModel
from bridgekb.model.bridge import Bridge
from bridgekb.model.fields import remembers_last
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.multi_span import row_of
from bridgekb.model.geometry.ring import missing_geometry

# Across the road: a lorry's wheel centres, the least from a wheel to the kerb and to the face of
# an unmeasured parapet, and the least between the centres of two lorries and of two tracks.
WHEELS, TO_KERB, _TO_FACE, _ABREAST, _TRACKS_ABREAST = 1.8, 0.6, 0.9, 3.0, 3.4
# With no fill, an axle's strip is its wheel centres and this much more; a sleeper's is this.
_BEYOND_WHEELS, _SLEEPER = 1.5, 2.235


@remembers_last
def cover(bridge: Bridge) -> float:
    """The least depth through which a wheel's load spreads."""
    if not (fill := bridge.fill):
        return 0.0
    differ = bridge.piers and (bridge.spans or fill.gradient or fill.hump)
    spans = row_of(bridge).spans if differ and not missing_geometry(bridge) else ()
    depths = [span.bridge.fill.depth for span in spans if span.bridge.fill]
    return min(depths, default=fill.depth) + fill.surfacing_depth


def strip_width(model: TrafficModel, lanes: int, bridge: Bridge) -> float | None:
    """The width of barrel that carries vehicles abreast at their worst, unless it is all of it.

    Distances across the barrel are from the face from which its cracks are measured.
    """
    width = roadway.barrel_width(bridge)
    if not (width and any(p.axles or p.lane for p in model.patterns)):
        return None
    if 2 * abs(bridge.road.offset) >= width:
        problem = "puts the road beside the barrel. Measure it from the middle of the barrel."
        raise InputError(problem, "road.offset")
    cracks = sorted(defect.offset for defect in bridge.defects if defect.offset)
    strips = _under_tracks if model.rail else _under_lorries
    strip = min(strips(lanes, bridge, width, cracks))
    return strip if strip < width else None


def crowded_width(road: float, bridge: Bridge) -> float:
    """The width of crowd that loads the whole barrel as heavily as its worst piece is loaded.

    The crowd covers a width of `road`. Its weight spreads as far beyond that as a wheel's would,
    but not across a longitudinal crack.
    """
    if not (width := roadway.barrel_width(bridge)):
        return road
    cracks = sorted(defect.offset for defect in bridge.defects if defect.offset)
    left, reach = (width - road) / 2 + bridge.road.offset, (_BEYOND_WHEELS + cover(bridge)) / 2
    widths = [road]
    for start, end in pairwise([0.0, *cracks, width]):
        if (held := min(left + road, end) - max(left, start)) > 0:
            loaded = min(left + road + reach, end) - max(left - reach, start)
            widths.append(width * held / loaded)
    return max(widths)


def _wheel_limits(bridge: Bridge, width: float) -> tuple[float, float]:
    """The nearest that a wheel can come to each face."""
    if not (kerbs := bridge.road.width):
        return _TO_FACE, width - _TO_FACE
    middle = width / 2 + bridge.road.offset
    return max(middle - kerbs / 2, 0.0) + TO_KERB, min(middle + kerbs / 2, width) - TO_KERB


def _under_lorries(
    lanes: int, bridge: Bridge, width: float, cracks: list[float]
) -> Iterator[float]:
    """With the lorries beside each kerb, and with each wheel on each side of each crack.

    A lorry that straddles a crack has one wheel that can spread its load only away from it.
    """
    reach, (low, high) = (_BEYOND_WHEELS + cover(bridge)) / 2, _wheel_limits(bridge, width)
    wheels = [lane * _ABREAST + side for lane in range(lanes) for side in (0.0, WHEELS)]
    yield wheels[-1] + reach + min(reach, low, width - high)
    for count in range(2, 2 * lanes + 1, 2) if cracks else ():
        group = wheels[:count]
        # Lorries that are a tight fit may crowd either kerb.
        least, most = sorted((low, high - group[-1]))
        beside = (crack + side - at for crack in cracks for at in group for side in (-1e-6, 1e-6))
        for first in {min(max(place, least), most) for place in (least, most, *beside)}:
            for start, end in pairwise([0.0, *cracks, width]):
                # A wheel right on a crack counts on each side of it.
                if held := [first + at for at in group if start - 1e-9 < first + at < end + 1e-9]:
                    loaded = min(held[-1] + reach, end) - max(held[0] - reach, start)
                    yield lanes * loaded / (len(held) / 2)


def _under_tracks(lanes: int, bridge: Bridge, width: float, cracks: list[float]) -> Iterator[float]:
    """With each run of adjacent tracks loaded. Sleepers share a track between the pieces of barrel
    that they lie over, and no load spreads from one piece to the next.
    """
    tracks = max(lanes, roadway.lanes_in(roadway.roadway_width(bridge) or 0.0, roadway.TRACK_WIDTH))
    depth, half = cover(bridge), min(_SLEEPER, width) / 2
    middle = width / 2 + bridge.road.offset
    places = (middle + (n - (tracks - 1) / 2) * _TRACKS_ABREAST for n in range(tracks))
    centres = [min(max(place, half), width - half) for place in places]
    for first, count in product(range(tracks), range(1, lanes + 1)):
        for start, end in pairwise([0.0, *cracks, width]):
            over = ((max(at - half, start), min(at + half, end)) for at in centres[first:][:count])
            if lying := [(left, right) for left, right in over if right > left]:
                held = sum(right - left for left, right in lying) / (2 * half)
                loaded = min(lying[-1][1] + depth, end) - max(lying[0][0] - depth, start)
                yield lanes * loaded / held
