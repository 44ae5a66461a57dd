"""Large deflections of a plane frame, and the load at which it snaps through or branches.

Equilibrium is followed from rest by Newton's method, for many loadings at once. A state counts
only if its stiffness stays positive all the way there, so none lies beyond a snap or a branch.
Loads keep their direction, and the material stays elastic.

A loading is a row of `Frame.at_joints`, so loadings add and scale as arrays do. An imperfection
is a row of movements, such as a multiple of `Mode.at_joints`, that the frame has when unstressed.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.frames.banded import Band
from bridgekb.mechanics.frames.corotational import Shape
from bridgekb.mechanics.frames.plane_frame import Frame

__all__ = ["Deflected", "LargeDeflection", "Limit"]

_ITERATIONS, _SETTLED = 12, 1e-4
# A limit is found to this fraction of itself, and from below.
_PRECISION = 1e-3
# A load is out of reach once a step of this part of the way that is left has failed.
_HOPELESS = 0.02
# A longer step, as a fraction of the reach, could cross a snap to the hanging shape beyond it.
_LONGEST_STEP = 0.15


@dataclass(frozen=True, eq=False)
class Deflected:
    """What deflection adds to the first-order forces, at each point (rows) in each state.

    A state that is not `stable` has no equilibrium, and its forces are NaN.
    """

    axial: Array
    moment: Array
    stable: NDArray[np.bool_]
    _states: "_States"


@dataclass(frozen=True)
class Limit:
    """The least multiple at which one of several loadings has no stable equilibrium, and which."""

    factor: float
    state: int


@dataclass(frozen=True, eq=False)
class _States:
    """Loadings of `steady` + factor × `growing`, and where each last found equilibrium."""

    steady: Array
    growing: Array
    imperfection: Array
    unstressed: Array
    factor: Array
    moved: Array
    forces: Array

    def loading(self, which: NDArray[np.int_], factor: Array) -> Array:
        """From -1 to 0 the factor brings on the steady part."""
        steady, growing = np.minimum(factor + 1, 1), np.maximum(factor, 0)
        return steady[:, None] * self.steady[which] + growing[:, None] * self.growing[which]


class LargeDeflection:
    """A frame that has moved as far as `reach`, such as an arch's rise, has collapsed."""

    def __init__(self, frame: Frame, reach: float) -> None:
        self._chords, self._reach = frame.chords, reach
        self._band = Band(self._chords)
        self._size = len(self._chords.springs)
        self._shifts = np.unique(self._chords.ends[:, [0, 1, 3, 4]])

    def solve(
        self, loadings: Array, imperfections: Array | None = None, near: Deflected | None = None
    ) -> Deflected:
        """To trace a path, give the multiples of one loading.

        It is quicker to go on from states that are `near`, and have the same imperfections.
        """
        chords = self._chords
        if near and near.stable.all():
            start = near._states
            before, reached = (
                start.steady + start.growing,
                (start.moved.copy(), start.forces.copy()),
            )
            shapes = start.imperfection, start.unstressed
            states = _States(before, loadings - before, *shapes, 0 * start.factor, *reached)
        else:
            states = self._rest(loadings, None, imperfections)
        self._advance(states, 1.0, shortest=_HOPELESS)
        shape, stable = chords.shape(states.moved + states.imperfection), states.factor == 1
        added = chords.on_ends(shape, states.forces) - self._first_order(loadings)
        axial, moment, offset = (
            np.einsum("skp,pk->ps", values[..., chords.member], each)
            for values, each in (
                (added, chords.axial),
                (added, chords.moment),
                (shape.deformation, chords.offset),
            )
        )
        moment += states.forces[:, 0, chords.member].T * offset
        axial, moment = np.where(stable, [axial, moment], np.nan)
        return Deflected(axial, moment, stable, states)

    def limit(
        self,
        loadings: Array,
        up_to: float,
        steady: Array | None = None,
        imperfections: Array | None = None,
    ) -> Limit | None:
        """None if all are stable at `up_to` times the loadings. `steady` parts do not grow."""
        states = self._rest(loadings, steady, imperfections)
        if steady is not None and steady.any():
            states.factor[:] = -1
            self._advance(states, 0.0)
            if (states.factor < 0).any():
                return Limit(0.0, int(states.factor.argmin()))
        self._advance(states, up_to, weakest=True)
        state = int(states.factor.argmin())
        return Limit(float(states.factor[state]), state) if states.factor[state] < up_to else None

    def limits(self, loadings: Array, up_to: float) -> Array:
        """Each loading's own limit, or infinity if it is stable at `up_to` times itself."""
        states = self._rest(loadings, None, None)
        self._advance(states, up_to)
        return np.where(states.factor < up_to, states.factor, np.inf)

    def _rest(self, growing: Array, steady: Array | None, imperfection: Array | None) -> _States:
        moved = np.zeros((len(growing), self._size))
        start = moved.copy() if imperfection is None else imperfection
        strain = self._chords.shape(start).strain
        held = 0 * growing if steady is None else steady
        return _States(held, growing, start, strain, np.zeros(len(growing)), moved, 0 * strain)

    def _advance(
        self, states: _States, goal: float, weakest: bool = False, shortest: float = 0.0
    ) -> None:
        """Take each state as near `goal` as it will go, or only until it outdoes the `weakest`.

        A step that fails is halved. What it aimed at is tried again from nearer, as the step may
        only have been too long. None is tried that is under the `shortest` part of the way left.
        """
        start, which = states.factor.copy(), np.arange(len(states.factor))
        failed, step = np.full_like(start, np.inf), goal - start
        least = _PRECISION * 1e-6 * step.max(initial=0)
        while len(which):
            aim = np.minimum(states.factor[which] + step[which], goal)
            reached = self._step(states, which, aim)
            lost, won = which[~reached], which[reached]
            failed[lost], step[lost] = aim[~reached], (aim - states.factor[which])[~reached] / 2
            passed = states.factor[won] >= failed[won]
            failed[won[passed]] = np.inf
            step[won] *= np.where(np.isinf(failed[won]), 1.5, 1)
            done = np.abs(states.factor - start)
            small = np.maximum(_PRECISION * done / 2, shortest * (goal - states.factor) / 2)
            stuck = np.isfinite(failed) & (step <= np.maximum(small, least))
            wanted = min(goal, failed.min()) if weakest else goal
            which = np.flatnonzero(~stuck & (states.factor < wanted))

    def _first_order(self, loadings: Array) -> Array:
        """The forces on the chords if nothing deflected."""
        chords, rest, count = self._chords, self._chords.at_rest, len(loadings)
        moved = np.zeros((count, self._size))
        moved[:, : chords.held] = loadings[:, : chords.held]
        forces = self._forces(chords.strained(rest, moved), loadings)
        stiffness = np.repeat(chords.tangent(rest, rest.strain), count, axis=0)
        moved += self._band.solve(stiffness, self._unbalanced(rest, forces, moved, loadings))[0]
        return self._forces(chords.strained(rest, moved), loadings)

    def _forces(self, strain: Array, loadings: Array) -> Array:
        locked = loadings[:, self._size :].reshape(len(loadings), -1, 3).mT
        return np.asarray(self._chords.forces(strain) + locked)

    def _unbalanced(self, shape: Shape, forces: Array, moved: Array, loadings: Array) -> Array:
        resisted = self._band.summed(self._chords.in_freedoms(shape, forces))
        return np.asarray(loadings[:, : self._size] - resisted - moved @ self._chords.springs)

    def _step(self, states: _States, which: NDArray[np.int_], aim: Array) -> NDArray[np.bool_]:
        """Move the states that find a stable equilibrium at `aim`, and say which did.

        The stiffness takes the forces that the last correction foresaw. Those of the shape that
        it reached hold the false stretch of a straight move along an arc, and would mislead.
        """
        chords, loadings = self._chords, states.loading(which, aim)
        moved, foreseen = states.moved[which], states.forces[which]
        moved[:, : chords.held] = loadings[:, : chords.held]
        reached, live = np.zeros(len(which), bool), np.arange(len(which))
        last = np.full(len(which), np.inf)
        for iteration in range(_ITERATIONS):
            rows, now, loads = which[live], moved[live], loadings[live]
            shape = chords.shape(now + states.imperfection[rows])
            forces = self._forces(shape.strain - states.unstressed[rows], loads)
            unbalanced = self._unbalanced(shape, forces, now, loads)
            change, stable = self._band.solve(chords.tangent(shape, foreseen[live]), unbalanced)
            moved[live] = now + change
            foreseen[live] = forces + chords.forces(chords.strained(shape, change))

            size, total = self._greatest(change), self._greatest(moved[live])
            stable &= self._greatest(moved[live] - states.moved[rows]) < _LONGEST_STEP * self._reach
            stable &= total < self._reach
            settled = stable & (iteration > 0) & (size <= _SETTLED * total + 1e-12 * self._reach)
            reached[live[settled]] = True
            # The first correction is the first to feel the new axial forces, so it may be large.
            closing = (iteration < 2) | (size < last[live])
            last[live] = size
            if not len(live := live[stable & closing & ~settled]):
                break
        won = which[reached]
        states.factor[won], states.moved[won] = aim[reached], moved[reached]
        states.forces[won] = foreseen[reached]
        return reached

    def _greatest(self, moved: Array) -> Array:
        return np.asarray(np.abs(moved[:, self._shifts]).max(axis=1))
