"""Summary rows and bad readings in the files of prism tests. The readings are made up."""

import pytest

from fepipe.fibre_tests.records import read_specimens
from fepipe.members.prism.schema import PrismGeometry


def specimens(folder, text):
    (folder / "prisms.csv").write_text(text)
    return read_specimens(str(folder / "prisms.csv"), PrismGeometry())


def test_a_summary_row_is_no_prism(tmp_path):
    table = "prism,fR1,fR3\nP1,4,3\nP2,6,5\nMean,5,4\nSt. dev.,1.4,1.4\nMax,6,5\n"
    assert [specimen.name for specimen in specimens(tmp_path, table)] == ["P1", "P2"]


def test_a_clip_gauge_that_comes_off_does_not_turn_the_record(tmp_path):
    """EN 14651: f = 3 F l / (2 b h²), which is 0.32 MPa for each kN on the standard prism."""
    record = "load [kN],CMOD [mm]\n0,0\n15,0.05\n10,0.5\n9,1.5\n8,2.5\n7,3.5\n6,4\n0,-9\nMax,4\n"
    strengths = specimens(tmp_path, record)[0].strengths
    assert (strengths["fR1"], strengths["fR3"]) == pytest.approx((3.2, 2.56))
