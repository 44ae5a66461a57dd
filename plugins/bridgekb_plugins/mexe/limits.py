"""The arch as MEXE measures it, and the arches for which MEXE is barred."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from bridgekb.plugin import Bridge, Ring, missing_geometry

# Limits of use as they are commonly given. None was confirmed in a standard, so all are assumed.
SPANS, FLATTEST, MOST_SKEW = (5.0, 18.0), 8.0, 35.0
# Our own readings of "deformed" and "deep fill": the rises at the two quarter points differ by
# this part of the crown's, and the fill is this many rings deep.
LOPSIDED, DEEPEST_FILL = 0.05, 2.0


@dataclass(frozen=True)
class Measures:
    """Of the intrados, above the line between its springings. `fill` includes the surfacing.

    The `span` of a skew arch is measured along the road.
    """

    span: float
    rise: float
    quarter_rises: tuple[float, float]
    ring: float
    fill: float
    sags: bool

    @classmethod
    def of(cls, bridge: Bridge, ring: Ring) -> Self:
        x, y = ring.face(-1)
        span, fill = float(x[-1] - x[0]) / math.cos(bridge.dimensions.skew or 0.0), bridge.fill
        heights = np.interp(np.linspace(x[0], x[-1], 13), x, y) - np.linspace(y[0], y[-1], 13)
        # A sound arch bulges upward everywhere.
        sags = bool(np.diff(heights, 2).max() > 0.01 * heights[6])
        return cls(
            span,
            float(heights[6]),
            (float(heights[3]), float(heights[9])),
            float(ring.sections(ring.span / 2).depth[0]),
            fill.depth + fill.surfacing_depth if fill else 0.0,
            sags,
        )


def why_barred(bridge: Bridge) -> str | None:
    """The first limit of use that the bridge is outside."""
    arch, size = bridge.arch, bridge.dimensions
    bars = {
        "an arch that is not of masonry": bridge.material_kind not in ("masonry", None),
        "an arch with hinges or a tie": arch.hinges or arch.tie,
        "several spans": bridge.piers or max(size.span_count or 1, len(size.spans)) > 1,
        "a ring whose abutment has moved": any(one.kind == "moved" for one in bridge.defects)
        or any(one.kind in ("spread", "settlement") and one.value for one in bridge.loads),
        "rings that have separated": arch.ring_bond == "friction"
        or any(one.kind == "ring-separation" for one in bridge.defects),
        f"a skew of over {MOST_SKEW:g}°": math.degrees(abs(size.skew or 0.0)) > MOST_SKEW + 1e-9,
        "an arch that is not filled": bridge.form not in ("filled", None),
    }
    if not missing_geometry(bridge):
        found = Measures.of(bridge, Ring(bridge))
        left, right = found.quarter_rises
        bars |= {
            f"a span under {SPANS[0]:g} m": round(found.span, 3) < SPANS[0],
            f"a span over {SPANS[1]:g} m": round(found.span, 3) > SPANS[1],
            f"a flat ring, spanning over {FLATTEST:g} times its rise": found.span
            > FLATTEST * found.rise * (1 + 1e-4),
            "a deformed ring": found.sags or abs(left - right) > LOPSIDED * found.rise,
            f"fill over {DEEPEST_FILL:g} times as deep as the ring": found.fill
            > DEEPEST_FILL * found.ring * (1 + 1e-9),
        }
    return next((f"MEXE is not to be used for {what}." for what, met in bars.items() if met), None)
