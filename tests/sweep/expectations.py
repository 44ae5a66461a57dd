"""How two answers must compare. Each function returns what is wrong, or None."""

import math

# The searches for the worst position of traffic, and for a rating, stop within about 1%.
SEARCH = 0.01
# Where only rounding can differ, the searches take the same steps.
ROUNDING = 0.002


def _differ(first, second, tolerance):
    if first is None or second is None:
        return first is not second
    return not math.isclose(first, second, rel_tol=tolerance, abs_tol=tolerance / 10)


def _is_higher(before, after):
    return after > before and _differ(before, after, SEARCH)


def _is_borderline(answer, tolerance):
    return any(abs(used - 1) <= tolerance for used in answer.utilisations.values())


def consistent(answer):
    """What must hold of any one answer."""
    if answer.errors:
        return "the analysis broke down"
    if answer.rating is not None and answer.rating < 1 - 1e-6 and answer.status != "fail":
        return "the rating is under 1, but the bridge does not fail"
    if answer.status == "pass" and answer.posted_weight not in (None, math.inf):
        return "the bridge passes, but has a weight limit"
    return None


def same_ratings(before, after, tolerance=ROUNDING):
    if _differ(before.rating, after.rating, tolerance):
        return "the rating changed"
    return same_for_each_vehicle(before, after, tolerance)


def same_for_each_vehicle(before, after, tolerance=ROUNDING):
    for name in sorted(before.vehicles.keys() & after.vehicles.keys()):
        if _differ(old := before.vehicles[name], new := after.vehicles[name], tolerance):
            return f"the rating of {name} went from {old:.4g} to {new:.4g}"
    return None


def same(before, after, tolerance=ROUNDING):
    if before.status != after.status and not _is_borderline(before, tolerance):
        return "the status changed"
    return same_ratings(before, after, tolerance)


def nearly_same(before, after):
    """For one structure that is modelled or searched in two ways."""
    return same(before, after, 2 * SEARCH)


def same_at_bound(path, end, before, after):
    """The sensitivity analysis takes shortcuts that a run of its own does not."""
    ranged = before.at_bounds[path][end] if path in before.at_bounds else before.rating
    if ranged is not None and _differ(ranged, after.rating, SEARCH):
        return f"the sensitivity analysis gives a rating of {ranged:.4g} at that bound"
    return None


def same_utilisations(before, after):
    for method, new in after.utilisations.items():
        if _differ(old := before.utilisations.get(method), new, ROUNDING):
            return f"the utilisation in {method} went from {old} to {new}"
    return None


def no_new_pass(before, after):
    if after.status == "pass" != before.status and not _is_borderline(before, SEARCH):
        return "it became a pass"
    return None


def no_better(before, after):
    if wrong := no_new_pass(before, after):
        return wrong
    if before.rating is None or after.rating is None:
        return None
    if _is_higher(before.rating, after.rating):
        return "the rating rose"
    for name in sorted(before.vehicles.keys() & after.vehicles.keys()):
        if _is_higher(old := before.vehicles[name], new := after.vehicles[name]):
            return f"the rating of {name} rose from {old:.4g} to {new:.4g}"
    return None


def no_better_unless_incomplete(before, after):
    """An incomplete result rates only what was checked, and names what is missing."""
    is_incomplete = set(after.missing) - set(before.missing) and after.status != "pass"
    return None if is_incomplete else no_better(before, after)


def small_change(before, after):
    """A rating is a difference, (R − D) / L, so 1% on R or D can move it by several percent."""
    if before.rating is None or after.rating is None:
        return None if before.rating is after.rating else "a rating came or went"
    if not math.isclose(before.rating, after.rating, rel_tol=0.1, abs_tol=0.1):
        return "the rating jumped"
    return None
