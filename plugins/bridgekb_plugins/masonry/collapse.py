"""The collapse of the masonry under each live load: its verdict, working and drawings."""

import math
from collections.abc import Sequence

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.plugin import Dim, Mark, Plot, Role, Sheet
from bridgekb_plugins.masonry import drawing
from bridgekb_plugins.masonry.structure import LOST_WEIGHT
from bridgekb_plugins.masonry.trials import Trial


def enter_values(sheet: Sheet, name: str, tried: Sequence[Trial], labelled: bool) -> None:
    """The collapse factors of the bridge as it is described, before any condition factor."""
    described = [trial for trial in tried if not trial.model.way.sound]
    trial = min(described, key=lambda one: one.collapse.factor)
    factor, loads = trial.collapse.factor, trial.model.actions.cases.get(name, [])
    deformed = min(one.deformed_factor for one in described)
    for key, value, label in (
        ("collapse_factor", factor, f"Collapse factor, {name}"),
        ("deformed_collapse_factor", deformed, f"Collapse factor with deformation, {name}"),
    ):
        sheet.value(f"{name}.{key}", value, label=label if labelled else None)
    if trial.position and trial.position.pattern.axles:
        sheet.value(f"{name}.position", trial.position.heaviest_at, Dim.LENGTH)
    stated = sum(load.value or 0.0 for load in loads)
    if stated > 0 and len(trial.points) == len(loads):
        sheet.value(f"{name}.collapse_load", factor * stated, Dim.FORCE)
        sheet.value(f"{name}.deformed_collapse_load", deformed * stated, Dim.FORCE)


def verdict(sheet: Sheet, name: str, trial: Trial) -> str:
    rigid, mechanism = trial.collapse.factor, trial.collapse.mechanism
    if math.isinf(trial.factor):
        return f"The load “{name}” cannot bring the arch down, however large it is."
    if rigid and not trial.factor:
        return "The ring is so flexible that it would buckle under its dead load alone."
    if not rigid:
        return f"The arch is on the point of collapse, with nothing to spare for “{name}”."
    opening = f"It would collapse under {sheet.show(trial.deformed_factor)} times the load “{name}”"
    if mechanism is None:
        said = f"{opening}, by snapping through. Rigid blocks would form no mechanism."
    else:
        hinges = len(mechanism.hinges)
        ways = [f"forming {hinges} hinge{'s' * (hinges > 1)}"] * bool(hinges)
        ways += ["sliding"] * bool(len(mechanism.slips))
        rings = ", as its rings slip on one another" * mechanism.rings_slip
        said = f"{opening}, by {' and '.join(ways) or 'crushing'}{rings}."
        if (loss := round(1 - trial.deformed_factor / rigid, 2)) > 0:
            said += f" That is {loss:.0%} less than rigid blocks would carry, as the ring deforms."
    if trial.condition < 1:
        said += (
            f" Its condition factor of {trial.condition:g} reduces the collapse factor to "
            f"{sheet.show(trial.factor)}."
        )
    return said


def working(sheet: Sheet, trial: Trial) -> str:
    """From the mechanism to the collapse factor that is relied on, whose symbol is returned."""
    if trial.model.way.skew:
        sheet.remark("The model on the skew span governs.")
    if trial.model.way.solid:
        sheet.remark("The model whose rings have not separated governs.")
    if trial.model.way.sound:
        sheet.remark(
            "The condition factor governs. It is applied to the bridge without its described "
            "defects, so that none of them is counted twice."
        )
    if said := [
        f"{part:g} on the {kind}" for kind, part in trial.dead if (kind, part) != LOST_WEIGHT
    ]:
        sheet.remark(f"Of the dead-load factors tried, the worst are {', '.join(said)}.")
    if LOST_WEIGHT in trial.dead:
        sheet.remark("The ring is given the weight that it had before it thinned, which is worse.")
    virtual_work(sheet, trial, symbol := "lambda_c")
    if trial.peak:
        sheet.given("Peak factor with large displacements", "lambda_p", trial.peak.factor)
        sheet.step("Collapse factor with deformation", "lambda_d = min(lambda_c, lambda_p)")
        symbol = "lambda_d"
    if trial.condition < 1:
        sheet.given("Condition factor", "F_c", trial.condition)
        sheet.step("Collapse factor in that condition", f"lambda_a = F_c * {symbol}")
        symbol = "lambda_a"
    return symbol


def virtual_work(sheet: Sheet, trial: Trial, symbol: str) -> None:
    """The mechanism's own balance of work, an upper bound that must meet the thrust line's."""
    if (mechanism := trial.collapse.mechanism) is None:
        sheet.given("Collapse factor of rigid blocks", symbol, trial.collapse.factor)
        return
    sheet.remark(
        "Let the mechanism move until the part that moves most has gone "
        f"{sheet.show(1.0, Dim.LENGTH)}, as if the motion stayed small."
    )
    works = {
        "U_d": ("Work to lift the dead load", -mechanism.work(mechanism.assembly.gravity)),
        "U_f": ("Work against passive earth pressure and backing", mechanism.work_on_struts),
        "U_s": ("Work against soil friction on the extrados", mechanism.work_on_drags),
        "U_c": ("Work of crushing", mechanism.work_of_crushing),
    }
    live = mechanism.work(trial.actions)
    noise = 1e-6 * live * trial.collapse.factor
    counted = {term: pair for term, pair in works.items() if abs(pair[1]) > noise}
    for term, (description, work) in counted.items():
        sheet.given(description, term, work / mechanism.reach, Dim.MOMENT)
    sheet.given("Work done by the load, unfactored", "U_q", live / mechanism.reach, Dim.MOMENT)
    sheet.step("Collapse factor of rigid blocks", f"{symbol} = ({' + '.join(counted)}) / U_q")


def draw(sheet: Sheet, name: str, trial: Trial, *, with_mechanism: bool = True) -> None:
    structure, thrust, mechanism = trial.model, trial.collapse.thrust, trial.collapse.mechanism
    if thrust is None or mechanism is None:
        return
    at_collapse = (
        *drawing.masonry(structure),
        *drawing.loads(structure, trial.points, trial.stretches),
        *drawing.vehicle(structure, trial.position),
        drawing.thrust_line(structure, thrust, "Thrust line", "main"),
        *drawing.releases(thrust, mechanism),
    )
    plots = [Plot(at_collapse, to_scale=True)]
    caption = f"Rigid blocks collapsing under {sheet.show(trial.collapse.factor)} times “{name}”: "
    if with_mechanism:
        plots.append(Plot(drawing.moved(structure, mechanism), to_scale=True))
        caption += (
            "the thrust line and the hinges (above), and the mechanism, much magnified (below)."
        )
    else:
        caption += "the load, the thrust line and the hinges."
    sheet.figure(caption, *plots)


def draw_deformed(sheet: Sheet, name: str, trial: Trial, required: float) -> None:
    """The cracked ring at its peak load, and the curve of load against deflection."""
    if not ((peak := trial.peak) and len(peak.path.states) > 1):
        return
    top, model = peak.path.states[-1], peak.model
    ring, size = drawing.deformed(model, peak.blocks, top)
    deflections, factors = peak.blocks.curve(peak.actions, peak.path).T
    ends = deflections[[0, -1]]
    curve = [
        Mark("line", deflections, factors * peak.factor / top.factor, "With deformation"),
        Mark("points", top.deflection, peak.factor, "Peak", "second"),
    ]
    for level, label, role in _levels(trial.collapse.factor, required / trial.condition):
        if level <= 5 * peak.factor:
            curve.append(Mark("line", ends, level, label, role))
    subject = "The equivalent ring" if model.way != trial.model.way else "The ring"
    magnified = f", with its movements magnified {size} times" * (size > 1)
    position = peak.placing.position
    load = drawing.vehicle(model, position) + drawing.loads(
        model, np.zeros(0) if position else trial.points, trial.stretches
    )
    sheet.figure(
        f"{subject} at its peak load under “{name}”{magnified} (above), and the curve of load "
        "against deflection (below).",
        Plot((*ring, *load), to_scale=True),
        Plot(
            tuple(curve), "Factor on the load", Dim.NUMBER, "Mean deflection of the load", Dim.SIZE
        ),
    )


def _levels(rigid: float, required: float) -> list[tuple[float, str, Role]]:
    return [(rigid, "Rigid blocks", "faint"), (required, "Required", "limit")]


def draw_sweep(sheet: Sheet, name: str, trial: Trial, sweep: Array, required: float) -> None:
    if not (len(sweep) and trial.collapse.mechanism):
        return
    (x, factors), least = sweep.T, trial.collapse.factor
    marks = (
        Mark("line", x, np.where(factors <= 5 * least, factors, np.nan)),
        Mark("points", x[factors.argmin()], least, "Worst position", "second"),
        Mark("line", x[[0, -1]], required, "Required", "limit"),
    )
    lane = " The lane load stays at its worst." if len(trial.stretches) else ""
    sheet.figure(
        f"The rigid collapse factor as “{name}” crosses, up to five times its least.{lane}",
        Plot(marks, "Collapse factor", Dim.NUMBER, "Place of the heaviest axle"),
        appendix=True,
    )
