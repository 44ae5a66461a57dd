"""What a file leaves unsaid about the form of its arch is said beside the verdict."""

import pytest

from bridgekb import analyze, make_bridge
from bridgekb.testing import generate_bridge
from space.floors import BOX, bowstring


@pytest.mark.parametrize(
    ("key", "gap"), [("hinges", "unrecorded hinges"), ("spacing", "a closer spacing of the ribs")]
)
def test_a_missing_key_that_could_load_a_rib_more_is_named(key, gap):
    def needs(document):
        found = analyze(make_bridge(document), ranges=False, working=False)
        return {one.what: one.needs for one in found.not_checked}.get(gap)

    document = generate_bridge(1, "cast iron")
    assert needs(document) is None
    del document["arch"][key]
    assert needs(document) == (f"arch.{key}",)


@pytest.mark.parametrize("pinned", [True, False])
def test_unrecorded_bracing_is_named_where_it_would_bend_the_posts(pinned):
    posts = BOX | {"width": "12 in", "depth": "12 in", "pinned": pinned}
    found = analyze(bowstring({"posts": posts}), ranges=False, working=False)
    named = "forces from unrecorded bracing" in [gap.what for gap in found.not_checked]
    assert named is not pinned
