"""The ring with one vehicle standing on the road: a thrust line that carries it, and collapse."""

from dataclasses import replace

import numpy as np

from bridgekb.mechanics import Array
from bridgekb.mechanics.masonry.assembly import Thrust
from bridgekb.mechanics.masonry.limit_analysis import Programme
from bridgekb.plugin import Dim, Mark, Plot, Sheet
from bridgekb_plugins.masonry import drawing
from bridgekb_plugins.masonry.states import Collapsing


class PlacedOnRing:
    """Any mean of two safe states is safe. So the state under the vehicle is found between one
    under dead load and that at collapse, and nears the hinges as the vehicle grows heavier.
    """

    def __init__(self, state: Collapsing) -> None:
        self._state, self._structure = state, (structure := state.structure)
        main = structure.layout.spans[structure.layout.main]
        self._origin, programme = (main.x, main.y), state.trials.programme
        self._at_rest = None
        for assembly in structure.unaided, structure.in_service.without_drags():
            programme.bear(assembly)
            self._at_rest = self._at_rest or _middling(programme)

    def __call__(self, sheet: Sheet, places: Array, axles: Array) -> None:
        structure, assembly = self._structure, self._structure.in_service
        tried = self._state.under_axles(places + self._origin[0], axles)
        collapse, factor = tried[0].collapse, min(trial.factor for trial in tried)
        sheet.value("collapse_factor", factor, label="Times this weight to collapse")
        sheet.check("Times this weight to collapse", 1.0, factor, member="rib", mode="bending")
        if not (self._at_rest and collapse.factor):
            sheet.finding("It falls under its own weight: no thrust line fits within the ring.")
            return
        lines: list[tuple[Thrust, str, drawing.LineRole]] = []
        marks, carried = list[Mark](), None
        if collapse.thrust and collapse.mechanism:
            lines.append((collapse.thrust, "At collapse", "second"))
            marks += drawing.releases(collapse.thrust, collapse.mechanism)
            if factor < 1:
                falling = drawing.moved(structure, collapse.mechanism)[-1]
                marks.insert(0, Mark("shape", falling.x, falling.y, "Collapsing", "limit"))
            else:
                carried = _between(self._at_rest, collapse.thrust, 1 / collapse.factor)
        elif factor >= 1:
            at = structure.road.under_traffic(places + self._origin[0])
            weights = np.tensordot(axles, at, 1)
            carried = _middling(Programme(replace(assembly, dead=assembly.dead + weights)))
        if carried:
            lines.append((carried, "A thrust line that carries it", "main"))
        drawn = [drawing.thrust_line(structure, *line) for line in lines]
        faces = Mark(
            "shape", np.array([0, 1, 1, 0]) * structure.span, [0, 0, 1, 1], "Ring", "solid"
        )
        across = [self._across(*line) for line in lines]
        sheet.figure(
            "Thrust lines under the vehicle, and where they cross each joint.",
            Plot(tuple(map(self._shifted, (*drawn, *marks))), to_scale=True),
            Plot((faces, *across), "Place in the ring: intrados 0, extrados 1", Dim.NUMBER),
        )
        sheet.assume(
            "The arch stands while any thrust line fits within the ring, and this is one of many. "
            "Where a line touches a face the joint opens as a hinge, and enough hinges let it fall."
        )

    def _shifted(self, mark: Mark) -> Mark:
        x, y = np.subtract(mark.x, self._origin[0]), np.subtract(mark.y, self._origin[1])
        return Mark(mark.kind, x, y, mark.label, mark.role)

    def _across(self, thrust: Thrust, label: str, role: drawing.LineRole) -> Mark:
        """For the rings of the span in [arch]."""
        span, joints = self._structure.span, thrust.joints
        x = (joints.inner + joints.outer)[:, 0] / 2 - self._origin[0]
        members = self._structure.arcade.by_member(np.column_stack([x, thrust.place]))
        own = [m for m in members if m[:, 0].min() < span / 2 < m[:, 0].max()]
        points = np.vstack([part for member in own for part in (member, [[np.nan] * 2])])
        return Mark("line", points[:, 0], points[:, 1], label, role)


def _middling(programme: Programme) -> Thrust | None:
    """Midway between the least thrust and the greatest. None if the blocks cannot stand."""
    least, most = (programme.extreme_thrust(np.array([0]), sign) for sign in (1, -1))
    return _between(least, most, 0.5) if least and most else least or most


def _between(first: Thrust, second: Thrust, part: float) -> Thrust:
    keys = "at_inner", "at_outer", "shear"
    mean = {k: (1 - part) * getattr(first, k) + part * getattr(second, k) for k in keys}
    return replace(second, **mean)
