"""Commands that write into a folder again lose no file, and show no old one as new."""

import csv
import shutil

import pytest
from typer.testing import CliRunner

import fepipe
from fepipe import pipeline
from fepipe.cli import _app
from fepipe.cluster import scheduling, worker
from fepipe.results import folder as folders

JOINT, COARSE = "pull-off/single-lap", {"mesh.size": 75}
RUN = ("run", JOINT, "--set", "mesh.size=75", "--solver", "builtin")
SWEEP = ("sweep", JOINT, "--set", "mesh.size=75", "--vary")


def command(*arguments):
    done = CliRunner().invoke(_app(), list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != folders.MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def peak_loads(table):
    with table.open(encoding="utf-8-sig", newline="") as file:
        return [row["peak_load_kN"] for row in csv.DictReader(file)]


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    home = tmp_path_factory.mktemp("originals")
    assert "Report:" in command(*RUN, "-o", home / "run")
    with scheduling.local(1) as client:
        fepipe.sweep(JOINT, {"frp.length": [30, 60]}, home / "study", COARSE, scheduler=client)
    return home


@pytest.fixture
def run(originals, tmp_path):
    return shutil.copytree(originals / "run", tmp_path / "run")


@pytest.fixture
def study(originals, tmp_path):
    return shutil.copytree(originals / "study", tmp_path / "study")


def test_a_run_leaves_the_calculation_sheet_and_the_decks(tmp_path):
    command("deck", JOINT, "--set", "mesh.size=75", "-o", tmp_path)
    fepipe.check("examples/floor-beam", output=tmp_path)
    before = contents(tmp_path)
    command(*RUN, "--no-report", "-o", tmp_path)
    assert "calculation-sheet.html" in before
    assert contents(tmp_path).items() >= before.items()


def test_a_report_that_is_skipped_stays_and_is_not_offered_as_the_new_one(run):
    report = {name: data for name, data in contents(run).items() if name.startswith(("report", "plots"))}
    for arguments in ((*RUN, "--set", "frp.length=40", "-o", run), ("post", run)):
        output = command(*arguments, "--no-report")
        assert ("Report:" in output, "from an earlier run" in output) == (False, True)
        assert contents(run).items() >= report.items()
    for arguments in ((), ("--no-report",)):  # the second leaves the result as it is, so its report holds
        output = command("post", run, *arguments)
        assert ("Report:" in output, "from an earlier run" in output) == (True, False)


def test_what_a_new_result_lacks_is_set_aside(run, tmp_path, caplog):
    command("export", run)
    before = contents(run)
    for folder in (run, tmp_path / "fresh"):
        command(*RUN, "--set", "analysis.type=elastic", "-o", folder)
    fresh, aside = contents(tmp_path / "fresh"), contents(run / "earlier" / "1")
    assert aside == {name: data for name, data in before.items() if name not in fresh}
    assert {"fields/peak-frp.vtu", "export/paraview/series.pvd"} <= set(aside)
    assert {name for name in contents(run) if not name.startswith("earlier/")} == set(fresh)
    assert str(run / "earlier" / "1") in caplog.text


def test_a_failed_run_is_set_aside_by_a_complete_one(run):
    failed = fepipe.run(JOINT, run, COARSE | {"analysis.time_limit": 1e-6}, solver="builtin", report=False)
    before = contents(failed.folder)
    command(*RUN, "--no-report", "-o", run)
    assert contents(run / "earlier" / "1" / pipeline.FAILED_FOLDER) == before


def test_the_decks_of_another_solver_are_set_aside(tmp_path):
    first = {path.name for path in pipeline.deck(JOINT, tmp_path, COARSE)}
    second = {path.name for path in pipeline.deck(JOINT, tmp_path, COARSE, solver="abaqus")}
    assert set(contents(tmp_path)) == second | {f"earlier/1/{name}" for name in first - second} > second


def test_a_studys_folder_is_refused_to_other_commands(study, run):
    before = contents(study)
    for arguments in (RUN, ("deck", JOINT), ("export", run)):
        with pytest.raises(fepipe.InputError, match="Choose another folder"):
            command(*arguments, "-o", study)
    assert contents(study) == before


def test_a_stopped_study_keeps_its_folder(study):
    (study / folders.MANIFEST).unlink()
    with pytest.raises(fepipe.InputError, match="holds a study"):
        command(*RUN, "-o", study)


def test_a_sweep_without_a_report_leaves_the_old_one_and_says_so(study):
    before = contents(study)
    output = command(*SWEEP, "frp.length=30,60", "-o", study, "--no-report")
    assert contents(study) == before
    assert ("Report:" in output, "from an earlier run" in output) == (False, True)


def test_the_methods_alone_keep_the_fe_figures_that_are_stored(study):
    short, long = peak_loads(study / "results.csv")
    names = set(contents(study))
    output = command(*SWEEP, "frp.length=30,45,60", "-o", study, "--methods-only")
    assert peak_loads(study / "results.csv") == [short, "", long]
    assert 0 < float(short) < float(long)
    assert set(contents(study)) == names
    assert "beside 2 solved before" in output


def test_a_table_whose_fe_figures_no_longer_hold_is_set_aside(study, monkeypatch):
    before = peak_loads(study / "results.csv")
    monkeypatch.setattr(worker, "identify", lambda solver: {"fepipe": "a later one"})
    for _ in range(2):
        command(*SWEEP, "frp.length=30,60", "-o", study, "--methods-only", "--no-report")
    assert peak_loads(study / "results.csv") == ["", ""]
    assert [peak_loads(table) for table in study.glob("earlier/*/results.csv")] == [before]
