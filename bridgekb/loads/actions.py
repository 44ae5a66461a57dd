"""The one loading of a bridge, from which every method takes its loads."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from bridgekb.compatibility.vehicles import VehiclesByName
from bridgekb.loads.lanes import Lanes
from bridgekb.loads.live_loads import LiveLoad, TrafficOptions, code_loads, find_load, live_loads
from bridgekb.mechanics.traffic import Pattern, TrafficModel
from bridgekb.model.bridge import Bridge
from bridgekb.model.cases import (
    CaseRole,
    DeadKind,
    case_role,
    dead_kind,
    load_cases,
    unsettled_cases,
    weights_given,
)
from bridgekb.model.codes import Code, CodeVehicle, LoadCombination, default_code
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.weights import surfacing_weight
from bridgekb.model.tables.loads import DEAD, Load, Use

_UNFACTORED = (1.0, 1.0)


class OnRoad(Load):
    """A load on the deck that lies only between the kerbs."""


@dataclass(frozen=True)
class Factors:
    """The load factors of one combination.

    `dead` gives (least, greatest) for each kind of permanent load: "structure", "fill", "surfacing"
    and "imposed". Permanent load can steady an arch, so each kind is tried at both of its factors.
    `imposed` is the factor on movements, and on temperature unless `temperature` is given.
    """

    dead: Mapping[DeadKind, tuple[float, float]] = field(default_factory=dict)
    live: float = 1.0
    imposed: float = 1.0
    temperature: float | None = None

    def on(self, role: CaseRole) -> float:
        """The factor on a live, temperature or movement case."""
        if role == "temperature" and self.temperature is not None:
            return self.temperature
        return self.live if role == "live" else self.imposed

    def greatest(self, kind: DeadKind = "structure") -> float:
        """The factor on a permanent load that is adverse."""
        return max(self.dead.get(kind, _UNFACTORED))

    def least(self, kind: DeadKind = "structure") -> float:
        """The factor on a permanent load that is favourable."""
        return min(self.dead.get(kind, _UNFACTORED))

    def dead_sets(self, kinds: Iterable[DeadKind]) -> list[dict[DeadKind, float]]:
        """Every way of factoring these kinds, the heaviest first."""
        ends = {k: sorted(set(self.dead.get(k, _UNFACTORED)), reverse=True) for k in kinds}
        return [dict(zip(ends, chosen, strict=True)) for chosen in product(*ends.values())]

    def times(self, dead: tuple[float, float], live: float) -> "Factors":
        """With a further (least, greatest) on every permanent weight, and a factor on live load."""
        kinds: tuple[DeadKind, ...] = ("structure", "fill", "surfacing")
        own = {kind: self.dead.get(kind, _UNFACTORED) for kind in kinds}
        both = {k: (min(dead) * least, max(dead) * most) for k, (least, most) in own.items()}
        return replace(self, dead={**self.dead, **both}, live=self.live * live)


def ultimate_factors(
    code: Code, live: float, combination: LoadCombination | None = None
) -> Factors:
    """The factors of one of a code's combinations, for a live load with this factor."""
    dead: dict[Any, tuple[float, float]] = {
        kind: (min(ends), max(ends)) for kind, ends in code.dead
    }
    dead["imposed"] = 1.0, max(code.imposed, 1.0)
    if combination is None:
        return Factors(dead, live, code.imposed)
    return Factors(dead, live * combination.traffic, code.imposed, combination.temperature)


USUAL_FACTORS = ultimate_factors(default_code(), default_code().greatest_factor(()))


@dataclass(frozen=True)
class WholeVehicle:
    """A vehicle as it stands in one lane, with its impact but with no share and no load factor.

    Up to `lanes` lanes hold it. With `any_number`, fewer lanes may be loaded instead, and with
    `off_centre` they stand wherever across the road they do most harm. `pressure` is that of a
    crowd over the whole width. `share` is the part on one rib, if the file states it.
    If the `impact_follows_span`, it is that of the arch, and shorter members take more.
    """

    model: TrafficModel
    impact: float
    lanes: int
    any_number: bool
    off_centre: bool = True
    pressure: float = 0.0
    share: float | None = None
    impact_follows_span: bool = False

    @staticmethod
    def of(load: LiveLoad) -> "WholeVehicle":
        lanes, entry = load.lanes, load.entry
        placing = (
            lanes.tried,
            lanes.any_number,
            lanes.off_centre,
            entry.pressure or 0.0,
            entry.share,
            lanes.impact_follows_span,
        )
        return WholeVehicle(lanes.whole, lanes.impact, *placing)

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        """Each alternative set of axles and lane load, in N and N/m."""
        return self.model.patterns

    @property
    def heaviest_axle(self) -> float:
        """In N, with impact. It is zero for a crowd."""
        return max((axle for pattern in self.patterns for axle in pattern.axles), default=0.0)

    def presence(self, loaded: int) -> float:
        """The multiple presence factor for this number of loaded lanes."""
        factors = self.model.presence if self.any_number else (1.0,)
        return factors[min(loaded, len(factors)) - 1]


@dataclass(frozen=True, eq=False)
class Loads:
    """One load combination: the permanent load, with any one of the vehicles and live `cases`.

    `whole_vehicles` holds each vehicle as it stands in a lane. `rib_share`, which is also called
    `traffic`, holds only the part of it that one rib carries.

    A check of working stress or of a factor of safety takes the `service` factors, and one of
    strength takes the `ultimate` factors. `rated` is true in a rating. `code` names the code that
    the user chose, whose ultimate factors then hold all the margin that is wanted.
    `buckling_factor` replaces the factor that a buckling check requires. The search for a rating
    factor starts from `expected`. `plastic_hinges` lists the members that may redistribute moments.
    """

    traffic: Mapping[str, TrafficModel]
    cases: tuple[str, ...] = ()
    service: Factors = field(default_factory=Factors)
    ultimate: Factors = USUAL_FACTORS
    rated: bool = False
    code: str | None = None
    buckling_factor: float | None = None
    expected: float = 1.0
    whole_vehicles: Mapping[str, WholeVehicle] = field(default_factory=dict)
    plastic_hinges: tuple[str, ...] = ("rib", "posts")

    @property
    def rib_share(self) -> Mapping[str, TrafficModel]:
        """By name, the part of each vehicle that one rib carries, with impact."""
        return self.traffic

    @cached_property
    def key(self) -> Hashable:
        """Equal for loads that give the same forces, as a rating's often do to the verdict's."""
        factors = [
            (f.live, f.imposed, f.temperature, *(d for d in f.dead.items() if d[1] != _UNFACTORED))
            for f in (self.service, self.ultimate)
        ]
        return (
            tuple(self.traffic.items()),
            tuple(self.whole_vehicles.values()),
            self.cases,
            *factors,
        )


class Actions:
    """All that acts on the bridge under its `code`. Load cases are those on one rib.

    `vehicles` are the standard models that a file may name. `options` are the keys of the table
    at `options_path` that choose and place vehicles.
    """

    def __init__(
        self,
        bridge: Bridge,
        vehicles: Sequence[TrafficModel],
        code: Code | None = None,
        options: TrafficOptions | None = None,
        options_path: str = "",
    ) -> None:
        self.bridge, self.code = bridge, code or default_code()
        self._standard, self._options_path = vehicles, options_path
        self._options = options or TrafficOptions()

    @cached_property
    def cases(self) -> dict[str, list[Load]]:
        return load_cases(self.bridge)

    @cached_property
    def roles(self) -> dict[str, CaseRole]:
        """Every permanent case has the role 'dead'."""
        return {case: case_role(case, loads) for case, loads in self.cases.items()}

    def named(self, role: CaseRole) -> tuple[str, ...]:
        return tuple(case for case, its in self.roles.items() if its == role)

    @cached_property
    def may_be_live(self) -> tuple[str, ...]:
        """The live cases, and those that are checked as live too because they state no role."""
        return tuple(dict.fromkeys([*self.named("live"), *unsettled_cases(self.cases)]))

    @cached_property
    def permanent(self) -> list[Load]:
        return [load for case in self.named("dead") for load in self.cases[case]]

    @cached_property
    def permanent_by_kind(self) -> dict[DeadKind, list[Load]]:
        kinds: dict[DeadKind, list[Load]] = {}
        for load in self.permanent:
            kinds.setdefault(dead_kind(load), []).append(load)
        fill = self.bridge.fill
        if fill and fill.surfacing and any(load.kind == "fill" for load in self.permanent):
            # The fill's load includes its surfacing, which is moved to its own kind.
            weight = (
                fill.surfacing * (roadway.arch_width(self.bridge) or 0.0) / self.bridge.arch.ribs
            )
            moved: dict[DeadKind, float] = {"surfacing": weight, "fill": -weight}
            for kind, value in moved.items():
                layer = Load.model_construct(case=DEAD, kind="uniform", value=value)
                kinds.setdefault(kind, []).append(layer)
        if "deck" in weights_given(kinds.get("structure", [])):
            # So does the weight of a deck whose floor is described.
            weight = surfacing_weight(self.bridge) / self.bridge.arch.ribs
            moved = {"surfacing": weight, "structure": -weight} if weight else {}
            for kind, value in moved.items():
                layer = OnRoad.model_construct(case=DEAD, kind="uniform", value=value, on_deck=True)
                kinds.setdefault(kind, []).append(layer)
        return kinds

    @property
    def uses(self) -> tuple[Use, ...]:
        """Road, rail or foot."""
        return roadway.uses(self.bridge)[0]

    @property
    def is_barrel(self) -> bool:
        """Whether traffic runs on the ring or its fill, and not on a deck above columns."""
        return roadway.is_barrel(self.bridge)

    @property
    def span_lengths(self) -> set[float]:
        return roadway.span_lengths(self.bridge)

    def lanes_held(self, lane_width: float | None = None) -> int:
        """By the roadway, or one if its width is not known."""
        width = roadway.roadway_width(self.bridge) or 0.0
        lane_width = lane_width or roadway.LANE_WIDTH
        return roadway.lanes_in(width, lane_width, self.code.live.two_lanes_from)

    @cached_property
    def live_loads(self) -> dict[str, LiveLoad]:
        """By name, the code's vehicles and the bridge's own traffic."""
        return live_loads(self.bridge, self._standard, self.code, self._options, self._options_path)

    def live_load(self, name: str) -> LiveLoad | None:
        """The live load that a user means by this name, however it is spelt."""
        return find_load(name, self.live_loads, self._standard)

    def standing(self, vehicle: CodeVehicle, *, central: bool = False) -> list[LiveLoad]:
        """A further vehicle, placed by the code's rules, or on the centre line if `central`.

        A bogie that lifts off gives two loads. A vehicle that does not suit the bridge gives none.
        """
        options, asked = self._options, self._options.impact
        is_figure = asked is False or isinstance(asked, float)
        if is_figure and float(asked or 0) < (vehicle.impact or 0):
            # What eases the rating of ordinary traffic does not ease this vehicle's.
            options = options.model_copy(update={"impact": None})
        rules = self.bridge, self._standard, self.code, options
        return list(code_loads(vehicle, *rules, central))

    @cached_property
    def vehicles(self) -> Mapping[str, TrafficModel]:
        """By name, each vehicle as one whole lane, before any share, impact or factor."""
        plain = {name: one.vehicle for name, one in self.live_loads.items() if not one.lifts_off}
        return VehiclesByName(plain, self._standard)

    @cached_property
    def lanes(self) -> dict[str, Lanes]:
        """How each live load stands on the road."""
        return {name: load.lanes for name, load in self.live_loads.items()}

    @cached_property
    def traffic(self) -> dict[str, TrafficModel]:
        """What one rib carries of each live load that the bridge must carry."""
        return {name: load.lanes.model for name, load in self.live_loads.items() if load.decides}

    @cached_property
    def combinations(self) -> list[Loads]:
        """Every combination that the verdict checks. Loads with the same factor share one."""
        by_factor: dict[float, list[LiveLoad]] = {}
        for load in self.live_loads.values():
            if load.decides:
                by_factor.setdefault(load.factor, []).append(load)
        cases, for_cases = self.named("live"), self.code.greatest_factor(self.uses)
        if cases or not by_factor:
            by_factor.setdefault(for_cases, [])
        return [
            loads
            for factor, group in by_factor.items()
            for loads in self.combined(group, factor, cases if factor == for_cases else ())
        ]

    @property
    def loads(self) -> Loads:
        """The first combination, which is the only one unless a chosen code has several."""
        return self.combinations[0]

    def combined(
        self, live: Sequence[LiveLoad], factor: float, cases: tuple[str, ...] = ()
    ) -> list[Loads]:
        """Each of the code's combinations, for these live loads and cases with this factor."""
        code = self.code
        # The combinations differ only in how they factor temperature.
        needed = code.combinations if self.named("temperature") else code.combinations[:1]
        return [
            Loads(
                {load.name: load.lanes.model for load in live},
                cases,
                Factors(imposed=min(code.imposed, 1.0)),
                ultimate_factors(code, factor, combination),
                code=code.name if self.bridge.code else None,
                whole_vehicles={load.name: WholeVehicle.of(load) for load in live},
                plastic_hinges=code.resistance.plastic_hinges,
            )
            for combination in needed or (None,)
        ]
