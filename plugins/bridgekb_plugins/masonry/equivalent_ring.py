"""One ring that stands for separated rings as they deform."""

import math
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly
from bridgekb.mechanics.masonry.influences import Influences
from bridgekb.mechanics.masonry.limit_analysis import Programme
from bridgekb.plugin import greatest_passing
from bridgekb_plugins.masonry.structure import BlockModel


class EquivalentRing:
    """It is as strong as the rings, but only as stiff as they would be with no friction.

    Its depth is found with the whole span separated, so that it does not depend on which stretches
    are. `separated` are the influences of the `given` model, and `like` lends the solver a start.
    """

    def __init__(
        self,
        given: BlockModel,
        strength: float,
        separated: Influences,
        like: "EquivalentRing | None",
    ) -> None:
        self._given, self._strength, self._separated, self._like = given, strength, separated, like
        self.model = given.idealised(replace(given.way, solid=True))
        # By span: the last programme of the search for its depth, to start another from.
        self._last: dict[int, Programme] = dict(like._last) if like else {}

    def of(self, solid: Assembly) -> tuple[Assembly, Array]:
        """The blocks that stand for a `solid` ring's, and the modulus at each of their joints."""
        parts, layers = self._depths
        return _narrowed(solid, parts), self.model.modulus / (layers**2 * parts**3)

    @cached_property
    def influences(self) -> Influences:
        assembly = self.of(self.model.factored((), self._strength))[0]
        own = Influences(
            Programme(assembly, next(iter(self._last.values()), None)), self.model.road
        )
        if self._like:
            own.borrow(self._like.influences)
        return own

    @cached_property
    def _depths(self) -> tuple[Array, Array]:
        """For each joint: the part of its depth that the equivalent ring has, and its rings."""
        work = self.model.arcade
        parts, layers = np.ones((2, len(work.joints.depth)))
        for span, barrel in enumerate(self._given.arcade.barrels):
            loose = np.flatnonzero(~np.broadcast_to(barrel.bonded, barrel.ring.count))
            if barrel.layers > 1 and len(loose):
                joints = work.joints_of(span)[0, np.union1d(loose, loose + 1)]
                layers[joints], parts[joints] = barrel.layers, self._depth(span, barrel.layers)
        return parts, layers

    @cached_property
    def _throughout(self) -> Influences:
        """Those of the bridge with each span that has separated in part separated as a whole."""
        given = self._given
        if not len(given.arcade.bonded_contacts):
            self._separated.programme.bear(given.factored((), self._strength))
            return self._separated
        loose = given.idealised(replace(given.way, loose=True))
        return Influences(Programme(loose.factored((), self._strength)), loose.road)

    def _depth(self, span: int, layers: int) -> float:
        """That which gives the same collapse load for an axle at the weaker quarter point."""
        separated, whole = self._throughout, self.model.factored((), self._strength)
        quarters = np.array([self.model.layout.place(span, at) for at in (0.25, 0.75)])
        targets = [
            separated.collapse(one.reshape(-1, 3)).factor for one in separated.unit(quarters)
        ]
        target, at = min(targets), quarters[[np.argmin(targets)]]
        load = whole.downward(self.model.road.under_traffic(at)[0])

        def depth(loss: float) -> float:
            return 1 - min(loss, 1.0) * (1 - 1 / layers)

        @cache
        def utilisation(loss: float) -> float:
            parts = np.ones(len(whole.joints.depth))
            parts[self.model.arcade.joints_of(span)] = depth(loss)
            last = self._last[span] = Programme(_narrowed(whole, parts), self._last.get(span))
            return 2 - last.collapse(load, rough=True).factor / target

        if not 0 < target < math.inf or utilisation(1.0) <= 1:
            return 1 / layers
        return depth(greatest_passing(utilisation, 0.003))


def _narrowed(assembly: Assembly, parts: Array) -> Assembly:
    """With each joint cut down to a part of its depth, but able to carry as much thrust."""
    joints = assembly.joints.middle(parts)
    return replace(assembly, joints=joints, strength=assembly.strength / parts)
