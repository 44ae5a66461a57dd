"""What the model is made of, takes for granted and leaves out, set out for the reader."""

import math

import numpy as np

from bridgekb.plugin import Defect, Dim, Sheet
from bridgekb_plugins.masonry.structure import BlockModel

# A ring that has sunk by this part of its rise is no longer the arch that was described.
_MOST_SUNK = 0.1
_WEIGHTS = {
    "W_m": ("Weight of the masonry", {"self-weight"}),
    "W_f": ("Weight of the fill", {"fill"}),
    "W_d": ("Deck and stated dead loads", {"deck", "uniform", "point"}),
}


def report_assumptions(sheet: Sheet, structure: BlockModel, condition: float) -> None:
    _assume_masonry(sheet, structure)
    _assume_deformation(sheet, structure)
    _assume_defects(sheet, structure)
    if condition < 1:
        sheet.assume(
            f"The condition factor of {condition:g} multiplies the collapse load of the bridge "
            "without any described defects. If those defects give a lower load, it is used instead."
        )
    _leave_out_movement(sheet, structure)
    _assume_spread(sheet, structure)
    _assume_spandrels(sheet, structure)
    _assume_supports(sheet, structure)
    _leave_out_cases(sheet, structure)
    sheet.heading("Dead load")
    symbols = []
    for symbol, (description, kinds) in _WEIGHTS.items():
        if loads := [load for load in structure.actions.permanent if load.kind in kinds]:
            sheet.given(description, symbol, structure.weights(loads)[:, 0].sum(), Dim.FORCE)
            symbols.append(symbol)
    if on_piers := structure.pier_loads.sum():
        sheet.given("Load standing on the piers", "W_p", on_piers, Dim.FORCE)
        symbols.append("W_p")
    sheet.step("Whole dead load", f"W = {' + '.join(symbols)}", Dim.FORCE, key="dead.weight")
    if skew := structure.bridge.dimensions.skew:
        sheet.heading("Skew")
        sheet.given("Angle of skew", "theta", skew, Dim.ANGLE)
        sheet.given("Span of the axis, square to the abutments", "L", structure.span, Dim.LENGTH)
        sheet.step("Skew span", "L_s = L / cos(theta)", Dim.LENGTH)
        sheet.assume(
            "The barrel is analysed both on its skew span, along the road, and on its square span. "
            "The lower collapse load is used. The twisting of a skew barrel is not analysed."
        )


def _assume_masonry(sheet: Sheet, structure: BlockModel) -> None:
    friction, strength = structure.friction, structure.strength
    sliding = (
        "The joints cannot slide."
        if math.isinf(friction)
        else f"Joints slide at a coefficient of friction of {friction:g}, and open as they do so, "
        "which can overstate the strength of a mechanism that slides."
    )
    crushing = (
        "No strength is stated, so the masonry cannot crush."
        if math.isinf(strength)
        else f"The masonry crushes at {sheet.show(strength, Dim.STRESS)}, over a uniform block of "
        "stress at each hinge."
    )
    sheet.assume(
        f"The ring is {structure.voussoirs.count} rigid blocks with radial joints that carry no "
        f"tension. {sliding} {crushing}"
    )
    if structure.arcade.contacts:
        sheet.assume(
            "Where the rings have separated they act as arches that touch, "
            "with a coefficient of friction of "
            f"{structure.inputs.ring_friction:g} between them."
        )
    if any(barrel.loose.any() for barrel in structure.arcade.barrels):
        why = (
            "A ring is lost almost right through. The rest are checked with and without its weight."
        )
        sheet.leave_out("bricks falling from the inner ring", why)
    arches = [span.bridge.arch for span in structure.layout.spans]
    if any(arch.rings > 1 and arch.ring_bond == "bonded" for arch in arches):
        why = "The rings are taken as bonded, except where the file says that they have separated."
        what = "further " * bool(structure.arcade.contacts) + "ring separation"
        sheet.leave_out(what, why, needs=("arch.ring_bond", "defects"))
    if structure.road.heavier:
        sheet.assume(
            "The spans differ in width. Each metre of width takes the same traffic, which is that "
            "of the span on which it is heaviest."
        )
    sheet.assume("The spandrel walls add no strength.")


def _assume_deformation(sheet: Sheet, structure: BlockModel) -> None:
    sheet.assume(
        "In the analysis with large displacements, the masonry has no tensile strength and an "
        f"elastic modulus of {sheet.show(structure.modulus, Dim.STRESS)}. The described shape is "
        "that under dead load."
    )
    if structure.arcade.contacts:
        sheet.assume(
            "Separated rings lose as much to deformation as one equivalent ring. That ring is as "
            "strong as they are, but only as stiff as they would be with no friction between them."
        )


def _assume_defects(sheet: Sheet, structure: BlockModel) -> None:
    if loss := structure.inputs.mortar_loss:
        sheet.assume(
            f"Every joint has lost {sheet.show(loss, Dim.SIZE)} of mortar at the intrados."
        )
    for defect in structure.bridge.defects:
        if defect.offset and (why := _why_cracks_are_missed(structure)):
            sheet.leave_out("the crack along the barrel", why, blocks=True)
        else:
            sheet.assume(_defect(sheet, defect, structure.arcade.spans > 1))
    if structure.layout.movements.any():
        sheet.assume(
            "The moved abutment has opened three hinges, and the ring is analysed in the shape "
            "into which it has sunk. A live load is also tried on the ring as it was built."
        )


def _why_cracks_are_missed(structure: BlockModel) -> str | None:
    bridge = structure.bridge
    if not structure.actions.is_barrel:
        return "Traffic that comes down a deck acts on the whole width in spite of it."
    shared = any(e.share for e in bridge.traffic) or "share" in bridge.methods.get(
        "load-rating", {}
    )
    if shared or structure.actions.may_be_live:
        return "Load cases, and traffic with a share, act on the whole width in spite of it."
    return None


def _leave_out_movement(sheet: Sheet, structure: BlockModel) -> None:
    spans = structure.layout.spans
    if structure.layout.movements.any():
        rises = [np.ptp(barrel.ring.axis.y) for barrel in structure.arcade.barrels]
        sunk = max(1 - float(now) / s.ring.rise for now, s in zip(rises, spans, strict=True))
        why = f"It is taken to have stopped. The ring has lost {max(sunk, 0):.0%} of its rise"
        too_far = sunk > _MOST_SUNK
        why += ", so its shape needs to be surveyed." if too_far else "."
        sheet.leave_out("further movement", why, blocks=too_far, needs=("arch.points",) * too_far)


def _defect(sheet: Sheet, defect: Defect, has_piers: bool) -> str:
    if defect.offset:
        offset = sheet.show(defect.offset, Dim.LENGTH)
        return f"No axle spreads across the crack that runs {offset} from the barrel's face."
    if defect.side:
        ways = {"outward": defect.outward, "down": defect.down}
        moved = " and ".join(f"{sheet.show(d, Dim.SIZE)} {way}" for way, d in ways.items() if d)
        return f"The {defect.side} abutment has moved {moved}."
    span = f"span {defect.span}" if defect.span else "every span" if has_piers else "the span"
    place = f"From {defect.start:g} to {defect.end:g} of {span}"
    if defect.kind == "ring-separation":
        return f"{place}, the rings have separated."
    if defect.strength:
        return f"{place}, the masonry crushes at {sheet.show(defect.strength, Dim.STRESS)}."
    what = "the ring has" if defect.kind == "thin" else "the joints have"
    return f"{place}, {what} lost {sheet.show(defect.depth or 0.0, Dim.SIZE)} at the intrados."


def _assume_spread(sheet: Sheet, structure: BlockModel) -> None:
    road = structure.road
    if road.bearings:
        sheet.assume("Traffic reaches the ring through the columns of the deck.")
    elif road.spread:
        how = "with Boussinesq's rounded pressure" if road.rounded else "evenly"
        sheet.assume(
            f"An axle or a point load fans out by {road.spread:g} of the depth each way, {how}. "
            "What falls beyond the ring goes to the abutment."
        )
    if road.openings:
        sheet.assume(
            "Load over an opening in the spandrel goes to its two sides, and the spandrel there "
            "does not resist the ring."
        )
    if road.openings or (structure.bridge.fill and structure.bridge.form == "open-spandrel"):
        sheet.leave_out("the small arches of the spandrels", "They are taken only as a load.")


def _assume_spandrels(sheet: Sheet, structure: BlockModel) -> None:
    inputs, spandrels = structure.inputs, structure.spandrels
    if structure.passive and spandrels.kind == "solid":
        sheet.assume(
            "The spandrels are dry courses of stone. They prop the ring until they crush, or ride "
            "up its back against their weight and friction."
        )
    elif structure.passive:
        fill = structure.bridge.fill
        cohesion = f", and {inputs.passive_cohesion:.0%} of that from cohesion"
        sheet.assume(
            f"Where the ring moves into the fill, it meets {inputs.passive:.0%} "
            f"of Rankine's passive earth pressure at a friction angle of "
            f"{math.degrees(spandrels.fill_angle):.3g}°{cohesion * bool(fill and fill.cohesion)}."
        )
        if spandrels.wall_angle or spandrels.adhesion:
            adhesion = f" and an adhesion of up to {sheet.show(spandrels.adhesion, Dim.PRESSURE)}"
            sheet.assume(
                "Soil friction on the extrados resists live load, except over a pier, with an "
                f"angle of {math.degrees(spandrels.wall_angle):.3g}°"
                f"{adhesion * bool(spandrels.adhesion)}."
            )
    if spandrels.is_backed:
        sheet.assume(
            "Masonry backing props the haunches, up to its strength, as far as it is drawn."
        )


def _assume_supports(sheet: Sheet, structure: BlockModel) -> None:
    layout, bridge = structure.layout, structure.bridge
    modelled, whole = len(layout.spans), len(layout.row.spans)
    if any(layout.pillars):
        spans = f"all {whole}" if modelled == whole else f"{modelled} of the {whole} identical"
        sheet.assume(
            f"The model holds {spans} spans, on solid piers that can rock, slide and crush. The "
            "end abutments and the foundations do not move."
        )
    else:
        sheet.assume("The abutments do not move.")
    if bridge.piers and "piers" not in structure.covers:
        known = all(pier.height for pier in layout.row.piers)
        why = "only one span is modelled" if known else "their height is not known"
        needs = ("methods.masonry.spans" if known else "piers.height",)
        sheet.assume(f"The piers are taken as rigid, since {why}.")
        sheet.leave_out(
            "the piers", f"They are taken as rigid, since {why}.", blocks=True, needs=needs
        )
    ends = (layout.spans[end].ring.axis for end in (0, -1))
    if "outline" in bridge.methods.get("abutment", {}) and any(
        a is not layout.spans[layout.main].ring.axis for a in ends
    ):
        why = "They are checked for the main span, and an end span differs from it."
        sheet.leave_out("the abutments", why, blocks=True)


def _leave_out_cases(sheet: Sheet, structure: BlockModel) -> None:
    bridge, roles = structure.bridge, structure.actions.roles
    kinds = {"temperature and shrinkage": ("temperature", "shrinkage"), "wind": ("wind",)}
    for what, idle in kinds.items():
        paths = [f"loads.{n}" for n, load in enumerate(bridge.loads) if load.kind in idle]
        paths += ["temperature"] * ("temperature" in idle and "temperature" in roles.values())
        if paths:
            why = "The model is plane." if what == "wind" else "They do not alter a limit load."
            sheet.leave_out(what, why, inputs=paths)
