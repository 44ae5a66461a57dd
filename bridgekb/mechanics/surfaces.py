"""Traffic on influence surfaces: its worst places along the bridge and across the roadway."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.traffic import MovingLoad, Placing, TrafficModel, lever_rule, moving_load

__all__: list[str] = []

Indices = NDArray[np.int_]
# Where a deck twists, the worst place along the bridge differs from one side of the road to the
# other. It is sought in this many bands.
_BANDS = 4


@dataclass(frozen=True, eq=False)
class Carriageway:
    """The ways in which vehicles may stand across the bridge.

    A lane may be centred at any of `lanes`, and is `pitch` wide. A vehicle has two lines of wheels
    `gauge` apart, and stands at any of `centres` that is within `play` of the middle of its lane.
    Both rows ascend. `presence` gives the factor for each number of lanes that may be loaded. Each
    of `pressures` covers whatever is adverse within a half width of the centre line, and is given
    as (pressure, half width).
    """

    lanes: Array
    centres: Array
    play: float
    gauge: float
    pitch: float
    presence: Sequence[tuple[int, float]]
    pressures: Sequence[tuple[float, float]] = ()


@dataclass(frozen=True, eq=False)
class SurfacePlacing(Placing):
    """The inherited fields describe the lane that does most harm.

    For each lane and surface, `along` holds its loads at the nodes of x, `across` their shares at
    the nodes of z, and `centres` its place, which is NaN if it is empty. `pressure` holds the loads
    at the nodes that act wherever `pressed`.
    """

    along: Array
    across: Array
    centres: Array
    pressure: Array
    pressed: NDArray[np.bool_] | None

    def accompanying(self, lines: Array) -> Array:
        surfaces = lines.reshape(len(lines), *self.pressure.shape)
        by_lane = self.along.swapaxes(0, 1) @ surfaces * self.across.swapaxes(0, 1)
        effect = by_lane.sum(axis=(1, 2))
        if self.pressed is not None:
            effect += (lines * self.pressed) @ self.pressure.ravel()
        return np.asarray(effect)

    def at_nodes(self, row: int) -> Array:
        """The loads for one surface, by x and z."""
        loads = self.along[:, row].T @ self.across[:, row]
        if self.pressed is not None:
            loads += self.pressure * self.pressed[row].reshape(self.pressure.shape)
        return np.asarray(loads)


class SurfaceLoad(MovingLoad):
    """A traffic model on surfaces that are bilinear between the nodes `x` and `z`.

    A surface is one row, with z varying fastest. A trial vehicle on the envelope of each band of
    the road shows how much harm each place across it can do, which chooses the lanes. Each loaded
    lane is then searched exactly along its own influence line. A wheel is a point, unless it is
    given the width of its `tyre`.
    """

    def __init__(
        self, model: TrafficModel, x: Array, z: Array, way: Carriageway, tyre: float = 0.0
    ) -> None:
        self.model, self.x, self.z, self._way, self._tyre = model, x, z, way, tyre
        self._wheels = _under_wheels(
            z, np.add.outer(way.centres, [-way.gauge / 2, way.gauge / 2]), tyre
        )
        # For each lane, the first of the centres that are in it, and the first beyond it.
        self._in_lane = np.searchsorted(
            way.centres, np.add.outer(way.lanes, (way.play + 1e-6) * np.array([-1, 1]))
        )
        lanes = range(max(count for count, _ in way.presence))
        self._factors = [(_nth(model.axle_factors, n), _nth(model.lane_factors, n)) for n in lanes]
        self._pressure = np.zeros((len(x), len(z)))
        for pressure, half in way.pressures:
            self._pressure += pressure * np.outer(spread(x, x[0], x[-1]), spread(z, -half, half))
        # A pressure beside the lanes is laid over them too, so it is taken off their own load.
        overlap = model.beside_lanes * model.lane_width
        self._lanes = [moving_load(_less(model.times(*f), overlap), x) for f in self._factors]

    @property
    def key(self) -> Hashable:
        way = self._way
        places = (row.tobytes() for row in (self.z, way.lanes, way.centres))
        across = *places, way.play, way.gauge, way.pitch, self._tyre
        return self.model, *across, tuple(way.presence), tuple(way.pressures)

    def worst(self, lines: Array, effect: Literal["moment", "shear"] = "moment") -> SurfacePlacing:
        lines = np.atleast_2d(lines)
        rows = np.arange(len(lines))
        by_centre = (lines.reshape(-1, len(self.z)) @ self._wheels.T).reshape(
            len(rows), len(self.x), -1
        )
        chosen, factors = self._lanes_for(self._harm(by_centre, effect))
        placings = [
            lane.worst(by_centre[rows, :, centre], effect)
            for lane, centre in zip(self._lanes, chosen, strict=True)
        ]
        first = placings[0]
        placing = SurfacePlacing(
            *(first.effect, first.loads, first.pattern, first.axles_at, first.adverse, self.x),
            np.array([one.loads for one in placings]) * factors[..., None],
            self._wheels[chosen],
            np.where(factors > 0, self._way.centres[chosen], np.nan),
            self._pressure,
            lines > 0 if self._pressure.any() else None,
        )
        return replace(placing, effect=placing.accompanying(lines))

    def _harm(self, by_centre: Array, effect: Literal["moment", "shear"]) -> Array:
        """By (surface, centre): nearly the greatest effect of a vehicle there."""
        bands = np.array_split(by_centre, min(_BANDS, by_centre.shape[2]), axis=2)
        trials = (moving_load(self.model, self.x).worst(one.max(axis=2), effect) for one in bands)
        loads = np.stack([trial.loads for trial in trials], axis=1)
        return np.asarray((loads @ np.maximum(by_centre, 0)).max(axis=1))

    def _lanes_for(self, harm: Array) -> tuple[Indices, Array]:
        """By (lane, surface): the centre of each lane, worst first, and its presence factor."""
        rows, lanes = np.arange(len(harm)), len(self._lanes)
        weights = np.array(self._factors).sum(axis=1)
        best, factors = np.zeros((lanes, len(rows)), int), np.zeros((lanes, len(rows)))
        most = np.full(len(rows), -1.0)
        for count, presence in self._way.presence:
            # Unequal lanes may do most harm with the heaviest at the very peak.
            for lead in (0.0, 1e3) if np.ptp(weights) else (0.0,):
                favoured = harm * (1 + lead * (harm >= harm.max(axis=1, keepdims=True)))
                centres = self._spaced(favoured, count)
                centres = np.take_along_axis(centres, np.argsort(-harm[rows, centres], axis=0), 0)
                total = presence * weights[:count] @ harm[rows, centres]
                better = total > most * (1 + 1e-9)
                most[better], best[:count, better] = total[better], centres[:, better]
                factors[:, better] = presence * (np.arange(lanes) < count)[:, None]
        return best, factors

    def _spaced(self, by_centre: Array, count: int) -> Indices:
        """The places of `count` vehicles in lanes of their own that do most harm.

        The lanes are chosen by dynamic programming.
        """
        way, columns = self._way, np.arange(len(self._way.lanes))
        # One more row, so that the last lane has a centre beyond it.
        padded = np.vstack([by_centre.T, by_centre.T[:1]])
        harm = np.maximum.reduceat(padded, self._in_lane.ravel())[::2].T
        before = np.searchsorted(way.lanes, way.lanes - way.pitch + 1e-6, side="right") - 1
        totals = [harm]
        for _ in range(count - 1):
            so_far = np.maximum.accumulate(totals[-1], axis=1)
            totals.append(harm + np.where(before >= 0, so_far[:, before], -np.inf))
        chosen, limit = [], np.full(len(harm), columns[-1])
        for total in reversed(totals):
            chosen.append(np.where(columns <= limit[:, None], total, -np.inf).argmax(axis=1))
            limit = before[chosen[-1]]
        ends, centres = self._in_lane[np.array(chosen)], np.arange(len(way.centres))
        is_within = (ends[..., :1] <= centres) & (centres < ends[..., 1:])
        return np.asarray(np.where(is_within, by_centre, -np.inf).argmax(axis=-1))


class SharedLoad(MovingLoad):
    """A traffic model on the same surfaces, with fixed `shares` of it at the nodes across.

    `parts` multiply it at each node along the bridge.
    """

    def __init__(
        self, model: TrafficModel, x: Array, shares: Array, parts: Array | float = 1.0
    ) -> None:
        self.model, self.x, self._shares, self._parts = model, x, shares, np.asarray(parts)

    @property
    def key(self) -> Hashable:
        return self.model, self._shares.tobytes(), self._parts.tobytes()

    def worst(self, lines: Array, effect: Literal["moment", "shear"] = "moment") -> SurfacePlacing:
        lines, shares = np.atleast_2d(lines), self._shares
        rows = len(lines)
        along = (lines.reshape(-1, len(shares)) @ shares).reshape(rows, -1) * self._parts
        found = moving_load(self.model, self.x).worst(along, effect)
        return SurfacePlacing(
            *(found.effect, found.loads, found.pattern, found.axles_at, found.adverse, self.x),
            found.loads[None] * self._parts,
            np.broadcast_to(shares, (1, rows, len(shares))),
            np.full((1, rows), np.nan),
            np.zeros((len(self.x), len(shares))),
            None,
        )


def spread(nodes: Array, start: float, end: float) -> Array:
    """The loads at the nodes that are equivalent to a unit load per length from start to end."""
    low, high = np.clip(start, nodes[:-1], nodes[1:]), np.clip(end, nodes[:-1], nodes[1:])
    to_right = (high - low) * ((low + high) / 2 - nodes[:-1]) / np.diff(nodes)
    return np.asarray(np.append(high - low - to_right, 0) + np.append(0, to_right))


def _under_wheels(z: Array, wheels: Array, tyre: float) -> Array:
    """The share of each node in each row of two wheels. None stands beyond the last node."""
    wheels = np.clip(wheels, z[0], z[-1])
    if not tyre:
        return lever_rule(z - z[0], wheels - z[0], np.full(2, 0.5))
    prints = np.array([[spread(z, at - tyre / 2, at + tyre / 2) for at in row] for row in wheels])
    return np.asarray((prints / prints.sum(axis=2, keepdims=True)).mean(axis=1))


def _nth(factors: Sequence[float], number: int) -> float:
    return factors[min(number, len(factors) - 1)]


def _less(model: TrafficModel, lane: float) -> TrafficModel:
    patterns = tuple(replace(one, lane=max(one.lane - lane, 0.0)) for one in model.patterns)
    return replace(model, patterns=patterns)
