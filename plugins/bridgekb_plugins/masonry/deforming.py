"""The peak load of masonry that deforms, under a live load in one place."""

import copy
import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly
from bridgekb.mechanics.masonry.deformation import DeformingBlocks, Path
from bridgekb.mechanics.masonry.influences import Influences
from bridgekb.mechanics.masonry.load_positions import Position
from bridgekb_plugins.masonry.equivalent_ring import EquivalentRing
from bridgekb_plugins.masonry.structure import BlockModel, DeadSet

# Loads within this part of a span of each other bend the ring alike.
_NEAR = 0.1
# The workbench analyses one model without end, as a vehicle is dragged.
_PEAKS_KEPT = 200


@dataclass(frozen=True, eq=False)
class Placing:
    """A live load under one dead load, with its collapse factor for `rigid` blocks.

    Where there is no mechanism, that factor is very large but finite. `actions` gives its actions
    on the blocks of a model. `x` is the middle of its main part, which covers a `length` of road.
    It `slides` if any joint of the ring does so in the rigid mechanism.
    """

    rigid: float
    dead: DeadSet
    x: float
    actions: Callable[[BlockModel], Array]
    position: Position | None = None
    slides: bool = False
    length: float = 0.0

    def distance_to(self, other: "Placing") -> float:
        """How far the ends of the load have moved, at most."""
        return abs(other.x - self.x) + abs(other.length - self.length) / 2


@dataclass(frozen=True, eq=False)
class Peak:
    """The greatest `factor` on a live load, with the `path` of the `blocks` that led to it.

    With separated rings the blocks are those of the equivalent ring, whose own peak differs.
    """

    factor: float
    placing: Placing
    model: BlockModel
    blocks: DeformingBlocks
    actions: Array
    path: Path

    @property
    def kept(self) -> float:
        """The share of the rigid collapse load that is left."""
        return min(self.factor / max(self.placing.rigid, 1e-300), 1.0)


class Deformation:
    """The deforming counterpart of the `given` model. `strength` replaces any greater one.

    Separated rings lose the same part of their collapse load as their `equivalent` ring does.
    `like` is that of a slightly different model, and gives a start.
    """

    def __init__(
        self, given: BlockModel, strength: float, influences: Influences, like: "Deformation | None"
    ) -> None:
        self.given, self._strength, self._rigid = given, strength, influences
        self.equivalent: EquivalentRing | None = None
        if given.arcade.contacts:
            similar = like.equivalent if like else None
            self.equivalent = EquivalentRing(given, strength, influences, similar)
        self.model = self.equivalent.model if self.equivalent else given
        self._blocks: dict[DeadSet, DeformingBlocks] = {}
        self._found: deque[Peak] = deque(maxlen=_PEAKS_KEPT)
        self._found_on_like = list(like._found) if like else []

    @cached_property
    def influences(self) -> Influences:
        """Those of the blocks that deform."""
        return self.equivalent.influences if self.equivalent else self._rigid

    def twin(self) -> "Deformation":
        """A copy whose solutions do not steer this one."""
        twin = copy.copy(self)
        twin._found = self._found.copy()
        if self.equivalent:
            twin.influences = self.influences.twin()
        return twin

    def assembly(self, dead: DeadSet) -> Assembly:
        return self.model.factored(dead, self._strength)

    def span_of(self, placing: Placing) -> int:
        return int(np.searchsorted(self.model.arcade.pier_centres, placing.x))

    def is_separated(self, span: int) -> bool:
        return self.given.arcade.barrels[span].layers > 1

    def blocks(self, dead: DeadSet) -> DeformingBlocks:
        if dead not in self._blocks:
            assembly, modulus = self.assembly(dead), np.asarray(self.model.modulus)
            if self.equivalent:
                assembly, modulus = self.equivalent.of(assembly)
            self._blocks[dead] = DeformingBlocks(assembly, modulus, self.model.arcade.spans)
        return self._blocks[dead]

    def peak(self, placing: Placing, enough: float = math.inf, ample: float = math.inf) -> Peak:
        """One above `enough` may be understated, but not to below that. It stops once `ample`."""
        blocks, actions = self.blocks(placing.dead), placing.actions(self.model)
        if not actions.any():
            return Peak(math.inf, placing, self.model, blocks, actions, Path([], math.inf))
        ratio = 1.0
        if self.equivalent and blocks.stands:
            self.influences.programme.bear(blocks.assembly)
            rigid = self.influences.collapse(actions).factor
            if 0 < rigid < math.inf:
                # Only separated rings can be stronger than the ring that stands for them.
                most = 1e100 if self.is_separated(self.span_of(placing)) else 1.0
                ratio = min(max(placing.rigid / rigid, 1e-100), most)
        like = self._like_path(placing)
        path = blocks.path(actions, placing.rigid, enough / ratio, ample / ratio, like)
        self._found.append(Peak(ratio * path.peak, placing, self.model, blocks, actions, path))
        return self._found[-1]

    def _like_path(self, placing: Placing) -> Path | None:
        """That of the nearest load that was analysed on the like model."""
        reach = _NEAR * self.model.arcade.barrels[self.span_of(placing)].ring.axis.span
        near = [peak for peak in self._found_on_like if placing.distance_to(peak.placing) <= reach]
        return min(near, key=lambda peak: placing.distance_to(peak.placing)).path if near else None
