"""Figures as data, in SI. The report draws them, in one style and in the reader's units."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bridgekb.units import Dim

MarkKind = Literal["line", "area", "shape", "points", "arrow", "text"]
# What a mark stands for. The report gives each a look that also differs in grey.
# The last four are bands of utilisation.
Role = Literal[
    "main", "second", "third", "limit", "faint", "solid", "soil",
    "low", "moderate", "high", "excessive",
]  # fmt: skip


@dataclass(frozen=True, init=False)
class Mark:
    """One thing drawn. NaN in `x` or `y` lifts the pen, so one mark can hold many pieces.

    `area` is a line filled to zero and `shape` a closed outline. An `arrow` runs from its first
    point to its second, with `label` beside its tail. `text` prints `label` at its point. For the
    others, `label` goes in the legend.
    """

    kind: MarkKind
    x: tuple[float, ...]
    y: tuple[float, ...]
    label: str
    role: Role

    def __init__(
        self, kind: MarkKind, x: ArrayLike, y: ArrayLike, label: str = "", role: Role = "main"
    ) -> None:
        xs, ys = np.array(np.broadcast_arrays(np.atleast_1d(x), np.atleast_1d(y)), float).tolist()
        vars(self).update(x=tuple(xs), y=tuple(ys), kind=kind, label=label, role=role)


@dataclass(frozen=True)
class Plot:
    """One pair of axes. `to_scale` draws x and y alike, and `bare` leaves out the axes."""

    marks: tuple[Mark, ...]
    y_label: str = "Height"
    y_dim: Dim = Dim.LENGTH
    x_label: str = "Distance from the left springing"
    x_dim: Dim = Dim.LENGTH
    to_scale: bool = False
    log_x: bool = False
    bare: bool = False


@dataclass(frozen=True)
class Figure:
    """Plots, one above another. The caption also serves as the picture's alternative text.

    A figure with the `key` "thrust-line" or "load-path" may be shown on a study's first page.
    """

    caption: str
    plots: tuple[Plot, ...]
    appendix: bool = False
    key: str = ""
