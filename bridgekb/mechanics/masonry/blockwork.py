"""Masonry barrels and their piers, as numbered blocks and joints."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.joints import GROUND, Index, Joints, middles, weights_at
from bridgekb.mechanics.masonry.piers import Pillar
from bridgekb.mechanics.masonry.voussoirs import Voussoirs

__all__ = ["Barrel", "Blockwork"]

# A level that is the same everywhere, or a function of x.
Level = float | Callable[[Array], Array]
# An inner ring begins to come loose, and is wholly so, with these parts of its depth lost.
_LOOSE_BETWEEN = 0.7, 0.9


def level_at(level: Level, x: Array) -> Array:
    return level(x) if callable(level) else np.full(np.shape(x), level)


@dataclass(frozen=True, eq=False)
class Barrel:
    """A ring in its place, in `layers` that touch.

    Its joints have lost the depth `lost` at the intrados: one figure, or one for each. Of that,
    the blocks too have lost `spalled`. The layers are still `bonded` at some blocks, or at none.
    """

    ring: Voussoirs
    layers: int = 1
    lost: Array | float = 0.0
    spalled: Array | float = 0.0
    bonded: NDArray[np.bool_] | bool = False

    @cached_property
    def rings(self) -> list[Voussoirs]:
        return self.ring.layers(self.layers)

    @cached_property
    def corners(self) -> Array:
        """The ends of the joints, by face from the intrados outward, then from the left."""
        inner, outer = (self.ring.face(side)[:: self.ring.slices] for side in (-1, 1))
        return inner + np.linspace(0, 1, self.layers + 1)[:, None, None] * (outer - inner)

    @property
    def count(self) -> int:
        return self.layers * self.ring.count

    @property
    def volumes(self) -> Array:
        """A row (V, V x, V y) for each block, less what has spalled or may drop out."""
        left = middles(1 - self.in_layers(self.spalled).T).T * (1 - self.loose[:, None])
        return np.asarray(self._whole * left[..., None]).reshape(-1, 3)

    @property
    def lost_volumes(self) -> Array:
        """What puts all that back. What is loose then hangs on the ring above."""
        volumes = self._whole.copy()
        for layer, part in enumerate(self.loose[:-1]):
            volumes[layer + 1] += part * volumes[layer]
            volumes[layer] *= 1 - part
        return np.asarray(volumes.reshape(-1, 3) - self.volumes)

    @property
    def loose(self) -> Array:
        """For each ring, the part of its weight that it no longer carries as an arch.

        An inner ring that is lost nearly right through hangs on or drops out, and the rings above
        it do not fall with it.
        """
        deepest = self.in_layers(self.lost)[:-1].max(axis=1)
        return np.append(np.interp(deepest, _LOOSE_BETWEEN, (0, 1)), 0.0)

    @cached_property
    def _whole(self) -> Array:
        return np.array([ring.weights(1.0) for ring in self.rings])

    def in_layers(self, depth: Array | float) -> Array:
        """The part of each ring's joints that lies within `depth` of the intrados."""
        deep = depth / self.ring.depth[:: self.ring.slices] * self.layers
        # A separated ring that is lost right through still touches at its back.
        return np.asarray(np.clip(deep - np.arange(self.layers)[:, None], 0, 0.999))


class Blockwork:
    """Barrels from left to right. A pier of None between two of them does not move.

    Blocks and joints are numbered barrel by barrel and ring by ring outward, then pier by pier
    from the top. The last `contacts` joints lie between the layers of a barrel.
    """

    def __init__(self, barrels: Sequence[Barrel], pillars: Sequence[Pillar | None] = ()) -> None:
        self.barrels, self.spans = tuple(barrels), len(barrels)
        self.stacks = [
            pillar.between(left.ring, right.ring) if pillar else None
            for pillar, (left, right) in zip(pillars, pairwise(barrels), strict=True)
        ]
        sizes = [barrel.count for barrel in barrels]
        sizes += [len(stack.outlines) if stack else 0 for stack in self.stacks]
        *self.firsts, self.count = (int(n) for n in np.cumsum([0, *sizes]))
        tops = zip(self.stacks, self.firsts[self.spans :], strict=True)
        self.skewbacks: Index = np.array([top if stack else GROUND for stack, top in tops], int)
        ends = np.array([barrel.corners[0, [0, -1], 0] for barrel in barrels])
        self.pier_centres: Array = (ends[:-1, 1] + ends[1:, 0]) / 2

        rings = [part for span in range(self.spans) for part in self._ring_joints(span)]
        members = [*rings, *self._pier_joints()]
        contacts = [part for span in range(self.spans) for part in self._contacts(span)]
        self._sizes = [len(part[0]) for part in members]
        self.ring_joints, self.contacts = (sum(len(p[0]) for p in ps) for ps in (rings, contacts))
        self.joints = Joints(*map(np.concatenate, zip(*members, *contacts, strict=True)))

    @cached_property
    def bonded_contacts(self) -> Index:
        """The numbers of the joints between layers that have not separated."""
        shapes = ((one.bonded, (one.layers - 1, one.ring.count)) for one in self.barrels)
        bonded = np.concatenate([np.broadcast_to(*pair).ravel() for pair in shapes])
        return len(self.joints.depth) - self.contacts + np.flatnonzero(bonded)

    def by_member(self, values: Array) -> list[Array]:
        """A row for each joint, split into those of each ring and each pier."""
        return np.split(values, np.cumsum(self._sizes))[:-1]

    def joints_of(self, span: int) -> Index:
        """The radial joints of a barrel: a row for each of its rings."""
        shapes = [(barrel.layers, barrel.ring.count + 1) for barrel in self.barrels]
        first = sum(layers * joints for layers, joints in shapes[:span])
        layers, joints = shapes[span]
        return np.arange(first, first + layers * joints).reshape(layers, joints)

    def outer_blocks(self, span: int) -> Index:
        barrel = self.barrels[span]
        return self.firsts[span] + np.arange(barrel.count - barrel.ring.count, barrel.count)

    @cached_property
    def back(self) -> tuple[Array, Array, Index]:
        """The x and y of the joints along the extrados, and the block between each pair."""
        x, y = np.vstack([barrel.corners[-1] for barrel in self.barrels]).T
        beyond = [*self.skewbacks, GROUND]
        owners = [np.append(self.outer_blocks(n), beyond[n]) for n in range(self.spans)]
        return np.maximum.accumulate(x), y, np.concatenate(owners)[:-1]

    @cached_property
    def back_widths(self) -> Array:
        """The width of the masonry between each pair of joints along the extrados."""
        rings = (barrel.ring for barrel in self.barrels)
        return middles(np.concatenate([ring.width[:: ring.slices] for ring in rings]))

    @cached_property
    def pier_tops(self) -> Index:
        """Which pairs of joints along the extrados have a pier between them."""
        return np.asarray(np.cumsum([barrel.ring.count + 1 for barrel in self.barrels])[:-1] - 1)

    def on_skewbacks(self, load: float | Array) -> Array:
        """The weights for a load over the middle of each pier."""
        levels = middles(self.back[1])[self.pier_tops]
        return self._on_pier_tops(weights_at(load, self.pier_centres, levels))

    def weights(self, unit_weight: float) -> Array:
        """The weight of the rings and the piers."""
        return unit_weight * np.vstack([p.volumes for p in (*self.barrels, *self.stacks) if p])

    def cover(self, level: Level, unit_weight: float, surcharge: float = 0.0) -> Array:
        """The weight of fill or backing up to `level`, over the rings and between them."""
        (x, y, _), tops = self.back, self.pier_tops
        plan, x, y = (np.diff(x) * self.back_widths)[tops], middles(x)[tops], middles(y)[tops]
        pressure = unit_weight * np.maximum(level_at(level, x) - y, 0) + surcharge
        weights = self._on_pier_tops(weights_at(pressure * plan, x, y))
        for span, barrel in enumerate(self.barrels):
            levels = level_at(level, barrel.ring.back[0])
            weights[self.outer_blocks(span)] = barrel.ring.cover(levels, unit_weight, surcharge)
        return weights

    def outlines(self) -> list[Array]:
        """The corners of each block, with a few points more along its curved faces."""
        outlines = []
        for ring in (ring for barrel in self.barrels for ring in barrel.rings):
            steps = np.linspace(0, ring.slices, 2 + 40 // ring.count).astype(int)
            points = steps + ring.slices * np.arange(ring.count)[:, None]
            outlines += list(np.hstack([ring.face(-1)[points], ring.face(1)[points[:, ::-1]]]))
        return outlines + [block for stack in self.stacks if stack for block in stack.outlines]

    def _on_pier_tops(self, loads: Array) -> Array:
        weights = np.zeros((self.count + 1, 3))
        weights[self.skewbacks] = loads
        return weights[:GROUND]

    def _seat(self, pier: int, side: int) -> int:
        stack = self.stacks[pier] if 0 <= pier < len(self.stacks) else None
        return int(self.skewbacks[pier]) + stack.seats[side] if stack else GROUND

    def _ring_joints(self, span: int) -> list["_JointColumns"]:
        barrel, parts = self.barrels[span], []
        ring, left, right = barrel.ring, self._seat(span - 1, 1), self._seat(span, 0)
        gone = barrel.in_layers(barrel.lost)[:, :, None]
        for layer, (inner, outer) in enumerate(pairwise(barrel.corners)):
            blocks = self.firsts[span] + layer * ring.count + np.arange(ring.count)
            ends = inner + (outer - inner) * gone[layer], outer
            chain = np.concatenate([[left], blocks, [right]])
            parts.append((*ends, ring.width[:: ring.slices], chain[:-1], chain[1:]))
        return parts

    def _pier_joints(self) -> list["_JointColumns"]:
        parts = []
        for stack, top in zip(self.stacks, self.skewbacks, strict=True):
            if stack:
                chain = np.append(top + np.arange(len(stack.beds)), GROUND)
                width = np.full(len(stack.beds), stack.width)
                parts.append((stack.beds[:, 0], stack.beds[:, 1], width, chain[:-1], chain[1:]))
        return parts

    def _contacts(self, span: int) -> list["_JointColumns"]:
        barrel, count = self.barrels[span], self.barrels[span].ring.count
        width, parts = middles(barrel.ring.width[:: barrel.ring.slices]), []
        for layer, face in enumerate(barrel.corners[1:-1]):
            below = self.firsts[span] + layer * count + np.arange(count)
            parts.append((face[:-1], face[1:], width, below + count, below))
        return parts


_JointColumns = tuple[Array, Array, Array, Index, Index]
