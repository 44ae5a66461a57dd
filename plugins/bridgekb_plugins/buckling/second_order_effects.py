"""Adding to first-order forces the worst that deflection gives in any trial.

A section thus keeps its own worst placing of the traffic, at both ends of its range of moment.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.cross_sections.properties import Sections
from bridgekb.plugin import Combination, Part

DEFLECTION = "deflection"


def with_deflection(
    combinations: Sequence[Combination], sections: Sections, added: Array
) -> Iterator[Combination]:
    """`added` runs over (N, M or V; section; trial)."""
    if not combinations:
        return
    (axial, moment, shear), (area, _, inertia) = added, sections.transformed
    senses, every = np.array([-1.0, 1.0]), np.arange(len(area))
    # The stress that each trial adds, by the sense of the N and of the M that are there.
    harm = senses[:, None, None, None] * axial / area[:, None]
    harm = harm + senses[:, None, None] * moment * (sections.depth / (2 * inertia))[:, None]
    worst, harms = harm.argmax(axis=-1), harm.max(axis=-1) > 0
    first = np.array([one.forces for one in combinations])
    # Round-off in a force that is really zero must not choose the trial.
    first[np.abs(first) < 1e-9 * np.abs(first).max()] = 0
    pulled, sags = (first[:, 0] >= 0).astype(int), (first[:, 1] >= 0).astype(int)
    least, most = shear.min(axis=1), shear.max(axis=1)
    shears = np.where(np.abs(first[:, 2] + most) >= np.abs(first[:, 2] + least), most, least)
    # Where every combination bends a section one way, deflection may yet lessen or reverse that.
    one_way = sags.min(axis=0) == sags.max(axis=0)
    for turning, bends in enumerate((sags, 1 - sags)):
        trial = worst[pulled, bends, every]
        more_axial, more_moment = axial[every, trial], moment[every, trial]
        acts = harms[pulled, bends, every]
        if turning:
            acts &= one_way & (more_moment != 0)
        for n, one in enumerate(combinations):
            if not turning or acts[n].any():
                forces = more_axial[n], more_moment[n], acts[n], None, shears[n]
                yield one.plus(Part(DEFLECTION, *forces, "movement"))
