"""Elevations and figures as the page draws them: lists of numbers in the reader's units."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bridgekb.model.bridge import Bridge
from bridgekb.report.figures.outline import Outline
from bridgekb.report.figures.spans import height_on
from bridgekb.units import Dim, UnitSystem, format_quantity
from bridgekb.worksheet.figures import Plot

# How much is shown beyond each end of the span, as a part of it.
_MARGIN = 0.12
# The width that a drawing should have for its height.
_WIDER = 2.6


def numbers(values: ArrayLike, scale: float) -> list[float | None]:
    """To five digits of the greatest. None lifts the pen."""
    scaled = np.atleast_1d(np.asarray(values, float)) / scale
    finite = np.isfinite(scaled)
    size = np.abs(scaled[finite]).max(initial=0) or 1
    rounded = scaled.round(min(4 - int(np.floor(np.log10(size))), 20)).tolist()
    return [value if sound else None for value, sound in zip(rounded, finite.tolist(), strict=True)]


def plot_data(plot: Plot, units: UnitSystem) -> dict[str, Any]:
    across, up = plot.x_dim.scale(units), plot.y_dim.scale(units)
    return {
        "x": {"label": plot.x_label, "unit": plot.x_dim.unit(units)},
        "y": {"label": plot.y_label, "unit": plot.y_dim.unit(units)},
        "to_scale": plot.to_scale,
        "bare": plot.bare,
        "log_x": plot.log_x,
        "marks": [
            vars(mark) | {"x": numbers(mark.x, across), "y": numbers(mark.y, up)}
            for mark in plot.marks
            if mark.x
        ],
    }


def elevation_data(bridge: Bridge, units: UnitSystem) -> dict[str, Any] | None:
    """The dossier's outline of the main span. None unless its span and rise are known."""
    if not (bridge.arch.span and bridge.arch.rise):
        return None
    outline, unit = Outline(bridge), Dim.LENGTH.scale(units)
    drawing, main = outline.drawing, outline.main
    bottom, top = drawing.bounds[2:]
    # Upper tiers are cut short, and a tall span is shown with its neighbours.
    top = min(top, max(outline.road, main.top) + _MARGIN * main.width)
    margin = max(_MARGIN * main.width, (_WIDER * (top - bottom) - main.width) / 2)
    drawing.window = main.left - margin, main.right + margin
    along = np.linspace(*drawing.window, 41)
    # A girder's level is that of its middle, and wheels run on its top.
    girder = bridge.deck.section.depth / 2 if bridge.deck and bridge.deck.section else 0.0

    def line(x: ArrayLike, y: ArrayLike) -> dict[str, Any]:
        return {"x": numbers(x, unit), "y": numbers(y, unit)}

    return {
        "parts": [
            line(part.x, part.y) | {k: getattr(part, k) for k in ("certainty", "fill", "weight")}
            for part in drawing.parts
        ],
        "hinges": [numbers(hinge, unit) for hinge in drawing.hinges],
        "bounds": numbers([*drawing.bounds[:3], top], unit),
        "span": float(main.axis[0, -1]) / unit,
        "road": line(along, outline.road_at(along) + girder),
        "ring": line(*np.hstack([main.intrados, main.extrados[:, ::-1], main.intrados[:, :1]])),
    }


def drawing_labels(bridge: Bridge, units: UnitSystem) -> Iterator[dict[str, Any]]:
    """Where each main input is on the elevation: between two points, or at one."""
    outline, arch, deck = Outline(bridge), bridge.arch, bridge.deck
    main, scale = outline.main, Dim.LENGTH.scale(units)
    x, y = main.intrados if arch.measured == "intrados" else main.axis

    def label(path: str, text: str, size: float | None, *points: ArrayLike) -> dict[str, Any]:
        value = "" if size is None else format_quantity(size, Dim.LENGTH, units, 3)
        placed = (np.array(points, float) / scale).tolist()
        return {"path": path, "text": text, "value": value, "points": placed}

    def on_rib(part: float) -> tuple[float, float]:
        across = main.x_at(np.array(part))
        return float(across), float(height_on(main.axis, across))

    middle, foot = (x[0] + x[-1]) / 2, (y[0] + y[-1]) / 2
    yield label("arch.span", "Span", arch.span, (x[0], y[0]), (x[-1], y[-1]))
    yield label("arch.rise", "Rise", arch.rise, (middle, foot), (middle, y.max()))
    filled = bridge.form == "filled"
    depth = "Ring thickness" if filled else "Rib depth"
    yield label("arch.thickness", depth, arch.thickness, on_rib(0.4 if filled else 0.6))
    if filled:
        in_fill = middle, (main.top + outline.road) / 2
        yield label(
            "fill.depth", "Depth of fill", bridge.fill.depth if bridge.fill else None, in_fill
        )
    elif bridge.form not in (None, "bare"):
        bearings = deck.bearings if deck and len(deck.bearings) > 3 else (0, 0.1, 0.2, 0.3)
        across, level = on_rib(bearings[2 if outline.hung else 1])
        posts = "Hangers" if outline.hung else "Columns"
        yield label("deck.posts.depth", posts, None, (across, (level + outline.road) / 2))
        on_deck = on_rib(0.9)[0], outline.road
        yield label("deck.level", "Deck level", deck.level if deck else None, on_deck)
