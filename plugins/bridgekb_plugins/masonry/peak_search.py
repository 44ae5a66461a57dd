"""The search for the least peak load, among the positions and dead loads of one live load.

The part of the rigid collapse load that deformation takes changes slowly along a span. So a placing
is analysed only if it could govern, given what was lost at the nearest one that was analysed.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from bridgekb_plugins.masonry.deforming import Deformation, Peak, Placing
from bridgekb_plugins.masonry.structure import DeadSet

# Positions of the traffic are compared at steps of this part of the shortest span.
STEP = 0.04
# The search ends when no position could be worse than the worst found by more than this part.
TOLERANCE = 0.004
# The loss to deformation may grow by this many times itself as the load moves by a whole span. It
# may also grow with a change in the dead load. A small loss can change as much as one of the second
# size.
LOSS_PER_SPAN, LEAST_LOSS = 4.0, 0.12
# Near its least, the logarithm of the peak itself may fall by this much over a whole span.
FALL_PER_SPAN = 3.0
# Of the share that is kept in one position, this much may be left in another on the same span.
LEAST_KEPT = 0.6
# A ring that keeps less than this share fails in another way than rigid blocks do.
UNLIKE_RIGID = 0.5

# The same live load, under each way of factoring the dead load.
DeadLoads = Callable[[Placing], Sequence[Placing]]


def least_peak(
    deformation: Deformation, placings: Sequence[Placing], under_each_dead_load: DeadLoads
) -> Peak:
    """The `placings` begin with the worst for rigid blocks.

    The loss on one span says nothing of that on another, so each span is searched.
    """
    peaks: list[Peak] = []
    for span in dict.fromkeys(map(deformation.span_of, placings)):
        own = [one for one in placings if deformation.span_of(one) == span]
        enough = min(map(_factor, peaks), default=math.inf)
        peaks.append(_OnSpan(deformation, span, under_each_dead_load, enough).least(own))
    return min(peaks, key=_factor)


class _OnSpan:
    """A peak above `enough` does not govern, since another span has that one."""

    def __init__(
        self, deformation: Deformation, span: int, under_each_dead_load: DeadLoads, enough: float
    ) -> None:
        self._deformation, self._span, self._enough = deformation, span, enough
        self._under_each_dead_load = under_each_dead_load
        self._barrel, self._peaks = deformation.model.arcade.barrels[span], list[Peak]()

    def least(self, placings: Sequence[Placing]) -> Peak:
        """The position and the dead load are varied in turn, until neither does more harm."""
        self._analyse(placings[0])
        searched: set[DeadSet] = set()
        while True:
            self._vary_dead_load(searched)
            before = self._least
            if (dead := before.placing.dead) not in searched:
                searched.add(dead)
                self._move(placings, dead)
            # Elsewhere on the span, rigid blocks may be weakest under another dead load.
            self._move([one for one in placings if one.dead not in searched], None)
            if self._least.factor >= before.factor * (1 - TOLERANCE):
                return self._least

    @property
    def _least(self) -> Peak:
        return min(self._peaks, key=_factor)

    @property
    def _worst(self) -> float:
        return min([self._enough, *map(_factor, self._peaks)])

    @property
    def _ample(self) -> float:
        """A load is raised no further than this, so a greater peak shows nothing of the loss."""
        return self._worst / LEAST_KEPT

    def _could_govern(self, factor: float) -> bool:
        return factor < self._worst * (1 - TOLERANCE)

    def _analyse(self, placing: Placing) -> None:
        self._peaks.append(self._deformation.peak(placing, self._worst, self._ample))

    def _is_new(self, placing: Placing, dead: DeadSet) -> bool:
        tried = (peak.placing for peak in self._peaks if peak.placing.dead == dead)
        return not any(one.position is placing.position for one in tried)

    def _move(self, placings: Sequence[Placing], dead: DeadSet | None) -> None:
        """Under one `dead` load, or with None, under each placing's own."""
        waiting = [one for one in placings if self._is_new(one, one.dead if dead is None else dead)]
        while waiting:
            could_be = [self._could_be(one, one.dead if dead is None else dead) for one in waiting]
            if not self._could_govern(min(could_be)):
                return
            chosen = waiting.pop(int(np.argmin(could_be)))
            if dead not in (None, chosen.dead):
                chosen = next(one for one in self._under_each_dead_load(chosen) if one.dead == dead)
            self._analyse(chosen)

    def _vary_dead_load(self, searched: set[DeadSet]) -> None:
        """Weight steadies a ring, so a lighter load is much likelier to govern than a heavier."""
        work, known = self._deformation.model.arcade, self._least
        ring = slice(work.firsts[self._span], work.firsts[self._span] + self._barrel.count)
        weights = self._deformation.assembly(known.placing.dead).dead[ring, 0]
        for one in sorted(self._under_each_dead_load(known.placing), key=lambda one: one.rigid):
            if one.dead in searched or not self._is_new(one, one.dead):
                continue
            added = (self._deformation.assembly(one.dead).dead[ring, 0] - weights) / weights.sum()
            could_keep = 1 - np.abs(added).sum() * _loss(known) if added.sum() > 0 else LEAST_KEPT
            if self._could_govern(one.rigid * known.kept * could_keep):
                self._analyse(one)

    def _could_be(self, placing: Placing, dead: DeadSet) -> float:
        """The least that its peak could be, from the nearest one that is known."""
        alike = [peak for peak in self._peaks if peak.placing.dead == dead] or self._peaks
        nearest = min(alike, key=lambda peak: placing.distance_to(peak.placing))
        moved = placing.distance_to(nearest.placing) / self._barrel.ring.axis.span
        by_peak = nearest.factor * math.exp(-FALL_PER_SPAN * moved)
        by_rigid = placing.rigid * nearest.kept
        if not self._deformation.is_separated(self._span):
            # Rigid blocks are then a poor guide, as they also are if they slide.
            if nearest.kept < UNLIKE_RIGID and nearest.factor < self._ample:
                return by_peak
            if any(peak.placing.slides for peak in self._peaks):
                return max(by_peak, by_rigid * LEAST_KEPT**2)
        return by_rigid * max(1 - LOSS_PER_SPAN * _loss(nearest) * moved, LEAST_KEPT)


def _factor(peak: Peak) -> float:
    return peak.factor


def _loss(peak: Peak) -> float:
    """As a part of what is kept, since a ring that has lost much feels any change the more."""
    return max(1 / max(peak.kept, 1e-3) - 1, LEAST_LOSS)
