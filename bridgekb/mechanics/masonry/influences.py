"""The mechanisms of a masonry arch as influence lines, which all its traffic shares."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly, Mechanism
from bridgekb.mechanics.masonry.joints import Index, middles
from bridgekb.mechanics.masonry.limit_analysis import (
    ROUGH_TOLERANCE,
    START_TOLERANCE,
    Basis,
    Collapse,
    Programme,
)
from bridgekb.mechanics.masonry.load_dispersal import Roadway

__all__ = ["Influences"]

# A search starts from a point load at this many places on each span, or without axles, from a
# lane load on these parts of each.
AXLE_STARTS, LANE_STARTS = 10, ((0, 0.4), (0.3, 0.7), (0.6, 1))
# A lane load that deforms the ring is also tried on these parts of each span.
PLAIN_LANES = (
    *((0, end) for end in (0.2, 0.3, 0.4, 0.5, 0.6)),
    *((0.4, 0.6), (0.3, 0.7), (0, 1)),
    *((start, 1) for start in (0.4, 0.5, 0.6, 0.7, 0.8)),
)
# More point loads are tried around those that come within this ratio of the worst.
WEAK = 1.2
BASES_KEPT = 300
# As a start for the solver, another assembly is as far off as a load that has moved by the first
# number of blocks. A dead load that differs by its whole weight adds the second.
OTHER_ASSEMBLY, OTHER_DEAD_LOAD = 0.2, 10.0
# A load reaches only the blocks near it, so its actions are stored in bands of this many places.
PLACES_IN_BAND = 128


@dataclass(frozen=True, eq=False)
class Line:
    """The work of a unit load at each place, in the `motion` of one mechanism.

    The mechanism takes the work `resistance` under the dead load of the `assembly`, so no load
    that does more is safe.
    """

    ordinates: Array
    motion: Array
    resistance: float
    assembly: Assembly
    mechanism: Mechanism | None
    # From 0 to 1: how much of the motion is a slip right through the depth of a barrel.
    sliding: float

    def resistance_in(self, other: Assembly) -> float:
        """That under another dead load, and with other capacities of the struts and drags."""
        if other is self.assembly or self.mechanism is None:
            return self.resistance
        yielding = self.mechanism.yielding
        lifted = np.vdot(other.gravity - self.assembly.gravity, self.motion)
        resisted = (other.finite_capacities - self.assembly.finite_capacities) @ yielding
        return self.resistance + float(resisted - lifted)


@dataclass(frozen=True, eq=False)
class Solved:
    """The collapse factor of a load, and the line of its mechanism."""

    factor: float
    line: Line


class Influences:
    """Half of a `symmetric` arch stands for the whole."""

    def __init__(self, programme: Programme, road: Roadway, symmetric: bool = False) -> None:
        self.programme, self.road, self.symmetric = programme, road, symmetric
        self._profiles = np.zeros((0, len(programme.assembly.dead)))
        self._bases: list[Basis] = []
        self._resistances: dict[object, list[float]] = {}
        self._starts: dict[Assembly, list[Solved]] = {}

    @cached_property
    def places(self) -> Array:
        """The road's nodes, and the middles between them."""
        count = len(self.road.nodes)
        return np.interp(np.arange(2 * count - 1) / 2, np.arange(count), self.road.nodes)

    @cached_property
    def units(self) -> Array:
        """The `unit` actions at each place."""
        # In pieces, since a long row of spans would need several times this much memory at once.
        pieces = np.array_split(self.places, 1 + len(self.places) // 140)
        return np.vstack([self.unit(piece) for piece in pieces])

    @cached_property
    def step(self) -> float:
        """The usual distance from one place to the next."""
        return float(np.median(np.diff(self.road.nodes))) / 2

    @cached_property
    def _depth_shares(self) -> Array:
        """For each joint that a load can straddle, its part of the depth of its barrel."""
        work = self.road.arcade
        shares = np.zeros(len(work.joints.depth))
        for span, barrel in enumerate(work.barrels):
            shares[work.joints_of(span)[:, 1:-1]] = 1 / barrel.layers
        return shares

    @cached_property
    def _bands(self) -> list[tuple[slice, Index, Array]]:
        """The `units` without their zeros: a few places, the actions that they reach, and those."""
        bands = []
        for first in range(0, len(self.places), PLACES_IN_BAND):
            places = slice(first, first + PLACES_IN_BAND)
            reach = np.flatnonzero(self.units[places].any(axis=0))
            bands.append((places, reach, self.units[places, reach]))
        return bands

    def actions(self, loads: Array) -> Array:
        """The actions on each block, from a load at each place."""
        actions = np.zeros(self.units.shape[1])
        for places, reach, units in self._bands:
            actions[reach] += loads[places] @ units
        return actions.reshape(-1, 3)

    def _ordinates(self, motion: Array) -> Array:
        ordinates = np.zeros(len(self.places))
        for places, reach, units in self._bands:
            ordinates[places] = units @ motion[reach]
        return ordinates

    def read(self, x: Array, motions: Array) -> Array:
        """For each of the `motions`, the work of a unit load at each `x`, between the places."""
        distinct, where = np.unique(x.round(9), return_inverse=True)
        on_road = (self.places[0] <= distinct) & (distinct <= self.places[-1])
        works = np.zeros((len(motions), len(distinct)))
        if on_road.any():
            works[:, on_road] = motions @ self.unit(distinct[on_road]).T
        return works[:, where.reshape(x.shape)]

    def lever(self, at: Array, loads: Sequence[float]) -> Array:
        """Loads shared between the places on either side of each. Those beyond them drop out."""
        count = len(self.places)
        index = np.interp(at, self.places, np.arange(count), left=count, right=count)
        before = index.astype(int)
        after = (index - before) * loads
        shared = np.bincount(before, loads - after, count + 2) + np.bincount(
            before + 1, after, count + 2
        )
        return np.asarray(shared[:count], float)

    def line(self, collapse: Collapse, actions: Array) -> Line:
        """Without a mechanism, the line of the weight that reaches the blocks."""
        assembly, mechanism = self.programme.assembly, collapse.mechanism
        if mechanism is None:
            motion = np.tile([0.0, -1.0, 0.0], len(actions))
            return Line(self._ordinates(motion), motion, collapse.factor, assembly, None, 0.0)
        motion, resistance = mechanism.motion.ravel(), collapse.factor * mechanism.work(actions)
        # A slip of half the greatest movement counts in full.
        slips = np.minimum(2 * mechanism.slip_lengths / (mechanism.reach or 1.0), 1)
        sliding = float((self._depth_shares * slips).max().round(4))
        return Line(self._ordinates(motion), motion, resistance, assembly, mechanism, sliding)

    def borrow(self, other: "Influences") -> None:
        """Let the solver also start from the loads solved on a slightly different arch."""
        if len(other.programme.assembly.dead) == len(self.programme.assembly.dead):
            self._profiles, self._bases = other._profiles, other._bases

    def twin(self) -> "Influences":
        """A copy with a programme of its own, so that what it solves does not steer this one."""
        twin = copy.copy(self)
        twin.programme = Programme(self.programme.assembly, self.programme)
        twin._starts = dict(self._starts)
        return twin

    def start_near(self, actions: Array) -> Array:
        """Start the solver from the most similar load that it has solved.

        It returns the load's profile, which is its running total along the blocks.
        """
        weights = np.cumsum(actions[:, 1])
        profile = weights / (weights[-1] or 1.0)
        if self._bases:
            assembly = self.programme.assembly
            unlike = np.abs(self._profiles - profile).sum(axis=1)
            others = {basis.assembly for basis in self._bases} - {assembly}
            apart = {one: abs(math.log(one.weight / assembly.weight)) for one in others}
            off = {one: OTHER_ASSEMBLY + OTHER_DEAD_LOAD * part for one, part in apart.items()}
            unlike += [off.get(basis.assembly, 0.0) for basis in self._bases]
            self.programme.start_from(self._bases[int(unlike.argmin())])
        return np.asarray(profile)

    def collapse(self, actions: Array, tolerance: float = ROUGH_TOLERANCE) -> Collapse:
        """Roughly, under the dead load that the programme now bears."""
        profile = self.start_near(actions)
        collapse = self.programme.collapse_within(actions, tolerance)
        self._profiles = np.vstack([profile, self._profiles[:BASES_KEPT]])
        self._bases = [self.programme.basis(), *self._bases[:BASES_KEPT]]
        return collapse

    def solve(self, actions: Array, tolerance: float = ROUGH_TOLERANCE) -> Solved:
        """The same, with the line of its mechanism."""
        collapse = self.collapse(actions, tolerance)
        return Solved(collapse.factor, self.line(collapse, actions))

    def resistances(self, line: Line, assemblies: tuple[Assembly, ...]) -> list[float]:
        """The work that a mechanism takes in each of the `assemblies`."""
        if (key := (line, assemblies)) not in self._resistances:
            self._resistances[key] = [line.resistance_in(one) for one in assemblies]
        return self._resistances[key]

    def adverse_dead_load(self, line: Line, assemblies: tuple[Assembly, ...]) -> Assembly:
        """The one of the `assemblies` in which a mechanism takes least work."""
        resistances = self.resistances(line, assemblies)
        return assemblies[resistances.index(min(resistances))]

    def kind(self, line: Line) -> tuple[int, bool]:
        """The third of a span that sinks most in a mechanism, and whether other spans sink too."""
        sinking = np.interp(self._along(np.array([1, 3, 5]) / 6), self.places, line.ordinates)
        return int(sinking.argmax()), int((sinking.max(axis=1) > sinking.max() / 4).sum()) > 1

    def starts(self) -> list[Line]:
        """The lines of point loads along each span, and of lane loads on adjacent spans."""
        return [solved.line for solved in self.explored()]

    def explored(self) -> list[Solved]:
        """The loads that give those lines."""
        if (assembly := self.programme.assembly) not in self._starts:
            found: list[Solved] = []

            def factors(loads: Sequence[Array] | Array) -> Array:
                for load in loads:
                    found.append(self.solve(load.reshape(-1, 3), START_TOLERANCE))
                return np.array([one.factor for one in found[len(found) - len(loads) :]])

            x = self._half(self._along((np.arange(AXLE_STARTS) + 0.5) / AXLE_STARTS).ravel())
            coarse = factors(self.unit(x))
            slides = any(one.line.sliding for one in found)
            factors(self.units[self._where_weakest(x, coarse, slides)])
            lengths = np.diff(self.road.nodes)
            factors([lane * lengths @ self.units[1::2] for lane in self._on_many_spans()])
            self._starts[assembly] = found
        return self._starts[assembly]

    def _where_weakest(self, x: Array, factors: Array, slides: bool) -> Index:
        """The numbers of places around those `x` at which a point load is nearly at its worst.

        Where joints slide, the factor dips sharply whenever a load just fits between two of them,
        so the places are then as close together as the load is short. Separated rings even out
        such dips, and need fewer.
        """
        weak, reach = x[factors <= WEAK * factors.min()], x[1] - x[0]
        gap = min(self.road.footprint / 4, reach / 4) if slides else reach / 4
        work, numbers = self.road.arcade, self._half(np.arange(len(self.places)))
        layers = np.array([barrel.layers for barrel in work.barrels])
        layers = layers[np.searchsorted(work.pier_centres, self.places[numbers])]
        numbers = numbers[numbers % np.maximum(np.rint(layers * gap / self.step), 1) == 0]
        is_near = np.abs(self.places[numbers, None] - weak).min(axis=1) < reach
        return np.asarray(numbers[is_near] if np.isfinite(factors.min()) else numbers[:0])

    def lanes(self) -> list[NDArray[np.bool_]]:
        """A lane load on each of a few parts of each span, and on many spans at once."""
        parts = self._covering(LANE_STARTS).reshape(-1, len(self.road.nodes) - 1)
        return [*self._half(parts), *self._on_many_spans()]

    def plain_lanes(self) -> NDArray[np.bool_]:
        """A row for a lane load on each of the `PLAIN_LANES` of each span."""
        lanes = self._covering(PLAIN_LANES).reshape(-1, len(self.road.nodes) - 1)
        half = lanes[: len(lanes) // 2 + 2] if self.symmetric else lanes
        return np.asarray(half[half.any(axis=1)])

    def _on_many_spans(self) -> list[NDArray[np.bool_]]:
        """On one side of every span or of two neighbours, or on the crowns of alternate spans."""
        parts = self._covering(LANE_STARTS)
        if len(parts) == 1:
            return []
        sides = (0,) if self.symmetric else (0, 2)
        groups = [parts[:, side] for side in sides]
        if len(parts) > 2:
            groups += [
                parts[first : first + 2, s] for s in sides for first in range(len(parts) - 1)
            ]
            groups += [parts[first::2, 1] for first in (0, 1)]
        return [np.asarray(group.any(axis=0)) for group in groups]

    def _covering(self, parts: Sequence[tuple[float, float]]) -> NDArray[np.bool_]:
        """For each span and each of these parts, which stretches between nodes lie in it."""
        ends, x = self._along(np.ravel(parts)), middles(self.road.nodes)
        return np.asarray((ends[:, ::2, None] < x) & (x < ends[:, 1::2, None]))

    def _half(self, along: NDArray[Any]) -> NDArray[Any]:
        return along[: (len(along) + 1) // 2] if self.symmetric else along

    def _along(self, fractions: Array) -> Array:
        axes = [barrel.ring.axis for barrel in self.road.arcade.barrels]
        return np.array([axis.x[0] + fractions * axis.span for axis in axes])

    def unit(self, x: Array) -> Array:
        """The actions of a unit load at each `x`, each flattened to a row."""
        return self.programme.assembly.downward(self.road.under_traffic(x)).reshape(len(x), -1)
