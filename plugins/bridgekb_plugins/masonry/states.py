"""Collapse as a limit state: the one path for the method's checks and for every rating."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from bridgekb.mechanics import Array
from bridgekb.plugin import (
    Check,
    Dim,
    Job,
    LimitState,
    Loads,
    Reaction,
    Sheet,
    Traffic,
    TrafficModel,
    Value,
)
from bridgekb_plugins.masonry import collapse, places
from bridgekb_plugins.masonry.inputs import (
    MOST_MODELLED,
    changed_inputs,
    condition_factor,
    has_ring_separation,
)
from bridgekb_plugins.masonry.layout import Idealisation
from bridgekb_plugins.masonry.structure import LOST_WEIGHT, BlockModel, DeadSet
from bridgekb_plugins.masonry.thrusts import AtRest
from bridgekb_plugins.masonry.trials import Trial, Trials
from bridgekb_plugins.masonry.two_cores import search_all

# The live-load factor of an inventory rating, since collapse is an ultimate state.
USUAL_FACTOR = 1.75
# Where no strength is given, a pass must hold even for masonry as weak as rubble in lime.
WEAKEST = 2e6
# A whole bridge of identical spans has been seen to carry 4% less than three of them, and 11% less
# than two. So a model of few spans decides only up to these utilisations.
_MOST_USED = {2: 0.8}
_MOST_USED_BY_MORE = 0.93
_MODULI = {"arch.material.elastic_modulus", "methods.masonry.elastic_modulus"}


class Collapsing(LimitState):
    """Each live load must reach the required factor before the masonry collapses.

    Neither skew nor a moved abutment is allowed to strengthen a ring, as a flatter shape can. So
    the bridge is also modelled without them, and without any partial separation of its rings,
    whose loss to deformation is only an estimate. A condition factor stands for the same decay as
    the described defects, so it is applied to the bridge without those. The weakest model decides.
    """

    def __init__(self, job: Job) -> None:
        self.structure = BlockModel(job.actions, job.ring, job.inputs, Idealisation())
        self.condition = condition_factor(job.bridge, job.inputs)
        self._job, self._words = job, Sheet(job.units)
        usual = job.usual.limit_states("masonry") if job.usual else ()
        like = next((state for state in usual if isinstance(state, Collapsing)), None)
        lent: Mapping[Idealisation, Trials] = like.models if like else {}
        same_blocks = changed_inputs(job) <= _MODULI
        self.models: dict[Idealisation, Trials] = {
            way: Trials(self.structure.idealised(way), like=lent.get(way), same_blocks=same_blocks)
            for way in self._idealisations()
        }
        self.trials = self.models[Idealisation()]
        on_skew = self.models.get(Idealisation(skew=True))
        self._at_rest = [AtRest(one) for one in (self.trials, on_skew) if one]
        self.at_rest = self._at_rest[0]

    def checks(self, loads: Loads, scale: float = 1.0) -> list[Check]:
        # With no live load at all, an arch that cannot stand must still fail.
        required, source = max(scale * self.required(loads), 1e-300), self._source(loads)
        checks = [
            Check(
                f"Collapse factor for {name}",
                required,
                trial.factor,
                case=name,
                place=places.describe(self._words, trial),
                source=source,
                covers=self.structure.covers,
                member="rib",
                mode="bending",
            )
            for name, trial in self.found(loads).items()
        ]
        if loads.rated and (why := self.needs_strength(loads)):
            checks.append(Check("Crushing", required, None, source=why, covers=("rib.crushing",)))
        used = max((check.utilisation or 0.0 for check in checks), default=0.0)
        if loads.rated and used <= 1 and self.needs_every_span(used):
            why = self.structure.layout.spans_left_out or ""
            checks.append(Check("All the spans together", required, None, source=why))
        return checks

    def needs_every_span(self, utilisation: float) -> bool:
        """Whether the margin is too small to cover the spans that are left out of the model."""
        layout = self.structure.layout
        may_hold_more = layout.spans_left_out is not None and len(layout.spans) < MOST_MODELLED
        return may_hold_more and utilisation > _MOST_USED.get(len(layout.spans), _MOST_USED_BY_MORE)

    def utilisation(self, loads: Loads, scale: float) -> float:
        """Some vehicles pass if all of their combination do, which is usually known already."""
        if (whole := self._whole(loads)) and (
            used := super().utilisation(whole, scale)
        ) <= 1 + 1e-9:
            return min(used, 1.0)
        return super().utilisation(loads, scale)

    def rate(self, loads: Loads) -> float:
        factors = [trial.factor for trial in self.found(loads).values()]
        return min(factors, default=math.inf) / self.required(loads)

    def show(self, sheet: Sheet, loads: Loads, factor: float) -> dict[str, Value]:
        name, trial = min(self.found(loads).items(), key=lambda pair: pair[1].factor)
        symbol = collapse.working(sheet, trial)
        sheet.given("Margin required against collapse", "gamma", self.required(loads))
        sheet.step("Rating factor", f"RF = {symbol} / gamma")
        self._qualify(sheet, loads, name, trial)
        # The method's own chapter has the drawing for each load as the verdict takes it.
        own = (self.found(one).get(name) for one in self.structure.actions.combinations)
        if self._job.working and trial.collapse not in (one and one.collapse for one in own):
            collapse.draw(sheet, name, trial, with_mechanism=False)
        if trial.position and trial.position.pattern.axles:
            return {"position": Value(trial.position.heaviest_at, Dim.LENGTH)}
        return {}

    def reactions(self) -> list[Reaction]:
        return [row for one in self._at_rest for row in one.reactions[:2]]

    def found(self, loads: Loads) -> dict[str, Trial]:
        """By name, each live case and vehicle at its worst, on the model that is weakest for it."""
        if whole := self._whole(loads):
            (worst,) = (found := _weakest(self.tried(whole))).values()
            if any(worst.is_under(one) for one in loads.traffic.values()):
                return found
        return _weakest(self.tried(loads))

    def tried(
        self, loads: Loads, models: Mapping[Idealisation, Trials] | None = None
    ) -> dict[str, list[Trial]]:
        """By name, each live case and vehicle at its worst on each model."""
        tried: dict[str, list[Trial]] = {}
        for way, trials in (models or self.models).items():
            sets = self.dead_sets(loads, trials.model)
            if not (models or self._job.usual):
                every = self._live_loads(self._with_the_others(loads) or loads, way).values()
                search_all(trials, [one for one in every if not isinstance(one, str)], sets)
            for name, load in self._live_loads(loads, way).items():
                tried.setdefault(name, []).append(self._in_condition(trials.of(load, sets)))
        return tried

    def under_axles(self, places: Array, axles: Array) -> list[Trial]:
        """On each model, beginning with that of the bridge as it is described."""
        return [self._in_condition(one.under_axles(places, axles)) for one in self.models.values()]

    def required(self, loads: Loads) -> float:
        if loads.code:
            return loads.ultimate.live
        stated = self.structure.inputs.required_factor or USUAL_FACTOR
        # The margin of 1 that suits a load test is not enough for a rating.
        return (max(stated, USUAL_FACTOR) if loads.rated else stated) * loads.service.live

    def needs_strength(self, loads: Loads) -> str | None:
        """Why a pass would rest on a strength that is not given, if it would."""
        if math.isfinite(self.structure.strength):
            return None
        required, sets = self.required(loads), self.dead_sets(loads, self.structure)
        if not all(map(self.trials.stands, sets)):
            return None
        passed = [name for name, trial in self.found(loads).items() if trial.factor >= required]
        weak = _weakest(self.tried(loads, self._weak)) if passed else {}
        stands = all(map(self._weak[Idealisation()].stands, sets))
        if stands and all(weak[name].factor >= required for name in passed):
            return None
        weakest = self._words.show(WEAKEST, Dim.STRESS)
        return f"The strength of the masonry is not known, and at {weakest} the arch would fail."

    def _qualify(self, sheet: Sheet, loads: Loads, name: str, trial: Trial) -> None:
        """A rating takes masonry of unknown strength as unable to crush."""
        if math.isfinite(self.structure.strength) or not 0 < trial.factor < math.inf:
            return
        weak = _weakest(self.tried(loads, self._weak))[name]
        if loss := round(1 - weak.factor / trial.factor, 2):
            sheet.finding(
                "The strength of the masonry is not known, so its capacity is an upper limit: at "
                f"{sheet.show(WEAKEST, Dim.STRESS)} it would be {loss:.0%} less for “{name}”.",
                "crossing",
            )

    def dead_sets(self, loads: Loads, model: BlockModel) -> list[DeadSet]:
        """From the heaviest. A thinned ring is also tried with its first weight, in case the loss
        of that weight would help it.
        """
        factors = loads.ultimate if loads.code else loads.service
        kinds = [kind for kind in model.actions.permanent_by_kind if kind != "imposed"]
        sets: list[DeadSet] = [
            tuple((kind, part) for kind, part in one.items() if part != 1)
            for one in factors.dead_sets(kinds)
        ]
        return [(*one, LOST_WEIGHT) for one in sets if model.lost_weight.any()] + sets

    @cached_property
    def has_defects(self) -> bool:
        bridge = self.structure.bridge
        return bool(bridge.defects or self.structure.inputs.mortar_loss) or has_ring_separation(
            bridge
        )

    def _whole(self, loads: Loads) -> Loads | None:
        """A sensitivity analysis searches once for all the vehicles of a combination."""
        return self._with_the_others(loads) if self._job.usual else None

    def _with_the_others(self, loads: Loads) -> Loads | None:
        """These vehicles with the rest of their combination, if it has any more."""
        if loads.traffic and not loads.cases:
            for one in self.structure.actions.combinations:
                if loads.traffic.items() < one.traffic.items():
                    whole = one.whole_vehicles
                    return replace(loads, traffic=one.traffic, whole_vehicles=whole)
        return None

    def _idealisations(self) -> Iterator[Idealisation]:
        has_moved = self.structure.layout.movements.any()
        for skew in (False, True) if self.structure.bridge.dimensions.skew else (False,):
            for moved in (True, False) if has_moved else (True,):
                yield Idealisation(moved, skew)
                if self.structure.layout.has_separated_in_part:
                    yield Idealisation(moved, skew, solid=True)
                if self.condition < 1 and self.has_defects:
                    yield Idealisation(moved, skew, sound=True)

    def _in_condition(self, trial: Trial) -> Trial:
        applies = trial.model.way.sound or not self.has_defects
        return replace(trial, condition=self.condition) if applies and self.condition < 1 else trial

    def _live_loads(self, loads: Loads, way: Idealisation) -> dict[str, str | TrafficModel]:
        traffic = dict(loads.traffic)
        if way.sound:
            traffic = {name: self._uncracked(loads, name) for name in traffic}
        if self._job.usual and len(traffic) > 1:
            # A sensitivity analysis needs only the worst of the vehicles, which one search finds.
            patterns = tuple(pattern for one in traffic.values() for pattern in one.patterns)
            traffic = {"the worst vehicle": TrafficModel("the worst vehicle", patterns)}
        return {**{case: case for case in loads.cases}, **traffic}

    def _uncracked(self, loads: Loads, name: str) -> TrafficModel:
        """A vehicle as the ring would carry it with no crack to narrow its strip."""
        if not (self._without_cracks and (whole := loads.whole_vehicles.get(name))):
            return loads.traffic[name]
        entry = Traffic.model_construct(
            name=name,
            lanes=whole.lanes,
            presence=whole.any_number,
            share=whole.share,
            pressure=whole.pressure or None,
            impact=False,
        )
        return self._without_cracks.lanes(entry, "traffic", whole.model).model

    @cached_property
    def _without_cracks(self) -> Job | None:
        is_cracked = any(defect.offset for defect in self.structure.bridge.defects)
        return self._job.changed({"defects": []}) if is_cracked else None

    @cached_property
    def _weak(self) -> dict[Idealisation, Trials]:
        return {way: Trials(trials.model, WEAKEST) for way, trials in self.models.items()}

    def _source(self, loads: Loads) -> str:
        if loads.code:
            return f"load factors of {loads.code}"
        if self.structure.inputs.required_factor == self.required(loads):
            return "bridge file"
        return "live-load factor of a rating [@load-rating]"


def _weakest(tried: Mapping[str, list[Trial]]) -> dict[str, Trial]:
    return {name: min(trials, key=lambda one: one.factor) for name, trials in tried.items()}
