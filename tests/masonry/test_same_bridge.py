"""One bridge must get one answer, however it is written down."""

import pytest
from pytest import approx

from bridgekb import analyze, make_bridge

RING = {"measured": "intrados", "span": "6 m", "rise": "1.5 m", "thickness": "0.4 m"}
RING |= {"width": "6 m", "voussoirs": 20, "material": {"name": "brick", "strength": "6 MPa"}}
AXLE = {"name": "axle", "axles": ["100 kN"]}
FIRM = {"thickness": "6 m", "height": "1 m"}
SLENDER = {"thickness": "1 m", "height": "8 m"}


def run(arch=None, **tables):
    document = {"name": "Brick", "arch": RING | (arch or {}), "fill": {"depth": "0.4 m"}} | tables
    found = analyze(make_bridge(document), ranges=False)
    assert [result.message for result in found.results if result.status == "error"] == []
    return found


def rating(*arch, **tables):
    return run(*arch, **tables)["load-rating"].headline.value


def blocking(found):
    return [gap.what for gap in found.not_checked if gap.blocks]


@pytest.mark.parametrize("loading", [{"road": {"use": "rail"}}, {"code": "cs454"}])
def test_either_span_of_a_row_may_be_the_one_in_arch(loading):
    short = {"span": "12 m", "rise": "6 m", "thickness": "0.8 m"}
    long = short | {"span": "24 m"}
    one, other = (run(main, piers=FIRM, spans=[short, long], **loading) for main in (short, long))
    factors = [
        {key: v.value for key, v in found["load-rating"].values.items() if "rating_factor" in key}
        for found in (one, other)
    ]
    assert factors[0] == approx(factors[1], rel=5e-3)


def test_piers_do_not_pass_between_spans_that_are_only_listed_as_unequal():
    listed = {"spans": ["6 m", "3 m", "6 m"]}
    assert "the other spans" in blocking(run(traffic=[AXLE], piers=SLENDER, dimensions=listed))


def test_the_count_of_spans_reaches_the_piers():
    told = rating(traffic=[AXLE], piers=SLENDER, dimensions={"span_count": 3})
    assert told == approx(rating(traffic=[AXLE], piers=SLENDER | {"spans": 3}))


def test_part_of_a_row_cannot_pass_narrowly():
    piers = SLENDER | {"spans": 5}
    factor = rating(traffic=[AXLE], piers=piers)
    for part, blocked in (0.98, True), (0.9, False):
        found = run(traffic=[AXLE | {"axles": [f"{100 * factor * part} kN"]}], piers=piers)
        assert ("all the spans together" in blocking(found)) == blocked


def test_a_carts_share_does_not_relieve_the_axles_of_a_code():
    cart = {"name": "cart", "axles": ["5 kN"], "share": 1}
    assert rating(code="cs454", traffic=[cart]) == approx(rating(code="cs454"))


def test_a_lane_load_has_the_strip_that_it_has_with_an_axle():
    lane, wide = {"name": "lane", "lane": "300 kN/m"}, {"width": "12 m"}
    with_axle = lane | {"axles": ["1 N"]}
    assert rating(wide, traffic=[lane]) == approx(rating(wide, traffic=[with_axle]), rel=1e-3)


def test_a_railways_own_axles_stand_on_the_strip_of_a_track():
    """A sleeper of 2.235 m and twice the fill, against the ring's whole width."""
    stated = AXLE | {"share": 6 / (2.235 + 2 * 0.4)}
    assert rating(road={"use": "rail"}, traffic=[AXLE]) == approx(rating(traffic=[stated]))


def test_mirror_images_agree_with_a_keystone():
    spans, odd = [{}, {"span": "4 m", "rise": "1.1 m"}], {"voussoirs": 7}
    tables = {"traffic": [AXLE], "piers": SLENDER, "fill": {"depth": "2 m"}}
    mirrored = rating(odd, spans=spans[::-1], **tables)
    assert rating(odd, spans=spans, **tables) == approx(mirrored, rel=2e-3)


def test_no_stated_place_beats_the_search_for_an_unspread_load():
    weak = [{"kind": "weak", "from": 0.13, "to": 0.3, "strength": "0.5 MPa"}]
    places = [n / 200 for n in range(10, 80)]
    loads = [{"case": f"at {at}", "kind": "point", "at": at, "value": "100 kN"} for at in places]
    tables = {"defects": weak, "methods": {"masonry": {"spandrels": "open"}}}
    found = run(traffic=[AXLE | {"share": 1}], loads=loads, **tables)["masonry"].values
    stated = min(found[f"at {at}.collapse_factor"].value for at in places)
    assert found["axle.collapse_factor"].value <= 1.005 * stated


def test_mexe_counts_mortar_lost_everywhere_as_it_does_a_defect():
    names = ("barrel", "fill", "width", "mortar", "depth", "condition")
    mexe = {"mexe": {f"{name}_factor": 1 for name in names}}
    everywhere = run(traffic=[], methods=mexe | {"masonry": {"mortar_loss": "150 mm"}})
    listed = run(traffic=[], methods=mexe, defects=[{"kind": "mortar-loss", "depth": "150 mm"}])
    assert everywhere["mexe"].headline.value == approx(listed["mexe"].headline.value)


def permit(*arch, weight="100 kN", methods=None, **tables):
    methods = {"permit": {"axles": [weight]}} | (methods or {})
    return run(*arch, methods=methods, **tables)["permit"]


def test_part_of_a_row_gives_no_narrow_permit():
    van, piers = AXLE | {"axles": ["5 kN"]}, SLENDER | {"spans": 5}
    best = permit(traffic=[van], piers=piers).values["central.permit_factor"].value
    for part, status in (0.98, "insufficient data"), (0.4, "pass"):
        found = permit(weight=f"{100 * best * part} kN", traffic=[van], piers=piers)
        assert found.status == status


def test_two_spans_stand_for_many_less_well_than_three():
    piers, two = SLENDER | {"spans": 5}, {"masonry": {"spans": 2}}
    factor = rating(traffic=[AXLE], piers=piers, methods=two)
    found = run(traffic=[AXLE | {"axles": [f"{90 * factor} kN"]}], piers=piers, methods=two)
    assert "all the spans together" in blocking(found)


def test_a_permit_counts_a_crack_and_a_condition_factor_once():
    crack, poor = [{"kind": "crack", "offset": "3 m"}], {"masonry": {"condition_factor": 0.6}}
    cracked, factored, both = (
        permit(**tables).values["alone.permit_factor"].value
        for tables in ({"defects": crack}, {"methods": poor}, {"defects": crack, "methods": poor})
    )
    assert both == approx(min(cracked, factored), rel=5e-3)


def test_a_bound_counts_a_crack_and_a_condition_factor_as_a_run_of_its_own_does():
    lorries = [AXLE, {"name": "bogie", "axles": ["90 kN", "90 kN"], "spacings": ["1.3 m"]}]
    depth = {"value": "0.4 m", "assumed": "not measured", "bounds": ["0.3 m", "0.5 m"]}
    tables = {"defects": [{"kind": "crack", "offset": "3 m"}], "traffic": lorries}
    tables["methods"] = {"masonry": {"condition_factor": 0.5}}
    bridge = make_bridge({"name": "Brick", "arch": RING, "fill": {"depth": depth}} | tables)
    ranges = {one.fact.path: one for one in analyze(bridge)["load-rating"].ranges}
    fresh = [rating(fill={"depth": bound}, **tables) for bound in depth["bounds"]]
    assert [ranges["fill.depth"].at_low, ranges["fill.depth"].at_high] == approx(fresh, rel=5e-3)


def railway(width, *cracks, depth="2 m"):
    defects = [{"kind": "crack", "offset": f"{at} m"} for at in cracks]
    road, fill = {"use": "rail", "width": "8 m"}, {"depth": depth}
    return rating({"width": f"{width} m"}, road=road, fill=fill, defects=defects)


def test_cracks_confine_two_tracks_as_faces_would():
    assert railway(9.5, 0.75, 8.75) == approx(railway(8), rel=5e-3)


def test_a_crack_that_no_load_reaches_changes_nothing():
    assert railway(9.5, 0.95, depth="0.4 m") == approx(railway(9.5, depth="0.4 m"), rel=5e-3)


def test_a_square_arch_may_have_bounds_on_its_skew():
    skew = {"value": "0 deg", "assumed": "not measured", "bounds": ["0 deg", "10 deg"]}
    assert blocking(run(traffic=[AXLE], dimensions={"skew": skew})) == []


def test_a_backing_of_zero_replaces_that_of_the_arch():
    none = {"masonry": {"backing": "0 m"}}
    assert rating({"backing": "1 m"}, traffic=[AXLE], methods=none) == approx(
        rating(traffic=[AXLE]), rel=1e-6
    )


def test_a_crowd_does_not_spread_across_a_crack():
    crowd, road = [{"name": "crowd", "pressure": "5 kPa"}], {"use": "foot", "width": "3 m"}
    cracks = [{"kind": "crack", "offset": at} for at in ("1.5 m", "4.5 m")]
    assert rating(traffic=crowd, road=road, defects=cracks) == approx(
        rating({"width": "3 m"}, traffic=crowd, road=road), rel=5e-3
    )


def test_turning_off_the_impact_of_a_rating_leaves_a_permit_alone():
    usual, eased = (
        permit(code="cs454", methods=methods).values["alone.permit_factor"].value
        for methods in ({}, {"load-rating": {"impact": 0.0}})
    )
    assert eased == approx(usual, rel=5e-3)


def test_a_crowd_on_a_path_does_not_load_the_far_side_of_a_wide_barrel():
    crowd, road = [{"name": "crowd", "pressure": "5 kPa"}], {"use": "foot", "width": "2 m"}
    wide, wider = (rating({"width": f"{b} m"}, traffic=crowd, road=road) for b in (7, 14))
    assert wider == approx(wide, rel=5e-3)


def test_open_spandrels_spread_no_load():
    def with_spread(spread):
        fill, methods = {"depth": "0.4 m", "spread": spread}, {"masonry": {"spandrels": "open"}}
        return rating(traffic=[AXLE], fill=fill, methods=methods)

    assert with_spread(1.0) == approx(with_spread(0.0), rel=1e-6)


def test_a_capacity_that_rests_on_no_strength_says_so():
    unknown = {"material": {"kind": "masonry", "unit_weight": "20 kN/m^3"}}
    assert "upper limit: at 2 MPa" in run(unknown, traffic=[AXLE]).verdict.may_cross
    assert "upper limit" not in run(traffic=[AXLE]).verdict.may_cross
