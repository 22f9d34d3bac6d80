"""What a run leaves on disk when it succeeds, fails or is stopped."""

import functools
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import fepipe
from fepipe import pipeline
from fepipe.fe.newton import Newton, NotConverged
from fepipe.solvers.calculix.engine import Calculix

QUICK = {"mesh.size": 50}
COMMAND = [sys.executable, "-m", "fepipe"]


def run(folder, **settings):
    return fepipe.run("lisauskas/A3", folder, QUICK | settings, report=False)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and pipeline.FAILED_FOLDER not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def command(*arguments, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, env=os.environ | environment, check=False
    )


def test_the_folder_reads_back_and_its_resolved_model_gives_the_same_curve(tmp_path):
    result = run(tmp_path / "first")
    assert fepipe.read_result(tmp_path / "first") == result
    assert {"curve.csv", "profiles.csv", "cracks.csv", "fields/peak-concrete.vtu"} <= set(contents(tmp_path / "first"))
    again = fepipe.run(tmp_path / "first" / "resolved-model.toml", tmp_path / "second", report=False)
    assert again.curve == result.curve


def test_a_second_run_sets_aside_its_own_stale_files_and_no_others(tmp_path):
    run(tmp_path)
    (tmp_path / "fields" / "notes.txt").write_text("mine")
    run(tmp_path, **{"analysis.type": "elastic"})
    assert (tmp_path / "fields" / "notes.txt").read_text() == "mine"
    assert not (tmp_path / "fields" / "peak-concrete.vtu").exists()


def test_a_users_file_of_the_same_name_is_kept(tmp_path):
    (tmp_path / "result.json").write_text("mine")
    with pytest.raises(fepipe.InputError, match="fepipe did not write it"):
        run(tmp_path)
    assert contents(tmp_path) == {"result.json": b"mine"}


def test_an_edited_deck_is_kept(tmp_path):
    pipeline.deck("lisauskas/A3", tmp_path, QUICK)
    pipeline.deck("lisauskas/A3", tmp_path, QUICK)
    (tmp_path / "elastic.inp").write_text("** mine")
    with pytest.raises(fepipe.InputError, match=r"elastic\.inp was edited"):
        pipeline.deck("lisauskas/A3", tmp_path, QUICK)
    assert (tmp_path / "elastic.inp").read_text() == "** mine"


def test_the_time_limit_stops_a_run_and_earlier_results_stay(tmp_path):
    run(tmp_path)
    before = contents(tmp_path)
    result = run(tmp_path, **{"analysis.time_limit": 0.001})
    assert (result.status, result.peak_load_kN) == ("solver-error", None)
    assert "time limit" in result.message
    assert result.folder == tmp_path / pipeline.FAILED_FOLDER
    assert contents(tmp_path) == before
    run(tmp_path)
    assert not result.folder.exists()


def test_a_run_that_does_not_converge_gives_no_capacity(tmp_path, monkeypatch):
    solve = Newton.solve

    def stall(self, guess, *rest):
        if abs(guess).max() > 3:
            raise NotConverged("no equilibrium")
        return solve(self, guess, *rest)

    monkeypatch.setattr(Newton, "solve", stall)
    run(tmp_path)
    stored = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert (stored["status"], stored["peak_load_kN"], stored["failure_mode"]) == ("not-converged", None, None)
    assert max(stored["curve"]["load_kN"]) > 50
    assert all(row["fe"] is None for row in stored["comparison"] if row["quantity"] == "failure_load")


def test_calculix_catches_a_wrong_stiffness_in_the_link_solver(tmp_path, monkeypatch):
    matrix = Calculix.matrix
    monkeypatch.setattr(Calculix, "matrix", lambda self, model: 1.02 * matrix(self, model))
    result = run(tmp_path, **{"analysis.cracks": "planes"})
    assert (result.status, result.peak_load_kN) == ("solver-error", None)
    assert "reaction_error" in result.message
    assert "peak_moment_kNm" not in result.quantities


def test_a_reaction_that_is_no_number_fails_the_check(tmp_path, monkeypatch):
    monkeypatch.setattr("fepipe.assessment.links.reaction_error", lambda *_: float("nan"))
    result = pipeline.solve(fepipe.load("lisauskas/A3", QUICK | {"analysis.cracks": "planes"}), tmp_path).result
    assert (result.status, result.peak_load_kN) == ("solver-error", None)


def test_an_output_that_is_a_file_is_kept(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(fepipe.InputError, match="is a file"):
        run(tmp_path / "out")
    assert contents(tmp_path) == {"out": b"mine"}


def test_a_path_that_the_system_refuses_gets_a_message(tmp_path):
    done = command("run", "lisauskas/A3", "-o", tmp_path / ("a" * 300))
    assert done.returncode == 2
    assert done.stderr.startswith("error: ")


@pytest.mark.parametrize(
    ("setting", "environment", "words"),
    [
        ("geometry.hieght=200", {}, "height"),
        ("frp.modulus=230 kN", {}, "frp.modulus"),
        ("bars.1.depth=210", {}, "outside"),
        ("frp.width=200", {}, "wider"),
        ("frp.length=1400", {}, "longer"),
        ("mesh.size=2", {}, "over the limit of 30,000"),
        ("mesh.size=50", {"FEPIPE_CCX": "no-such-solver"}, "calculix-ccx"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(tmp_path, setting, environment, words):
    done = command("run", "lisauskas/A3", "-o", tmp_path / "new" / "out", "--set", setting, **environment)
    assert done.returncode == 2
    assert words in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_takes_its_solver_with_it(tmp_path, stop):
    arguments = ["run", "lisauskas/A3", "-o", str(tmp_path / "out"), "--set", "analysis.type=no-tension"]
    heed = functools.partial(signal.signal, stop, signal.SIG_DFL)  # a shell's background job ignores Ctrl-C
    with subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.PIPE, text=True, preexec_fn=heed) as process:
        assert any("CalculiX" in line for line in process.stderr)
        solvers = psutil.Process(process.pid).children()
        process.send_signal(stop)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130
    assert solvers
    assert not any(solver.is_running() for solver in solvers)
    assert not list(tmp_path.iterdir())


def test_a_name_cannot_add_a_deck_line_or_leave_the_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = QUICK | {"name": "../../x *STEP, Ž", "analysis.type": "elastic"}
    result = fepipe.run("lisauskas/A3", overrides=settings, report=False)
    assert result.status == "complete"
    assert result.folder.parent == Path("fepipe-results")
    assert (result.folder / "calculix" / "mesh.inp").read_text().startswith("** ../../x ?STEP, Z")
