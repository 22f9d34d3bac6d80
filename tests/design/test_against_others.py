"""The checks against the worked examples of ACI 440.2R-17, frppy, mento and structuralcodes."""

import math
import random

import frppy
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004

import fepipe
from fepipe.codes.working import steps
from fepipe.design.beam.assess import assess

KIP, KIP_FOOT, KSI = 4.44822, 1.355818, 6.894757


def working(model, changes, name, code=None):
    (check,) = (one for one in assess(fepipe.load(model, changes), code).findings.checks if one.name == name)
    return {step.symbol: step.value for step in steps(check.demand, check.capacity)}


def test_example_16_3(floor_beam, checks):
    found = checks(floor_beam)
    assert found["flexure"]["demand"] / KIP_FOOT == approx(294, rel=0.01)
    assert found["flexure"]["capacity"] / KIP_FOOT == approx(327, rel=0.01)
    assert found["strengthening limit"]["capacity"] / KIP_FOOT == approx(266, rel=0.01)
    assert found["steel stress"]["demand"] / KSI == approx(40.4, rel=0.02)
    assert found["creep rupture"]["demand"] / KSI == approx(5.60, rel=0.02)


def test_example_16_6(floor_beam):
    """The example gives Vc = 44.2 and Vs = 19.6 kip, which fix the web's width and the stirrups' spacing."""
    wrap = {"scheme": "U", "material": "carbon", "width": "10 in", "spacing": "12 in", "top": "6 in"}
    wrap |= {"ply_thickness": "0.0065 in", "modulus": "33000 ksi", "strength": "550 ksi"}
    changes = {"concrete.fc": "3000 psi", "bars.1.depth": "22 in", "frp": None, "wraps": [wrap]}
    changes |= {
        "geometry.width": f"{44_200 / (2 * 3000**0.5 * 22)} in",
        "stirrups.spacing": f"{0.22 * 60 * 22 / 19.6} in",
    }
    found = working(floor_beam, changes, "shear")
    assert found["V_f"] / 1000 / KIP == approx(17.7, rel=0.01)
    assert found["φV_n"] / 1000 / KIP == approx(59, rel=0.01)


def random_beam(seed):
    draw = random.Random(seed).uniform
    height, width = draw(400, 800), draw(250, 400)
    span, depth = 12 * height, height - 60
    area = draw(0.004, 0.009) * width * depth
    line = 8 * area * 420 * 0.9 * depth / span**2  # that makes the bars yield
    return {
        "kind": "beam",
        "geometry": {"span": span, "width": width, "height": height},
        "concrete": {"fc": draw(25, 48)},
        "bars": [{"depth": depth, "area": area, "count": 3, "yield_strength": 420}],
        "stirrups": {"diameter": 10, "spacing": draw(80, 300), "yield_strength": 420},
        "frp": {
            "material": "carbon",
            "width": width,
            "length": span,
            "ply_thickness": draw(0.3, 1.2),
            "modulus": draw(70e3, 200e3),
            "strength": 2000,
        },
        "loads": [{"case": "dead", "line": draw(0.1, 0.35) * line}, {"case": "live", "line": draw(0.4, 0.6) * line}],
    }


@pytest.mark.parametrize("seed", range(12))
def test_flexure_and_service_stresses_agree_with_frppy(seed, checks):
    """frppy takes φ as 0.9 always, so the moments are compared before it."""
    model = random_beam(seed)
    (span, width, height), bars, frp = model["geometry"].values(), model["bars"][0], model["frp"]
    dead, live = (load["line"] * span**2 / 8e6 for load in model["loads"])
    section = height, width, bars["depth"], height + frp["ply_thickness"] / 2, bars["area"], 420, 200e3
    strip = 1, frp["ply_thickness"], frp["modulus"], 0.95, 2000, 2000 / frp["modulus"], "carbon"
    other = frppy.frp_flexural_strengthening(*section, model["concrete"]["fc"], *strip, dead, live, 1)
    ours, found = working(model, None, "flexure"), checks(model)
    assert (ours["M_s"] / 1e6, ours["M_f"] / 1e6) == approx((other["Mns_kNm"], other["Mnf_kNm"]), rel=0.002)
    assert found["steel stress"]["demand"] == approx(other["fss"], rel=0.005)
    assert found["creep rupture"]["demand"] == approx(other["ffs"], rel=0.02)
    assert found["creep rupture"]["capacity"] == approx(other["ffs_limit"])


@pytest.mark.parametrize("seed", range(6))
def test_wraps_agree_with_frppy(seed, sheet):
    """frppy 0.1.0 has k2 of U-wraps and of side strips the wrong way round; example 16.6 shows which is right.

    It has the SI edition's rounded constants, which give 2.1 % more than the inch-pound ones.
    """
    model, scheme, angle = random_beam(seed), ("U", "side")[seed % 2], (90, 45, 60)[seed % 3]
    wrap = sheet | {"scheme": scheme, "width": 100, "spacing": 180, "angle": angle, "plies": 3}
    fibres = 3, 0.167, 100 * math.sin(math.radians(angle)), 180, 230e3, 3400 / 230e3, 0.95, angle
    other = frppy.frp_shear_strengthening(
        *fibres, model["concrete"]["fc"], model["bars"][0]["depth"], "S" if scheme == "U" else "U"
    )
    assert working(model, {"wraps": [wrap]}, "shear")["V_f"] / 1000 == approx(other["Vf"] / 1.021, rel=0.003)


@pytest.mark.parametrize("seed", range(6))
def test_shear_and_cracks_agree_with_structuralcodes(seed):
    model, code = random_beam(seed), "fib Bulletin 90"
    beam = fepipe.load(model)
    bars, fck, width, height = beam.bars[0], beam.concrete.fc, beam.geometry.width, beam.geometry.height
    ours = working(model, {"stirrups.legs": 1 + seed % 3}, "shear", code)
    angle, arm, fcd = math.degrees(math.atan(1 / ours["cot θ"])), 0.9 * bars.depth, fck / 1.5
    assert ours["V_Rd,c"] == approx(ec2_2004.VRdc(fck, bars.depth, bars.area, width, 0, width * height, fcd))
    assert ours["V_Rd,s"] == approx(ec2_2004.VRds(ours["A_v"], ours["s"], arm, angle, 420))
    assert ours["V_Rd,max"] == approx(ec2_2004.VRdmax(width, arm, fck, angle, 0, width * height, fcd))
    assert ours["cot θ"] == 2.5 or ours["V_Rd,s"] == approx(ours["V_Rd,max"])

    ours = working(model, None, "crack width", code)
    ratio = bars.area / (width * ec2_2004.hc_eff(height, bars.depth, ours["c"]))
    spacing = ec2_2004.sr_max_close(60 - bars.bar_diameter / 2, bars.bar_diameter, ratio, 0.8, 0.5)
    strain = ec2_2004.eps_sm_eps_cm(ours["σ_s"], 200e3 / ec2_2004.Ecm(fck + 8), ratio, 0.4, ec2_2004.fctm(fck), 200e3)
    assert ours["w_k"] == approx(ec2_2004.wk(spacing, strain), rel=1e-4)


@pytest.mark.parametrize(("fck", "flange"), [(25, 300), (70, 300), (20, 450)])
def test_bending_agrees_with_structuralcodes(fck, flange, plain_beam, checks):
    from shapely import box
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    steel = ReinforcementEC2_2004(fyk=500, Es=200e3, ftk=500, epsuk=0.075)
    shape = SurfaceGeometry(box(-150, 0, 150, 500) | box(-flange / 2, 420, flange / 2, 500), ConcreteEC2_2004(fck))
    shape = add_reinforcement(shape, (0, 50), 2 * 25, steel)
    expected = abs(BeamSection(shape).section_calculator.calculate_bending_strength().m_y) / 1e6
    changes = {
        "concrete.fck": fck,
        "bars.2": None,
        "bars.1.diameter": 25,
        "geometry.flange_width": flange,
        "geometry.flange_thickness": 80,
    }
    assert checks(plain_beam, changes, "fib")["flexure"]["capacity"] == approx(expected, rel=0.003)


@pytest.mark.parametrize("seed", range(8))
def test_shear_to_aci_318_19_agrees_with_mento(seed, checks):
    """In inch-pound units, whose constants fepipe converts. The seeds have no, too few, some and very many stirrups."""
    import mento
    from mento import inch, kip, ksi, psi

    draw = random.Random(seed)
    width, height, fc = draw.uniform(10, 20), draw.uniform(9, 40), draw.uniform(3000, 9000)
    bar, count = draw.choice([0.625, 1.0, 1.25]), draw.randint(2, 5)
    leg, spacing = [(0, 0), (0.11, 0.45 * height), (0.375, 0.3 * height), (0.625, 2)][seed % 4]
    steel = mento.SteelBar(name="Grade 60", f_y=60 * ksi)
    concrete = mento.Concrete_ACI_318_19(name="Concrete", f_c=fc * psi)
    other = mento.RectangularBeam(
        label="Beam", concrete=concrete, steel_bar=steel, width=width * inch, height=height * inch, c_c=1.5 * inch
    )
    other.set_longitudinal_rebar_bot(n1=count, d_b1=bar * inch)
    other.set_longitudinal_rebar_top(n1=count, d_b1=bar * inch)
    other.set_transverse_rebar(n_stirrups=int(leg > 0), d_b=leg * inch, s_l=spacing * inch)
    other.check_shear([mento.Forces(V_z=200 * kip)])

    depth = other._d_shear.to("inch").magnitude
    bars = {"depth": f"{depth} in", "count": count, "diameter": f"{bar} in", "yield_strength": "60 ksi"}
    model = {
        "kind": "beam",
        "geometry": {"span": f"{10 * height} in", "width": f"{width} in", "height": f"{height} in"},
        "concrete": {"fc": f"{fc} psi"},
        "bars": [bars],
        "loads": [{"case": "live", "line": "2 klf"}],
        "design": {"concrete_code": "ACI 318-19"},
    }
    if leg:
        model["stirrups"] = {"diameter": f"{leg} in", "spacing": f"{spacing} in", "yield_strength": "60 ksi"}
    expected = min(other._phi_V_n, other._phi_V_max).to("kN").magnitude
    assert checks(model)["shear"]["capacity"] == approx(expected, rel=0.001)


def test_example_16_4(floor_beam, checks):
    bars = {"material": "carbon", "method": "nsm", "count": 3, "diameter": f"{(0.4 / math.pi) ** 0.5} in"}
    bars |= {"depth": "23.7 in", "length": "23 ft", "modulus": "19230 ksi", "strength": "250 ksi"}
    assert checks(floor_beam, {"frp": bars})["flexure"]["capacity"] / KIP_FOOT == approx(331, rel=0.01)
    assert fepipe.check(floor_beam, {"frp": bars})["adequate"]
