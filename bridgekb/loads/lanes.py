"""From a traffic entry to what one rib carries: lanes, their places across the road, and impact."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from bridgekb.errors import InputError, quoted, suggest
from bridgekb.loads.barrel_strip import TO_KERB, WHEELS, cover, crowded_width, strip_width
from bridgekb.mechanics import Array
from bridgekb.mechanics.traffic import Pattern, TrafficModel
from bridgekb.model.assumptions.default_loads import is_calculation
from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry import roadway, transverse
from bridgekb.model.geometry.multi_span import each_span
from bridgekb.model.tables.loads import Traffic
from bridgekb.text import slugify


@dataclass(frozen=True)
class Lanes:
    """How an entry stands. `loaded` of its `tried` lanes do most harm.

    `model` is one rib's share: `on_axles` times one lane's axles, with `presence` and `impact`.
    `whole` is one whole lane with its impact. With `any_number`, fewer lanes than `tried` may be
    loaded. On a barrel the axles act on a `strip`, and the whole ring is loaded as that strip is.
    If the `impact_follows_span`, it is that of the arch, and shorter members take more.
    """

    model: TrafficModel
    tried: int
    loaded: int
    presence: float
    on_axles: float
    impact: float
    strip: float | None = None
    _: KW_ONLY
    whole: TrafficModel
    any_number: bool
    off_centre: bool
    on_one_axle: bool = False
    impact_follows_span: bool = False


def entry_models(
    entry: Traffic, standard: Sequence[TrafficModel], bridge: Bridge, path: str
) -> list[TrafficModel]:
    """One whole lane of an entry. Its own axles are a lorry's or a train's, as the use allows."""
    if not entry.has_own_loads:
        return [find_vehicle(entry.model or entry.name, standard, path)]
    pattern = Pattern(entry.name, entry.axles, entry.spacings, entry.lane or 0.0)
    lorry, uses = TrafficModel(entry.name, (pattern,)), roadway.uses(bridge)[0]
    train = replace(lorry, rail=True, lane_width=roadway.TRACK_WIDTH)
    if "rail" not in uses:
        return [lorry]
    return [lorry, train] if "road" in uses else [train]


def placed(entry: Traffic, standard: Sequence[TrafficModel], bridge: Bridge, path: str) -> Lanes:
    models = entry_models(entry, standard, bridge, path)
    options = [place_model(model, entry, bridge, path) for model in models]
    return max(options, key=lambda lanes: lanes.on_axles)


def place_model(model: TrafficModel, entry: Traffic, bridge: Bridge, path: str) -> Lanes:
    """`model` in the lanes, and with the share and impact, that `entry` gives it.

    Masonry spans of different widths are all loaded as the one with most load on each metre of its
    width, since they are analysed together.
    """
    lanes = _on_one_span(model, entry, bridge, path)
    spans = each_span(bridge) if bridge.spans and bridge.material_kind == "masonry" else ()
    if not (others := [s for s in spans if roadway.arch_width(s) != roadway.arch_width(bridge)]):
        return lanes

    def intensities(span: Bridge) -> Array:
        found = _on_one_span(model, entry.model_copy(update={"impact": False}), span, path)
        lane = max(pattern.lane for pattern in found.model.patterns)
        return np.divide([found.on_axles, lane or 1e-300], roadway.arch_width(span) or 1.0)

    own = intensities(bridge)
    on_axles, on_lane = (np.max([own, *map(intensities, others)], axis=0) / own).tolist()
    carried = lanes.model.times(on_axles, on_lane)
    return replace(lanes, model=carried, on_axles=on_axles * lanes.on_axles)


def _on_one_span(model: TrafficModel, entry: Traffic, bridge: Bridge, path: str) -> Lanes:
    tried, any_number = _lane_count(entry, model, bridge)
    impact = _impact(entry, model, bridge, path)
    off_centre = any_number or stands_off_centre(entry, bridge)
    options = []
    for count in range(1 if any_number else tried, tried + 1):
        presence = _nth(model.presence, count - 1) if any_number else 1.0
        strip = (
            strip_width(model, count, bridge)
            if spreads_on_strip(bridge) and not entry.share
            else None
        )
        shares = presence * _shares(entry, model, bridge, count, tried, off_centre, strip)
        on_axles, on_lane = (
            float(sum(share * _nth(factors, n) for n, share in enumerate(shares)))
            for factors in (model.axle_factors, model.lane_factors)
        )
        options.append((on_axles, on_lane, count, presence, strip))
    on_axles, _, count, presence, strip = max(options, key=lambda option: option[0])
    # Where lanes differ, the axles and the lane load may be worst with different numbers.
    carried = model.times(on_axles, max(option[1] for option in options), impact)
    spare = max((roadway.roadway_width(bridge) or 0.0) - tried * model.lane_width, 0.0)
    more = model.beside_lanes * spare / bridge.arch.ribs if any_number and not entry.share else 0.0
    if roadway.is_unit_strip(bridge):
        more *= (roadway.arch_width(bridge) or 0.0) / (roadway.barrel_width(bridge) or 1.0)
    more += entry.pressure * _pressed_width(entry, bridge, path) if entry.pressure else 0.0
    patterns = tuple(replace(pattern, lane=pattern.lane + more) for pattern in carried.patterns)
    carried = replace(carried, patterns=patterns)
    whole = model.times(1.0, 1.0, impact)
    return Lanes(
        carried,
        tried,
        count,
        presence,
        on_axles,
        impact,
        strip,
        whole=whole,
        any_number=any_number,
        off_centre=off_centre,
        impact_follows_span=_asks_for_allowance(entry) and model.impact_for_span is not None,
    )


def find_vehicle(name: str, vehicles: Sequence[TrafficModel], path: str) -> TrafficModel:
    for model in vehicles:
        if squeezed(name) in map(squeezed, (model.name, *model.aliases)):
            return model
    hint = suggest(name, (model.name for model in vehicles))
    raise InputError(f"unknown vehicle {quoted(name)}. {hint} Or give its axles.", path)


def squeezed(name: str) -> str:
    """A vehicle's name without its case, spaces and hyphens."""
    return slugify(name).replace("-", "")


def spreads_on_strip(bridge: Bridge) -> bool:
    """A bare elastic ring with listed dead loads and no road is the user's own strip."""
    bare = not bridge.fill and bridge.form != "filled" and bridge.material_kind != "masonry"
    has_road = bridge.code or bridge.road.use or bridge.road.width
    return roadway.is_barrel(bridge) and not (bare and is_calculation(bridge) and not has_road)


def stands_off_centre(entry: Traffic, bridge: Bridge) -> bool:
    """On a road of known width, unless the entry says `presence = false`."""
    if "presence" in entry.model_fields_set:
        return entry.presence
    return bool(roadway.roadway_width(bridge))


def _nth(factors: Sequence[float], number: int) -> float:
    return factors[min(number, len(factors) - 1)]


def _lane_count(entry: Traffic, model: TrafficModel, bridge: Bridge) -> tuple[int, bool]:
    """A standard model fills the roadway, unless its entry gives lanes or a share."""
    if entry.has_own_loads or entry.share or "lanes" in entry.model_fields_set:
        return entry.lanes, entry.presence
    widths = model.lane_width, model.two_lanes_from
    lanes = roadway.lanes_in(roadway.roadway_width(bridge) or roadway.floor_span(bridge), *widths)
    if entry.presence:
        return roadway.likely_lanes(bridge, *widths), True
    return lanes, lanes > 1 and "presence" not in entry.model_fields_set


def _asks_for_allowance(entry: Traffic) -> bool:
    """Whether it takes the model's own impact, and not a stated fraction."""
    return entry.impact is True or entry.impact == "auto"


def _impact(entry: Traffic, model: TrafficModel, bridge: Bridge, path: str) -> float:
    if not _asks_for_allowance(entry):
        return float(entry.impact)
    by_span, spans = model.impact_for_span, roadway.span_lengths(bridge)
    if model.rail and (openings := roadway.viaduct_openings(bridge)):
        # Assumed: the determinant length is twice the clear opening of a viaduct, and half the span
        # of a single arch. So a viaduct has the impact of an arch four times as long.
        spans = {4 * opening for opening in openings}
    own = max(map(by_span, spans)) if by_span else model.impact
    if own is None and entry.impact is True:
        problem = f"{model.name} has no fixed allowance. Give a fraction, such as 0.3."
        raise InputError(problem, f"{path}.impact")
    fades = entry.impact == "auto" and model.impact_fades_at
    return (own or 0.0) * (max(1 - cover(bridge) / fades, 0.0) if fades else 1.0)


def _shares(
    entry: Traffic,
    model: TrafficModel,
    bridge: Bridge,
    count: int,
    tried: int,
    off_centre: bool,
    strip: float | None,
) -> Array:
    """The part of each loaded lane that the worst rib carries, the greatest first."""
    ribs = bridge.arch.ribs
    if entry.share:
        return np.full(count, entry.share)
    if strip or roadway.is_unit_strip(bridge):
        loaded = strip or roadway.barrel_width(bridge) or 1.0
        return np.full(count, (roadway.arch_width(bridge) or 0.0) / ribs / loaded)
    shares_equally = (
        not off_centre and (ribs == 2 or is_calculation(bridge)) and not bridge.road.offset
    )
    if ribs == 1 or shares_equally or roadway.is_barrel(bridge):
        return np.full(count, 1 / ribs)
    width = roadway.roadway_width(bridge) or tried * model.lane_width
    pitch = min(model.lane_width, width / tried)
    first = pitch / 2 if model.rail else TO_KERB + WHEELS / 2
    in_lane = play_in_lane(model, pitch) * off_centre
    slide = max(width / 2 - first - in_lane - pitch * (count - 1) / 2, 0.0) * off_centre
    lanes = tuple(pitch * (n - (count - 1) / 2) + bridge.road.offset for n in range(count))
    weights = tuple(_nth(model.axle_factors, n) + 1e-6 for n in range(count))
    at = tuple(transverse.rib_positions(bridge, width).tolist())
    return np.array(transverse.shares_of_lanes(at, lanes, weights, slide, in_lane, WHEELS))


def play_in_lane(model: TrafficModel, lane_width: float) -> float:
    """How far a vehicle may stand from the middle of its lane. A train keeps to its track."""
    return 0.0 if model.rail else max((lane_width - WHEELS) / 2 - TO_KERB, 0.0)


def _crowded_share(entry: Traffic, bridge: Bridge, width: float) -> float:
    """That of the worst rib, with the crowd kept off any part of the deck that would relieve it."""
    movable = stands_off_centre(entry, bridge)
    if roadway.is_barrel(bridge) or (is_calculation(bridge) and not movable):
        return 1 / bridge.arch.ribs
    return transverse.share_of_pressure(bridge, width, movable=movable)


def _pressed_width(entry: Traffic, bridge: Bridge, path: str) -> float:
    """One rib's part of the whole width. A unit strip has its own width."""
    own, whole = roadway.arch_width(bridge), roadway.stated_width(bridge)
    if whole and not roadway.is_unit_strip(bridge):
        if entry.share:
            return whole * entry.share
        crowded = crowded_width(whole, bridge) if spreads_on_strip(bridge) else whole
        return crowded * _crowded_share(entry, bridge, whole)
    if own or not bridge.arch.has_section:
        return (own or 0.0) / bridge.arch.ribs
    raise InputError("needs a width to act on. Add deck.width.", f"{path}.pressure")
