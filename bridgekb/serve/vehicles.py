"""The vehicles that can be dragged: one axle, the bridge's own, its code's, and every plugin's."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bridgekb.errors import InputError, quoted, suggest
from bridgekb.mechanics import Array
from bridgekb.mechanics.traffic import Pattern
from bridgekb.model.bridge import Bridge
from bridgekb.model.codes import CodeVehicle
from bridgekb.model.fields import Table
from bridgekb.model.tables.loads import Traffic
from bridgekb.runtime.plugins import Plugins
from bridgekb.units import Dim, UnitSystem, parse_quantity

ONE_AXLE = "One axle"
# On a shorter span than this, a lorry's axles are not all on the arch at once.
_LORRY_SPAN = 15
_HEAVIEST = parse_quantity("100000 t", Dim.WEIGHT)


class Driven(Table):
    """A vehicle by its name, at its own weight or another."""

    vehicle: str = ONE_AXLE
    weight: str | None = None


class Vehicle(NamedTuple):
    """Each axle's force, and how far it is ahead of their centre of weight."""

    axles: Array
    ahead: Array

    @property
    def weight(self) -> float:
        return float(self.axles.sum())


def as_typed(
    axles: Iterable[float], spacings: Iterable[float], units: UnitSystem
) -> dict[str, str]:
    """As the Permit page takes a vehicle."""

    def listed(values: Iterable[float], dim: Dim) -> str:
        return ", ".join(f"{value / dim.scale(units):.5g} {dim.unit(units)}" for value in values)

    # An American axle is weighed in kips, though a whole vehicle is weighed in tons.
    load = Dim.FORCE if units == "us" else Dim.WEIGHT
    return {"axles": listed(axles, load), "spacings": listed(spacings, Dim.LENGTH)}


def chosen_vehicle(driven: Driven, bridge: Bridge, plugins: Plugins) -> Vehicle:
    vehicles = vehicles_for(bridge, plugins)
    if (vehicle := vehicles.get(driven.vehicle)) is None:
        hint = suggest(driven.vehicle, vehicles)
        raise InputError(f"unknown vehicle {quoted(driven.vehicle)}. {hint}", "vehicle")
    try:
        weight = parse_quantity(driven.weight, Dim.WEIGHT) if driven.weight else vehicle.weight
    except InputError as error:
        raise InputError(error.problem, "weight") from None
    if not 0 < weight <= _HEAVIEST:
        raise InputError("give a weight above zero, and up to 100,000 t.", "weight")
    return vehicle._replace(axles=vehicle.axles * weight / vehicle.weight)


def vehicles_for(bridge: Bridge, plugins: Plugins) -> dict[str, Vehicle]:
    patterns = {ONE_AXLE: Pattern(ONE_AXLE, (parse_quantity("10 t", Dim.WEIGHT),))}
    for entry in _own_traffic(bridge, plugins):
        patterns.setdefault(entry.name, Pattern(entry.name, entry.axles, entry.spacings))
    for model in plugins.vehicles:
        for pattern in model.patterns:
            if len(pattern.axles) > 1:
                alone = len(model.patterns) == 1 or pattern.name == model.name
                patterns[model.name if alone else f"{model.name} {pattern.name}"] = pattern
    return {name: _vehicle(pattern) for name, pattern in patterns.items() if any(pattern.axles)}


def usual_vehicle(bridge: Bridge, plugins: Plugins) -> str:
    """A lorry that the bridge is assessed for, if there is one and the span has room for it."""
    vehicles = vehicles_for(bridge, plugins)
    own = [entry.name for entry in _own_traffic(bridge, plugins) if len(entry.axles) > 1]
    names = own or list(vehicles)
    lorries = [name for name in names if len(vehicles[name].axles) > 2] or own
    return lorries[0] if lorries and (bridge.span or 0.0) > _LORRY_SPAN else ONE_AXLE


def _own_traffic(bridge: Bridge, plugins: Plugins) -> list[Traffic | CodeVehicle]:
    return [*bridge.traffic, *(plugins.code(bridge.code).vehicles if bridge.code else ())]


@lru_cache(maxsize=256)
def _vehicle(pattern: Pattern) -> Vehicle:
    """A spacing that may vary is at its least."""
    axles = np.array(pattern.axles)
    behind = np.cumsum([0, *(np.min(gap) for gap in pattern.spacings)])
    return Vehicle(axles, behind @ axles / axles.sum() - behind)
