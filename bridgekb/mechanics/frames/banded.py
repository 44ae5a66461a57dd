"""The stiffness equations of many states of one frame, each solved as a narrow band."""

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.frames.corotational import MOVEMENT, SIGN, TERM, Chords

__all__: list[str] = []


class Band:
    """A bridge is long and low, so its freedoms are taken from left to right."""

    def __init__(self, chords: Chords) -> None:
        from scipy.sparse import csr_array

        ends, size = chords.ends, len(chords.springs)
        x = np.zeros(size)
        x[ends] = chords.start_x[:, None] + np.repeat([0, 1], 3) * chords.chord[:, :1]
        self._order = chords.held + np.argsort(x[chords.held :], kind="stable")
        place = np.full(size, -1)
        place[self._order] = np.arange(len(self._order))

        members, one, other = np.indices((len(ends), 6, 6))
        rows, columns = place[ends[members, one]], place[ends[members, other]]
        kept = (columns >= 0) & (rows >= columns)
        springs = np.tril(chords.springs[np.ix_(self._order, self._order)])
        sprung, on = np.nonzero(springs)
        width = 1 + int(max((rows - columns)[kept].max(), (sprung - on).max(initial=0)))
        self._springs = np.zeros((len(self._order), width))
        self._springs[on, sprung - on] = springs[sprung, on]

        cells = (columns * width + rows - columns)[kept]
        terms = (TERM[MOVEMENT[one], MOVEMENT[other]] * len(ends) + members)[kept]
        signs, shape = 1.0 * (SIGN[one] * SIGN[other])[kept], (self._springs.size, 10 * len(ends))
        self._into_band = csr_array((signs, (cells, terms)), shape=shape)
        each = np.ones(ends.size), (ends.T.ravel(), np.arange(ends.size))
        self._into_freedoms = csr_array(each, shape=(size, ends.size))

    def summed(self, on_ends: Array) -> Array:
        """The force in each freedom, from those on the members' ends."""
        return np.asarray(self._into_freedoms @ on_ends.reshape(len(on_ends), -1).T).T

    def solve(self, stiffness: Array, forces: Array) -> tuple[Array, NDArray[np.bool_]]:
        """The movements, and whether each state is stable. One that is not does not move."""
        from scipy.linalg.lapack import dpbsv

        count = len(forces)
        bands = (self._into_band @ stiffness.reshape(count, -1).T).T
        bands = np.add(bands.reshape(count, *self._springs.shape), self._springs, order="C")
        found, stable = forces.take(self._order, axis=1), np.zeros(count, bool)
        for n, band in enumerate(bands):
            _, found[n], fault = dpbsv(band.T, found[n], lower=1, overwrite_ab=1)
            stable[n] = not fault
        stable &= np.isfinite(found).all(axis=1)
        moved = np.zeros_like(forces)
        moved[:, self._order] = np.where(stable[:, None], found, 0)
        return moved, stable
