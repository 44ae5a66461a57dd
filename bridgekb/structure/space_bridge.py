"""A bridge as a space frame, with its load cases and influence surfaces."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np

from bridgekb.errors import InputError
from bridgekb.loads.actions import Actions, Loads
from bridgekb.loads.carriageway import (
    deck_loads,
    grid_across,
    is_on_deck,
    is_symmetric,
    on_surfaces,
    stringer_positions,
)
from bridgekb.mechanics import Array, beams
from bridgekb.mechanics.cross_sections.lateral import LateralProperties
from bridgekb.mechanics.cross_sections.properties import Sections
from bridgekb.mechanics.frames import out_of_plane
from bridgekb.mechanics.frames.arch_frame import ArchFrame, DeckLayout, FrameLoading
from bridgekb.mechanics.frames.out_of_plane import SidewaysMode, Softening
from bridgekb.mechanics.frames.space_arch import FloorLayout, OutOfPlane, SpaceArch
from bridgekb.mechanics.frames.space_frame import AXIAL, Indices, SpaceResponse, Stiffness
from bridgekb.mechanics.frames.supported_frame import SeatedFrame
from bridgekb.mechanics.ribs.rib import Forces
from bridgekb.mechanics.surfaces import SurfacePlacing
from bridgekb.mechanics.traffic import MovingLoad, moving_load
from bridgekb.model.geometry import roadway
from bridgekb.model.geometry.weights import deck_width
from bridgekb.model.member_kinds import has_modulus_of, kind_of
from bridgekb.model.tables.bracing import LateralStructure
from bridgekb.model.tables.loads import Load
from bridgekb.model.tables.superstructure import FrameMember
from bridgekb.structure.arch_with_deck import DeckedArch
from bridgekb.structure.creep_and_cracking import left_by_cracking_in
from bridgekb.structure.elastic_arch import ElasticArch, deck_level
from bridgekb.structure.framed_arch import FramedArch
from bridgekb.structure.lateral_stiffness import bracing_between, rib_stiffness, shear_ratio
from bridgekb.structure.space_drawing import axonometric, frame_lines
from bridgekb.worksheet.figures import Plot

# A concrete girder cracks under the twist that its floor beams impose, and keeps this part of GJ.
_CRACKED_IN_TORSION = 0.1
# Where there is no girder, one this much softer than the rib keeps the floor beams in line.
_NO_GIRDER = 1e-7
# This part of an outer rib's thrust is enough to draw the lanes to its side.
_TOWARD_KERB = 1e-3


class SpaceBridge:
    """The ribs with any bracing, where the floor is not described.

    Ribs that nothing joins are alike, so one stands for all. The forces in the plane of the arch
    are those of the rib alone, under the greatest share of the loads that a rib can take.
    """

    def __init__(self, framed: FramedArch, table: LateralStructure) -> None:
        self.framed, self.table = framed, table
        self.arch: ElasticArch = framed.arch
        self.bridge = framed.arch.bridge

    @cached_property
    def model(self) -> SpaceArch:
        arch, bracing = self.arch, bracing_between(self.arch, self.table)
        faces = np.flatnonzero(arch.exposed)[[0, -1]].tolist()
        return SpaceArch(
            self.framed.model if bracing else ArchFrame(arch.rib, loaded=faces),
            {"rib": rib_stiffness(arch, self.table)},
            self.bridge.arch.ribs if bracing else 1,
            bracing=bracing,
            pinned=self.table.springings == "pinned",
        )

    @cached_property
    def heights_to_road(self) -> Array:
        """At each node. They are negative where the road hangs below, and zero on a bare rib."""
        arch, bridge = self.arch, self.bridge
        if not (bridge.deck or bridge.fill or bridge.form not in (None, "bare")):
            return 0 * arch.y
        level = arch.ring.road_at(arch.x) if bridge.fill else deck_level(arch)[0]
        return np.asarray(level - arch.y)

    @cached_property
    def has_leaning_columns(self) -> bool:
        """Whether the deck stands on pinned columns that tilt as the ribs sway beneath it.

        The columns on a single rib must be stiff across the bridge, or the deck would topple.
        A girder that is joined to the rib holds it, and neither that nor the push is counted.
        """
        deck, (level, resting) = self.bridge.deck, deck_level(self.arch)
        if not (deck and deck.posts and deck.posts.pinned and deck.bearings):
            return False
        slides = self.bridge.arch.tie is not None if deck.slip_joint is None else deck.slip_joint
        meets_rib = deck.section is not None and level <= resting * (1 + 1e-6) and not slides
        return self.bridge.arch.ribs > 1 and level > 0 and not meets_rib

    def drawing(self) -> Plot:
        """The frame in three dimensions."""
        return axonometric(frame_lines(self.model))

    def mode(self, softening: Softening) -> SidewaysMode | None:
        """The first lateral buckling mode under a multiple of some loads."""
        return out_of_plane.lateral_mode(self.model, softening)

    def mode_of_case(self, case: str) -> SidewaysMode | None:
        """That of one load case alone. Loads stand on the axis, unless the frame has its posts."""
        forces, size = self.arch.forces[case], np.abs(self.arch.loadings[case].lumped).sum()
        if not size or self.arch.rib.segment_axial(forces).min() > -1e-9 * size:
            return None
        return self.mode(self._of_case(case))

    def softening(self, loads: Sequence[Load]) -> Softening:
        """All but the rib's own weight stands at the level of the road."""
        own = ("self-weight",)
        carried = [load for load in loads if own not in ((load.kind,), load.stands_for)]
        on_deck = [load for load in loads if is_on_deck(load)]
        weights = (self.arch.together(some).lumped for some in (carried, on_deck))
        return self._under(self.arch.solve(loads), *weights)

    def traffic_softenings(self, loads: Loads, name: str) -> list[tuple[Softening, float]]:
        """That of each placing of a vehicle for the greatest thrust, with the mean compression."""
        arch = self.arch
        placed = moving_load(loads.traffic[name], arch.x).worst(arch.influence.thrust).loads[0]
        forces, carried = arch.influence.under(placed), arch.deck_transfer @ placed
        return [(self._under(forces, carried, carried), -float(forces.axial.mean()))]

    def locked_softening(self, axial: Array, moment: Array) -> Softening:
        """That of forces which construction locks into each rib: N and M at the nodes."""
        forces = out_of_plane.forces_in_plane(self.model, (axial[:-1] + axial[1:]) / 2, moment)
        return out_of_plane.softening(self.model, forces)

    def _of_case(self, case: str) -> Softening:
        return self._under(self.arch.forces[case], 0 * self.arch.x, 0 * self.arch.x)

    def _under(self, forces: Forces, carried: Array, on_deck: Array) -> Softening:
        """Described hangers pull a swaying rib back, and pinned columns push it further."""
        arch, deck, heights = self.arch, self.bridge.deck, self.heights_to_road.copy()
        heights[[0, -1]] = 0
        hangs = (heights < 0) & bool(deck and deck.posts and deck.bearings)
        hung = hangs * on_deck / np.maximum(-heights, arch.sections.depth)
        if self.has_leaning_columns:
            # There is no column where a girder rests on the rib.
            girder = deck and deck.section
            touching = (arch.sections.depth + girder.depth) / 2 * (1 + 1e-6) if girder else 0.0
            hung -= (heights > touching) * on_deck / np.maximum(heights, arch.sections.depth / 2)
        in_plane = arch.rib.segment_axial(forces), forces.moment
        section_forces = out_of_plane.forces_in_plane(self.model, *in_plane)
        raised = carried * np.maximum(heights, 0)
        return out_of_plane.softening(self.model, section_forces, raised, hung)


class FlooredBridge(SpaceBridge):
    """Every rib with its posts, girders and bracing, and the floor beams that join them.

    Wheels and the loads on the deck reach the floor beams by simple spans. Without a girder, the
    posts take no moment in the plane of the rib, though they may across it. With `end_frames`,
    the end floor beams hold the ribs upright, and the bearings do not.
    """

    def __init__(
        self, framed: FramedArch, table: LateralStructure, *, end_frames: bool = False
    ) -> None:
        super().__init__(framed, table)
        deck = self.bridge.deck
        if deck is None or deck.floor_beams is None:
            raise LookupError("the space frame needs deck.floor_beams")
        self.deck, self.floor_beams = deck, deck.floor_beams
        self.has_girders = isinstance(framed, DeckedArch)
        has_rigid_posts = deck.posts and not deck.posts.pinned
        self._only_hang = self.floor_beams.pinned or not (self.has_girders or has_rigid_posts)
        # End beams twist the ribs, even where the other floor beams only hang from them.
        self._end_frames, self.is_pinned = end_frames, self._only_hang and not end_frames
        self.nodes = tuple(self.arch.node(at) for at in deck.bearings)
        self.x: Array = self.arch.x[list(self.nodes)]
        self._solved: dict[tuple[Load, ...], SpaceResponse] = {}
        self._moving: dict[object, MovingLoad] = {}
        self._live_in_bracing: dict[object, Array] = {}

    @cached_property
    def model(self) -> SpaceArch:
        arch, stated, z = self.arch, self.bridge.arch, grid_across(self.bridge)
        lateral = {"rib": rib_stiffness(arch, self.table)}
        plane = self.framed.model
        if self.has_girders:
            middles = (arch.x[:-1] + arch.x[1:]) / (2 * arch.ring.span)
            lateral["deck"] = self._out_of_plane("section", middles)
        else:
            plane = SeatedFrame(arch.rib, self._without_girders(), plane.setting)
        if self.deck.posts and not self.deck.posts.pinned:
            whole = self._out_of_plane("posts", np.array([0.5]))
            kept = left_by_cracking_in(self.deck.posts)
            lateral["post"] = OutOfPlane(kept * np.sum(whole.bending), kept * np.sum(whole.torsion))
        area, _, inertia = self.sections("floor_beams", self.x / arch.ring.span).transformed
        modulus = self.modulus(self.floor_beams)
        across = self._out_of_plane("floor_beams", self.x / arch.ring.span)
        stiffness = Stiffness(modulus * area, modulus * inertia, across.bending, across.torsion)
        # An end line over the abutment only hands its load down.
        pinned = [self._only_hang or n not in self._framed_lines for n in range(len(self.x))]
        if self._end_frames:
            pinned[0] = pinned[-1] = False
        return SpaceArch(
            plane,
            lateral,
            stated.ribs,
            stated.spacing or 0.0,
            bracing_between(arch, self.table),
            FloorLayout(self.nodes, stiffness, float(z[-1]), z, tuple(pinned), self._end_frames),
            pinned=self.table.springings == "pinned",
        )

    @property
    def may_have_end_frames(self) -> bool:
        """Whether built-in floor beams join the feet of hinged ribs."""
        is_at_feet = abs(deck_level(self.arch)[0] - self.arch.y[[0, -1]]).max() < 1e-9
        is_joined = roadway.is_hung(self.bridge) and is_at_feet and not self.floor_beams.pinned
        # A foot that swings freely needs a girder to stop it turning in plan.
        is_held = self.has_girders or self.table.springings == "held"
        return bool(is_joined and is_held and self.arch.rib.hinges >= 2)

    @property
    def z(self) -> Array:
        return self.model.floor_z

    @cached_property
    def _framed_lines(self) -> Indices:
        """The floor beams that the ribs carry. A deck above the ribs ends on the abutments."""
        lines = np.arange(len(self.x))
        return lines if roadway.is_hung(self.bridge) else lines[1:-1]

    @cached_property
    def checked_lines(self) -> Indices:
        """Those, and any end beam that the file shows to exist by placing a loss on it."""
        placed = [one for one in self.floor_beams.losses if (one.start, one.end) != (0, 1)]
        first = [0] * any(one.start == 0 for one in placed)
        last = [len(self.x) - 1] * any(one.end == 1 for one in placed)
        return np.union1d(self._framed_lines, np.array(first + last, int))

    def modulus(self, member: FrameMember) -> float:
        return member.elastic_modulus or self.arch.material.elastic_modulus or 0.0

    def sections(self, key: str, at: Array) -> Sections:
        """Those of a member of the deck's table, at fractions of the span."""
        member: FrameMember = getattr(self.deck, key)
        return member.sections(at, self.modulus(member), f"deck.{key}")

    def solve(self, loads: Sequence[Load]) -> SpaceResponse:
        if (key := tuple(loads)) not in self._solved:
            on_floor, width = np.zeros((len(self.x), len(self.z))), deck_width(self.bridge)
            for load in loads:
                for part in deck_loads(self.bridge, load, self.arch.ring.span):
                    on_floor += np.outer(part.along(self.x), part.shares(self.z, width))
            self._solved[key] = self._respond(self._in_plane(loads), on_floor)
        return self._solved[key]

    def surfaces(self, points: Indices) -> Array:
        """Section forces as (force, point, place), for a unit load at each place of the grid."""
        found = self.model.surfaces(points)
        if self.deck.stringers:
            found = (found.reshape(-1, len(self.z)) @ self._through_stringers).reshape(found.shape)
        return found

    def moving(self, loads: Loads, name: str, *, keeps_share: bool = False) -> MovingLoad:
        """One vehicle, ready to place on those surfaces."""
        key = loads.traffic[name], loads.whole_vehicles.get(name), keeps_share
        if key not in self._moving:
            grid = self.x, self.z
            self._moving[key] = on_surfaces(
                self.bridge, loads, name, *grid, keeps_share=keeps_share
            )
        return self._moving[key]

    def softening(self, loads: Sequence[Load]) -> Softening:
        return out_of_plane.softening(self.model, self.solve(loads).in_segments[..., 0])

    def traffic_softenings(self, loads: Loads, name: str) -> list[tuple[Softening, float]]:
        placing, found = self.moving(loads, name, keeps_share=True).worst(self._thrusts), []
        assert isinstance(placing, SurfacePlacing)
        for row in range(len(self._thrusts)):
            forces = self._respond(self._in_plane([]), placing.at_nodes(row)).in_segments[..., 0]
            compression = -forces[self.model.rib_segments, AXIAL].mean(axis=1).min()
            found.append((out_of_plane.softening(self.model, forces), float(compression)))
        return found

    def in_bracing(self, actions: Actions, loads: Loads, scale: float) -> tuple[Array, Array]:
        """The greatest forces in the struts and the diagonals, under the service loads."""
        points = out_of_plane.bracing_points(self.model)

        def under(some: Sequence[Load]) -> Array:
            return np.abs(self.solve(some).forces(points)[..., 0])

        if loads.key not in self._live_in_bracing:
            live = [0 * under([]), *(under(self.arch.cases[case]) for case in loads.cases)]
            for name, side in product(loads.traffic, (1, -1)):
                placing = self.moving(loads, name).worst(side * self._bracing_surfaces)
                live.append(placing.effect.reshape(6, -1).T)
            self._live_in_bracing[loads.key] = np.max(live, axis=0)
        dead = loads.service.greatest() * under(actions.permanent)
        passing = scale * loads.service.live * self._live_in_bracing[loads.key]
        return out_of_plane.by_panel(self.model, dead + passing)

    @cached_property
    def _bracing_surfaces(self) -> Array:
        return np.concatenate(self.surfaces(out_of_plane.bracing_points(self.model)))

    def _of_case(self, case: str) -> Softening:
        return self.softening(self.arch.cases[case])

    @cached_property
    def _thrusts(self) -> Array:
        """The surfaces on which traffic is placed to buckle the ribs.

        Any unbraced rib may buckle first. Braced ribs buckle together under their total thrust,
        which is the same wherever the lanes lie, so the lanes are drawn to each kerb in turn.
        """
        each = -self.surfaces(self.model.rib_points[:, self.arch.rib.crown])[AXIAL]
        if self.model.bracing:
            each = each.mean(axis=0) + _TOWARD_KERB * each[[0, -1]]
        return np.asarray(each[: (len(each) + 1) // 2] if is_symmetric(self.bridge) else each)

    def _respond(self, in_plane: FrameLoading, on_floor: Array) -> SpaceResponse:
        on_beams = on_floor @ self._through_stringers.T if self.deck.stringers else on_floor
        return self.model.frame.solve(self.model.loads([in_plane], on_beams[..., None]))

    def _in_plane(self, loads: Sequence[Load]) -> FrameLoading:
        """What acts on each rib's own frame: all that does not pass through the floor beams."""
        whole = self.framed.loading(loads)
        own = self.arch.together([load for load in loads if not is_on_deck(load)])
        if isinstance(self.framed, DeckedArch):
            return replace(whole, on_rib=own, on_deck=self.framed.girder_sag(loads))
        return replace(whole, on_rib=own)

    @cached_property
    def _through_stringers(self) -> Array:
        """The loads on a floor beam (rows) for a unit load on the slab at each place (columns)."""
        stringers = stringer_positions(self.bridge)
        return beams.simple_spans(self.z, stringers) @ beams.simple_spans(stringers, self.z)

    def _out_of_plane(self, key: str, at: Array) -> OutOfPlane:
        member, material = getattr(self.deck, key), self.arch.material
        modulus, own = self.modulus(member), LateralProperties.nominal(self.sections(key, at))
        kind = kind_of(member, material)
        if kind != material.kind or not has_modulus_of(member, material):
            material = material.model_copy(update={"kind": kind, "poisson_ratio": None})
        rigidity = modulus / shear_ratio(material)
        if material.kind == "concrete" and key == "section":
            rigidity *= _CRACKED_IN_TORSION
        return OutOfPlane(modulus * own.inertia, rigidity * own.torsion_constant)

    def _without_girders(self) -> DeckLayout:
        arch, rib, posts = self.arch, self.arch.rib, self.deck.posts
        if self.deck.level is None and self.bridge.form == "through":
            raise InputError("is missing. Give the level of the floor beams.", "deck.level")
        axial = None
        if posts:
            axial = self.modulus(posts) * float(
                self.sections("posts", np.array([0.5])).transformed[0][0]
            )
        stiffness = rib.axial_stiffness.min(), _NO_GIRDER * rib.bending_stiffness.min(), 0.0
        along, bending, centroid = np.outer(stiffness, np.ones_like(rib.lengths))
        level = deck_level(arch)[0]
        return DeckLayout(
            level, along, bending, centroid, self.nodes, post_axial=axial, slides=True
        )
