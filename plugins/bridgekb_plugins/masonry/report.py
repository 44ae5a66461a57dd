"""The method's calculation, in the order in which it is read."""

from bridgekb.plugin import Job, Loads, Sheet, most_used
from bridgekb_plugins.masonry import collapse
from bridgekb_plugins.masonry.assumptions import report_assumptions
from bridgekb_plugins.masonry.service import report_service
from bridgekb_plugins.masonry.standing import check_stability, report_standing
from bridgekb_plugins.masonry.states import Collapsing
from bridgekb_plugins.masonry.trials import Trial

# With more live loads than this, summaries show the collapse factors of the governing one alone.
_MOST_LABELLED = 3


def report(job: Job, sheet: Sheet, state: Collapsing) -> None:
    structure, combinations = state.structure, job.actions.combinations
    report_assumptions(sheet, structure, state.condition)
    # Reactions need not be unique, so they are found before any traffic, whichever method asks.
    state.reactions()
    if why := next(filter(None, map(state.needs_strength, combinations)), None):
        sheet.leave_out("crushing", why, blocks=True, needs=("arch.material.strength",))

    every = [(*pair, loads) for loads in combinations for pair in state.found(loads).items()]
    every.sort(key=lambda one: one[1].factor / state.required(one[2]))
    governing = every[0] if every and every[0][1].stands else None
    if governing:
        name, trial, loads = governing
        sheet.finding(collapse.verdict(sheet, name, trial), "governing")
        if job.working:
            collapse.draw(sheet, name, trial)
            collapse.draw_deformed(sheet, name, trial, state.required(loads))

    live = most_used(check for loads in combinations for check in state.checks(loads))
    utilisation = live.utilisation if live else None
    _leave_out(job, sheet, state, utilisation or 0.0)
    report_standing(sheet, state.at_rest, state.trials, not job.working, utilisation)
    if not every:
        check_stability(sheet, state.trials)
    job.check(sheet)

    # Where a load is in several combinations, the worst is entered last.
    tried = {name: state.tried(loads)[name] for name, _, loads in reversed(every)}
    for name in dict.fromkeys(name for loads in combinations for name in state.found(loads)):
        labelled = len(tried) <= _MOST_LABELLED or name == every[0][0]
        collapse.enter_values(sheet, name, tried[name], labelled)
    for source in filter(None, (model.source for model in job.actions.traffic.values())):
        sheet.cite(source)
    if every and not structure.inputs.required_factor:
        sheet.cite("load-rating")
    if job.working and governing:
        _show_working(sheet, state, *governing)
        report_service(sheet, state, dict(reversed(tried.items())))


def _show_working(sheet: Sheet, state: Collapsing, name: str, trial: Trial, loads: Loads) -> None:
    sheet.heading(f"Collapse under “{name}”, checked by virtual work")
    collapse.working(sheet, trial)
    if (traffic := loads.traffic.get(name)) and not trial.model.way.sound:
        sweep = state.models[trial.model.way].sweep(traffic, trial)
        collapse.draw_sweep(sheet, name, trial, sweep, state.required(loads))


def _leave_out(job: Job, sheet: Sheet, state: Collapsing, utilisation: float) -> None:
    if why := state.structure.layout.spans_left_out:
        blocks = state.needs_every_span(utilisation)
        needs = ("methods.masonry.spans",)
        sheet.leave_out("all the spans together", why, blocks=blocks, needs=needs)
    if job.code and state.structure.inputs.required_factor:
        why = "The code's own load factors take its place."
        sheet.leave_out("the file's margin under the code", why)
