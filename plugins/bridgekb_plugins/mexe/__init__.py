"""The modified MEXE method: an empirical axle load for a single masonry span."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from bridgekb.plugin import (
    Bridge,
    Dim,
    Force,
    InputError,
    Job,
    Length,
    Method,
    Number,
    Sheet,
    Table,
    hookimpl,
    missing_geometry,
    parse_quantity,
)
from bridgekb_plugins.mexe import limits
from bridgekb_plugins.mexe.limits import Measures

TONNE = Dim.WEIGHT.scale("si")
BOGIE_SPACING = "1.3 m"
# A collapse load under the first multiple of a working load leaves no room for impact and overload.
# One over the second is about twice what a code asks for, with its impact.
LEAST_MARGIN, GREATEST_MARGIN = 2.0, 6.0
_UpToOne = Annotated[Number, Field(gt=0, le=1)]
_AxleFactor = Annotated[Number, Field(gt=0, le=3)]


class Mexe(Method):
    """An empirical rule, still used to screen masonry arches. A provisional axle load,
    from the span, ring and fill, is reduced by factors for shape, materials, joints and condition.
    It is shown beside the mechanism analysis, which decides, and which uses its condition factor.
    """

    name = "mexe"
    version = "2"
    title = "Modified MEXE"
    order = 25
    needs_rise = True
    reads = (
        *("arch.span", "arch.rise", "arch.axis", "arch.points", "arch.arcs", "arch.measured"),
        *("arch.thickness", "arch.sections", "arch.extrados", "fill.depth", "fill.surfacing_depth"),
        *("defects", "dimensions.skew"),
    )

    class Inputs(Table):
        """The factors are the inspector's judgement, so none has a default."""

        barrel_factor: Annotated[Number, Field(gt=0, le=1.5)]
        fill_factor: _UpToOne
        width_factor: _UpToOne
        mortar_factor: _UpToOne
        depth_factor: _UpToOne
        condition_factor: _UpToOne
        quarter_rise: Length | None = None
        span_rise_factor: _UpToOne | None = None
        single_axle_factor: _AxleFactor | None = None
        double_axle_factor: _AxleFactor | None = None
        triple_axle_factor: _AxleFactor | None = None
        axle: Annotated[Force, Field(gt=0)]

    def not_applicable(self, bridge: Bridge) -> str | None:
        unasked = "It needs an inspector's six modifying factors."
        if bridge.material_kind == "masonry" and self.name not in bridge.methods:
            return unasked
        return limits.why_barred(bridge) or (None if self.name in bridge.methods else unasked)

    def missing(self, bridge: Bridge) -> list[str]:
        lacks = {"arch.material": bridge.arch.material is None, "fill": bridge.fill is None}
        return missing_geometry(bridge) + [field for field, lacking in lacks.items() if lacking]

    def defaults(self, bridge: Bridge) -> Mapping[str, Mapping[str, Any]]:
        reason = "the heaviest axle of a two-axle bogie on British roads; not confirmed"
        return {"axle": {"value": "10 t", "assumed": reason}}

    def run(self, job: Job, sheet: Sheet) -> None:
        arch = Measures.of(job.bridge, job.ring)
        sheet.cite("mexe-sheet")
        if job.bridge.dimensions.skew:
            sheet.assume("The span is the skew span, which is measured along the road.")
        _provisional_load(sheet, arch, _lost_depth(job, sheet))
        modified = _modified_load(sheet, arch, job.inputs)
        allowed = _allowable_loads(sheet, job.inputs).get("double", modified)
        name = "Axle of a two-axle bogie"
        sheet.check(
            name,
            job.inputs.axle,
            allowed,
            Dim.WEIGHT,
            source="MEXE",
            advisory=True,
            member="rib",
            mode="empirical axle load",
        )
        sheet.headline("modified_axle_load")
        if job.brief:
            return
        sheet.finding(
            f"MEXE gives {sheet.show(modified, Dim.WEIGHT)} on each axle of a two-axle bogie. "
            "It is a rule for screening, and does not check the ring."
        )
        _compare_with_mechanism(job, sheet, modified)
        sheet.assume(
            "These figures were not confirmed in a standard, and are assumed: the cap of 70 t, the "
            "span/rise factor, the profile factor's cap of 1, and the limits of use (one sound "
            f"span of {limits.SPANS[0]:g} to {limits.SPANS[1]:g} m, at most {limits.FLATTEST:g} "
            f"times its rise, with a skew of at most {limits.MOST_SKEW:g}°)."
        )


def _lost_depth(job: Job, sheet: Sheet) -> float:
    """The worst loss anywhere stands for the whole ring. A depth factor stands for lost mortar."""
    defects = job.bridge.defects
    if any(one.kind in ("crack", "weak") for one in defects):
        sheet.finding("MEXE knows of cracks and weak stretches only through the factors given.")
    thin, raked = (
        max((one.depth or 0.0 for one in defects if one.kind == kind), default=0.0)
        for kind in ("thin", "mortar-loss")
    )
    if everywhere := job.bridge.facts.get("methods.masonry.mortar_loss"):
        raked = max(raked, parse_quantity(everywhere.value, Dim.LENGTH))
    return thin + (raked if job.inputs.depth_factor == 1 else 0.0)


def _provisional_load(sheet: Sheet, arch: Measures, lost: float) -> None:
    sheet.heading("Provisional axle load")
    sheet.given("Clear span", "L", arch.span, Dim.LENGTH)
    sheet.given("Ring at the crown", "d_0" if lost else "d", arch.ring, Dim.LENGTH)
    if lost >= arch.ring:
        raise InputError("take the whole depth of the ring at its crown. Reduce them.", "defects")
    if lost:
        sheet.given("Greatest depth lost to defects", "d_l", lost, Dim.LENGTH)
        sheet.step("Ring that is counted", "d = d_0 - d_l", Dim.LENGTH)
    sheet.given("Fill and surfacing over the crown", "h_0", arch.fill, Dim.LENGTH)
    sheet.step("Fill that is counted", "h = min(h_0, d)", Dim.LENGTH)
    if arch.fill > (arch.ring - lost) * 1.001:
        sheet.finding(
            "The fill is deeper than the ring, where MEXE may be unsafe and some authorities bar "
            "it. No more than the ring's depth is counted."
        )
    sheet.remark("The formula is empirical: it takes lengths in metres and gives tonnes.")
    sheet.given("One metre", "m", 1.0, Dim.LENGTH)
    sheet.given("One tonne", "t", TONNE, Dim.WEIGHT)
    equation = "W_p = t * min(740 * ((d + h) / m)**2 / (L / m)**1.3, 70)"
    provisional = sheet.step("Provisional axle load", equation, Dim.WEIGHT)
    sheet.value("provisional_axle_load", provisional, Dim.WEIGHT, "Provisional axle load")


def _modified_load(sheet: Sheet, arch: Measures, inputs: Mexe.Inputs) -> float:
    sheet.heading("Modifying factors")
    quarter = inputs.quarter_rise or max(arch.quarter_rises)
    if not arch.rise / 2 <= quarter < arch.rise:
        problem = "must lie between half the rise and the rise. Measure it at the intrados."
        raise InputError(problem, "methods.mexe.quarter_rise")
    sheet.given("Rise at the crown", "r_c", arch.rise, Dim.LENGTH)
    origin = "as measured" if inputs.quarter_rise else "from the arch's curve"
    sheet.given(f"Rise at the quarter points, {origin}", "r_q", quarter, Dim.LENGTH)
    if inputs.span_rise_factor:
        factor = sheet.given("Span/rise factor, as stated", "F_sr", inputs.span_rise_factor)
        sheet.value("span_rise_factor", factor)
    else:
        name = "Span/rise factor, assumed to fall from 1 at a ratio of 4 to 0.6 at 8"
        sheet.step(name, "F_sr = min((4 * r_c / L)**0.737, 1)", key="span_rise_factor")
    equation = "F_p = min(2.3 * ((r_c - r_q) / r_c)**0.6, 1)"
    sheet.step("Profile factor", equation, key="profile_factor")
    sheet.given("Barrel factor", "F_b", inputs.barrel_factor)
    sheet.given("Fill factor", "F_f", inputs.fill_factor)
    sheet.step("Material factor", "F_m = (F_b * d + F_f * h) / (d + h)", key="material_factor")
    sheet.given("Width factor of the joints", "F_w", inputs.width_factor)
    sheet.given("Their depth factor", "F_d", inputs.depth_factor)
    sheet.given("Their mortar factor", "F_mo", inputs.mortar_factor)
    sheet.step("Joint factor", "F_j = F_w * F_d * F_mo", key="joint_factor")
    sheet.given("Condition factor", "F_c", inputs.condition_factor)
    equation = "W_m = W_p * F_sr * F_p * F_m * F_j * F_c"
    modified = sheet.step("Modified axle load", equation, Dim.WEIGHT)
    sheet.value("modified_axle_load", modified, Dim.WEIGHT, "Modified axle load")
    return modified


def _allowable_loads(sheet: Sheet, inputs: Mexe.Inputs) -> dict[str, float]:
    allowed = {}
    for axles, kind in enumerate(("single", "double", "triple"), 1):
        if factor := getattr(inputs, f"{kind}_axle_factor"):
            sheet.given(f"Axle factor, {kind}", f"A_{axles}", factor)
            label = f"Allowable {kind} axle load"
            allowed[kind] = sheet.step(label, f"W_{axles} = A_{axles} * W_m", Dim.WEIGHT)
            sheet.value(f"allowable_{kind}_axle_load", allowed[kind], Dim.WEIGHT, label)
    if "double" not in allowed:
        sheet.assume(
            "No axle lifts off. Lift-off, and single and triple axles, need axle factors from the "
            "standard's curves, which were not given."
        )
    return allowed


def _compare_with_mechanism(job: Job, sheet: Sheet, modified: float) -> None:
    bogie = {"name": "bogie", "axles": [f"{modified} N"] * 2, "spacings": [BOGIE_SPACING]}
    result = job.changed({"traffic": [bogie], "code": None}).result("masonry")
    check = next((one for one in result.checks if one.case == "bogie"), None)
    if check is None or (margin := check.capacity) is None:
        sheet.finding("The mechanism analysis gives no collapse load to set beside it.")
        return
    collapse = margin * modified
    sheet.value("mechanism_axle_load", collapse, Dim.WEIGHT, "Axle load at collapse, by mechanism")
    if margin == float("inf"):
        sheet.finding("The mechanism analysis finds no load on that bogie that collapses the ring.")
        return
    said = (
        f"By the mechanism analysis, one such bogie with axles {BOGIE_SPACING} apart collapses the "
        f"ring at {sheet.show(collapse, Dim.WEIGHT)} an axle, or {margin:.2f} times MEXE's load."
    )
    if margin < LEAST_MARGIN:
        said += " The two methods disagree widely. That is too little margin: do not rely on MEXE."
    elif margin > GREATEST_MARGIN:
        said += (
            " The two methods disagree widely, and MEXE is much the more cautious. Its factors for "
            "the materials and joints may reflect decay that the mechanism analysis was not given."
        )
    sheet.finding(said)


@hookimpl
def register_methods() -> list[Method]:
    return [Mexe()]
