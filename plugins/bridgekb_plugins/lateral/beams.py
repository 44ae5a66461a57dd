"""Lateral-torsional buckling of the beams of the deck and its floor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.cross_sections import lateral, struts
from bridgekb.mechanics.cross_sections.interaction import ratio
from bridgekb.plugin import (
    Check,
    Combination,
    Dim,
    Job,
    LimitState,
    Loads,
    Member,
    Sheet,
    Value,
    lateral_stiffness,
    material_at,
    most_used_at,
    shown_at,
)
from bridgekb_plugins.lateral.inputs import LEFT_IN_CONCRETE

# An allowable stress is taken to be this part of a yield stress that is not given.
_OF_YIELD = 0.6
# A slab that is no stiffer than timber is of planks, which may not be fixed to the beams.
_STIFFEST_TIMBER = 18e9
# Assumed: a box or a concrete beam cannot buckle until (L / b) (h / b)^(1/3) passes this.
_SLENDER = 50.0


def unbraced_lengths(job: Job, member: Member) -> tuple[float, float] | None:
    """The length between restraints of the flange in compression, in sagging and in hogging.

    It is zero where the slab holds that flange, and None for a member that cannot buckle this way.
    """
    deck = job.bridge.deck
    table = deck and {
        "deck": deck.section,
        "floor_beams": deck.floor_beams,
        "stringers": deck.stringers,
    }.get(member.kind)
    if not (deck and table):
        return None
    # The member may belong to another span of a row.
    longer = (member.bridge.arch.span or 1.0) / (job.bridge.arch.span or 1.0)
    panel = float(np.diff(deck.bearings).max()) * job.ring.span * longer
    slab = material_at(job.bridge, "deck.slab") if deck.slab else None
    slab_holds = slab is not None and (slab.elastic_modulus or 0.0) > _STIFFEST_TIMBER
    kind = job.checker(member).member.material.kind
    is_stiff_in_torsion = table.shape == "box" or kind in ("concrete", "masonry")
    whole = (job.bridge.arch.spacing or 0.0) if member.kind == "floor_beams" else panel
    if member.kind == "deck":
        # The slab touches neither a girder beside a hung road nor one under stringers.
        is_hung = job.bridge.form in ("tied", "through") or job.bridge.arch.tie is not None
        sagging = 0.0 if slab_holds and not (is_hung or deck.stringers) else whole
    elif (stated := getattr(table, "unbraced_length", None)) is not None:
        sagging = stated
    elif member.kind == "stringers":
        sagging = 0.0 if slab_holds else whole
    else:
        # With no slab, open beams are assumed to be held, and that is said beside the verdict.
        is_held = (slab_holds or bool(deck.stringers)) if slab else not is_stiff_in_torsion
        between = deck.stringers.spacing if deck.stringers else 0.0
        sagging = between if is_held else whole

    if member.kind == "floor_beams":
        # A cantilever buckles as a span of twice its length does.
        overhangs = (deck.width or job.bridge.road.width or 0.0) - (
            job.bridge.arch.ribs - 1
        ) * whole
        whole = max(whole, overhangs)

    width = table.area / table.depth if table.area else table.width or 0.0
    if table.shape in ("rectangle", "box") and width >= table.depth:
        return None
    is_stocky = max(sagging, whole) / width * (table.depth / width) ** (1 / 3) <= _SLENDER
    return None if is_stocky and is_stiff_in_torsion else (sagging, whole)


@dataclass(frozen=True, eq=False)
class _Governing:
    check: Check
    combination: Combination
    row: int
    side: int
    resistance: float


class BeamBuckling(LimitState):
    """The moment is taken as uniform between restraints, which errs on the safe side."""

    def __init__(self, job: Job, member: Member, lengths: tuple[float, float]) -> None:
        self.member, self._checker, self._lengths = member, job.checker(member), lengths
        self._material = self._checker.member.material
        kept = LEFT_IN_CONCRETE if self._material.kind == "concrete" else 1.0
        self._modulus = kept * (self._material.elastic_modulus or 0.0)

    def checks(self, loads: Loads, scale: float = 1.0) -> list[Check]:
        found = self._governing(loads, scale)
        return [found.check] if found else []

    def show(self, sheet: Sheet, loads: Loads, factor: float) -> Mapping[str, Value]:
        sheet.given("Rating factor, by iteration", "RF", factor)
        return self.show_working(sheet, loads, shown_at(factor))

    def show_working(self, sheet: Sheet, loads: Loads, scale: float = 1.0) -> Mapping[str, Value]:
        found = self._governing(loads, scale)
        if not (found and found.check.capacity and self._lengths[found.side]):
            return {}
        row, sections, material = found.row, self.member.sections, self._material
        own, modulus = lateral.LateralProperties.of(sections), self._modulus
        sheet.remark(f"{found.check.name}: {found.check.place}, {found.check.case}.")
        sheet.given("Moment", "M", found.check.demand, Dim.MOMENT)
        sheet.given("Unbraced length", "L_b", self._lengths[found.side], Dim.LENGTH)
        softened = ", after creep and cracking" * (material.kind == "concrete")
        sheet.given(f"Elastic modulus{softened}", "E", modulus, Dim.STRESS)
        sheet.given(
            "Shear modulus", "G", modulus / lateral_stiffness.shear_ratio(material), Dim.STRESS
        )
        sheet.given("Lateral moment of inertia", "I_y", own.inertia[row], Dim.INERTIA)
        sheet.given("Torsion constant", "J", own.torsion_constant[row], Dim.INERTIA)
        warping = np.sqrt(lateral.warping_constant(sections) / own.inertia)[row]
        sheet.given("Root of the warping constant over I_y", "r_w", warping, Dim.SIZE)
        arm = lateral.monosymmetry(sections, not found.side)[row]
        sheet.given("Allowance for a stem in compression", "b", arm, Dim.SIZE)
        sheet.step("Lateral Euler load", "N_y = pi**2 * E * I_y / L_b**2", Dim.FORCE)
        equation = "M_cr = N_y * (sqrt(r_w**2 + G * J / N_y + b**2) - b)"
        sheet.step("Elastic critical moment", equation, Dim.MOMENT)
        sheet.given(
            "Resistance of the section when it is held", "M_R", found.resistance, Dim.MOMENT
        )
        sheet.given("Nominal over design resistance", "gamma_b", self._factor)
        sheet.step("Relative slenderness", "lambda_p = sqrt(gamma_b * M_R / M_cr)")
        bow = f"{struts.IMPERFECTION} * max(lambda_p - {struts.STOCKY}, 0)"
        sheet.step("Perry's term, with an initial bow", f"Phi = (1 + {bow} + lambda_p**2) / 2")
        reduced = "M_b = M_R * min(1 / (Phi + sqrt(Phi**2 - lambda_p**2)), 1)"
        sheet.step("Buckling resistance", reduced, Dim.MOMENT)
        return self.member.locate(found.combination, row)

    def under(
        self, service: Sequence[Combination], ultimate: Sequence[Combination], suffix: str
    ) -> list[Check]:
        """The same check under forces that the caller finds. `suffix` ends its name."""
        found = self._worst_of(ultimate if self._checker.by_strength else service)
        return [replace(found.check, name=found.check.name + suffix)] if found else []

    def _governing(self, loads: Loads, scale: float) -> _Governing | None:
        if self._checker.by_strength:
            return self._worst_of(self._checker.ultimate(self.member, loads, scale))
        return self._worst_of(self.member.combinations(loads, loads.service, scale))

    def _worst_of(self, combinations: Sequence[Combination]) -> _Governing | None:
        """None if no flange that is free to move is in compression."""
        member, checker = self.member, self._checker
        axial, moment, _ = np.swapaxes([one.forces for one in combinations], 0, 1)
        side = (moment < 0).astype(int)
        is_free = np.array(self._lengths)[side] > 0
        demand = np.abs(moment) * is_free * (np.abs(moment) > 1e-6 * np.abs(moment).max())
        if not demand.any():
            return None
        held = self._resistance(axial, side)
        critical = np.where(side, *self._critical[::-1])
        capacity = struts.strut_load(np.maximum(held, 1e-9), critical / self._factor)
        is_known = np.isfinite(capacity[demand > 0]).all()
        row, case = most_used_at(np.nan_to_num(ratio(demand, capacity)) if is_known else demand)
        check = Check(
            f"Lateral-torsional buckling of the {member.name}",
            float(demand[case, row]),
            float(capacity[case, row]) if is_known else None,
            Dim.MOMENT,
            combinations[case].name(row),
            checker.member.place(row),
            "Perry's formula, on the elastic critical moment",
            covers=(f"{member.kind}.sideways-buckling",),
        )
        return _Governing(check, combinations[case], row, int(side[case, row]), held[case, row])

    def _resistance(self, axial: Array, side: Array) -> Array:
        """The design moment at this axial force or, without a strength, the allowable one."""
        sections, strength = self.member.sections, self._checker.strength
        if self._checker.by_strength and strength:
            most, least = strength.capacity.interaction.moments(axial)
            return np.where(side, -least, most)
        area, centroid, inertia = sections.centred
        allowed = (self._material.allowable_compression or np.nan) * sections.condition
        spare = np.maximum(allowed + np.minimum(axial, 0) / area, 0)
        return np.asarray(spare * inertia / (sections.depth / 2 + np.abs(centroid)))

    @cached_property
    def _factor(self) -> float:
        strength = self._checker.strength
        return strength.capacity.factor if self._checker.by_strength and strength else 1 / _OF_YIELD

    @cached_property
    def _critical(self) -> list[Array]:
        """In sagging and in hogging."""
        sections, modulus = self.member.sections, self._modulus
        rigidity = modulus / lateral_stiffness.shear_ratio(self._material)
        return [
            lateral.critical_moment(
                sections, max(length, 1e-3), modulus, rigidity, sagging=not side
            )
            for side, length in enumerate(self._lengths)
        ]
