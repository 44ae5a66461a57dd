"""How loads on the road reach the blocks of a masonry arch."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.blockwork import Blockwork, Level, level_at
from bridgekb.mechanics.masonry.joints import GROUND, middles, weights_at
from bridgekb.mechanics.traffic import lever_rule

__all__ = ["Roadway"]

NODES_ON_SPAN, NODES_ON_APPROACH = 60, 6
# A load that spreads over less than this part of a span needs twice as many nodes.
NARROW = 1 / 30


@dataclass(frozen=True, eq=False)
class Roadway:
    """A road at `level`, on fill that widens a load by `spread` each way for each metre down.

    Within that fan the pressure is even, or if `rounded`, Boussinesq's. With `bearings`, the x of
    a deck's columns, traffic comes down those instead. What lies over one of the `openings`, each
    from one x to another, goes to its two sides. An axle covers the length `contact`. Traffic
    is `heavier` on each span by its own factor, if there are any.
    """

    arcade: Blockwork
    level: Level
    spread: float = 0.0
    bearings: tuple[float, ...] = ()
    rounded: bool = False
    openings: tuple[tuple[float, float], ...] = ()
    contact: float = 0.0
    heavier: tuple[float, ...] = ()

    def depth(self, x: ArrayLike) -> Array:
        """From the road down to the extrados."""
        (edges, levels, _), x = self.arcade.back, np.asarray(x, float)
        return np.asarray(np.maximum(level_at(self.level, x) - np.interp(x, edges, levels), 0))

    def strips(self, centres: Array, lengths: Array) -> Array:
        """The weights on the blocks for a unit load on each strip. What misses them is lost."""
        # A point is a very short strip, so that two blocks share one that lands on their joint.
        half = np.maximum(lengths, self._tiny)[:, None] / 2
        ends = np.clip(self.arcade.back[0], centres[:, None] - half, centres[:, None] + half)
        return self._on_blocks(np.diff(ends) / (2 * half), (ends[:, 1:] + ends[:, :-1]) / 2)

    def through_fill(self, x: Array, length: float = 0.0) -> Array:
        """The weights for a unit load at each `x`, which covers `length` of the road."""
        if self.rounded and self.spread:
            return self.around_openings(self._fans(x, max(length, self._tiny)))
        return self.around_openings(self.strips(x, length + 2 * self.spread * self.depth(x)))

    def through_deck(self, x: Array) -> Array:
        """The weights for a unit load at each `x`, by way of the columns if there are any."""
        if not self.bearings:
            return self.through_fill(x, self.contact)
        columns = np.array(self.bearings)
        shares = lever_rule(columns, x[:, None], np.ones(1))
        return np.tensordot(shares, self.through_fill(columns), 1)

    def under_traffic(self, x: Array) -> Array:
        """The same for a unit of traffic. A pier takes it as the heavier of its two spans does."""
        weights = self.through_deck(x)
        if not self.heavier:
            return weights
        factors = [*self.heavier, *map(max, pairwise(self.heavier))]
        sizes = np.diff([*self.arcade.firsts, self.arcade.count])
        return np.asarray(weights * np.repeat(factors, sizes)[:, None])

    def under_stretch(self, start: float, end: float, on_deck: bool) -> Array:
        """The weights for a unit load per length, which goes straight down or to the columns."""
        if on_deck and self.bearings:
            ends = np.clip(self.bearings, start, end)
            return np.tensordot(np.diff(ends), self.through_deck(middles(ends)), 1)
        strip = self.strips(np.array([(start + end) / 2]), np.array([end - start]))
        return (end - start) * self.around_openings(strip[0])

    def around_openings(self, weights: Array) -> Array:
        """`weights`, with those on the blocks under each opening moved to its sides."""
        edges, _, owners = self.arcade.back
        for start, end in self.openings:
            under = owners[(start < middles(edges)) & (middles(edges) < end) & (owners != GROUND)]
            weight, moment, _ = np.moveaxis(weights[..., under, :].sum(axis=-2), -1, 0)
            right = (moment - weight * start) / (end - start)
            sides = self.strips(np.array([start, end]), np.zeros(2))
            weights = weights.copy()
            weights[..., under, :] = 0
            weights += np.tensordot(np.stack([weight - right, right], axis=-1), sides, 1)
        return weights

    @cached_property
    def footprint(self) -> float:
        """The least length of the extrados over which an axle's load spreads."""
        return self.contact + 2 * self.spread * float(self.depth(self.arcade.back[0]).min())

    @cached_property
    def nodes(self) -> Array:
        """Places along as much of the road as can load the blocks: over joints, and between."""
        edges, work = self.arcade.back[0], self.arcade
        if self.bearings:
            even = np.linspace(0, self.bearings[-1], NODES_ON_SPAN * work.spans + 1)
            return np.unique(np.round([*even, *self.bearings], 6))
        over = []
        for joints in np.split(edges, work.pier_tops + 1):
            is_narrow = 0 < self.footprint < NARROW * (joints[-1] - joints[0])
            wanted = NODES_ON_SPAN * (2 if is_narrow else 1)
            # Few blocks get nodes between their joints, and very many get one at every few.
            last = len(joints) - 1
            step = max(last // wanted, 1) / max(round(wanted / last), 1)
            over += [np.interp([*np.arange(0, last, step), last], range(last + 1), joints)]
        over += [np.linspace(edges[n], edges[n + 1], NODES_ON_APPROACH) for n in work.pier_tops]
        reach = self.contact / 2 + self.spread * self.depth(edges[[0, -1]])
        outward = np.outer(reach, np.linspace(0, 1, NODES_ON_APPROACH))
        beyond = edges[0] - outward[0], edges[-1] + outward[1]
        places = np.concatenate([*over, *beyond])
        if not (self.spread or self.contact):
            # An unspread load jumps from block to block, and either side of a joint may be worst.
            at_joint = np.abs(places[:, None] - edges[1:-1]).min(axis=1) < self._tiny
            sides = places[at_joint] + 2 * self._tiny * np.array([[-1], [1]])
            places = np.append(places[~at_joint], sides)
        return np.unique(np.round(places, 9))

    @cached_property
    def _tiny(self) -> float:
        return 1e-6 * self.arcade.barrels[0].ring.axis.span

    def _fans(self, x: Array, length: float) -> Array:
        """Boussinesq's stress runs along rays from the load, so each block takes those it meets."""
        (edges, levels, _), top = self.arcade.back, level_at(self.level, x)[:, None]
        reach = length / 2 + self.spread * (top.max() - levels.min())
        first, last = np.searchsorted(edges, [x.min() - reach, x.max() + reach])
        near = slice(max(first - 1, 0), last + 1)
        off, down = edges[near] - x[:, None], np.maximum(top - levels[near], self._tiny)
        share = self._share(off, down, length)
        # A steep haunch lies in the shadow of the ring above it.
        rightward = np.maximum.accumulate(np.where(off > 0, share, 0), axis=1)
        leftward = np.minimum.accumulate(np.where(off > 0, 0, share)[:, ::-1], axis=1)[:, ::-1]
        before, after = (rightward + leftward)[:, :-1], (rightward + leftward)[:, 1:]

        # Simpson's rule finds the centre of the load on the part of each block that bears it.
        reaches = length / 2 + self.spread * down
        ends = np.clip(off, -reaches, reaches)
        start, end = (np.clip(e, off[:, :-1], off[:, 1:]) for e in (ends[:, :-1], ends[:, 1:]))
        middle = (start + end) / 2
        depth = np.maximum(top - np.interp(middle + x[:, None], edges, levels), self._tiny)
        halfway = np.clip(self._share(middle, depth, length), before, after)
        lean = (before + after - 2 * halfway) / np.maximum(after - before, 1e-12) / 3
        return self._on_blocks(
            after - before, x[:, None] + middle + lean * (end - start), near.start
        )

    def _share(self, off: Array, down: Array, length: float) -> Array:
        """The part of a strip's load that passes between its middle and a point off and down.

        For a line load it grows as atan u + u / (1 + u²), where u is off over down. The mean
        along a strip follows from the integral of that, which is u atan u.
        """
        whole = math.atan(self.spread) + self.spread / (1 + self.spread**2)

        def beyond_unspread(off: Array) -> Array:
            u = np.minimum(np.abs(off) / down, self.spread)
            return np.asarray(down * u * (np.arctan(u) / whole - 1))

        spread = beyond_unspread(off + length / 2) - beyond_unspread(off - length / 2)
        return np.asarray(spread / (2 * length) + np.clip(off / length, -0.5, 0.5))

    def _on_blocks(self, shares: Array, x: Array, first: int = 0) -> Array:
        """`shares` and their `x` are for the stretches of the back from the `first`."""
        edges, levels, owners = self.arcade.back
        owners = owners[first : first + shares.shape[1]]
        weights = np.zeros((len(shares), self.arcade.count + 1, 3))
        weights[:, owners] = weights_at(shares, x, np.interp(x, edges, levels))
        return weights[:, :GROUND]
