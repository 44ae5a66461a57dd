"""The critical position of traffic on a masonry arch.

Every mechanism serves as an influence line. In any position of the traffic, and under any dead
load, the work that the mechanism takes over the work that the traffic does in it is an upper bound
on the collapse factor. The least of these bounds over all known mechanisms is exact where the
traffic has been solved, and grows less certain with the distance from there. The search always
solves the position that could be worst, given that doubt, until none could beat the worst found.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly
from bridgekb.mechanics.masonry.envelope import (
    TOLERANCE,
    UNLIMITED,
    Bound,
    Envelope,
    first_least,
    rank,
)
from bridgekb.mechanics.masonry.influences import Influences, Line, Solved
from bridgekb.mechanics.masonry.limit_analysis import START_TOLERANCE, Collapse, Programme
from bridgekb.mechanics.masonry.load_dispersal import Roadway
from bridgekb.mechanics.masonry.load_positions import (
    Placings,
    Position,
    adverse,
    nearby_lanes,
    read_off,
)
from bridgekb.mechanics.traffic import Pattern, TrafficModel

__all__ = ["Crossing", "Position"]

# Where joints slide, the factor dips sharply whenever an axle's load just fits between two of them.
# If a mechanism within the second ratio of the worst slides, the doubt grows by this part for each
# length of an axle's footprint.
DOUBT_PER_FOOTPRINT, RIVAL = 0.5, 1.5
# The doubt grows no further than this, plus this many times the greatest error met so far.
MOST_DOUBT, DOUBT_PER_ERROR = 0.08, 1.5
# Positions within this ratio of the worst are looked at closely.
NEAR = 1.04
# A lane load alone is followed from each start that comes within this ratio of the worst.
FOLLOWED = 1.2
SWEEP_POSITIONS = 50


class Crossing:
    """A traffic model on a masonry arch. Other traffic lends it only the solver's bases."""

    # The outcome of the last search.
    governing: Bound

    def __init__(
        self,
        programme: Programme,
        road: Roadway,
        model: TrafficModel,
        shared: Influences | None = None,
    ) -> None:
        self._programme, self._road, self._x = programme, road, road.nodes
        self._shared = shared or Influences(programme, road)
        self._patterns = [one for one in model.patterns if one.only != "shear"] or model.patterns
        self._step = float(np.median(np.diff(self._x)))
        self._collapses: dict[object, Collapse] = {}
        self._solved: dict[object, Solved] = {}
        self._assemblies: tuple[Assembly, ...] = ()
        self._envelopes: list[Envelope] = []
        self._lanes_alone: list[Bound] = []
        self._lines: list[Line] = []

    def actions(self, position: Position, *, rough: bool = False) -> Array:
        """`rough` ones are read off between the places of the influence lines, which is quicker."""
        pattern, shared = position.pattern, self._shared
        loads = np.zeros(len(shared.places))
        if pattern.lane:
            lengths = np.diff(self._x)
            if free := position.lane_free:
                lengths -= np.diff(np.clip(self._x, *free))
            loads[1::2] = pattern.lane * position.lane * lengths
        if pattern.axles and rough:
            loads += shared.lever(position.axles_at, pattern.axles)
        actions = shared.actions(loads)
        if pattern.axles and not rough:
            weights = self._road.under_traffic(position.axles_at)
            actions += self._programme.assembly.downward((weights.T @ pattern.axles).T)
        return np.asarray(actions)

    def collapse(self, position: Position, *, rough: bool = False) -> Collapse:
        """Under the dead load that the programme now bears."""
        if (key := (self._programme.assembly, rough, position.key)) not in self._collapses:
            actions = self.actions(position, rough=rough)
            self._collapses[key] = self._programme.collapse(actions, rough=rough)
        return self._collapses[key]

    def sweep(self, position: Position) -> list[Position]:
        """The same vehicle with its heaviest axle at even steps, and the lane load unmoved."""
        if not position.pattern.axles:
            return []
        places = np.linspace(self._x[0], self._x[-1], SWEEP_POSITIONS + 2)[1:-1]
        return [position.shifted(x - position.heaviest_at) for x in places]

    def worst(self) -> Position:
        return self.worst_under([self._programme.assembly])

    def worst_under(
        self, assemblies: Sequence[Assembly], like: "Crossing | None" = None
    ) -> Position:
        """The worst under any of several dead loads. The programme is left bearing that one.

        The dead loads run from the lightest to the heaviest. `like` is the same traffic on a
        slightly different arch. It gives the solver a start, and leaves the search as it is.
        """
        self._assemblies, self._solved, self._lanes_alone = tuple(assemblies), {}, []
        self._lines = []
        vars(self).pop("_known", None)
        self._programme.bear(assemblies[0])
        if like:
            self._shared.borrow(like._shared)
        self._envelopes = [
            Envelope(Placings(pattern, self._shared.places), self._road.arcade)
            for pattern in self._patterns
            if pattern.axles
        ]
        for solved in self._shared.explored() if self._envelopes else ():
            self._learn(solved.line)
        lanes = [self._lane_alone(p) for p in self._patterns if not p.axles]
        worst = min([*lanes, *self._with_axles()], key=rank)
        self._programme.bear(worst.assembly)
        self._shared.start_near(self.actions(worst.position))
        factor = self.collapse(worst.position).factor
        self.governing = replace(worst, factor=factor) if factor < math.inf else worst
        return worst.position

    def rivals(self, step: float) -> list[Bound]:
        """After a search: the worst that is known in each `step` of the road, from the worst.

        Half of a symmetric arch stands for the whole.
        """
        middle, count = (self._x[0] + self._x[-1]) / 2, math.ceil(np.ptp(self._x) / 2 / step)
        edges = middle + step * (
            np.arange(-count - 1, 1 if self._shared.symmetric else count + 1) + 0.5
        )
        least: dict[int, tuple[float, int, Envelope]] = {}
        for envelope in self._envelopes:
            for stretch, (factor, number) in envelope.least_between(edges).items():
                if stretch not in least or factor < least[stretch][0] * (1 - 1e-6):
                    least[stretch] = factor, number, envelope
        bounds = [envelope.bound(number) for _, number, envelope in least.values()]
        return sorted([*bounds, *self._lanes_alone, *self._on_parts_of_spans()], key=rank)

    def _on_parts_of_spans(self) -> list[Bound]:
        """A lane load alone on plain lengths, which need not be the worst for any mechanism."""
        if not (patterns := [one for one in self._patterns if not one.axles]):
            return []
        (lines, _, resistances), lanes = self._known, self._shared.plain_lanes()
        pattern = max(patterns, key=lambda one: one.lane)
        ordinates = np.array([line.ordinates[1::2] for line in lines])
        works = np.maximum(pattern.lane * (lanes * np.diff(self._x)) @ ordinates.T, 1e-50)
        factors, deads = resistances.min(axis=0) / works, resistances.argmin(axis=0)
        return [
            Bound(
                float(own[n]),
                Position(pattern, np.zeros(0), lane),
                self._assemblies[deads[n]],
                lines[n],
            )
            for lane, own, n in zip(lanes, factors, factors.argmin(axis=1), strict=True)
        ]

    def under_each_dead_load(self, positions: Sequence[Position]) -> list[Bound]:
        """After a search: for each dead load, the worst that is known of these positions."""
        lines, motions, resistances = self._known
        actions = np.array([self.actions(one, rough=True).ravel() for one in positions])
        works = np.maximum(actions @ motions.T, 1e-50)
        found = []
        for assembly, resistance in zip(self._assemblies, resistances, strict=True):
            factors = resistance / works
            row, column = divmod(first_least(factors.ravel()), len(lines))
            found.append(
                Bound(float(factors[row, column]), positions[row], assembly, lines[column])
            )
        return found

    @cached_property
    def _known(self) -> tuple[list[Line], Array, Array]:
        """The lines of the last search, their motions, and their resistances by dead load."""
        lines = self._lines
        resistances = np.transpose([self._shared.resistances(x, self._assemblies) for x in lines])
        return lines, np.array([line.motion for line in lines]), np.clip(resistances, 0, UNLIMITED)

    def centre(self, position: Position) -> float:
        """The x of the heaviest axle or, without axles, the middle of the longest lane load."""
        if position.pattern.axles:
            x = position.heaviest_at
        else:
            x = float(max(self.lane_stretches(position), key=np.ptp, default=self._x[:1]).mean())
        return min(x, self._x[0] + self._x[-1] - x) if self._shared.symmetric else x

    def loaded_length(self, position: Position) -> float:
        """That of the longest lane load."""
        return float(np.diff(self.lane_stretches(position)).max(initial=0))

    def lane_stretches(self, position: Position) -> Array:
        """A row (from, to) for each length of road under the lane load."""
        changes = np.flatnonzero(np.diff(position.lane, prepend=False, append=False))
        stretches = self._x[changes].reshape(-1, 2)
        if free := position.lane_free:
            stretches = np.vstack([np.minimum(stretches, free[0]), np.maximum(stretches, free[1])])
        return stretches[stretches[:, 1] > stretches[:, 0]]

    def _solve(self, position: Position, assembly: Assembly, *, rough: bool = True) -> Solved:
        if (key := (assembly, position.key)) not in self._solved:
            if self._programme.assembly is not assembly:
                self._programme.bear(assembly)
            self._solved[key] = self._shared.solve(self.actions(position, rough=rough))
            self._learn(self._solved[key].line)
        return self._solved[key]

    def _learn(self, line: Line) -> None:
        """Bound every position by a new line, under the dead load that is worst for it."""
        self._lines.append(line)
        if not self._envelopes:
            return
        assembly = self._shared.adverse_dead_load(line, self._assemblies)
        resistance = min(max(line.resistance_in(assembly), 0.0), UNLIMITED)
        readings = read_off(self._shared.places, line.ordinates)
        for envelope in self._envelopes:
            envelope.add(line, readings, assembly, resistance)

    def _with_axles(self) -> list[Bound]:
        if not self._envelopes:
            return []
        footprint = max(self._road.footprint, self._step)
        worst, error = math.inf, 0.0
        while True:
            rival = RIVAL * min(one.least_factor for one in self._envelopes)
            sliding = max(one.sliding(rival) for one in self._envelopes) * DOUBT_PER_FOOTPRINT
            rate = sliding / footprint
            most = min(max(MOST_DOUBT, sliding**2) + DOUBT_PER_ERROR * error, 0.9)
            could_be, number, envelope = min(
                ((*one.most_doubtful(rate, most), one) for one in self._envelopes),
                key=lambda found: found[0],
            )
            if self._solved and could_be >= worst * (1 - TOLERANCE):
                least = min((one.least() for one in self._envelopes), key=rank)
                if self._try_variations(least):
                    continue
                return [self._polished(least)]
            bound = envelope.bound(number)
            is_new = (bound.assembly, bound.position.key) not in self._solved
            factor = self._solve(bound.position, bound.assembly).factor
            envelope.trust(number, factor, is_new)
            worst = min(worst, factor)
            if factor < bound.factor:
                error = max(error, 1 - factor / bound.factor)

    def _try_variations(self, bound: Bound) -> bool:
        """The extreme dead loads, and other lane loads, may bring new mechanisms.

        It returns whether any of them had not been solved before.
        """
        count = len(self._solved)
        for assembly in self._assemblies[0], self._assemblies[-1]:
            self._solve(bound.position, assembly)
        position, lanes = bound.position, []
        pattern = position.pattern
        if pattern.lane and bound.line.sliding:
            left = self._x[1:] <= position.heaviest_at
            lanes += [left, ~left, left & ~left]
        if pattern.lane * np.diff(self._x) @ position.lane > max(pattern.axles):
            lanes += nearby_lanes(position.lane)
        for lane in lanes:
            self._solve(replace(position, lane=lane), bound.assembly)
        return len(self._solved) > count

    def _lane_alone(self, pattern: Pattern) -> Bound:
        """From each start, the lane load moves to the adverse parts of its own mechanism.

        The worst is then tried with its ends at the next nodes, and under each dead load. Moving
        all the ends together costs least, so they are moved singly only when that gains nothing.
        """
        lengths = np.diff(self._x)

        def moved(position: Position, assembly: Assembly) -> Bound:
            return on_line(position, self._solve(position, assembly).line)

        def started(position: Position) -> Bound:
            actions = self.actions(position, rough=True)
            self._learn(line := self._shared.solve(actions, START_TOLERANCE).line)
            return on_line(position, line)

        def on_line(position: Position, line: Line) -> Bound:
            position = replace(position, lane=adverse(line.ordinates))
            assembly = self._shared.adverse_dead_load(line, self._assemblies)
            work = pattern.lane * float(position.lane * lengths @ line.ordinates[1::2])
            factor = min(line.resistance_in(assembly), UNLIMITED) / max(work, 1e-50)
            return Bound(factor, position, assembly, line)

        def settled(bound: Bound) -> Bound:
            better = moved(bound.position, bound.assembly)
            gains = better.factor < bound.factor * (1 - TOLERANCE / 4)
            return settled(better) if gains else min(bound, better, key=rank)

        starts = (Position(pattern, np.zeros(0), lane) for lane in self._shared.lanes())
        self._programme.bear(self._assemblies[0])
        found = sorted(map(started, starts), key=rank)
        worst = found[0]
        for bound in found:
            is_rival = bound.factor <= FOLLOWED * worst.factor
            self._lanes_alone.append(bound := settled(bound) if is_rival else bound)
            worst = min(worst, bound, key=rank)
        singly = False
        while True:
            lanes = nearby_lanes(worst.position.lane, singly=singly)
            tried = [moved(replace(worst.position, lane=one), worst.assembly) for one in lanes]
            tried += [moved(worst.position, assembly) for assembly in self._assemblies]
            better = settled(min(tried, key=rank))
            gains = better.factor < worst.factor * (1 - TOLERANCE / 4)
            worst = min(worst, better, key=rank)
            if singly and not gains:
                return worst
            singly = not gains

    def _polished(self, bound: Bound) -> Bound:
        """The worst of the known mechanisms, with the axles between the places of the lines."""
        if not 0 < bound.factor < math.inf:
            return bound
        limit, between = NEAR * bound.factor, list[Bound]()
        for envelope in self._envelopes:
            if envelope.sliding(RIVAL * bound.factor) > 0.5:
                between += map(envelope.bound, envelope.near(limit))
        lines = [
            self._solve(one.position.shifted(self._shared.step / 2), one.assembly, rough=False).line
            for one in between
        ]
        found = [one.read_finely(limit, lines, self._shared) for one in self._envelopes]
        bound = min(filter(None, found), key=rank)
        position, line = bound.position, bound.line
        placings = next(
            e.placings for e in self._envelopes if e.placings.pattern is position.pattern
        )
        position = replace(position, axles_at=placings.stretched(line.ordinates, position.axles_at))
        for part in (6, 24, 96) if line.sliding and not position.lane_free else ():
            position = self._nudged(position, line.motion, self._step / part)
        return replace(bound, position=position)

    def _nudged(self, position: Position, motion: Array, reach: float) -> Position:
        """A line is known only at its places, and on a bare ring it jumps where a joint gives."""
        x, at = self._x, position.axles_at
        onto = x[np.abs(x - at[:, None]).argmin(axis=1)] - at
        beside = onto[np.abs(onto) <= 2 * reach, None] + 1e-5 * np.ptp(x) * np.array([-1, 1])
        shifts = np.concatenate([reach * np.array([0, -1, -0.5, 0.5, 1]), beside.ravel()])
        units = self._shared.unit((at + shifts[:, None]).ravel())
        works = (units @ motion).reshape(len(shifts), -1) @ position.pattern.axles
        gains = works.max() > works[0] + 1e-4 * abs(works[0])
        return position.shifted(shifts[works.argmax()]) if gains else position
