"""Where the ribs stand across the bridge, and the most of a load that any one of them can take.

z is measured from the centre line, and is positive toward the last rib.
"""

from functools import lru_cache

import numpy as np

from bridgekb.mechanics import Array, beams
from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry import roadway

_STRIPS = 240
# The number of places across the road at which the lanes are tried.
_SHIFTS = 61


def rib_positions(bridge: Bridge, width: float) -> Array:
    """With no spacing given, ribs stand beside a hung road, or else under equal parts of it."""
    ribs = bridge.arch.ribs
    spacing = bridge.arch.spacing or width / max(ribs - roadway.is_hung(bridge), 1)
    return spacing * (np.arange(ribs, dtype=np.float64) - (ribs - 1) / 2)


def share_lines(bridge: Bridge, width: float, z: Array) -> Array:
    """The part of a load at each z (columns) that a rib may take, for each rib and kind of floor.

    A floor of unknown stiffness lies between one that is rigid and one that is flexible beside the
    ribs, and it may be continuous over them or not. All three agree for two ribs.
    """
    return _share_lines(rib_positions(bridge, width), z)


@lru_cache(maxsize=64)
def shares_of_lanes(
    ribs: tuple[float, ...],
    lanes: tuple[float, ...],
    weights: tuple[float, ...],
    slide: float,
    play: float,
    gauge: float,
) -> tuple[float, ...]:
    """The part of each lane that the worst rib carries, the greatest first.

    The `lanes` move across the road together by up to `slide`, and each vehicle moves within its
    own by up to `play`. `weights` say how heavily the first lane is loaded, the second and so on.
    """
    centres = np.add.outer(slide * np.linspace(-1, 1, _SHIFTS), lanes)
    wheels = np.add.outer(np.add.outer(centres, [-play, 0, play]), [-gauge / 2, gauge / 2])
    lines = _share_lines(np.array(ribs), wheels.ravel()).reshape(-1, len(lanes), 3, 2)
    # A lane that would relieve the rib is not counted on.
    shares = -np.sort(-lines.mean(axis=3).max(axis=2, initial=0), axis=1)
    return tuple(shares[np.argmax(shares @ weights)].tolist())


def _share_lines(ribs: Array, z: Array) -> Array:
    if len(ribs) == 1:
        return np.ones((1, len(z)))
    floors = beams.rigid, beams.simple_spans, beams.continuous
    return np.vstack([floor(ribs, z) for floor in floors])


def share_of_point(bridge: Bridge, z: float) -> float:
    """The greatest part of a load at z that one rib takes."""
    width = roadway.stated_width(bridge) or 2 * abs(z) or 1.0
    return float(share_lines(bridge, width, np.array([z])).max())


def share_of_pressure(bridge: Bridge, width: float, *, movable: bool, centre: float = 0.0) -> float:
    """The same for an even pressure. One that is `movable` keeps off wherever it would relieve."""
    middles = centre + width * ((np.arange(_STRIPS) + 0.5) / _STRIPS - 0.5)
    lines = share_lines(bridge, width, middles)
    return float((np.maximum(lines, 0) if movable else lines).mean(axis=1).max())
