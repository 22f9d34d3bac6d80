"""Each fault is put into a sound deck of one brick, and must be the only thing reported."""

import re

import pytest

from fepipe import pipeline
from fepipe.errors import SolverError
from fepipe.solvers.calculix.jobs import Decks
from fepipe.solvers.deck_check import problems

MESH = """*NODE, NSET=ALL
1, 0., 0., 0.
2, 1., 0., 0.
3, 1., 1., 0.
4, 0., 1., 0.
5, 0., 0., 1.
6, 1., 0., 1.
7, 1., 1., 1.
8, 0., 1., 1.
*ELEMENT, TYPE=C3D8R, ELSET=BLOCK
1, 1, 2, 3, 4, 5, 6, 7, 8
*ELEMENT, TYPE=S4R, ELSET=SHEET
2, 5, 6, 7, 8
*ELEMENT, TYPE=T3D2, ELSET=BAR
3, 1, 7
*Nset, nset=Base, generate
1, 4
"""
DECK = """** A comment, with, many, commas, 1,2,3,4,5,6,7,8,9,10,11,12,13,14 and 1.00000000000000000000001
*INCLUDE, INPUT=mesh.inp
*SOLID SECTION, ELSET=BLOCK, MATERIAL=CONCRETE
*SURFACE, NAME=TOP, TYPE=ELEMENT
BLOCK, S2
*SURFACE, NAME=UNDER, TYPE=ELEMENT
SHEET, SNEG
*TIE, NAME=GLUE
UNDER, TOP
*MATERIAL, NAME=CONCRETE
*ELASTIC
30000., 0.2
*CONCRETE DAMAGED PLASTICITY
36., 0.1, 1.16, 0.667, 0.
*CONCRETE COMPRESSION HARDENING
12., 0.
30., 0.001
15., 0.004
*CONCRETE COMPRESSION DAMAGE
0., 0.
0., 0.001
0.5, 0.004
*CONCRETE TENSION STIFFENING, TYPE=DISPLACEMENT
3., 0.
0.03, 0.2
*MATERIAL, NAME=STEEL
*PLASTIC
500., 0.
600., 0.07
*EQUATION
2
5, 3, 1., 7, 3, -1.
2
6, 3, 1., 7, 3, -1.
*STEP
*STATIC
*BOUNDARY
BASE, 1, 3
*CLOAD
7, 3, -1.
*NODE PRINT, NSET=ALL
U
*END STEP
"""


def test_the_sound_deck_passes_with_either_line_ending():
    assert problems({"job.inp": DECK}, {"mesh.inp": MESH}) == []
    assert problems({"job.inp": DECK.replace("\n", "\r\n")}, {"mesh.inp": MESH.replace("\n", "\r\n")}) == []


@pytest.mark.parametrize(
    ("sound", "faulty", "message"),
    [
        ("BASE, 1, 3", "FOOT, 1, 3", "job.inp line 37, *BOUNDARY: the node set FOOT is not defined"),
        ("PRINT, NSET=ALL", "PRINT, NSET=SOME", "the node set SOME is not defined"),
        ("BLOCK, S2", "BRICK, S2", "the element set BRICK is not defined"),
        ("UNDER, TOP", "UNDER, ROOF", "the surface ROOF is not defined"),
        ("MATERIAL=CONCRETE", "MATERIAL=STONE", "the material STONE is not defined"),
        ("\n7, 3, -1.", "\n9, 3, -1.", "*CLOAD: node 9 is not defined"),
        ("6, 3, 1., 7", "6, 3, 1., 70", "*EQUATION: node 70 is not defined"),
        ("3, 1, 7\n", "3, 1, 17\n", "mesh.inp line 14, *ELEMENT: element 3 uses node 17, which is not defined"),
        ("generate\n1, 4", "\n1, 2, 40", "*NSET: node 40 is not defined"),
        ("3, 1, 7\n", "2, 1, 7\n", "element 2 is defined twice"),
        ("*STATIC", "*STATIC\n** " + "x" * 254, "job.inp line 37: it has 257 characters, over the limit of 256"),
        ("30000., 0.2", "3.000000000000000e+04, 0.2", "the number 3.000000000000000e+04 has over 20 characters"),
        ("generate\n1, 4", "\n" + ", ".join("1" * 17), "it has 17 entries, over the limit of 16"),
        ("NAME=GLUE", "NAME=KLIJŲ", "not ASCII"),
        ("1, 1, 2, 3, 4, 5, 6, 7, 8", "1, 5, 6, 7, 8, 1, 2, 3, 4", "element 1 is inverted"),
        ("7, 1., 1., 1.\n", "7, 1., 1., -0.1\n", "element 1 is inverted"),
        ("2, 5, 6, 7, 8", "2, 5, 7, 6, 8", "element 2 is inverted"),
        ("3, 1, 7\n", "3, 1, 1\n", "element 3 is inverted or has no size"),
        ("2, 5, 6, 7, 8", "2, 5, 6, 7", "every row needs 5 numbers"),
        ("12., 0.", "12., 0.0001", "HARDENING: the first row must be at zero"),
        ("600., 0.07", "600., 0.07\n650., 0.05", "*PLASTIC: the second column must rise, and row 3 does not"),
        ("0.03, 0.2", "-0.03, 0.2", "the stresses must be positive"),
        ("0.5, 0.004", "0.9, 0.004", "the damage at 0.004 makes the plastic strain negative or falling"),
        ("0.5, 0.004", "1., 0.004", "stay below 1"),
        ("6, 3, 1.,", "5, 3, 1.,", "degree of freedom 3 of node 5 is dependent twice"),
        ("6, 3, 1.,", "2, 3, 1.,", "degree of freedom 3 of node 2 is dependent and restrained"),
        ("2\n6, 3", "3\n6, 3", "equation 2 does not have the terms that it announces"),
        ("INPUT=mesh.inp", "INPUT=grid.inp", "the file 'grid.inp' does not exist"),
        ("INPUT=mesh.inp", "INPUT=job.inp", "includes itself"),
        ("*STEP\n*STATIC", "*STEP, AMPLITUDE=SLOW\n*STATIC", "AMPLITUDE must be RAMP or STEP, not SLOW"),
        ("*END STEP\n", "", "a step has no *END STEP"),
    ],
)
def test_a_fault_is_named(sound, faulty, message):
    assert (DECK + MESH).count(sound) == 1
    found = problems({"job.inp": DECK.replace(sound, faulty)}, {"mesh.inp": MESH.replace(sound, faulty)})
    assert len(found) == 1
    assert message in found[0]


@pytest.mark.parametrize(
    ("sound", "faulty", "message"),
    [
        ("N6, 3, 1.,", "6, 3, 1.,", "*EQUATION: node 6 is given by its number"),
        ("NSET=N7\n7", "NSET=N7\n7, 8", "the set N7 must hold one node"),
        ("NSET=N6\n6", "NSET=N6\n5", "degree of freedom 3 of node 5 is dependent twice"),
        ("NSET=N6", "NSET=N8", "the node set N6 is not defined"),
        (", AMPLITUDE=RAMP", "", "a dynamic step must say AMPLITUDE=RAMP"),
    ],
)
def test_what_cae_would_lose_is_named(sound, faulty, message):
    deck = re.sub(r"([56]), 3, 1., 7", r"N\1, 3, 1., N7", DECK)
    deck = deck.replace("*EQUATION", "".join(f"*NSET, NSET=N{node}\n{node}\n" for node in (5, 6, 7)) + "*EQUATION")
    deck = deck.replace("*STEP\n*STATIC", "*STEP, AMPLITUDE=RAMP\n** slowly\n*DYNAMIC")
    assert problems({"job.inp": deck}, {"mesh.inp": MESH}, for_cae=True) == []
    (found,) = problems({"job.inp": deck.replace(sound, faulty)}, {"mesh.inp": MESH}, for_cae=True)
    assert message in found


def test_an_include_may_hold_bare_data_lines():
    nodes, rest = MESH.removeprefix("*NODE, NSET=ALL\n").split("*", 1)
    includes = {"mesh.inp": f"*NODE, NSET=ALL\n*INCLUDE, INPUT=nodes.inp\n*{rest}", "nodes.inp": nodes}
    assert problems({"job.inp": DECK}, includes) == []


def test_calculix_decks_are_checked_as_they_are_written(tmp_path):
    pipeline.deck("lisauskas/A3", tmp_path / "sound", {"mesh.size": 50})
    files = {path.name: path.read_text() for path in (tmp_path / "sound").glob("*.inp")}
    deck = files.pop("elastic.inp").replace("NSET=GROUND", "NSET=EARTH")
    with pytest.raises(SolverError, match="the node set EARTH is not defined"):
        Decks({"elastic": deck}, files).write_checked(tmp_path / "faulty")
