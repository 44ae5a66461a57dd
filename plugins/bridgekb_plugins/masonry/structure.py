"""A bridge as an assembly of rigid blocks: what they weigh, and what props them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Assembly
from bridgekb.mechanics.masonry.joints import Drags
from bridgekb.mechanics.masonry.load_dispersal import Roadway
from bridgekb.plugin import Actions, InputError, Load, Ring, deck_line_weight
from bridgekb_plugins.masonry.defects import without_defects
from bridgekb_plugins.masonry.inputs import MasonryInputs
from bridgekb_plugins.masonry.layout import Idealisation, Layout
from bridgekb_plugins.masonry.spandrels import Spandrels

# The factors on those kinds of dead load that have one.
DeadSet = tuple[tuple[str, float], ...]
# In a set of factors, this puts back the weight of any masonry that has been lost.
LOST_WEIGHT = ("lost masonry", 1.0)


class BlockModel:
    """One rib. `span` and `voussoirs` are those of the ring in [arch]."""

    def __init__(
        self, actions: Actions, ring: Ring, inputs: MasonryInputs, way: Idealisation
    ) -> None:
        self._given, self.way, self.actions = (actions, ring, inputs), way, actions
        self.bridge = without_defects(actions.bridge) if way.sound else actions.bridge
        self.inputs = inputs.model_copy(update={"mortar_loss": 0.0}) if way.sound else inputs
        material = self.bridge.arch.material
        if material is None or material.unit_weight is None or self.bridge.arch.hinges:
            raise LookupError("a masonry structure needs a unit weight, and no built hinge")
        self.unit_weight, self.strength = material.unit_weight, material.strength or math.inf
        self.modulus = self.inputs.elastic_modulus or material.elastic_modulus or math.nan
        self.friction = self.inputs.friction or material.friction or math.inf
        self.layout = Layout(self.bridge, ring, self.inputs, way)
        self.span = self.layout.stretch * ring.span
        self.spandrels = Spandrels(self.layout, self.friction, self.strength)
        self._factored: dict[tuple[DeadSet, float], Assembly] = {}
        self.road = self.layout.road()
        self.arcade = self.road.arcade
        self.voussoirs = self.arcade.barrels[self.layout.main].ring
        if self.in_service.dead[:, 0].sum() <= 0:
            raise InputError("the dead case weighs nothing. Add a self-weight load.", "loads")

    def idealised(self, way: Idealisation) -> "BlockModel":
        """The same bridge, modelled in another way."""
        return self if way == self.way else BlockModel(*self._given, way)

    @cached_property
    def passive(self) -> bool:
        """Whether the spandrels resist the ring, which they can only if their weight is counted."""
        return self.spandrels.resist and any(load.kind == "fill" for load in self.actions.permanent)

    @property
    def crown_depth(self) -> float:
        return float(self.voussoirs.depth[len(self.voussoirs.depth) // 2])

    @cached_property
    def pier_loads(self) -> Array:
        return np.array([pier.load if pier.height else 0.0 for pier in self.layout.piers])

    @cached_property
    def covers(self) -> tuple[str, ...]:
        """The failure modes that a check of this structure rules out."""
        modes = {
            "rib.bending": True,
            "rib.crushing": math.isfinite(self.strength),
            "rib.shear": math.isfinite(self.friction),
            "piers": bool(self.layout.pillars) and all(self.layout.pillars),
            "defects": True,
            "spans": bool(self.bridge.piers),
            "skew": True,
        }
        return tuple(mode for mode, covered in modes.items() if covered)

    @cached_property
    def is_symmetric(self) -> bool:
        x, y, owners = self.arcade.back
        shape = np.diff(x), y, self.in_service.dead[owners, 0], self.arcade.back_widths
        alike = all(np.allclose(v, v[::-1], rtol=0, atol=1e-5 * np.abs(v).max()) for v in shape)
        backing, columns = self.layout.backing, np.diff(self.road.bearings)
        mirrored = np.allclose(backing, backing[::-1]) and np.allclose(columns, columns[::-1])
        return self.layout.is_plain and alike and mirrored

    def assembly(self, passive: bool, scale: float = 1.0) -> Assembly:
        """The blocks under dead load, with the ring `scale` times as thick under the same road."""
        road = self.road if scale == 1 else self.layout.road(scale)
        work, struts = road.arcade, self.spandrels.backing_props(road)
        if passive:
            struts += self.spandrels.props(road)
        dead = self.weights(self.actions.permanent, road=road) + work.on_skewbacks(self.pier_loads)
        friction = np.full(len(work.joints.depth), self.friction)
        friction[len(friction) - work.contacts :] = self.inputs.ring_friction
        friction[bonded := work.bonded_contacts] = math.inf
        strength = self.layout.strengths(work, self.strength)
        return Assembly(
            work.joints, struts, dead, friction, strength, Drags(), work.contacts, bonded
        )

    @cached_property
    def in_service(self) -> Assembly:
        """With all that resists a passing load. Soil friction is not trusted to last."""
        assembly = self.assembly(self.passive)
        return (
            replace(assembly, drags=self.spandrels.drags(self.road)) if self.passive else assembly
        )

    @cached_property
    def unaided(self) -> Assembly:
        """The same unknowns, but with no help from the spandrels."""
        return self._aided(self.in_service, 0.0)

    def factored(self, factors: DeadSet, strength: float = math.inf) -> Assembly:
        """A lighter fill also resists less, though a heavier one is not taken to resist more."""
        if (factors, strength) not in self._factored:
            self._factored[factors, strength] = self._with_factors(factors, strength)
        return self._factored[factors, strength]

    def _with_factors(self, factors: DeadSet, strength: float) -> Assembly:
        assembly = self.in_service
        if factors:
            on_kinds = (pair for pair in factors if pair != LOST_WEIGHT)
            dead = assembly.dead + sum((part - 1) * self._by_kind[kind] for kind, part in on_kinds)
            if LOST_WEIGHT in factors:
                dead = dead + dict(factors).get("structure", 1.0) * self.lost_weight
            assembly = self._aided(
                replace(assembly, dead=dead), min(dict(factors).get("fill", 1.0), 1.0)
            )
        if math.isfinite(strength):
            weaker = self.layout.strengths(self.arcade, strength)
            assembly = replace(assembly, strength=np.minimum(assembly.strength, weaker))
        return assembly

    @cached_property
    def lost_weight(self) -> Array:
        """The weight that each block has lost where the ring has thinned."""
        work, lost = self.arcade, np.zeros((self.arcade.count, 3))
        if any(load.kind == "self-weight" for load in self.actions.permanent):
            for first, barrel in zip(work.firsts, work.barrels, strict=False):
                lost[first : first + barrel.count] = self.unit_weight * barrel.lost_volumes
        return lost

    def _aided(self, assembly: Assembly, part: float) -> Assembly:
        """With that part of the spandrels' resistance. The backing's props come first, and stay."""
        if part == 1 or not self.passive:
            return assembly
        capacity = assembly.struts.capacity.copy()
        aids = slice(len(self.spandrels.backing_props(self.road).level), None)
        capacity[aids] = capacity[aids] * part if part else 0.0
        drags = replace(assembly.drags, capacity=part * assembly.drags.capacity)
        return replace(assembly, struts=replace(assembly.struts, capacity=capacity), drags=drags)

    @cached_property
    def _by_kind(self) -> dict[str, Array]:
        kinds = self.actions.permanent_by_kind.items()
        weights: dict[str, Array] = {kind: self.weights(loads) for kind, loads in kinds}
        if "structure" in weights:
            weights["structure"] += self.arcade.on_skewbacks(self.pier_loads)
        return weights

    def thinned(self, passive: bool, scale: float) -> Assembly | None:
        """None where what is lost would leave no joint."""
        for barrel in self.arcade.barrels:
            if (scale * barrel.ring.depth[:: barrel.ring.slices] <= barrel.lost).any():
                return None
        return self.assembly(passive, scale)

    def middle_only(self, part: float) -> Assembly:
        """The blocks as they are, but for joints of the rings cut down to their middle part."""
        whole = self.unaided
        parts = np.where(np.arange(len(whole.joints.depth)) < self.arcade.ring_joints, part, 1.0)
        return replace(whole, joints=whole.joints.middle(parts), strength=math.inf)

    def weights(
        self, loads: Sequence[Load], on_span: int | None = None, road: Roadway | None = None
    ) -> Array:
        """What `loads` put on each block, with the stated ones on one span or on all."""
        road, spans = road or self.road, self.layout.numbers if on_span is None else [on_span]
        weights = np.zeros((road.arcade.count, 3))
        for load in loads:
            weights += self._weights(load, spans, road)
        return weights

    def _weights(self, load: Load, spans: Sequence[int], road: Roadway) -> Array | float:
        spandrels, deck, place = self.spandrels, self.bridge.deck, self.layout.place
        if load.kind == "self-weight":
            return road.arcade.weights(self.unit_weight) + spandrels.backing(road, self.unit_weight)
        if load.kind == "fill":
            return spandrels.fill(road) + spandrels.surfacing(road)
        if load.kind == "deck" and deck:
            return deck_line_weight(self.bridge) * road.under_stretch(0, place(-1, 1), on_deck=True)
        if load.kind == "uniform":
            ends = [(place(n, load.start), place(n, load.end)) for n in spans]
            units = np.array([road.under_stretch(a, b, load.on_deck) for a, b in ends])
            return np.asarray((load.value or 0.0) * units.sum(axis=0))
        if load.kind == "point":
            x = np.array([place(n, load.at or 0.0) for n in spans])
            on_columns = load.on_deck and road.bearings
            unit = road.through_deck(x) if on_columns else road.through_fill(x, load.width or 0.0)
            return np.asarray((load.value or 0.0) * unit.sum(axis=0))
        return 0.0
