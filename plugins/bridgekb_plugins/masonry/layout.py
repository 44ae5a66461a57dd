"""The spans and piers as they stand, with their defects, cut into blocks."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.geometry.curves import Curve
from bridgekb.mechanics.masonry.blockwork import Barrel, Blockwork
from bridgekb.mechanics.masonry.load_dispersal import Roadway
from bridgekb.mechanics.masonry.piers import Pillar
from bridgekb.mechanics.masonry.voussoirs import Voussoirs
from bridgekb.plugin import Bridge, Defect, InputError, Ring, row_of
from bridgekb_plugins.masonry.defects import lost_depth, separated, strengths
from bridgekb_plugins.masonry.inputs import MasonryInputs, spandrels_of

# Blocks to a ring: the second figure is for separated rings, and for more than three spans.
USUAL_VOUSSOIRS, FEWER_VOUSSOIRS = 60, 40
MOST_BLOCKS = 2000
# A support that moves by more than this part of the span has not left three clean hinges.
MOST_MOVEMENT = 0.02
_TABLE = "methods.masonry"


@dataclass(frozen=True)
class Idealisation:
    """One of the ways in which a bridge is modelled. Where several apply, the weakest decides.

    Unless `moved`, the rings keep their shape although an abutment has moved. With `skew`, the
    bridge is cut along the road and not square to its abutments. If `sound`, it has no defects.
    If `solid`, separated rings are modelled as one ring. If `loose`, rings that have separated
    anywhere on a span have done so all along it.
    """

    moved: bool = True
    skew: bool = False
    sound: bool = False
    solid: bool = False
    loose: bool = False


class Layout:
    """One rib. The origin is the left end of the first span's axis, as built."""

    def __init__(
        self, bridge: Bridge, ring: Ring, inputs: MasonryInputs, way: Idealisation
    ) -> None:
        self._way = way
        # Lengths along the model, over those square to the abutments.
        self.stretch = 1 / math.cos(bridge.dimensions.skew or 0.0) if way.skew else 1.0
        self.bridge, self.inputs, self.row = bridge, inputs, row_of(bridge, ring)
        self._refuse_misplaced()
        count = self._spans_to_model()
        self.spans, self.piers = self.row.spans[:count], self.row.piers[: count - 1]
        self.main = self.row.main
        self._refuse_too_many_blocks()
        self.barrels = [self._barrel(number) for number in range(count)]
        self.pillars = [self._pillar(number) for number in range(count - 1)]
        self._refuse_impossible()

    @cached_property
    def movements(self) -> Array:
        """The (x, y) by which the left and the right abutment have moved."""
        moved = np.zeros((2, 2))
        for number, defect in enumerate(self.bridge.defects):
            if defect.side:
                right = defect.side == "right"
                moved[int(right)] += defect.outward if right else -defect.outward, -defect.down
                self._refuse_far(moved, f"defects.{number}")
        for number, load in enumerate(self.bridge.loads):
            if load.kind in ("spread", "settlement"):
                size = load.value or 0.0
                self._refuse_far(np.full((2, 2), size), f"loads.{number}.value")
                moved[1] += (max(size, 0), 0) if load.kind == "spread" else (0, -size)
        return moved

    @property
    def is_plain(self) -> bool:
        """Whether the spans are alike, with no local defect, under a level road."""
        fill, inputs = self.bridge.fill, self.inputs
        local = any(defect.kind != "crack" for defect in self.bridge.defects) or inputs.openings
        uneven = fill and (fill.gradient or fill.hump)
        return not (self.bridge.spans or local or uneven or self.movements.any())

    def road(self, scale: float = 1.0) -> Roadway:
        """The blocks, with the rings `scale` times as thick under the same road."""
        barrels = [
            replace(b, ring=replace(b.ring, depth=scale * b.ring.depth)) for b in self.barrels
        ]
        deck, inputs = self.bridge.deck, self.inputs
        columns = [
            self.place(n, at) for n in self.numbers for at in (deck.bearings if deck else ())
        ]
        return Roadway(
            Blockwork(self.barrels if scale == 1 else barrels, self.pillars),
            self.surface,
            self._spread,
            tuple(columns),
            inputs.distribution == "boussinesq",
            tuple((start, end) for start, end, _ in self.openings),
            inputs.contact,
            self._for_widths,
        )

    @property
    def spans_left_out(self) -> str | None:
        """In a sentence, if some spans on their piers stand for more."""
        if not 1 < len(self.spans) < len(self.row.spans):
            return None
        return (
            f"The model holds {len(self.spans)} of the {len(self.row.spans)} spans, and the whole "
            "bridge can be weaker."
        )

    @property
    def has_separated_in_part(self) -> bool:
        return any(one.layers > 1 and np.any(one.bonded) for one in self.barrels)

    @property
    def numbers(self) -> range:
        return range(len(self.spans))

    def place(self, span: int, at: float) -> float:
        """The x of a fraction of a span."""
        return self.stretch * (self.spans[span].x + at * self.spans[span].ring.span)

    def road_at(self, x: Array) -> Array:
        """The top of the fill, or the level of the deck."""
        return self.row.road_at(x / self.stretch)

    def surface(self, x: Array) -> Array:
        """The level on which the traffic stands."""
        return self.road_at(x) + (self.bridge.fill.surfacing_depth if self.bridge.fill else 0)

    @cached_property
    def openings(self) -> list[tuple[float, float, float]]:
        """The x of each side of each opening in the spandrels, and its area."""
        return [
            (self.place(n, opening.start), self.place(n, opening.end), opening.area * self.stretch)
            for n in self.numbers
            for opening in self.inputs.openings
            if opening.is_on(n)
        ]

    @cached_property
    def backing(self) -> Array:
        """Its level at each support from the left, or minus infinity where there is none."""
        usual = self.bridge.arch.backing if self.inputs.backing is None else self.inputs.backing
        first, last = self.barrels[0], self.barrels[-1]
        heights = [usual, *(usual if p.backing is None else p.backing for p in self.piers), usual]
        if len(self.spans) < len(self.row.spans) and self.row.piers[0].backing is not None:
            heights[-1] = self.row.piers[0].backing
        feet = [first.corners[0, 0, 1], *(pier.top for pier in self.piers), last.corners[0, -1, 1]]
        return np.where(np.array(heights) > 0, np.add(feet, heights), -np.inf)

    def backing_at(self, x: Array) -> Array:
        return np.asarray(self.backing[np.searchsorted(self._crowns, x)])

    def strengths(self, work: Blockwork, sound: float) -> Array:
        """The crushing strength at each joint. Rings do not crush one another."""
        strength = np.full(len(work.joints.depth), sound)
        if any(self.pillars) and self.bridge.piers and self.bridge.piers.strength:
            strength[work.ring_joints :] = self.bridge.piers.strength
        strength[len(strength) - work.contacts :] = math.inf
        for n, barrel in enumerate(self.barrels):
            strength[work.joints_of(n)] = strengths(self._defects(n), sound, barrel.ring)
        return strength

    @property
    def _spread(self) -> float:
        if (fill := self.bridge.fill) is None or spandrels_of(self.bridge) == "open":
            return 0.0
        return (
            self.inputs.spread if "spread" in self.inputs.model_fields_set else fill.spread or 0.0
        )

    @cached_property
    def _for_widths(self) -> tuple[float, ...]:
        """Traffic is given for the ring in [arch], and each other takes as much for its width."""
        widths = np.array([barrel.ring.width.min() for barrel in self.barrels])
        return tuple(widths / widths[self.main]) if np.ptp(widths) else ()

    @cached_property
    def _crowns(self) -> list[float]:
        return [float(x[y.argmax()]) for x, y in (b.corners[-1].T for b in self.barrels)]

    def _spans_to_model(self) -> int:
        """A few of many identical spans stand for them all."""
        whole, piers = len(self.row.spans), self.bridge.piers
        if not self.is_plain:
            return whole
        return min(whole, self.inputs.spans) if piers and piers.height else 1

    def _shape(self, number: int) -> tuple[int, int]:
        """The number of a span's layers, and of the blocks in each."""
        arch = self.spans[number].bridge.arch
        throughout = arch.ring_bond == "friction"
        in_part = any(one.kind == "ring-separation" for one in self._defects(number))
        layers = arch.rings if (throughout or in_part) and not self._way.solid else 1
        few = throughout or len(self.spans) > 3
        return layers, arch.voussoirs or (FEWER_VOUSSOIRS if few else USUAL_VOUSSOIRS)

    def _defects(self, number: int) -> list[Defect]:
        return [defect for defect in self.bridge.defects if defect.is_on(number)]

    def _barrel(self, number: int) -> Barrel:
        span, (layers, count), stretch = self.spans[number], self._shape(number), self.stretch
        x, y, slope = span.ring.axis.x, span.ring.axis.y, span.ring.axis.slope
        stretched = Curve(stretch * x, y, np.arctan2(np.sin(slope), stretch * np.cos(slope)))
        axis = Voussoirs.sliced(stretched, count)
        sections = span.ring.sections(axis.x / stretch)
        width = sections.area / sections.depth
        if self.bridge.fill and not np.allclose(width, sections.width, rtol=0.01):
            problem = "under fill, a masonry ring must be solid. Give rectangular sections."
            raise InputError(problem, "arch.sections")
        ring = Voussoirs(axis, sections.depth, width, count).at(stretch * span.x, span.y)
        ring, own = self._moved(ring, number), self._defects(number)
        thin, loss = (lost_depth(own, kind, ring) for kind in ("thin", "mortar-loss"))
        may_hold = span.bridge.arch.ring_bond == "bonded" and not self._way.loose
        bonded = ~separated(own, ring) & may_hold
        return Barrel(ring, layers, thin + np.maximum(loss, self.inputs.mortar_loss), thin, bonded)

    def _pillar(self, number: int) -> Pillar | None:
        pier, usual, material = self.piers[number], self.bridge.piers, self.bridge.arch.material
        if not (pier.height and usual and material and material.unit_weight):
            return None
        density = (usual.unit_weight or material.unit_weight) / material.unit_weight
        thickness, at_base = self.stretch * pier.thickness, self.stretch * pier.base_thickness
        return Pillar(thickness, pier.height, at_base - thickness, usual.width, density)

    def _moved(self, ring: Voussoirs, number: int) -> Voussoirs:
        left, right = self.movements * [[number == 0], [number == len(self.spans) - 1]]
        if not (self._way.moved and (left.any() or right.any())):
            return ring
        # Only the shape of the load matters here, and fill weighs about as masonry does.
        dead = ring.weights(1.0)
        if spandrels_of(self.bridge) != "open":
            dead = dead + ring.cover(self.road_at(ring.back[0]), 1.0)
        try:
            return ring.with_moved_ends(left, right, dead)
        except ValueError:
            problem = "an abutment has moved so far that this ring would fall. Check the units."
            raise InputError(problem, "defects" if self.bridge.defects else "loads") from None

    def _refuse_far(self, moved: Array, field: str) -> None:
        spans = np.array([[self.row.spans[end].ring.span] for end in (0, -1)])
        if (np.abs(moved) > MOST_MOVEMENT * spans).any():
            problem = (
                f"is too large, at over {MOST_MOVEMENT:.0%} of the span. Survey the moved ring."
            )
            raise InputError(problem, field)

    def _refuse_misplaced(self) -> None:
        for number, opening in enumerate(self.inputs.openings):
            if (opening.span or 1) > len(self.row.spans):
                problem = f"is past the last span, which is number {len(self.row.spans)}."
                raise InputError(problem, f"{_TABLE}.openings.{number}.span")
        for number, defect in enumerate(self.bridge.defects):
            arches = [one.bridge.arch for n, one in enumerate(self.row.spans) if defect.is_on(n)]
            if defect.kind == "ring-separation" and all(arch.rings == 1 for arch in arches):
                problem = "needs a barrel of several rings. Give their number as arch.rings."
                raise InputError(problem, f"defects.{number}.kind")
        for key in "openings", "spandrels":
            if getattr(self.inputs, key) not in (None, (), "open") and not self.bridge.fill:
                problem = "needs a [fill] table, for the depth and weight of the spandrels."
                raise InputError(problem, f"{_TABLE}.{key}")

    def _refuse_too_many_blocks(self) -> None:
        if (count := sum(math.prod(self._shape(n)) for n in self.numbers)) > MOST_BLOCKS:
            problem = f"the rings make {count} blocks, and the limit is {MOST_BLOCKS}. Give fewer."
            raise InputError(problem, "arch.voussoirs")

    def _refuse_impossible(self) -> None:
        for barrel in self.barrels:
            if (barrel.lost >= barrel.ring.depth[:: barrel.ring.slices]).any():
                alone = np.all(barrel.lost == self.inputs.mortar_loss)
                depths = [defect.depth or 0.0 for defect in self.bridge.defects]
                field = f"{_TABLE}.mortar_loss" if alone else f"defects.{np.argmax(depths)}.depth"
                raise InputError("is as deep as the ring, which leaves no joint. Reduce it.", field)
        ends = [0.0, *(pier.x for pier in self.piers), self.place(-1, 1) / self.stretch]
        above = self.backing > self.row.road_at(ends) + 1e-6 * self.spans[0].ring.span
        for support in np.flatnonzero(above).tolist():
            stated = 0 < support <= len(self.piers) and self.piers[support - 1].backing
            table = _TABLE if self.inputs.backing else "arch"
            field = self._pier_field(support - 1, "backing") if stated else f"{table}.backing"
            raise InputError("rises above the road. Reduce it.", field)
        for number in range(len(self.piers)):
            if self.place(number, 1) >= self.place(number + 1, 0):
                problem = "is too thin to seat two rings. Check it against the ring's thickness."
                raise InputError(problem, self._pier_field(number, "thickness"))

    def _pier_field(self, number: int, key: str) -> str:
        own = self.bridge.spans and getattr(self.bridge.spans[number].pier, key, None)
        return f"spans.{number}.pier.{key}" if own else f"piers.{key}"
