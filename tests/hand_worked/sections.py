"""Sections with round dimensions, and the checker of a member that has them."""

import numpy as np

from bridgekb.mechanics.cross_sections.properties import Sections, outline_properties
from bridgekb.plugin import Combination, MemberSections, Part
from bridgekb.runtime.job import Job
from hand_worked.bridges import RIBS, bridge, plugins

ONE, MPA, KSI, INCH = np.ones(1), 1e6, 6.894757e6, 0.0254
AASHTO = {"code": "aashto-mbe"}
STEEL = {"kind": "steel", "yield_stress": "235 MPa", "elastic_modulus": "210 GPa"}
IRON = {"kind": "cast-iron", "elastic_modulus": "90 GPa"}
CONCRETE = {"kind": "concrete", "strength": "25 MPa", "elastic_modulus": "30 GPa"}
TIMBER = {"kind": "timber", "elastic_modulus": "10 GPa"}
BY_ECCENTRICITY = [{"eccentricity": 0, "stress": "7 MPa"}, {"eccentricity": 0.5, "stress": "9 MPa"}]
BEAM = {"width": "0.4 m", "depth": "0.8 m"}


def allowing(material, compression=None, tension=None):
    """With allowable stresses, in MPa, in place of a strength."""
    kept = {key: material[key] for key in ("kind", "elastic_modulus")}
    given = {"allowable_compression": compression, "allowable_tension": tension}
    return kept | {key: f"{value} MPa" for key, value in given.items() if value}


def bars(*faces, area=2000, stirrups=None, **keys):
    layers = [{"face": face, "cover": "50 mm", "area": f"{area} mm^2"} for face in faces]
    table = {"action": "bonded", "elastic_modulus": "200 GPa", "layers": layers}
    table |= {"stirrups": {"area": f"{stirrups} mm^2", "spacing": "0.2 m"}} if stirrups else {}
    return {"arch.reinforcement": table | (keys or {"yield_stress": "400 MPa"})}


def plated(shape, width, depth, flange, web):
    sizes = {"width": width, "depth": depth, "flange": flange, "web": web}
    return {"shape": shape} | {key: f"{size} m" for key, size in sizes.items()}


def checker(material, section=BEAM, changes=None, kind="rib", length=None, at=(0.25,)):
    """That of some sections of a rib among five, to which no system factor applies."""
    rib = {"arch.thickness": None, "arch.width": None, "arch.sections": [section], "arch.ribs": 5}
    made = bridge(RIBS, rib | {"arch.material": material} | (changes or {}))
    job, lengths = Job(made, plugins()), length and length * ONE
    at = np.array(at)
    sections = job.ring.sections(30 * at)
    return job.checker(MemberSections(made, kind, kind, "arch", sections, at, None, lengths))


def forces(*each):
    """A combination for each (N, M, V)."""
    return [
        Combination((Part(f"case {number}", n * ONE, m * ONE, ONE > 0, None, v * ONE),))
        for number, (n, m, v) in enumerate(each)
    ]


def checks(found, *each):
    """By failure mode and unit."""
    return {(c.mode, c.dim.si): c for c in found.checks(forces(*each), forces(*each))}


BENDING, AXIAL, SHEAR = ("bending", "N*m"), ("bending", "N"), ("shear", "N")


def moments(found, axial=0.0):
    return [float(limit[0]) for limit in found.strength.capacity.interaction.moments(axial * ONE)]


def axial_limits(found):
    return [float(limit[0]) for limit in found.strength.capacity.interaction.axial_limits]


def shear(found, axial=0.0, moment=0.0, force=0.0):
    return float(found.strength.shear_capacity.shear(axial * ONE, moment * ONE, force * ONE)[0])


def outlines(*each, **more):
    """A row of sections, each as (width, depth, flange, half the webs). Two sizes make it solid."""
    sizes = [one if len(one) == 4 else (*one, one[1] / 2, one[0] / 2) for one in each]
    width, depth, flange, web = np.array(sizes, float).T
    area, inertia = outline_properties(width, depth, flange, web, more.get("tee", False))
    return Sections(area, inertia, depth, width, flange, web, **more)


def without_outline(area, inertia, depth, web=np.nan, **more):
    return Sections(*(value * ONE for value in (area, inertia, depth, np.nan, np.nan, web)), **more)
