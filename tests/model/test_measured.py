"""A researcher's own curve and gauges. The readings here are made up."""

import tomllib

import numpy as np
import pytest

from fepipe import InputError, load, pipeline
from fepipe.members.beam.gauges import with_concrete_profiles
from fepipe.reading import writer
from fepipe.studies import batch

RECORD = "time [s],Load [kN],Midspan [in],G1 [µε],G2 (‰)\n0,0,0,0,0\n1,-40,-0.05,500,\n2,-90,-0.2,2500,-1.5\n"
GAUGE = '\n[[measured.gauges]]\nname = "{}"\non = "frp"\nat = 600\nfile = "data/rig.csv"\n'


@pytest.fixture
def tested(tmp_path, beam_text):
    def write(record=RECORD, more='curve = "data\\\\rig.csv"\n'):
        (tmp_path / "data").mkdir(exist_ok=True)
        (tmp_path / "data" / "rig.csv").write_text(record, encoding="utf-8")
        (tmp_path / "beam.toml").write_text(beam_text + more, encoding="utf-8")
        return tmp_path / "beam.toml"

    return write


def test_a_curve_is_read_beside_the_model_and_needs_no_file_afterwards(tested, tmp_path):
    beam = load(tested())
    assert beam.measured.curve.loads == (0, 40_000, 90_000)
    assert beam.measured.curve.deflections == pytest.approx([0, 1.27, 5.08])
    (tmp_path / "data" / "rig.csv").unlink()
    assert load(tomllib.loads(writer.resolved_toml(beam))).measured == beam.measured


def test_an_inline_curve_can_be_written_by_column_or_by_point():
    columns = {"loads": [0, "50 kN"], "deflections": [0, "0.2 cm"]}
    points = [{"load": 0, "deflection": 0}, {"load": 50_000, "deflection": 2}]
    assert load("lisauskas/A3", {"measured.curve": columns}) == load("lisauskas/A3", {"measured.curve": points})


def test_gauges_find_their_columns_by_name_and_keep_their_sign(tested):
    first, second = load(tested(more=GAUGE.format("G1") + GAUGE.format("g2"))).measured.gauges
    assert (first.loads, first.strains) == ((0, 40_000, 90_000), (0, 0.0005, 0.0025))
    assert (second.loads, second.strains) == ((0, 90_000), (0, -0.0015))


def test_a_long_record_keeps_its_peak_and_its_end(tested):
    x = np.linspace(0, 10, 3001)
    loads = np.where(np.arange(len(x)) == 1777, 130, 100 * np.sin(x / 4))
    rows = "\n".join(f"{one:.4f};{other:.4f}".replace(".", ",") for one, other in zip(x, loads, strict=True))
    curve = load(tested(f"w (mm);F (kN)\n{rows}")).measured.curve
    assert len(curve.loads) <= 501
    assert (max(curve.loads), curve.deflections[-1]) == (130_000, 10)


@pytest.mark.parametrize(
    ("record", "more", "message"),
    [
        ("load,deflection\n1,2", None, "line 39: measured.curve: .*headings with units"),
        ("P [kN],a [mm],b [mm]\n0,0,0\n9,2,3", None, "set deflection_column to one of a"),
        ("P [kN],w [mm]\n0,0\nlost,2", None, 'rig.csv, line 3: in the column "P'),
        ("P [N],w [mm]\n0,0\n90,2", None, "90 N is too little"),
        (RECORD, 'curve = "absent.csv"', "absent.csv: the file cannot be read"),
        (RECORD, "curve = [[0, 0], [1, 2]]", "loads = "),
        (RECORD, GAUGE.format("G1") + GAUGE.format("G3"), "line 50: measured.gauges.2.file: .*set strain_column"),
        (RECORD, GAUGE.format("G1").replace("600", "0"), "gauges.1.at: .*from 100 to 1100 mm"),
        (RECORD, GAUGE.format("G1") + "number = 2", "has no frp.2"),
        (RECORD, GAUGE.format("G1").replace("frp", "concrete"), "needs its depth"),
        (RECORD.replace("µε", "-"), GAUGE.format("G1"), "2500 is too large"),
    ],
)
def test_bad_data_is_refused_with_its_place(tested, record, more, message):
    with pytest.raises(InputError, match=message):
        load(tested(record, more) if more else tested(record))


def test_a_table_finds_curves_beside_itself_and_beside_each_model(tested, tmp_path):
    tested()
    table = tmp_path / "table.csv"
    table.write_text("name,model,measured.curve\nown,beam.toml,\nrow,lisauskas/A3,data/rig.csv\n")
    assert [case.member().measured.curve.loads[-1] for case in batch.plan(str(table)).cases()] == [90_000] * 2


def test_gauges_are_drawn_beside_strains_that_beam_theory_confirms(tmp_path):
    """Elastic pure bending: strain = M y / (E I) of the transformed section."""
    readings = {"at": 560, "loads": ["5 kN", "10 kN"], "strains": ["20 µm/m", "40 µm/m"]}
    gauges = [{"on": "frp"}, {"on": "bars"}, {"on": "concrete", "depth": 20, "gauge_length": 60}]
    measured = {"gauges": [one | readings for one in gauges], "curve": {"loads": [0, 9e3], "deflections": [0, 0.1]}}
    elastic = {"analysis.type": "elastic", "analysis.load": "10 kN", "mesh.size": 40, "loading.shear_span": 300}
    beam = load("lisauskas/A3", elastic | {"measured": measured})
    solved = with_concrete_profiles(beam, pipeline.solve(beam, tmp_path, "builtin")).result
    result = pipeline.complete(beam, solved.model_copy(update={"charts": []}), "builtin", {})
    series = {(chart.key, line.label): line for chart in result.charts for line in chart.series}

    steel, strip = 226.2 * 200 / 37.6, 16.7 * 230 / 37.6
    axis = 100 + strip * 100 / (32_000 + 2 * steel + strip)
    inertia = 160 * 200**3 / 12 + 2 * steel * 70**2 + strip * 100**2
    for number, (part, depth) in enumerate((("frp", 200), ("bars-1", 170), ("concrete-depth-20", 20)), start=1):
        fe = series[f"{part}-gauges", f"FE, Gauge {number} at 560 mm"]
        assert fe.x[-1] == pytest.approx(1e6 * 5000 * 300 * (depth - axis) / (37_600 * inertia), rel=0.04)
        test = series[f"{part}-gauge-profile", "Test, 10 kN"]
        assert (test.role, test.x, test.y) == ("test", [40], [pytest.approx(40)])
    assert (series["load-deflection", "Test, curve"].y, series["load-deflection", "Test, curve"].role) == (
        [0, 9],
        "test",
    )


LOADS, DEFLECTIONS = (0, 30_000, 75_000, 96_000, 81_000), (0, 0.5, 2.25, 6, 8.5)
HEADER, ROWS = "F [kN],w [mm]\n", "0,0\n30,0.5\n75,2.25\n96,6\n81,8.5\n"
TIMED = "t [s],F [kN],w [mm]\n0,0,0\n1,30,0.5\n2,75,2.25\n3,96,6\n4,81,8.5\n"
NOTED = "note,F [kN],w [mm]\n,0,0\ncrack,30,0.5\n,75,2.25\npeak,96,6\n,81,8.5\n"
SAME_CURVE = {
    "zero below": HEADER + "0,-20\n30,-19.5\n75,-17.75\n96,-14\n81,-11.5\n",
    "zero above": HEADER + "0,3\n30,3.5\n75,5.25\n96,9\n81,11.5\n",
    "a gauge that runs in from its stroke": HEADER + "0,50\n-30,49.5\n-75,47.75\n-96,44\n-81,41.5\n",
    "units below": "Force,Midspan\nkN,mm\n" + ROWS,
    "units below, under a title": "Rig 2;\nForce;LVDT\n(kN);(mm)\n" + ROWS.replace(",", ";").replace(".", ","),
    "summaries below": TIMED + "\nMax.,96.2,8.5\nMin,0,0\nAverage:,56.4,3.45\nSt. dev.,39.9,3.6\n",
    "a summary above": TIMED.replace("\n", "\nPeak load,96,6\n", 1),
    "a summary in the load's column": HEADER + ROWS + "Maximum,8.5\nMean\n",
    "a note on the peak, and a summary": NOTED + "max,96,8.5\n",
}


@pytest.mark.parametrize("record", SAME_CURVE.values(), ids=SAME_CURVE)
def test_the_habits_of_rigs_give_the_same_curve(tested, record):
    curve = load(tested(record)).measured.curve
    assert (curve.loads, curve.deflections) == (LOADS, DEFLECTIONS)


@pytest.mark.parametrize(
    ("header", "rows", "deflections"),
    [
        (HEADER, "30,0.5\n75,2.25\n96,6\n", (0.5, 2.25, 6)),
        (HEADER, "1,0.02\n75,2.25\n96,6\n", (0.02, 2.25, 6)),
        (HEADER, "0,0\n40,1\n-40,-1\n60,3\n-65,-4\n0,-1\n70,5\n", (0, 1, -1, 3, -4, -1, 5)),
        (HEADER, "0,0\n-0.02,0\n-0.01,-0.01\n96,6\n", (0, 0, -0.01, 6)),
        ("note," + HEADER, ",0,0\n,75,2.25\npeak,96,6\n", (0, 2.25, 6)),
    ],
    ids=["starts under load", "seating load", "reversed cycles", "noise at rest", "ends at a noted peak"],
)
def test_a_sound_record_is_left_as_it_is(tested, header, rows, deflections):
    assert load(tested(header + rows)).measured.curve.deflections == deflections


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS + "3,-25\n", "line 7: the deflection of -25 mm"),
        (ROWS + "3,-25\n2,-25\n" * 9, "line 7: the deflection of -25 mm"),
        ("0,0\n-30,-0.5\n-96,-6\n-3,25\n", "line 5: the deflection of 25 mm"),
        ("0,0\n30,0.5\n75,-25\n96,-25\n", "line 4: the deflection of -25 mm"),
        (ROWS + "-999,8.6\n", "line 7: the load jumps to -999 kN"),
        ("30,-19.5\n75,-17.75\n96,-14\n", "line 2: the first deflection, -19.5 mm under 30 kN, was not zeroed"),
        ("30,20.5\n75,22.25\n96,26\n", "line 2: the first deflection, 20.5 mm"),
        ("0,0\n30000,0.5\n96000,6\n81000,8.5\n", "line 4: a greatest load of 96000 kN is too much"),
        ("0,0\n0.096,6\n", "line 3: a greatest load of 96 N is too little"),
        ("0,0\n30,500\n96,6000\n", "line 4: a deflection of 6000 mm"),
    ],
)
def test_a_reading_that_cannot_be_right_is_named(tested, rows, message):
    with pytest.raises(InputError, match=rf"measured\.curve: .*rig\.csv, {message}"):
        load(tested(HEADER + rows))


def test_a_strain_gauge_counts_from_no_load(tested):
    record = "F,G1\nkN,µm/m\n0,300\n40,100\n90,-1200\n"
    assert load(tested(record, GAUGE.format("G1"))).measured.gauges[0].strains == (0, -0.0002, -0.0015)


def test_a_resolved_model_that_holds_a_bad_record_still_opens():
    stored = {"loads": (0, 96e6, 3e6), "deflections": (12, 6, 25)}
    curve = load("lisauskas/A3", {"measured.curve": stored}).measured.curve
    assert (curve.loads, curve.deflections) == tuple(stored.values())
