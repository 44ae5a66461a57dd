"""The few loadings, each with an imperfection, under which the deflected arch is tried.

Deflection adds about N times the deflection to a moment. So loads are placed, in both senses, to
move the crown most, to bend the haunches and any weakened stretch most, and to follow each buckling
mode; and for the greatest thrust.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.frames.plane_frame import Mode
from bridgekb.plugin import Loads
from bridgekb_plugins.buckling.span import LoadCase, SpanModel

# Bending is measured at these fractions of the span, against points this far to each side.
_BENT_AT, _GAUGE = (0.15, 0.3, 0.7, 0.85), 0.1
_MOST_SHAPES, _MOST_FOR_THRUST, _MOST_LOSSES = 2, 3, 4
# A mode whose factor is within this multiple of the rib's first may govern as well.
_RIVAL = 1.5


@dataclass(frozen=True, eq=False)
class Imperfection:
    """`size` is its greatest movement, and negative against the sense of the mode."""

    mode: Mode
    size: float


@dataclass(frozen=True)
class Trial:
    """What acts with the permanent load."""

    live: tuple[LoadCase, ...]
    imposed: tuple[LoadCase, ...]
    imperfection: Imperfection | None

    @property
    def name(self) -> str:
        return " + ".join(["dead", *(column.name for column in (*self.live, *self.imposed))])


def imperfections(span: SpanModel, axial: Array, bow: float) -> list[Imperfection]:
    """The first mode and the first few of the rib, each bowed by `bow` of its half wave."""
    frame, parts = span.model.frame, span.model.parts
    deck = span.framed.layout
    # Round-off would choose any mixture of two modes with one factor. A slight tilt parts them.
    tilted = axial * np.linspace(1, 1 + 1e-5, len(axial))
    modes = frame.modes(tilted, 4 + (2 * len(deck.posts) if deck else 0))
    of_rib = [mode for mode in modes if moves_rib(span, mode)]
    rivals = [mode for mode in of_rib if mode.factor <= _RIVAL * of_rib[0].factor]
    found = []
    for mode in dict.fromkeys([*modes[:1], *rivals[:_MOST_SHAPES]]):
        moved = np.column_stack([mode.dx, mode.dy])
        most = parts == parts[np.abs(moved).max(axis=1).argmax()]
        half_wave = np.pi / np.hypot(*frame.shear(moved)[most].T).max()
        size = bow * min(float(half_wave), span.arch.ring.axis.length / 2)
        found += [Imperfection(mode, size), Imperfection(mode, -size)]
    return found


def moves_rib(span: SpanModel, mode: Mode) -> bool:
    return bool(np.hypot(mode.dx, mode.dy)[span.rib].max() >= 0.1)


class Aims:
    """Measures of how far the rib sinks: a column of weights on the rows' deflections for each."""

    def __init__(self, span: SpanModel, crooked: Sequence[Imperfection]) -> None:
        self._span, self._crooked = span, crooked
        modes = [one.mode for one in crooked[::2] if moves_rib(span, one.mode)]
        weakened = [(loss.start + loss.end) / 2 for loss in span.arch.bridge.arch.losses]
        places = [*_BENT_AT, *np.clip(weakened[:_MOST_LOSSES], _GAUGE, 1 - _GAUGE)]
        weights = np.zeros((len(span.model.node), 1 + len(places) + len(modes)))
        weights[span.crown, 0] = 1
        for column, at in enumerate(places, 1):
            rows = span.rib[[span.arch.node(at + step) for step in (-_GAUGE, 0, _GAUGE)]]
            weights[rows, column] = -0.5, 1, -0.5
        for column, mode in enumerate(modes, 1 + len(places)):
            weights[span.rib, column] = mode.dy[span.rib]
        self._weights = np.hstack([weights, -weights])
        # By reciprocity, the deflected shape under the weights is the measure's influence line.
        self._lines = -span.model.frame.solve(self._weights).deflection

    def trials(self, loads: Loads) -> list[Trial]:
        span, actions = self._span, self._span.actions
        spans = [self._worst(self._live(loads, n)) for n in (None, *span.framed.adjacent)]
        groups = [actions.named("temperature"), *([case] for case in actions.named("movement"))]
        climates = [self._worst([span.cases[case] for case in group]) for group in groups]
        aimed = [
            Trial(_chosen(spans, aim), _chosen(climates, aim), None)
            for aim in range(self._weights.shape[1])
        ]
        found = list(self._for_thrust(loads, aimed[0], aimed[len(aimed) // 2]))
        for trial, weights in zip(aimed, self._weights.T, strict=True):
            found += [replace(trial, imperfection=one) for one in self._adverse(weights)]
        return list(dict.fromkeys(found))

    def _adverse(self, weights: Array) -> Sequence[Imperfection | None]:
        """The imperfection that serves an aim best, and any that comes near it."""
        sunk = np.array([-one.size * one.mode.dy @ weights for one in self._crooked])
        near = np.flatnonzero(sunk >= sunk.max(initial=0) / 2).tolist()
        return [self._crooked[n] for n in near] or [None]

    def _for_thrust(self, loads: Loads, sinking: Trial, rising: Trial) -> Iterator[Trial]:
        """A crown that sinks adds to the thrust, and so does warmth that would lift it."""
        span = self._span
        shapes: Sequence[Imperfection | None] = [*self._crooked] or [None]
        live = sorted(span.live(loads), key=lambda column: -span.thrust([column])[0])
        for rank, own in enumerate([(column,) for column in live[:_MOST_FOR_THRUST]] or [()]):
            for imposed in (sinking.imposed, rising.imposed)[: 1 if rank else 2]:
                for shape in shapes[: 2 if rank else 4]:
                    yield Trial(own, imposed, shape)

    def _live(self, loads: Loads, number: int | None) -> list[LoadCase]:
        span, framed = self._span, self._span.framed
        where = "" if number is None else f" on span {number + 1}"
        on_span = framed if number is None else framed.neighbours[number]
        lines = self._lines[span.model.roadway_of(number)].T @ on_span.transfer
        if number is None:
            columns = [span.cases[case] for case in loads.cases]
        else:
            cases = {c + where: framed.loading(span.arch.cases[c], number) for c in loads.cases}
            columns = span.columns(cases.items())
        for name, model in loads.traffic.items():
            columns += span.columns(
                (name + where, one) for one in span.placed(model, lines, number)
            )
        return columns

    def _worst(self, options: Sequence[LoadCase]) -> list[LoadCase | None]:
        """For each aim, the option that serves it best, if any does."""
        sunk = np.array(
            [0 * self._weights[0], *(-one.deflection @ self._weights for one in options)]
        )
        return [options[best - 1] if best else None for best in sunk.argmax(axis=0)]


def _chosen(groups: Sequence[Sequence[LoadCase | None]], aim: int) -> tuple[LoadCase, ...]:
    return tuple(column for group in groups if (column := group[aim]))
