"""Lateral buckling under any loads, with their weight at the height at which it stands."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgekb.mechanics.frames.out_of_plane import SidewaysMode, Softening
from bridgekb.plugin import Factors, Job, Load, Loads
from bridgekb_plugins.lateral.structure import LateralModel

# Of several vehicles, those that compress the rib most are tried.
_VEHICLES_TRIED = 2


@dataclass(frozen=True, eq=False)
class _Effect:
    """What some loads take from the frame's stiffness, and their mean compression in the rib."""

    softening: Softening
    compression: float


@dataclass(frozen=True, eq=False)
class Critical:
    """The first mode under the worst loads.

    Its factor falls to `softened` as concrete creeps and cracks, and to `ultimate` once the loads
    are also factored for strength.
    """

    case: str
    mode: SidewaysMode
    softened: float
    ultimate: float


class Stability:
    """The buckling factor of one model, each found once."""

    def __init__(self, job: Job, model: LateralModel, usual: "Stability | None" = None) -> None:
        """`usual` is that of the same frame under the same weights, whose modes then serve."""
        self._job, self._space, self._left = job, model.space, model.inputs.stiffness_left
        self._effects: dict[Hashable, list[_Effect]] = {}
        self._modes: dict[Hashable, SidewaysMode | None] = {}
        if usual:
            self._space, self._effects, self._modes = usual._space, usual._effects, usual._modes
            self._dead = usual._dead

    def critical(self, loads: Loads, scale: float) -> Critical | None:
        """Of permanent load alone, and with each live load. Traffic gives its greatest thrust."""
        live: list[tuple[str, _Effect | None]] = [*self._live(loads)] if scale else []
        # Live load that adds thrust can only lower the factor of dead load alone.
        if not any(one and one.compression > 0 for _, one in live):
            live.insert(0, ("dead", None))
        found = [self._with(name, one, loads, scale) for name, one in live]
        return min(filter(None, found), key=lambda one: one.mode.factor, default=None)

    def _with(self, name: str, live: _Effect | None, loads: Loads, scale: float) -> Critical | None:
        def compression(factors: Factors) -> float:
            passing = scale * factors.live * live.compression if live else 0.0
            return _heaviest(factors) * self._dead.compression + passing

        service, ultimate = compression(loads.service), compression(loads.ultimate)
        on_dead, on_live = _heaviest(loads.service), scale * loads.service.live * bool(live)
        if (key := (live, on_dead, on_live)) not in self._modes:
            softening = self._dead.softening.times(on_dead)
            softening = softening.plus(live.softening, on_live) if live else softening
            self._modes[key] = self._space.mode(softening)
        if (mode := self._modes[key]) is None:
            return None
        softened, ratio = mode.factor * self._left, service / ultimate if ultimate > 0 else 1.0
        return Critical(name, mode, softened, softened * (ratio if service > 0 else 1.0))

    @cached_property
    def _dead(self) -> _Effect:
        own = self._of(self._job.actions.permanent)
        if not (locked := self._job.rib_alone.members[0].statics.locked):
            return own
        axial, moment, _ = max(locked.values(), key=lambda forces: np.abs(forces[1]).max())
        more = self._space.locked_softening(axial, moment)
        return _Effect(own.softening.plus(more), own.compression - float(axial.mean()))

    def _live(self, loads: Loads) -> list[tuple[str, _Effect]]:
        known, vehicles = self._effects, []
        for case in loads.cases:
            known[case] = known.get(case) or [self._of(self._job.arch.cases[case])]
        for name, model in loads.traffic.items():
            if (key := (model, loads.whole_vehicles.get(name))) not in known:
                known[key] = [_Effect(*one) for one in self._space.traffic_softenings(loads, name)]
            vehicles.append((name, known[key]))
        vehicles.sort(key=lambda pair: -max(one.compression for one in pair[1]))
        tried = [(case, known[case]) for case in loads.cases] + vehicles[:_VEHICLES_TRIED]
        return [(f"dead + {name}", effect) for name, effects in tried for effect in effects]

    def _of(self, loads: Sequence[Load]) -> _Effect:
        compression = -float(self._job.arch.solve(loads).axial.mean())
        return _Effect(self._space.softening(loads), compression)


def _heaviest(factors: Factors) -> float:
    return max(
        factors.greatest("structure"), factors.greatest("fill"), factors.greatest("surfacing")
    )
