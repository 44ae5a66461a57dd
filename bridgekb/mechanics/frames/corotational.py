"""A frame's members as seen from their own chords, so that they may move and turn by any amount.

A member deforms in three ways: its chord stretches, and each end turns against the chord. The
forces that go with these are the pull along the chord and the two end moments. Bending also
shortens the chord, and that bowing is what lets a member buckle between its ends.

Arrays of deformations and forces run over (state, one of those three, member). With the members
last, each operation runs along a whole row of them, which is far quicker than small matrices are.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array

__all__: list[str] = []

# A member feels four movements: its far end's x and y against its near end's, and the turn of each
# end. These say which of them each of its six freedoms makes, and with what sign.
MOVEMENT, SIGN = np.array([0, 1, 2, 0, 1, 3]), np.array([-1, -1, 1, 1, 1, 1])
# The place, in what `tangent` returns, of the stiffness between each pair of those movements.
TERM = np.array([[0, 1, 3, 4], [1, 2, 5, 6], [3, 5, 7, 8], [4, 6, 8, 9]])


@dataclass(frozen=True, eq=False)
class Shape:
    """How the members are deformed. `strain` is `deformation` with the bowing in its stretch."""

    deformation: Array
    strain: Array
    bow: Array
    length: Array
    cos: Array
    sin: Array


@dataclass(frozen=True, eq=False)
class Chords:
    """`ends` numbers each member's freedoms, of which the first `held` of the frame's are held.

    The last four are by point: its member, its N and M for each of that member's three forces,
    and its offset from the chord for each of the three deformations.
    """

    ends: NDArray[np.int_]
    held: int
    springs: Array
    start_x: Array
    chord: Array
    stiffness: Array
    bowing: Array
    member: NDArray[np.int_]
    axial: Array
    moment: Array
    offset: Array

    @cached_property
    def length(self) -> Array:
        return np.asarray(np.hypot(*self.chord.T))

    @cached_property
    def at_rest(self) -> Shape:
        return self.shape(np.zeros((1, len(self.springs))))

    @cached_property
    def _by_row(self) -> tuple[Array, Array]:
        """`stiffness` and `bowing`, with the members last."""
        stiffness, bowing = (
            np.moveaxis(one, 0, -1).copy() for one in (self.stiffness, self.bowing)
        )
        return stiffness, bowing

    def divided(self, on_ends: Array) -> tuple[Array, Array]:
        """Forces by (member, freedom, case) as the three on its chord, and the rest."""
        rest, cases = self.at_rest, on_ends.T
        pull = rest.cos * (cases[:, 3] - cases[:, 0]) + rest.sin * (cases[:, 4] - cases[:, 1])
        own = np.stack([pull / 2, cases[:, 2], cases[:, 5]], axis=1)
        return own.T, on_ends - self.in_freedoms(rest, own).T

    def shape(self, moved: Array) -> Shape:
        """For a row of movements in every freedom."""
        (x, y), (dx, dy, turns) = self.chord.T, self._relative(moved)
        length = np.sqrt((x + dx) ** 2 + (y + dy) ** 2)
        # Written so that a small stretch of a very stiff member is not lost in round-off.
        stretch = (dx * (2 * x + dx) + dy * (2 * y + dy)) / (length + self.length)
        swing = np.arctan2(x * dy - y * dx, x * (x + dx) + y * (y + dy))
        deformation = np.concatenate([stretch[:, None], turns - swing[:, None]], axis=1)
        bow = _times(self._by_row[1], deformation)
        strain = deformation.copy()
        strain[:, 0] += (bow * deformation).sum(axis=1) / 2
        return Shape(deformation, strain, bow, length, (x + dx) / length, (y + dy) / length)

    def strained(self, shape: Shape, change: Array) -> Array:
        """The strain that a small `change` of the movements adds to a shape."""
        dx, dy, turns = self._relative(change)
        stretch, swing = shape.cos * dx + shape.sin * dy, shape.cos * dy - shape.sin * dx
        strain = np.concatenate([stretch[:, None], turns - (swing / shape.length)[:, None]], axis=1)
        strain[:, 0] += (shape.bow * strain).sum(axis=1)
        return strain

    def forces(self, strain: Array) -> Array:
        return _times(self._by_row[0], strain)

    @staticmethod
    def on_ends(shape: Shape, forces: Array) -> Array:
        """The pull and end moments, with the moments that the pull has about a bowed member."""
        return np.asarray(forces + forces[:, :1] * shape.bow)

    def in_freedoms(self, shape: Shape, forces: Array) -> Array:
        """The same as forces in each member's six freedoms."""
        pull, first, last = self.on_ends(shape, forces).swapaxes(0, 1)
        shear = (first + last) / shape.length
        x, y = shape.cos * pull + shape.sin * shear, shape.sin * pull - shape.cos * shear
        return np.stack([-x, -y, first, x, y, last], axis=1)

    def tangent(self, shape: Shape, forces: Array) -> Array:
        """The ten terms of each member's stiffness while it carries `forces`."""
        (elastic, bowing), length, c, s = self._by_row, shape.length, shape.cos, shape.sin
        # Against the three deformations, with the stretch that bowing adds.
        bowed = shape.bow[:, :, None] * (elastic[0] + elastic[0, 0] / 2 * shape.bow)[:, None]
        k = elastic + bowed + bowed.swapaxes(1, 2) + forces[:, :1, None] * bowing
        # Against movement along the chord and across it, as the forces swing with the chord.
        pull, first, last = self.on_ends(shape, forces).swapaxes(0, 1)
        sway = -(k[:, 1] + k[:, 2]) / length[:, None]
        along, both = k[:, 0, 0], sway[:, 0] + (first + last) / length**2
        across = (pull - sway[:, 1] - sway[:, 2]) / length
        terms = np.empty((len(forces), 10, len(self.length)))
        terms[:, 0] = c * (c * along - 2 * s * both) + s * s * across
        terms[:, 1] = c * s * (along - across) + (c * c - s * s) * both
        terms[:, 2] = s * (s * along + 2 * c * both) + c * c * across
        terms[:, 3:5] = c[:, None] * k[:, 0, 1:] - s[:, None] * sway[:, 1:]
        terms[:, 5:7] = s[:, None] * k[:, 0, 1:] + c[:, None] * sway[:, 1:]
        terms[:, 7:9], terms[:, 9] = k[:, 1, 1:], k[:, 2, 2]
        return terms

    def _relative(self, moved: Array) -> tuple[Array, Array, Array]:
        ends = moved.take(self.ends.T, axis=1)
        return ends[:, 3] - ends[:, 0], ends[:, 4] - ends[:, 1], ends[:, 2::3]


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("ijm,sjm->sim", matrices, vectors))
