"""Every member of a span, judged again with what deflection and imperfection add to its forces."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.frames.large_deflection import Deflected
from bridgekb.plugin import (
    Check,
    Combination,
    Dim,
    Governing,
    Job,
    LimitState,
    Loads,
    Member,
    Sheet,
    StressEnvelope,
    Value,
    place_name,
    shown_at,
)
from bridgekb_plugins.buckling.second_order import SecondOrder
from bridgekb_plugins.buckling.second_order_effects import with_deflection

SUFFIX = ", deflected"
# As a part of the greatest difference that the factors on the permanent load make to the forces.
_NEARLY_LIGHTEST = 0.1


class DeflectedMembers(LimitState):
    """By whatever decides for each: working stress in service, or strength at the ultimate."""

    precision = 5e-4

    def __init__(self, job: Job, model: SecondOrder, members: Sequence[Member]) -> None:
        self._job, self._model, self.members = job, model, members
        self._found: dict[tuple[Loads, float], list[tuple[Member, Governing]] | NoEquilibrium] = {}

    def checks(self, loads: Loads, scale: float = 1.0) -> list[Check]:
        try:
            return [found.check for _, found in self._governing(loads, scale)]
        except NoEquilibrium as lost:
            name, source = (
                f"Equilibrium of the {self.members[0].name}{SUFFIX}",
                "equilibrium must exist",
            )
            return [
                Check(
                    name,
                    math.inf,
                    1.0,
                    case=str(lost),
                    source=source,
                    member="rib",
                    mode="buckling",
                )
            ]

    def _governing(self, loads: Loads, scale: float) -> list[tuple[Member, Governing]]:
        if (loads, scale) not in self._found:
            members = self.members if self._model.matters(loads, scale) else ()
            try:
                self._found[loads, scale] = [
                    (member, one) for member in members for one in self._of(member, loads, scale)
                ]
            except NoEquilibrium as lost:
                self._found[loads, scale] = lost
        if isinstance(found := self._found[loads, scale], NoEquilibrium):
            raise found
        return found

    def service(
        self, member: Member, loads: Loads, scale: float = 1.0, share: float = 1.0
    ) -> list[Combination]:
        first_order = member.combinations(loads, loads.service, scale)
        return self._deflected(member, first_order, loads, scale, share, ultimate=False)

    def envelope(self, member: Member, loads: Loads, scale: float = 1.0) -> StressEnvelope:
        return self._job.checker(member).envelope(self.service(member, loads, scale))

    def show(self, sheet: Sheet, loads: Loads, factor: float) -> Mapping[str, Value]:
        super().show(sheet, loads, factor)
        # Just short of a loss of equilibrium there is a deflected state to show.
        for scale in shown_at(factor, self.precision), factor:
            with suppress(NoEquilibrium):
                return self.show_governing(sheet, loads, scale)
        return {}

    def show_governing(self, sheet: Sheet, loads: Loads, scale: float = 1.0) -> dict[str, Value]:
        """The working of the check that deflection brings nearest to its limit, and its place."""
        if not (every := self._governing(loads, scale)):
            return {}
        member, found = max(every, key=lambda pair: pair[1].check.utilisation or 0.0)
        _show_forces(sheet, member, found.combination, found.section)
        self._job.checker(member).show(sheet, found)
        return member.locate(found.combination, found.section)

    def _of(self, member: Member, loads: Loads, scale: float) -> Iterator[Governing]:
        checker = self._job.checker(member)

        def service() -> list[Combination]:
            # An allowable stress has its own margin for creep, so that alone does not call for
            # this.
            share = self._model.share(loads, scale, softened=False)
            return self.service(member, loads, scale, share) if share else []

        def ultimate() -> list[Combination]:
            if not checker.by_strength:
                return []
            first_order = checker.ultimate(member, loads, scale)
            share = self._model.share(loads, scale)
            return self._deflected(member, first_order, loads, scale, share, ultimate=True)

        every = checker.governing(service, ultimate, SUFFIX)
        # A plastic analysis has its own allowance for deflection.
        fails = any(one.check.status == "fail" and one.check.dim is not Dim.STRESS for one in every)
        spared = fails and checker.redistributed(loads, scale) is not None
        for one in every:
            # The first-order methods already report a limit that is missing, and cover the member.
            if (check := one.check).capacity is not None:
                advisory = check.advisory or (spared and check.dim is not Dim.STRESS)
                yield replace(one, check=replace(check, covers=(), advisory=advisory))

    def _deflected(
        self,
        member: Member,
        combinations: Sequence[Combination],
        loads: Loads,
        scale: float,
        share: float,
        *,
        ultimate: bool,
    ) -> list[Combination]:
        """The arch is deflected under its heaviest permanent load, and under its lightest."""
        trials = self._model.trials(loads)
        added = self._model.deflected(loads, scale, ultimate=ultimate)
        if not added.stable.all():
            raise NoEquilibrium(trials[int(added.stable.argmin()) % len(trials)].name)
        forces = share * self._in_member(member, added)
        ways = member.statics.permanent(loads.ultimate if ultimate else loads.service)
        heavy, light, each = (
            forces[..., : len(trials)],
            forces[..., -len(trials) :],
            len(combinations) // len(ways),
        )
        found: list[Combination] = []
        for part, numbers in groupby(range(len(ways)), _as_heaviest(ways).__getitem__):
            alike = [one for n in numbers for one in combinations[n * each : (n + 1) * each]]
            found += with_deflection(alike, member.sections, light + part * (heavy - light))
        return found

    def _in_member(self, member: Member, added: Deflected) -> Array:
        """(N, M or V; section; trial)."""
        span = self._model.span
        own = span.model.rows("tie")[:1] if member.kind == "tie" else span.rib
        rows = own if member.rows is None else member.rows
        forces = np.array([added.axial, added.moment, span.model.frame.shear(added.moment)])[
            :, rows
        ]
        forces[1, np.abs(forces[1]) < 1e-9 * np.abs(added.moment).max()] = 0
        if member.kind == "tie":
            forces[1:] = 0
        if member.kind == "rib":
            forces[:, ~span.arch.exposed[span.model.node[rows]]] = 0
        return forces


def _as_heaviest(ways: Sequence[Mapping[str, Array]]) -> list[float]:
    """How far each way of factoring the permanent load is taken to deflect as the heaviest does.

    The lightest comes last. A mixture may bend the arch as much as the heaviest, so it goes as that
    unless its forces are nearly those of the lightest.
    """
    forces = [np.sum(list(way.values()), axis=0) for way in ways]
    apart = np.array([np.abs(one - forces[-1]).sum() for one in forces])
    return list(np.minimum(apart / (_NEARLY_LIGHTEST * apart.max() or 1.0), 1.0))


def _show_forces(sheet: Sheet, member: Member, forces: Combination, row: int) -> None:
    """The last part of the combination is what deflection adds."""
    place = place_name(float(member.at[row]))
    sheet.heading(f"Second-order forces in the {member.name}: {place}, {forces.name(row)}")
    for key, symbol, words, dim in (
        ("axial", "N", "axial force", Dim.FORCE),
        ("moment", "M", "moment", Dim.MOMENT),
    ):
        added = getattr(forces.parts[-1], key)[row] * forces.parts[-1].acts[row]
        sheet.given(f"First-order {words}", f"{symbol}_1", getattr(forces, key)[row] - added, dim)
        sheet.given("Added by deflection and imperfection", f"Delta_{symbol}", added, dim)
        sheet.step(f"Second-order {words}", f"{symbol} = {symbol}_1 + Delta_{symbol}", dim)


class NoEquilibrium(Exception):
    """Its message names the loading."""
