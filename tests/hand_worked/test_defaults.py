"""What a plugin gets if it leaves an argument out: the load as it is, and nothing added."""

import numpy as np
import pytest

from bridgekb.assessment.failure_modes import not_checked
from bridgekb.assessment.omitted_loads import omitted_loads
from bridgekb.loads.actions import WholeVehicle
from bridgekb.model.codes import CodeVehicle
from bridgekb.plugin import Combination, Job, Loads, Part, Pattern, TrafficModel
from hand_worked.bridges import RIBS, actions, bridge, plugins

approx = pytest.approx


def test_a_member_takes_its_live_load_once():
    """An even load on a three-hinged parabola gives a thrust of w L² / (8 f) at the crown."""
    loads = [
        {"case": "dead", "kind": "uniform", "value": "40 kN/m"},
        {"case": "crowd", "kind": "uniform", "value": "10 kN/m", "role": "live"},
    ]
    job = Job(bridge(RIBS, {"traffic": [], "loads": loads}), plugins())
    rib, loads = job.members[0], job.actions.loads

    def line_load(combinations):
        crown = np.argmin(np.abs(rib.at - 0.5))
        return max(-one.axial[crown] for one in combinations) * 8 * 6 / 30**2

    assert line_load(rib.combinations(loads, loads.service)) == approx(50e3, rel=1e-3)
    assert line_load(rib.envelope(loads).combinations) == approx(50e3, rel=1e-3)
    factored = job.checker(rib).ultimate(rib, loads)
    assert line_load(factored) == approx(1.25 * 40e3 + 1.75 * 10e3, rel=1e-3)


def test_a_load_with_no_shear_has_none():
    one = np.ones(1)
    assert Combination((Part("load", one, one, one > 0),)).shear == 0


def test_a_vehicle_may_stand_off_centre_and_brings_no_crowd():
    vehicle = WholeVehicle(TrafficModel("axle", (Pattern("axle", (1.0,)),)), 0.0, 1, False)
    assert (vehicle.off_centre, vehicle.pressure, vehicle.impact_follows_span) == (True, 0, False)
    assert not Loads({}).rated


def test_a_further_vehicle_takes_the_presence_factor_of_its_lane():
    vehicle = CodeVehicle(name="special", axles=["100 kN"], lanes=1, presence=[1.2])
    (load,) = actions(RIBS, {"code": "aashto-mbe"}).standing(vehicle)
    assert load.lanes.presence == 1.2


def test_without_a_code_gaps_are_those_of_the_arch_under_every_method():
    found = actions(RIBS, {"road.width": None})
    assert [(gap.what, gap.blocks) for gap in omitted_loads(found)] == [("further lanes", False)]
    assert not any("asked for" in gap.why for gap in not_checked(found, []))
