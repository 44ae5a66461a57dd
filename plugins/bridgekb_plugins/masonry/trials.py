"""Each live load at its worst on one model, under each way of factoring the dead load."""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly, Mechanism
from bridgekb.mechanics.masonry.blockwork import Blockwork
from bridgekb.mechanics.masonry.critical_position import Crossing, Position
from bridgekb.mechanics.masonry.envelope import Bound
from bridgekb.mechanics.masonry.influences import Influences
from bridgekb.mechanics.masonry.limit_analysis import Basis, Collapse, Programme
from bridgekb.mechanics.masonry.minimum_thickness import least_scale
from bridgekb.plugin import TrafficModel
from bridgekb_plugins.masonry.deforming import Deformation, Peak, Placing
from bridgekb_plugins.masonry.peak_search import STEP, least_peak
from bridgekb_plugins.masonry.structure import LOST_WEIGHT, BlockModel, DeadSet

# Stands for a collapse factor without limit, so that ratios can still be taken.
_UNLIMITED = 1e250
# A sensitivity run finds the least thickness to within this ratio, on the thick side. It starts
# just above the usual one, so that all inputs that leave it alone give exactly the same figure.
_SCALE_TOLERANCE = 1.0004


@dataclass(frozen=True, eq=False)
class Trial:
    """Where a load stands and what it does, with the `dead` factors that are worst for it.

    `collapse` is that of rigid blocks, and `peak` that of masonry that deforms. `points` are the x
    of the point loads or axles, and `stretches` those of the other loads.
    """

    model: BlockModel
    collapse: Collapse
    dead: DeadSet
    actions: Array = field(default_factory=lambda: np.zeros((0, 3)))
    points: Array = field(default_factory=lambda: np.zeros(0))
    stretches: Array = field(default_factory=lambda: np.zeros((0, 2)))
    span: int | None = None
    position: Position | None = None
    stands: bool = True
    peak: Peak | None = None
    condition: float = 1.0

    @property
    def deformed_factor(self) -> float:
        """Joints do not slide in the deformed analysis, so it is never taken above the rigid."""
        return min(self.collapse.factor, self.peak.factor if self.peak else math.inf)

    @property
    def factor(self) -> float:
        """The factor on the load that the masonry can be relied on to carry."""
        return self.condition * self.deformed_factor

    def is_under(self, traffic: TrafficModel) -> bool:
        """Whether the pattern that governs is one of this traffic's."""
        position = (self.peak and self.peak.placing.position) or self.position
        return bool(position and position.pattern in traffic.patterns)


@dataclass(frozen=True, eq=False)
class _Search:
    """The worst `trial` of some `traffic` on rigid blocks, and the search that found it."""

    trial: Trial
    traffic: TrafficModel
    crossing: Crossing
    by_assembly: dict[Assembly, DeadSet]


class Trials:
    """One programme serves every load. `strength` takes the place of any greater one.

    `like` are the trials of a slightly different model, whose solutions give the solver a start.
    If the two have the `same_blocks`, and differ only in stiffness, its rigid results hold here.
    """

    def __init__(
        self,
        model: BlockModel,
        strength: float = math.inf,
        like: "Trials | None" = None,
        *,
        same_blocks: bool = False,
    ) -> None:
        self.model, self._strength, self.like = model, strength, like
        self._same = same = like if same_blocks else None
        # By whether the spandrels help: the least scale of the rings' thickness that stands.
        self.least_scales: dict[bool, float] = dict(same.least_scales) if same else {}
        self._stands: dict[DeadSet, bool] = dict(same._stands) if same else {}
        self._standing: dict[DeadSet, Basis] = {}
        self._found: dict[object, Trial] = {}
        self._searches: dict[object, _Search] = dict(same._searches) if same else {}

    @cached_property
    def programme(self) -> Programme:
        if self._same:
            return self._influences.programme
        return Programme(self._assembly(()), self.like.programme if self.like else None)

    @cached_property
    def deformation(self) -> Deformation:
        like = self.like.deformation if self.like else None
        return Deformation(self.model, self._strength, self._influences, like)

    def stands(self, dead: DeadSet) -> bool:
        """As rigid blocks."""
        if dead not in self._stands:
            self.programme.bear(self._assembly(dead).without_drags())
            if self.like and dead in self.like._standing:
                self.programme.start_from(self.like._standing[dead])
            self._stands[dead] = self.programme.stands()
            self._standing[dead] = self.programme.basis()
        return self._stands[dead]

    def falling(self, sets: Sequence[DeadSet]) -> list[DeadSet]:
        """Those of the real dead loads under which rigid blocks do not stand."""
        return [dead for dead in sets if LOST_WEIGHT not in dead and not self.stands(dead)]

    def of(self, load: str | TrafficModel, sets: Sequence[DeadSet]) -> Trial:
        """`load` is a traffic model, or the name of a case. `sets` begin with the heaviest."""
        if (key := (load, tuple(sets))) not in self._found:
            if falling := self.falling(sets):
                self._found[key] = Trial(self.model, Collapse(0.0), falling[0], stands=False)
            elif isinstance(load, str):
                self._found[key] = self._case(load, sets)
            else:
                self._found[key] = self._traffic(load, sets)
        return self._found[key]

    def has(self, load: TrafficModel, sets: Sequence[DeadSet]) -> bool:
        return (load, tuple(sets)) in self._found

    def keep(self, load: TrafficModel, sets: Sequence[DeadSet], trial: Trial) -> None:
        """Take what a `twin` has found."""
        self._found[load, tuple(sets)] = trial

    def twin(self, sets: Sequence[DeadSet]) -> "Trials":
        """A copy with solvers of its own. Both start from one exploration under these loads."""
        self._start_at_rest(sets)
        self._influences.explored()
        twin = copy.copy(self)
        twin._found, twin._searches, twin._influences = {}, {}, self._influences.twin()
        twin.programme = twin._influences.programme
        twin.deformation = self.deformation.twin()
        return twin

    def under_axles(self, places: Array, axles: Array) -> Trial:
        """With unfactored dead load. The `places` are x, square to the abutments."""
        if not self.stands(()):
            return Trial(self.model, Collapse(0.0), (), stands=False)
        x = places * self.model.layout.stretch
        return self._fixed([lambda on: np.tensordot(axles, on.road.under_traffic(x), 1)], [()])

    def least_scale(self, passive: bool) -> float:
        if passive not in self.least_scales:
            search = partial(least_scale, partial(self.model.thinned, passive), like=self.programme)
            if self.like and (usual := self.like.least_scales.get(passive)):
                near, tolerance = usual * _SCALE_TOLERANCE**0.25, _SCALE_TOLERANCE
                self.least_scales[passive] = search(near=near, tolerance=tolerance)
            else:
                self.least_scales[passive] = search()
        return self.least_scales[passive]

    def sweep(self, model: TrafficModel, trial: Trial) -> Array:
        """A row (x of the heaviest axle, factor) for each step of the vehicle's crossing."""
        if not (trial.position and trial.position.pattern.axles):
            return np.zeros((0, 2))
        self.programme.bear(self._assembly(trial.dead))
        crossing = Crossing(self.programme, self.model.road, model, self._influences)
        steps = crossing.sweep(trial.position)
        found = [(at.heaviest_at, crossing.collapse(at, rough=True).factor) for at in steps]
        if steps[0].heaviest_at <= trial.position.heaviest_at <= steps[-1].heaviest_at:
            found.append((trial.position.heaviest_at, trial.collapse.factor))
        return np.array(sorted(found))

    @cached_property
    def _influences(self) -> Influences:
        if self._same:
            return self._same._influences.twin()
        shared = Influences(self.programme, self.model.road, self.model.is_symmetric)
        if self.like and self.like._searches:
            shared.borrow(self.like._influences)
        return shared

    def _assembly(self, dead: DeadSet) -> Assembly:
        return (self._same or self).model.factored(dead, self._strength)

    def _start_at_rest(self, sets: Sequence[DeadSet]) -> None:
        """A rough solve depends on its start, which must not be left by some other load."""
        if start := self._standing.get(sets[-1]):
            self.programme.start_from(start)
        self.programme.bear(self._assembly(sets[-1]))

    def _case(self, case: str, sets: Sequence[DeadSet]) -> Trial:
        """The case on whichever span it does most harm."""
        layout, loads = self.model.layout, self.model.actions.cases[case]
        on_each = [partial(BlockModel.weights, loads=loads, on_span=n) for n in layout.numbers]
        trial = self._fixed(on_each, sets)
        place = partial(layout.place, trial.span or 0)
        points = [place(load.at or 0.0) for load in loads if load.kind == "point"]
        ends = [place(at) for one in loads if one.kind == "uniform" for at in (one.start, one.end)]
        return replace(trial, points=np.array(points), stretches=np.reshape(ends, (-1, 2)))

    def _fixed(
        self, weights: Sequence[Callable[[BlockModel], Array]], sets: Sequence[DeadSet]
    ) -> Trial:
        """The worst of loads that do not move. Each gives its weights on the blocks of a model."""

        @cache
        def actions(number: int, model: BlockModel) -> Array:
            return model.in_service.downward(weights[number](model))

        found = []
        for dead in sets:
            self.programme.bear(self._assembly(dead))
            for number in range(len(weights)):
                load = actions(number, self.model)
                collapse = self.programme.collapse(load)
                found.append(Trial(self.model, collapse, dead, load, span=number))
        found.sort(key=lambda one: float(f"{one.collapse.factor:.6g}"))

        def placing(trial: Trial) -> Placing:
            number, rigid = trial.span or 0, min(trial.collapse.factor, _UNLIMITED)
            x = self.model.layout.place(number, 0.5)
            return Placing(rigid, trial.dead, x, partial(actions, number))

        def under_each_dead_load(of: Placing) -> list[Placing]:
            return [one for one in map(placing, found) if one.x == of.x]

        if not found[0].collapse.factor:
            return found[0]
        placings = [placing(one) for one in found if one.dead == found[0].dead]
        return replace(found[0], peak=least_peak(self.deformation, placings, under_each_dead_load))

    def _traffic(self, model: TrafficModel, sets: Sequence[DeadSet]) -> Trial:
        if (key := (model, tuple(sets))) not in self._searches:
            self._searches[key] = self._search(model, sets)
        search = self._searches[key]
        peak = self._peak(search) if search.trial.collapse.factor else None
        return replace(search.trial, model=self.model, peak=peak)

    def _search(self, model: TrafficModel, sets: Sequence[DeadSet]) -> _Search:
        structure, nodes = self.model, self.model.road.nodes
        crossing = Crossing(self.programme, structure.road, model, self._influences)
        by_assembly = {self._assembly(dead): dead for dead in reversed(sets)}
        self._start_at_rest(sets)
        position = crossing.worst_under(list(by_assembly))
        trial = Trial(
            structure,
            crossing.collapse(position),
            by_assembly[crossing.governing.assembly],
            crossing.actions(position),
            np.sort([x for x in position.axles_at if nodes[0] <= x <= nodes[-1]]),
            crossing.lane_stretches(position),
            position=position,
        )
        return _Search(trial, model, crossing, by_assembly)

    def _peak(self, search: _Search) -> Peak:
        crossing, by_assembly = search.crossing, search.by_assembly
        shared, worst = self.deformation.influences, crossing.governing
        loader = Crossing(shared.programme, shared.road, search.traffic, shared)

        def placing(bound: Bound) -> Placing:
            position, dead = bound.position, by_assembly[bound.assembly]
            rigid, x = min(bound.factor, _UNLIMITED), crossing.centre(position)
            slides = _slides_under(x, bound.line.mechanism, self.model.arcade)
            length = 0.0 if position.pattern.axles else crossing.loaded_length(position)
            return Placing(
                rigid, dead, x, lambda _: loader.actions(position), position, slides, length
            )

        def under_each_dead_load(of: Placing) -> list[Placing]:
            return [*map(placing, crossing.under_each_dead_load([of.position or worst.position]))]

        step = STEP * min(barrel.ring.axis.span for barrel in self.model.arcade.barrels)
        placings = [*map(placing, (worst, *crossing.rivals(step)))]
        return least_peak(self.deformation, placings, under_each_dead_load)


def _slides_under(x: float, mechanism: Mechanism | None, work: Blockwork) -> bool:
    """Whether any joint slides in the span that lies under `x`."""
    joints = work.joints_of(int(np.searchsorted(work.pier_centres, x)))
    slips = mechanism.slips if mechanism else np.zeros(0, int)
    return bool(((joints[0, 0] <= slips) & (slips <= joints[-1, -1])).any())
