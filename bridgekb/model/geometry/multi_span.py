"""A row of spans on their piers, set out in one frame of coordinates.

The origin is the left end of the first span's axis. A single arch is a row of one.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bridgekb.errors import InputError
from bridgekb.mechanics import Array
from bridgekb.model.bridge import Bridge
from bridgekb.model.geometry.ring import Ring, check_geometry, missing_geometry
from bridgekb.model.geometry.weights import member_weights
from bridgekb.model.tables.arch import Arch, Outline
from bridgekb.model.tables.superstructure import OnePier, OneSpan, Piers

_CURVE_KEYS = set(Outline.model_fields) - {"span", "rise"}


@dataclass(frozen=True, eq=False)
class Span:
    """`bridge` is this span alone, under its part of the road. Its `ring` starts at (`x`, `y`)."""

    bridge: Bridge
    ring: Ring
    x: float
    y: float

    @property
    def springings(self) -> Array:
        """The (x, y) of the left and the right end of the intrados."""
        return np.asarray(_springings(self.ring) + np.array([self.x, self.y]))


@dataclass(frozen=True)
class Pier:
    """Centred on `x`. `top` is the level of its lower springing, and `height` is below that."""

    x: float
    top: float
    thickness: float
    base_thickness: float
    height: float | None
    backing: float | None
    load: float


@dataclass(frozen=True, eq=False)
class Row:
    """Pier n stands between spans n and n + 1. Span number `main` is the one in `[arch]`."""

    spans: tuple[Span, ...]
    piers: tuple[Pier, ...]
    main: int

    @property
    def has_unlike_spans(self) -> bool:
        """Whether any ring differs from that in `[arch]`."""
        main = self.spans[self.main].bridge.arch
        return any(span.bridge.arch is not main for span in self.spans)

    def road_at(self, x: ArrayLike) -> Array:
        """The top of the fill, or the level of the deck."""
        middle, level, gradient, curvature = self._road
        off = np.asarray(x, float) - middle
        return np.asarray(level + (gradient + curvature * off) * off)

    @cached_property
    def _road(self) -> tuple[float, float, float, float]:
        """The parabola about the middle of the main span, which is slow to ask its ring for."""
        main, half = self.spans[self.main], self.spans[self.main].ring.span / 2
        left, level, right = main.y + main.ring.road_at([0, half, 2 * half])
        return (
            main.x + half,
            level,
            (right - left) / (2 * half),
            ((left + right) / 2 - level) / half**2,
        )


def row_of(bridge: Bridge, ring: Ring | None = None) -> Row:
    """The row of a bridge whose geometry is given. `ring` is its own, if it is already built."""
    ring, usual = ring or Ring(bridge), bridge.piers
    if usual is None:
        return Row((Span(bridge, ring, 0.0, 0.0),), (), 0)
    entries = bridge.spans or (OneSpan(),) * usual.spans
    alone = each_span(bridge)
    main = next(n for n, one in enumerate(alone) if one.arch is bridge.arch)
    shapes = {id(one.arch): one for one in alone}
    built = {key: ring if key == id(bridge.arch) else Ring(one) for key, one in shapes.items()}
    rings = [built[id(one.arch)] for one in alone]
    ends = {one: _springings(one) for one in set(rings)}
    stated = [_pier(usual, entry.pier) for entry in entries[:-1]]

    origins, piers = [np.zeros(2)], []
    datum = ends[rings[0]][0, 1] - entries[0].level
    for n, pier in enumerate(stated):
        x, y = origins[n] + ends[rings[n]][1]
        level = datum + entries[n + 1].level
        origins.append(np.array([x + pier.thickness, level]) - ends[rings[n + 1]][0])
        place = float(x + pier.thickness / 2), float(min(y, level))
        sizes = pier.thickness, pier.base_thickness or pier.thickness
        piers.append(Pier(*place, *sizes, pier.height, pier.backing, pier.load or 0.0))

    spans = [Span(alone[n], rings[n], float(x), float(y)) for n, (x, y) in enumerate(origins)]
    under_road = (_under_road(span, spans[main], n) for n, span in enumerate(spans))
    return Row(tuple(under_road), tuple(piers), main)


def check_row(bridge: Bridge) -> None:
    """Raise an InputError for a row that cannot be built, as far as its shape is given."""
    fill = bridge.fill
    if missing_geometry(bridge) or not (bridge.spans or (fill and (fill.gradient or fill.hump))):
        return
    alone = each_span(bridge)
    if not any(one.arch is bridge.arch for one in alone):
        problem = "none is the span in [arch]. Give that one an entry with no size or shape."
        raise InputError(problem, "spans")
    for number, one in enumerate(alone):
        if not any(one.arch is other.arch for other in (bridge, *alone[:number])):
            with _naming(number):
                if missing := missing_geometry(one):
                    raise InputError("is missing. Add it.", missing[0])
                check_geometry(one)
    row = row_of(bridge)
    for span in row.spans if fill else ():
        x, y = span.ring.face(1)
        if (row.road_at(x + span.x) - y - span.y).min() < -1e-3 * span.ring.span:
            problem = "its top cuts into a ring. Check its depth, gradient and hump."
            raise InputError(problem, "fill")


def each_span(bridge: Bridge) -> list[Bridge]:
    """A bridge for each span. Spans that are alike share one table, as with `[arch]`."""
    count, alone = bridge.piers.spans if bridge.piers else 1, list[Bridge]()
    for number, entry in enumerate(bridge.spans or (OneSpan(),) * count):
        with _naming(number):
            arch = _arch(bridge.arch, entry)
        arch = next((one.arch for one in alone if one.arch == arch), arch)
        one = bridge.model_copy(update={"arch": arch, "spans": (), "piers": None})
        alone.append(one if arch is bridge.arch else _reweighed(one, bridge))
    return alone


def _reweighed(span: Bridge, main: Bridge) -> Bridge:
    """Where the deck's weight comes from its members, closer floor beams make it heavier."""
    deck, fact = span.deck, main.facts.get("deck.weight")
    if not (deck and deck.weight and deck.floor_beams and fact and fact.kind == "derived"):
        return span
    more = sum(member_weights(span).values()) - sum(member_weights(main).values())
    return span.model_copy(update={"deck": deck.model_copy(update={"weight": deck.weight + more})})


def _arch(usual: Arch, entry: OneSpan) -> Arch:
    own = {key: value for key, value in _stated(entry).items() if key in Arch.model_fields}
    if all(getattr(usual, key) == value for key, value in own.items()):
        return usual
    replaced = set()
    if "points" in own and usual.axis != "polygon":
        own.setdefault("axis", "points")
    if own.get("axis", usual.axis) != usual.axis:
        replaced |= _CURVE_KEYS
    if own.keys() & {"thickness", "sections", "extrados"}:
        replaced |= {"thickness", "sections", "extrados", "variation"}
    if "sections" in own:
        replaced.add("width")
    if own.keys() & {"span", "rise"}:
        replaced.add("extrados")
    if own.get("rings") == 1:
        replaced.add("ring_bond")
    blank = {key: Arch.model_fields[key].default for key in replaced}
    arch = usual.model_copy(update=blank | own)
    arch.check()  # type: ignore[operator]
    return arch


def _under_road(span: Span, main: Span, number: int) -> Span:
    """`span` with the fill or deck that the road over the main span gives it."""
    fill, deck, ring = span.bridge.fill, span.bridge.deck, span.ring
    is_level = not (fill and (fill.gradient or fill.hump))
    if span is main or (ring is main.ring and is_level and abs(span.y - main.y) < 1e-9):
        return span
    middle = span.x + ring.span / 2 - main.x
    lift = float(main.y + main.ring.road_at(middle) - span.y - ring.road_level)
    update: dict[str, Any] = {}
    if fill:
        if fill.depth + lift < -1e-3 * ring.span:
            problem = "its crown stands above the road. Check its rise and level, and fill.depth."
            raise InputError(problem, f"spans.{number}")
        curvature = fill.hump * (2 / main.ring.span) ** 2
        local = {
            "depth": max(fill.depth + lift, 0.0),
            "gradient": fill.gradient - 2 * curvature * (middle - main.ring.span / 2),
            "hump": curvature * (ring.span / 2) ** 2,
        }
        update["fill"] = fill.model_copy(update=local)
    elif deck and deck.level is not None:
        update["deck"] = deck.model_copy(update={"level": deck.level + lift})
    bridge = span.bridge.model_copy(update=update)
    return Span(bridge, ring.under(bridge), span.x, span.y) if update else span


def _pier(usual: Piers, own: OnePier | None) -> Piers:
    stated = _stated(own)
    if "thickness" in stated:
        stated.setdefault(
            "base_thickness",
            usual.base_thickness and usual.base_thickness - usual.thickness + stated["thickness"],
        )
    return usual.model_copy(
        update={key: getattr(usual, key) for key in OnePier.model_fields} | stated
    )


def _springings(ring: Ring) -> Array:
    return np.column_stack(ring.face(-1))[[0, -1]]


def _stated(table: OneSpan | OnePier | None) -> dict[str, Any]:
    return {key: getattr(table, key) for key in table.model_fields_set} if table else {}


@contextmanager
def _naming(number: int) -> Iterator[None]:
    """An error in a span's arch names that span."""
    try:
        yield
    except InputError as error:
        field = str(error.field).removeprefix("arch.")
        raise InputError(error.problem, f"spans.{number}.{field}") from None
