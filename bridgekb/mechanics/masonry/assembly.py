"""Blocks that meet in joints: their statics, and the mechanisms in which they move."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.joints import GROUND, Drags, Index, Joints, Struts

__all__ = ["Assembly", "Mechanism", "Thrust"]


@dataclass(frozen=True, eq=False)
class Assembly:
    """Joints take no tension. An infinite `friction` or `strength` rules that failure out.

    Each is one figure, or one for each joint. The last `contacts` joints lie between rings.
    Those of them that are `bonded` can take tension, and need an infinite friction.
    Actions on a block are a row (force right, force up, moment anticlockwise about its centre).
    """

    joints: Joints
    struts: Struts
    dead: Array
    friction: float | Array
    strength: float | Array
    drags: Drags = field(default_factory=Drags)
    contacts: int = 0
    bonded: Index = field(default_factory=lambda: np.zeros(0, int))

    @cached_property
    def centres(self) -> Array:
        """A point in each block: the middle of the joint that follows it."""
        centres = np.zeros((len(self.dead) + 1, 2))
        centres[self.joints.before] = (self.joints.inner + self.joints.outer) / 2
        return centres[:GROUND]

    @cached_property
    def squash_loads(self) -> Array:
        return self.strength * self.joints.width * self.joints.depth

    @cached_property
    def weight(self) -> float:
        return float(np.abs(self.dead[:, 0]).sum())

    @cached_property
    def gravity(self) -> Array:
        """The actions of the dead load."""
        return self.downward(self.dead)

    @cached_property
    def finite_capacities(self) -> Array:
        """Those of the struts and then the drags, with zero for a strut that never yields."""
        return np.nan_to_num(np.append(self.struts.capacity, self.drags.capacity), posinf=0)

    def without_drags(self) -> "Assembly":
        """The same unknowns, with none of that friction."""
        return replace(self, drags=replace(self.drags, capacity=0 * self.drags.capacity))

    def downward(self, weights: Array) -> Array:
        """The actions of `weights` under gravity."""
        actions = np.zeros(weights.shape)
        actions[..., 1] = -weights[..., 0]
        actions[..., 2] = weights[..., 0] * self.centres[:, 0] - weights[..., 1]
        return actions

    def sideways(self, weights: Array) -> Array:
        """The actions of `weights` turned to pull to the right."""
        weight, about_y = weights[:, 0], weights[:, 2]
        return np.column_stack([weight, 0 * weight, weight * self.centres[:, 1] - about_y])

    def actions(self, blocks: Index, points: Array, forces: Array) -> Array:
        """The actions of `forces` at `points`, each on its own one of `blocks`."""
        x, y = (points - self.centres[blocks]).T
        return np.column_stack([forces, x * forces[:, 1] - y * forces[:, 0]])

    def unknowns(self) -> tuple[Index, Array]:
        """The two blocks that each unknown force pushes apart, and its unit actions on them.

        They are the inner edges, outer edges and shears of the joints, then the struts and drags.
        """
        joints, struts, drags = self.joints, self.struts, self.drags
        behind = np.concatenate([np.tile(joints.before, 3), struts.left, 0 * drags.blocks + GROUND])
        ahead = np.concatenate([np.tile(joints.after, 3), struts.right, drags.blocks])
        levels = np.outer(struts.level, [0, 1])
        points = np.vstack([joints.inner, joints.outer, joints.inner, levels, drags.points])
        level = np.tile([1.0, 0.0], (len(levels), 1))
        ways = np.vstack([joints.normal, joints.normal, joints.along, level, drags.ways])
        pushes = -self.actions(behind, points, ways), self.actions(ahead, points, ways)
        return np.column_stack([behind, ahead]), np.stack(pushes, axis=1)

    @cached_property
    def _on_moving_blocks(self) -> tuple[Index, Array]:
        """The same as rows of six, with no action on the ground."""
        blocks, actions = self.unknowns()
        return blocks, (actions * (blocks != GROUND)[..., None]).reshape(-1, 6)


@dataclass(frozen=True, eq=False)
class Thrust:
    """Forces in equilibrium. Each joint's compression is split between its two edges."""

    joints: Joints
    at_inner: Array
    at_outer: Array
    shear: Array
    struts: Array

    @property
    def compression(self) -> Array:
        return self.at_inner + self.at_outer

    @property
    def force(self) -> Array:
        """The (x, y) force of each joint on the block after it."""
        joints = self.joints
        return self.compression[:, None] * joints.normal + self.shear[:, None] * joints.along

    @property
    def place(self) -> Array:
        """Where the thrust crosses each joint: 0 at the inner edge and 1 at the outer."""
        total = self.compression
        return np.divide(self.at_outer, total, out=np.full_like(total, 0.5), where=total > 0)

    @property
    def line(self) -> Array:
        """The points of the thrust line."""
        return self.joints.inner + self.place[:, None] * (self.joints.outer - self.joints.inner)


@dataclass(frozen=True, eq=False)
class Mechanism:
    """A small motion of each block, as a row (right, up, anticlockwise) about its centre."""

    assembly: Assembly
    motion: Array

    def moved(self, blocks: Index, points: Array) -> Array:
        """The displacement of each of `points`, fixed to its own one of `blocks`."""
        motion = self.motion[blocks] * (blocks != GROUND)[:, None]
        arm = points - self.assembly.centres[blocks]
        return np.asarray(motion[:, :2] + motion[:, 2:] * arm[:, ::-1] * [-1, 1])

    def work(self, actions: Array) -> float:
        return float((actions * self.motion).sum())

    @property
    def reach(self) -> float:
        """The greatest displacement of any block at its centre."""
        return float(np.hypot(self.motion[:, 0], self.motion[:, 1]).max())

    @cached_property
    def hinges(self) -> Index:
        """The joints that turn. Of neighbours that open on one face, the one that turns most."""
        inner, outer, _ = self._parting
        turn, joints = outer - inner, self.assembly.joints
        turning = self._radial(np.abs(turn) > self._noise)
        first, second = turning[:-1], turning[1:]
        joined = (second == first + 1) & (turn[first] * turn[second] > 0)
        joined &= (joints.after[first] == joints.before[second]) & (joints.after[first] != GROUND)
        runs = np.split(turning, np.flatnonzero(~joined) + 1)
        return np.array([run[np.abs(turn[run]).argmax()] for run in runs if len(run)], int)

    @cached_property
    def slips(self) -> Index:
        """The joints that slide, other than those between separated rings."""
        return self._radial(np.abs(self._parting[2]) > self._noise)

    @property
    def slip_lengths(self) -> Array:
        """How far each joint slides."""
        return np.asarray(np.abs(self._parting[2]))

    @property
    def rings_slip(self) -> bool:
        """Whether separated rings slide on one another."""
        return int((np.abs(self._parting[2]) > self._noise).sum()) > len(self.slips)

    @cached_property
    def yielding(self) -> Array:
        """How far each strut is shortened, and then how far each drag slips."""
        beyond_joints = self._works[3 * len(self.assembly.joints.depth) :]
        count = len(self.assembly.struts.level)
        return np.append(np.maximum(-beyond_joints[:count], 0), np.abs(beyond_joints[count:]))

    @property
    def work_on_drags(self) -> float:
        drags = slice(len(self.assembly.struts.level), None)
        return float(self.assembly.finite_capacities[drags] @ self.yielding[drags])

    @property
    def work_on_struts(self) -> float:
        struts = slice(len(self.assembly.struts.level))
        return float(self.assembly.finite_capacities[struts] @ self.yielding[struts])

    @property
    def work_of_crushing(self) -> float:
        """The strength times the volume by which the blocks overlap."""
        assembly, (inner, outer, slip) = self.assembly, self._parting
        # In limit analysis a sliding joint also opens, by the friction times the slip.
        lift = np.nan_to_num(assembly.friction, posinf=0) * np.abs(slip)
        deep, shallow = lift - np.minimum(inner, outer), lift - np.maximum(inner, outer)
        wedge = np.maximum(deep, 0) ** 2 / np.maximum(deep - shallow, self._noise)
        overlap = np.where(shallow >= 0, deep + shallow, wedge) / 2
        return float(np.nan_to_num(assembly.squash_loads, posinf=0) @ overlap)

    def _radial(self, chosen: NDArray[np.bool_]) -> Index:
        return np.flatnonzero(chosen[: len(chosen) - self.assembly.contacts])

    @cached_property
    def _works(self) -> Array:
        """For each unknown force, how far its two blocks move apart in its direction."""
        blocks, actions = self.assembly._on_moving_blocks
        return np.asarray(np.vecdot(actions, self.motion.take(blocks, axis=0).reshape(-1, 6)))

    @property
    def _parting(self) -> Array:
        """For each joint: the opening of its inner and outer edge, and its slip."""
        return self._works[: 3 * len(self.assembly.joints.depth)].reshape(3, -1)

    @cached_property
    def _noise(self) -> float:
        return 1e-5 * float(np.abs(self._parting).max())
