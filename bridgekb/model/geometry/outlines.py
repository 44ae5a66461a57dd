"""From a curve as a bridge file describes it to its points."""

import math
from functools import lru_cache

import numpy as np

from bridgekb.errors import InputError
from bridgekb.mechanics.geometry import curves
from bridgekb.mechanics.geometry.curves import Curve
from bridgekb.model.tables.arch import Outline
from bridgekb.units import format_number

# How far points or arcs may miss the stated span and rise and still be scaled onto them.
_MISFIT = 0.01
_FLATTEST, _STEEPEST = 1 / 1000, 10
_MOST_STILTED = 0.7
# A curve's x must rise, so a leg is an arc that turns through this small angle.
_LEG_TURN = 0.02
_OWN_KEYS = {
    "load_ratio": {"transformed-catenary"},
    "arcs": {"multi-centred", "pointed"},
    "points": {"polygon", "points"},
    "sides": {"polygon"},
}


def curve_of(outline: Outline, path: str = "arch") -> Curve:
    """The curve, from the origin. A funicular axis starts as Cochrane's trial axis."""
    try:
        return _curve(outline)
    except InputError as error:
        raise InputError(error.problem, f"{path}.{error.field}") from None


def _curve(outline: Outline) -> Curve:
    span, rise, axis = outline.span, outline.rise, outline.axis
    if span is None or rise is None or axis is None:
        absent = "span" if span is None else "rise" if rise is None else "axis"
        raise InputError("is missing. Add it.", absent)
    for key, axes in _OWN_KEYS.items():
        if getattr(outline, key) and axis not in axes:
            raise InputError(f"a {axis} axis does not take it. Remove it or change the axis.", key)
    if rise < _FLATTEST * span:
        raise InputError("is under 1/1000 of the span: a beam or a mechanism. Check units.", "rise")
    if rise > _STEEPEST * span:
        raise InputError(f"is over {_STEEPEST} times the span. Check the units.", "rise")
    match axis:
        case "circle":
            return _circle(span, rise)
        case "transformed-catenary":
            if outline.load_ratio is None:
                raise InputError("is missing. Give springing load over crown load.", "load_ratio")
            return curves.transformed_catenary(span, rise, outline.load_ratio)
        case "multi-centred":
            return _multi_centred(outline, span, rise)
        case "pointed":
            return _pointed(outline, span, rise)
        case "polygon" | "points":
            return _through_points(outline, span, rise)
        case "cochrane" | "funicular":
            return curves.cochrane(span, rise)
        case "ellipse":
            return curves.ellipse(span, rise)
        case "catenary":
            return curves.catenary(span, rise)
        case "parabola":
            return curves.parabola(span, rise)


# Checking a bridge, analysing it and drawing it each ask for the same curve.
@lru_cache(maxsize=16)
def _circle(span: float, rise: float) -> Curve:
    """A segment, a semicircle, or one stilted on upright legs that are part of the ring."""
    if rise <= span / 2 * (1 + 1e-3):
        return curves.circle(span, min(rise, span / 2)).scaled(span, rise)
    if rise > _MOST_STILTED * span:
        raise InputError(
            f"is more than a semicircle's, even a stilted one's. Give {_MOST_STILTED} of the span "
            "at most, or another axis.",
            "rise",
        )
    arcs = [
        (span / 2, math.pi / 2 - _LEG_TURN),
        ((rise - span / 2) / _LEG_TURN + span / 2, _LEG_TURN),
    ]
    return curves.multi_centred(arcs).scaled(span, rise)


def _multi_centred(outline: Outline, span: float, rise: float) -> Curve:
    if not outline.arcs:
        return curves.multi_centred(curves.three_centred_arcs(span, rise)).scaled(span, rise)
    angles = [arc.angle or 0.0 for arc in outline.arcs]
    if min(angles) <= 0 or sum(angles) > math.pi / 2 + 1e-6:
        raise InputError("give each arc an angle, adding up to 90 deg at most.", "arcs")
    arcs = [(arc.radius, angle) for arc, angle in zip(outline.arcs, angles, strict=True)]
    return _fitted(curves.multi_centred(arcs), span, rise, "arcs")


def _pointed(outline: Outline, span: float, rise: float) -> Curve:
    if not outline.arcs:
        if rise < span / 2:
            raise InputError("a pointed arch this flat needs arcs = [{ radius = ... }].", "arcs")
        return curves.pointed(span, rise)
    least = (span**2 / 4 + rise**2) / min(span, 2 * rise)
    if len(outline.arcs) > 1 or outline.arcs[0].radius < least * (1 - 1e-9):
        raise InputError(f"give one radius of {format_number(least)} m or more.", "arcs")
    return curves.pointed(span, rise, outline.arcs[0].radius)


def _through_points(outline: Outline, span: float, rise: float) -> Curve:
    if outline.sides and not outline.points:
        u = np.linspace(0, 1, outline.sides + 1)
        return curves.polygon(span * u, 4 * rise * u * (1 - u)).scaled(span, rise)
    return _fitted(through_points(outline), span, rise, "points")


def through_points(outline: Outline) -> Curve:
    """The curve through the points as they are given, from the first of them."""
    if len(outline.points) < 3:
        raise InputError('give three or more, like [["0 m", "0 m"], ...].', "points")
    x, y = (np.array(outline.points) - outline.points[0]).T
    if (np.diff(x) <= 1e-6 * abs(x[-1])).any():
        raise InputError("list the points from left to right, each at its own x.", "points")
    if (y - y[-1] * x / x[-1])[1:-1].min() <= 0:
        raise InputError("every point must lie above the line between the springings.", "points")
    through = curves.polygon if outline.axis == "polygon" else curves.surveyed
    return through(x, y)


def _fitted(curve: Curve, span: float, rise: float, key: str) -> Curve:
    if abs(curve.span / span - 1) > _MISFIT or abs(curve.rise / rise - 1) > _MISFIT:
        raise InputError(
            f"these give a span of {format_number(curve.span)} m and a rise of "
            f"{format_number(curve.rise)} m. Make span and rise agree with them.",
            key,
        )
    return curve.scaled(span, rise)
