"""Masonry that deforms: the blocks of limit analysis, with large displacements.

The blocks stay rigid, and each joint takes the flexibility of the masonry on either side of it. It
opens, and then yields in compression, but does not slide. Struts and drags yield at their capacity
after a movement that is small beside the ring's own, so stiff masonry tends to the rigid result.

The assembly has its given shape under dead load. The live load then grows under the control of its
own displacement, until the stiffness matrix shows that the equilibrium is no longer stable.

Points and forces in the plane are complex numbers.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly
from bridgekb.mechanics.masonry.block_band import BlockBand
from bridgekb.mechanics.masonry.joint_law import respond
from bridgekb.mechanics.masonry.joints import GROUND, Index
from bridgekb.mechanics.masonry.soil_springs import SoilSprings

__all__: list[str] = []

Points = NDArray[np.complex128]

# The peak load is found to within this part of itself.
PRECISION = 3e-4
# One that cannot govern is found to within this part of its margin.
_ROUGH = 0.25
# A first step aims this part of the deflection short of the peak of a similar path.
_SHORT_OF_PEAK = 0.1
# The deflection at the peak grows with about this power of the ring's flexibility.
_GROWTH_WITH_FLEXIBILITY = 0.8
MOST_ITERATIONS, MOST_DEAD_ITERATIONS, MOST_STEPS = 25, 150, 80
# Iteration ends when a correction does only this part of the work of the dead load, or of the live
# load. The correction is still made, and leaves an error of about the square of that.
_DEAD_CONVERGED, _LIVE_CONVERGED = 1e-8, 1e-4
# The fill yields after this part of the shortening of a ring under its dead load.
_YIELD_MOVEMENT = 0.25
# An open joint keeps this part of its stiffness, so that a block that carries nothing stays put.
_RESIDUAL_STIFFNESS = 1e-9


@dataclass(frozen=True, eq=False)
class State:
    """An equilibrium under `factor` times the live load.

    `motion` has a row (right, up, anticlockwise) for each block, and a last one for the ground.
    `deflection` is the mean downward movement of the live load. `tangent` and `slope` are the
    rates at which the motion and the factor grow with it.
    """

    motion: Array
    factor: float
    deflection: float
    tangent: Array
    slope: float
    is_stable: bool


@dataclass(frozen=True, eq=False)
class Path:
    """The stable states that were found, in order, and the greatest factor on the live load."""

    states: list[State]
    peak: float


class DeformingBlocks:
    """An assembly under its dead load. `modulus` is one figure, or one for each joint.

    `rings` is the number of rings, each of which shortens under its own thrust.
    """

    def __init__(self, assembly: Assembly, modulus: float | Array, rings: int = 1) -> None:
        if assembly.contacts:
            raise ValueError("separated rings must be replaced by one equivalent ring")
        self.assembly, joints, self._rings = assembly, assembly.joints, rings
        self._ends = np.column_stack([joints.before, joints.after])
        self._middles = _points(joints.inner + joints.outer) / 2
        # The fill's forces do not turn with a block, so its centre must not favour either end.
        self._centres = _block_centres(self._middles, self._ends)
        self._shifts = self._centres - np.append(_points(assembly.centres), 0)
        self._arms = self._middles[:, None] - self._centres[self._ends]
        self._across = _points(joints.normal).conj()
        self._lengths = (np.abs(self._arms) * (self._ends != GROUND)).sum(axis=1)
        self._stiffness = modulus * joints.width * joints.depth / self._lengths
        # No masonry is strained by a tenth, which stands for a strength without limit.
        self._yield = np.minimum(assembly.strength / modulus, 0.1) * self._lengths
        shifts = np.column_stack([self._shifts.real, self._shifts.imag])
        stiffest = float(self._stiffness.max())
        self._soil = SoilSprings(assembly, shifts, self._yield_movement(), stiffest)
        self._band = BlockBand(len(assembly.dead), np.vstack([self._ends, self._soil.ends]))
        weight, about_x, about_y = assembly.dead.T
        self._dead = weight, about_x + 1j * about_y - weight * self._centres[:GROUND]
        # The closing, slip and rotation of each joint under dead load.
        self._locked = np.zeros((len(self._ends), 3))
        self._at_rest = np.zeros((len(self._centres), 3))

    @cached_property
    def stands(self) -> bool:
        """Whether the dead load has a stable equilibrium, which is found when first asked for."""
        return (
            self._settle()
            and self._band.solve(*self._stiffness_at_rest, self._at_rest[None, :GROUND])[1]
        )

    @cached_property
    def _stiffness_at_rest(self) -> tuple[Array, Array]:
        self._soil.forget()
        return self._resistance(self._at_rest, *self._dead)[1]

    def path(
        self,
        actions: Array,
        guess: float = math.inf,
        enough: float = math.inf,
        ample: float = math.inf,
        like: Path | None = None,
    ) -> Path:
        """Raise the live load to its peak. `guess` is a rough factor, such as the rigid one.

        A peak that is shown to be above `enough` is found only roughly, and never too high.
        The load is raised no further once it has passed what is `ample`. `like` is the path of a
        similar load on similar blocks, whose shape shortens the first step.
        """
        live = self._live(actions)
        if not self.stands or (low := self._unloaded(live)) is None:
            return Path([], 0.0)
        states, high, ceiling = [low], None, math.inf
        target = min(1.5 * guess / low.slope, 0.05 * float(self.assembly.joints.depth.min()))
        first = self._shaped_like(live, low, like) if like and len(like.states) > 1 else None
        for _ in range(MOST_STEPS):
            state, first = first or self._step(live, low, high, target), None
            if state is None:
                # A step that does not converge is halved, and its end is tried again from there.
                if target - low.deflection <= PRECISION * low.deflection:
                    break
                ceiling, target = target, (low.deflection + target) / 2
                continue
            if state.is_stable and state.factor > low.factor:
                states.append(low := state)
            else:
                high = state
            target, gain = _next_target(states, high)
            near = max(PRECISION * low.factor, _ROUGH * (low.factor - enough))
            if gain <= near or low.factor >= ample:
                break
            target, ceiling = min(target, ceiling), math.inf
        return Path(states, low.factor)

    def curve(self, actions: Array, path: Path, points: int = 30) -> Array:
        """Rows of (deflection, factor), to half as far again as the peak of the `path`."""
        self._must_stand()
        live, found = self._live(actions), [path.states[0]]
        for target in path.states[-1].deflection * 1.5 * np.linspace(0, 1, points)[1:] ** 1.5:
            known = [one for one in (found[-1], *path.states) if one.deflection <= target]
            nearest = max(known, key=lambda one: one.deflection)
            if state := self._step(live, nearest, None, float(target)):
                found.append(state)
        return np.array(sorted({(one.deflection, one.factor) for one in (*found, *path.states)}))

    def under(self, actions: Array, factor: float, path: Path) -> State | None:
        """The state on a `path` at a factor, or None if that is past its peak."""
        if not 0 < factor <= path.peak:
            return None
        live, state = self._live(actions), [s for s in path.states if s.factor <= factor][-1]
        for _ in range(MOST_STEPS):
            if abs(state.factor - factor) <= PRECISION * factor:
                return state
            step = (factor - state.factor) / state.slope
            while not (found := self._step(live, state, None, state.deflection + step)):
                if abs(step := step / 2) <= 1e-6 * state.deflection:
                    return None
            state = found
        return None

    def moved(self, state: State, blocks: Index, points: Array) -> Array:
        """The displacement of each of `points`, fixed to its own one of `blocks`."""
        right, up, turn = state.motion[blocks].T
        swung = (_points(points) - self._centres[blocks]) * np.expm1(1j * turn)
        return np.column_stack([right + swung.real, up + swung.imag])

    def edge_strains(self, state: State) -> Array:
        """A row (inner, outer) for each joint, positive in compression."""
        self._must_stand()
        closing, _, turn = (self._kinematics(state.motion)[0] + self._locked).T
        half = turn * self.assembly.joints.depth / 2
        return np.asarray(
            np.column_stack([closing - half, closing + half]) / self._lengths[:, None]
        )

    def _must_stand(self) -> None:
        """A path may come from a copy of these blocks, which have then not settled yet."""
        if not self.stands:
            raise ValueError("the blocks do not stand under their dead load")

    def _yield_movement(self) -> float:
        """The thrust is taken as half a ring's dead load, which is of the right order."""
        thrust = float(self.assembly.dead[:, 0].sum()) / self._rings / 2
        return _YIELD_MOVEMENT * thrust * float((1 / self._stiffness).sum()) / self._rings

    def _live(self, actions: Array) -> "_Live":
        """The load on each block stands at the level of the back of its higher joint."""
        joints, weight = self.assembly.joints, -actions[:, 1]
        actions = actions + np.outer(weight * self._shifts[:GROUND].real, [0, 0, 1])
        heights = np.zeros(len(self._centres))
        np.maximum.at(heights, self._ends, (joints.outer[:, 1] - self._middles.imag)[:, None])
        moments = _points(np.column_stack([-actions[:, 2], weight * heights[:GROUND]]))
        return _Live(weight, moments, actions / np.abs(weight).sum())

    def _settle(self) -> bool:
        """Find the strains under dead load, with equilibrium written for the given shape."""
        _, rates, *_ = self._kinematics(self._at_rest)
        motion, load = self._at_rest.copy(), _actions(*self._dead)
        # A trace of compression closes the joints for the first iteration.
        closed = np.array([1e-30, 0, 0])

        def unbalanced(motion: Array) -> tuple[Array, Array, Array]:
            strains = (rates @ motion[self._ends].reshape(-1, 6, 1))[..., 0] + closed
            forces, stiffness = self._joint_forces(strains)
            pushes, soil_stiffness = self._soil.resist(motion, with_drags=False)
            on_ends = np.vstack([(forces[:, None] @ rates)[:, 0], pushes])
            stiffness = np.vstack([rates.mT @ stiffness @ rates, soil_stiffness])
            return load - self._band.summed(on_ends), stiffness, strains

        residual, stiffness, strains = unbalanced(motion)
        for _ in range(MOST_DEAD_ITERATIONS):
            (step,), _ = self._band.solve(stiffness, 0.0, residual[None])
            work = float(np.vdot(step[:GROUND], residual))
            if not math.isfinite(work):
                break
            if abs(work) <= _DEAD_CONVERGED * float(np.vdot(motion[:GROUND], load)):
                self._locked = strains
                self._soil.lock(motion)
                return True
            # The energy is convex, so the step is halved until it no longer overshoots by much.
            for _ in range(40):
                residual, stiffness, strains = unbalanced(motion + step)
                if float(np.vdot(step[:GROUND], residual)) > -work / 2:
                    break
                step, work = step / 2, work / 2
            motion += step
        return False

    def _unloaded(self, live: "_Live") -> State | None:
        load = _actions(live.weights, live.moments)
        (rate,), _ = self._band.solve(*self._stiffness_at_rest, load[None])
        if not 0 < abs(flexibility := live.deflection(rate)) < math.inf:
            return None
        return State(self._at_rest, 0.0, 0.0, rate / flexibility, 1 / flexibility, True)

    def _shaped_like(self, live: "_Live", unloaded: State, other: Path) -> State | None:
        """A stable state near the shape that the `other` had a little short of its peak."""
        start, *_, top = other.states
        if top.motion.shape != unloaded.motion.shape or min(start.slope, unloaded.slope) <= 0:
            return None
        motion = top.motion - _SHORT_OF_PEAK * top.deflection * top.tangent
        motion *= (start.slope / unloaded.slope) ** _GROWTH_WITH_FLEXIBILITY
        if (deflection := live.deflection(motion)) <= 0:
            return None
        state = self._equilibrium(live, motion, top.factor, deflection)
        return state if state and state.is_stable and state.factor > 0 else None

    def _step(self, live: "_Live", low: State, high: State | None, target: float) -> State | None:
        """From whichever of two states has the nearer deflection."""
        start = high if high and high.deflection - target < target - low.deflection else low
        ahead = target - start.deflection
        motion, factor = start.motion + ahead * start.tangent, start.factor + ahead * start.slope
        return self._equilibrium(live, motion, factor, target)

    def _equilibrium(
        self, live: "_Live", motion: Array, factor: float, deflection: float
    ) -> State | None:
        """By Newton's method, with the factor as the unknown that holds the deflection."""
        self._soil.forget()
        for _ in range(MOST_ITERATIONS):
            weights = self._dead[0] + factor * live.weights, self._dead[1] + factor * live.moments
            residual, stiffness = self._resistance(motion, *weights)
            load = _actions(live.weights, live.moments * np.exp(1j * motion[:GROUND, 2]))
            (step, rate), is_stable = self._band.solve(*stiffness, np.array([residual, load]))
            if not math.isfinite(flexibility := live.deflection(rate)) or not flexibility:
                return None
            more = (deflection - live.deflection(motion + step)) / flexibility
            step += more * rate
            self._soil.follow(step)
            motion, factor = motion + step, factor + more
            if np.abs(motion[:, 2]).max() > 1:
                return None
            work = np.abs(step[:GROUND] * residual).sum()
            done = abs(factor) * np.abs(live.weights).sum() * deflection
            if work <= _LIVE_CONVERGED * done and abs(more) <= 10 * PRECISION * abs(factor):
                slope = 1 / flexibility
                return State(motion, factor, deflection, rate * slope, slope, is_stable)
        return None

    def _kinematics(self, motion: Array) -> tuple[Array, Array, Points, Points, Points, Points]:
        """Each joint's closing, slip and rotation, and their rates in its blocks' six motions."""
        ends = motion[self._ends]
        turns = ends[..., 2]
        swings = self._arms * np.expm1(1j * turns)
        moves = ends[..., 0] + 1j * ends[..., 1] + swings
        gap, arms = moves[:, 1] - moves[:, 0], self._arms + swings
        # Turning by this brings the joint's normal, reversed, on to the real axis.
        into_joint = -self._across * np.exp(-0.5j * (turns[:, 0] + turns[:, 1]))
        gap_rates = np.empty((len(gap), 6), complex)
        gap_rates[:] = -1, -1j, 0, 1, 1j, 0
        gap_rates[:, 2::3] = arms * [-1j, 1j]
        local = gap_rates * into_joint[:, None]
        local_gap = gap * into_joint
        local[:, 2::3] -= 0.5j * local_gap[:, None]
        rates = np.empty((len(gap), 3, 6))
        rates[:, 0], rates[:, 1], rates[:, 2] = local.real, local.imag, (0, 0, -1, 0, 0, 1)
        strains = np.empty((len(gap), 3))
        strains[:, 0], strains[:, 1] = local_gap.real, local_gap.imag
        strains[:, 2] = turns[:, 1] - turns[:, 0]
        return strains, rates, into_joint, gap, gap_rates, arms

    def _joint_forces(self, strains: Array) -> tuple[Array, Array]:
        """The compression, shear and moment in each joint, and their tangent stiffness."""
        depth, whole, trace = self.assembly.joints.depth, self._stiffness, _RESIDUAL_STIFFNESS
        closing, gradient = strains[:, 0], strains[:, 2] * depth
        law = respond(closing, gradient, self._yield)
        forces, stiffness = np.empty_like(strains), np.zeros((len(strains), 3, 3))
        forces[:, 0], forces[:, 1] = law.compression + trace * closing, strains[:, 1]
        forces[:, 2] = (law.moment + trace * gradient) * depth
        stiffness[:, 0, 0], stiffness[:, 1, 1] = law.axial + trace, 1
        stiffness[:, 0, 2] = stiffness[:, 2, 0] = law.coupled * depth
        stiffness[:, 2, 2] = (law.bending + trace) * depth**2
        return forces * whole[:, None], stiffness * whole[:, None, None]

    def _resistance(
        self, motion: Array, weights: Array, moments: Points
    ) -> tuple[Array, tuple[Array, Array]]:
        """The actions that are out of balance on each block, and the tangent stiffness."""
        strains, rates, into_joint, gap, gap_rates, arms = self._kinematics(motion)
        forces, material = self._joint_forces(strains + self._locked)
        stiffness = rates.mT @ (material @ rates)
        # The joint's force turns with it, and its arm about each block turns with that block.
        force = (forces[:, 0] - 1j * forces[:, 1]) * into_joint
        turning = (force[:, None] * gap_rates).imag / 2
        turning[:, 2::3] -= (force * gap).real[:, None] / 8
        stiffness[:, 2::3, :] += turning[:, None, :]
        stiffness[:, :, 2::3] += turning[:, :, None]
        levers = (force[:, None] * arms).real
        stiffness[:, 2, 2] += levers[:, 0]
        stiffness[:, 5, 5] -= levers[:, 1]
        pushes, soil_stiffness = self._soil.resist(motion)
        on_ends = np.concatenate([(forces[:, None] @ rates)[:, 0], pushes])
        turned = moments * np.exp(1j * motion[:GROUND, 2])
        residual = _actions(weights, turned) - self._band.summed(on_ends)
        return residual, (np.concatenate([stiffness, soil_stiffness]), -turned.imag)


@dataclass(frozen=True, eq=False)
class _Live:
    """The weight on each block, its moment about the block's centre, and its mean deflection."""

    weights: Array
    moments: Points
    gauge: Array

    def deflection(self, motion: Array) -> float:
        return float(np.vdot(self.gauge, motion[:GROUND]))


def open_share(edge_strains: Array) -> Array:
    """The part of each joint's depth that is open, from the strains at its two edges."""
    least, most = edge_strains.min(axis=1), edge_strains.max(axis=1)
    return np.asarray(np.clip(-least / np.maximum(most - least, 1e-300), 0, 1))


def _next_target(states: list[State], high: State | None) -> tuple[float, float]:
    """The deflection to try next, and how much the factor could still grow."""
    low = states[-1]
    if high is None:
        before = states[-2]
        fall = before.slope - low.slope
        ahead = low.slope * (low.deflection - before.deflection) / fall if fall > 0 else math.inf
        step = min(max(2 * ahead, 0.1 * low.deflection), 1.5 * low.deflection)
        return low.deflection + step, low.slope * low.deflection
    width = high.deflection - low.deflection
    if high.slope >= 0 or width <= 0:
        # The equilibrium has branched, so the factor is still growing there.
        return low.deflection + width / 2, low.slope * width
    part = _cubic_peak(low.slope * width, high.slope * width, high.factor - low.factor)
    return low.deflection + min(max(0.97 * part, 0.05), 0.95) * width, low.slope * width * part / 2


def _cubic_peak(first: float, last: float, rise: float) -> float:
    """Where, from 0 to 1, a cubic with these slopes at its ends and this rise is highest."""
    a, b = 3 * (first + last - 2 * rise), 3 * rise - 2 * first - last
    return first / (math.sqrt(max(b * b - a * first, 0.0)) - b)


def _points(rows: Array) -> Points:
    return np.asarray(rows[:, 0] + 1j * rows[:, 1])


def _actions(weights: Array, moments: Points) -> Array:
    actions = np.zeros((len(weights), 3))
    actions[:, 1], actions[:, 2] = -weights, -moments.real
    return actions


def _block_centres(middles: Points, ends: Index) -> Points:
    """The mean of the middles of each block's joints, with a last one for the ground."""
    count = int(ends.max()) + 2
    sums, joints = np.zeros(count, complex), np.zeros(count)
    np.add.at(sums, ends, middles[:, None])
    np.add.at(joints, ends, 1)
    return np.asarray(sums / joints)
