"""The stress in the ring, and the opening of its joints, under unfactored loads."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bridgekb.mechanics.masonry.deformation import open_share
from bridgekb.plugin import Dim, Sheet
from bridgekb_plugins.masonry.states import Collapsing
from bridgekb_plugins.masonry.trials import Trial, Trials


@dataclass(frozen=True)
class Service:
    """The greatest compressive `stress`, and the greatest `opening` as a depth and a `share`."""

    stress: float
    opening: float
    share: float


def report_service(sheet: Sheet, collapsing: Collapsing, tried: Mapping[str, list[Trial]]) -> None:
    """`tried` has each live load on each model. The weakest with the described defects is used."""
    if collapsing.structure.arcade.contacts:
        sheet.assume("Stresses under service loads are not calculated for separated rings.")
        return
    states = {}
    for name, trials in tried.items():
        worst = min((one for one in trials if not one.model.way.sound), key=lambda one: one.factor)
        if found := _under(collapsing.models[worst.model.way], worst):
            states[name] = found
    for name, state in states.items():
        sheet.value(f"{name}.service_stress", state.stress, Dim.STRESS)
        sheet.value(f"{name}.service_joint_opening", state.opening, Dim.SIZE)
    if not states:
        return
    columns = [("Live load", None), ("Greatest stress", Dim.STRESS)]
    columns += [("Deepest opening of a joint", Dim.SIZE), ("Share of the joint", Dim.NUMBER)]
    sheet.table(
        "service",
        "The masonry under unfactored dead and live load, with impact. Each load stands where it "
        "governs collapse.",
        columns,
        [(name, one.stress, one.opening, one.share) for name, one in states.items()],
    )
    stress, share = max(s.stress for s in states.values()), max(s.share for s in states.values())
    joints = f"joints open to {share:.0%} of their depth" if share >= 0.005 else "no joint opens"
    sheet.finding(
        f"Under unfactored loads the stress reaches {sheet.show(stress, Dim.STRESS)}, and "
        f"{joints}. These figures are for information, and no limit is applied to them."
    )


def _under(trials: Trials, trial: Trial) -> Service | None:
    """None if the masonry cannot carry the load."""
    if trial.peak is None or not trial.peak.actions.any():
        return None
    blocks, actions = trials.deformation.blocks(()), trial.peak.actions
    path = blocks.path(actions, trial.peak.factor) if trial.peak.placing.dead else trial.peak.path
    if (state := blocks.under(actions, 1.0, path)) is None:
        return None
    assembly, strains = blocks.assembly, blocks.edge_strains(state)
    stress = np.minimum(trial.model.modulus * strains.max(axis=1), assembly.strength)
    # A joint that backing has relieved of nearly all its thrust says nothing about wear.
    shares = open_share(strains) * (stress > 0.01 * stress.max())
    return Service(
        float(stress.max()), float((shares * assembly.joints.depth).max()), float(shares.max())
    )
