"""Real Dask schedulers and workers on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from distributed import Client
from distributed.comm import CommClosedError

import fepipe
from fepipe.cluster import scheduling as cluster
from fepipe.studies import case_store
from fepipe.studies.batch import plan
from fepipe.studies.runner import Options, run_study

JOINT, COARSE = "pull-off/single-lap", {"mesh.size": 75}
LENGTHS = [30, 35, 40, 45, 50, 55, 60, 65]


@pytest.fixture(scope="module")
def client():
    with cluster.local(1) as client:
        yield client


def finished(folder):
    return {path.name: (path.stat().st_mtime_ns, path.stat().st_ino) for path in folder.glob("cases/*.json")}


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_killed_worker_costs_no_case(tmp_path, wait_for, monkeypatch):
    """The workers have no nanny and folders of their own. One is killed while it runs a case."""
    started, saved, save = [], [], case_store.save

    def dask(name, *arguments):
        (tmp_path / name).mkdir()
        line = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        line += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", str(tmp_path / "scheduler.json")]
        started.append(subprocess.Popen(line, cwd=tmp_path / name, stderr=subprocess.DEVNULL))

    def address():
        with suppress(OSError, ValueError):
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]

    def save_and_kill(folder, fingerprint, *rest):
        saved.append(fingerprint)
        if len(saved) == 1:
            wait_for(
                lambda: any("fepipe-case-" in name for _, folders, _ in os.walk(tmp_path / "first") for name in folders)
            )
            psutil.Process(watcher.run(lambda: psutil.Process().pid, workers=[victim])[victim]).kill()
        return save(folder, fingerprint, *rest)

    monkeypatch.setattr(case_store, "save", save_and_kill)
    try:
        dask("scheduler", "scheduler", "--port", "0")
        for name in ("first", "second"):
            dask(name, "worker", "--nthreads", "1", "--no-nanny", "--name", name, "--local-directory", ".")
        with Client(wait_for(address), set_as_default=False) as watcher:
            watcher.wait_for_workers(2, timeout=180)
            victim = next(at for at, worker in watcher.scheduler_info()["workers"].items() if worker["name"] == "first")
            vary = {"frp.length": LENGTHS}
            rows = fepipe.sweep(JOINT, vary, tmp_path / "study", COARSE, scheduler=address(), report=False)
            assert len(watcher.nthreads()) == 1
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert [(row["frp.length"], row["status"]) for row in rows] == [(length, "complete") for length in LENGTHS]
    assert len(saved) == len(set(saved)) == len(finished(tmp_path / "study")) == len(LENGTHS)
    for row in rows:  # each row has its own case's result: the closed form of Yuan et al. (2004) for that length
        assert row["peak_load_kN"] == pytest.approx(row["failure_load_kN: Yuan 2004"], rel=0.02)


def test_workers_that_reach_their_lifetime_cost_no_case(tmp_path, monkeypatch, wait_for):
    """As in the manual's Slurm recipe, a new worker takes the place of one that retires in the middle of a study."""
    save, solved_beside = case_store.save, []

    def end_lifetime(dask_worker):
        dask_worker.loop.call_later(0.1, dask_worker.close_gracefully, restart=True, reason="worker-lifetime-reached")

    def save_and_retire(*arguments):
        solved_beside.append(wait_for(lambda: set(client.nthreads())))
        if len(solved_beside) == 1:
            client.run(end_lifetime)
            wait_for(lambda: set(client.nthreads()) != solved_beside[0])
        return save(*arguments)

    monkeypatch.setattr(case_store, "save", save_and_retire)
    with cluster.local(1) as client:
        rows = fepipe.sweep(JOINT, {"frp.length": LENGTHS}, tmp_path, COARSE, scheduler=client, report=False)
    assert solved_beside[0] != solved_beside[-1]
    assert len(solved_beside) == len(rows) == len(LENGTHS)
    for row in rows:
        assert row["peak_load_kN"] == pytest.approx(row["failure_load_kN: Yuan 2004"], rel=0.02)


def test_a_worker_that_retires_as_the_study_starts_is_not_called_a_bad_installation(client, monkeypatch):
    run, fault = client.run, CommClosedError("Stream is closed")

    def run_with_one_more_worker(*arguments, on_error="raise"):
        if on_error == "raise":
            raise fault
        return run(*arguments) | {"another worker": fault}

    monkeypatch.setattr(client, "run", run_with_one_more_worker)
    assert cluster.installations(client, "builtin", print) == [cluster.worker.identify("builtin")]
    fault = ModuleNotFoundError("No module named 'fepipe'")
    with pytest.raises(fepipe.InputError, match="every worker needs fepipe"):
        cluster.installations(client, "builtin", print)


def test_a_killed_command_resumes_and_leaves_no_worker(tmp_path, command, client, read_csv, wait_for):
    line = ["sweep", JOINT, "--vary", "frp.length=30:65:8", "--set", "mesh.size=75", "-o", "ö 1", "--no-report"]
    folder, first = tmp_path / "ö 1", command(*line, "--workers", "1")
    try:
        wait_for(lambda: len(finished(folder)) >= 2)
        family = psutil.Process(first.pid).children(recursive=True)
        sockets = [one for process in (psutil.Process(first.pid), *family) for one in _sockets(process)]
    finally:
        first.kill()
    first.communicate()
    wait_for(lambda: not any(map(is_alive, family)))
    assert {one.laddr.ip for one in sockets} == {"127.0.0.1"}
    before = finished(folder)
    assert len(before) < len(LENGTHS)

    second = command(*line, "--scheduler", client.scheduler.address)
    output = second.communicate()[0]
    assert second.returncode == 0, output
    assert f"{len(LENGTHS) - len(before)} solved now, {len(before)} before" in output
    assert finished(folder).items() >= before.items()
    fepipe.sweep(JOINT, {"frp.length": LENGTHS}, tmp_path / "whole", COARSE, scheduler=client, report=False)
    assert read_csv(folder / "results.csv") == read_csv(tmp_path / "whole" / "results.csv")


def _sockets(process):
    with suppress(psutil.Error):
        return process.net_connections() if hasattr(process, "net_connections") else process.connections()
    return []


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        "import os, fepipe\n"
        "print('started', flush=True)\n"
        "before = dict(os.environ)\n"
        f"rows = fepipe.sweep({JOINT!r}, {{'frp.length': [30]}}, 'out', {COARSE}, report=False)\n"
        "print(rows[0]['status'], dict(os.environ) == before)\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout.split(), done.stderr) == (["started", "complete", "True"], "")


def test_only_a_changed_damaged_or_failed_case_is_solved_again(tmp_path, client, monkeypatch):
    table, folder = tmp_path / "joints.csv", tmp_path / "out"

    def run(*lines):
        table.write_text("\n".join(["name,frp.length,measured.failure_load [kN],analysis.time_limit", *lines]))
        rows, options = [], Options(scheduler=client, report=False)
        return run_study(plan(str(table), JOINT, overrides=COARSE), folder, options, rows).solved, rows

    solved, rows = run("a,30,10,", "twin,3 cm,12,", "bad,-1,10,", "slow,40,10,1e-6")
    assert (solved, [row["status"] for row in rows]) == (1, ["complete", "complete", "invalid", "solver-error"])
    assert "joints.csv, line 4: frp.length" in rows[2]["reason"]
    assert "time limit" in rows[3]["reason"]
    assert rows[1]["test_over_fe"] == pytest.approx(1.2 * rows[0]["test_over_fe"])

    solved, rows = run("renamed,30,20,", "slow,40,10,")
    assert (solved, rows[0]["name"], rows[1]["status"]) == (1, "renamed", "complete")
    means = {line.split(",")[3]: line.split(",")[5] for line in (folder / "statistics.csv").read_text().splitlines()}
    for method, column in (("FE", "peak_load_kN"), ("Yuan 2004", "failure_load_kN: Yuan 2004")):
        assert float(means[method]) == pytest.approx((20 / rows[0][column] + 10 / rows[1][column]) / 2)
    assert fepipe.read_result(folder / rows[0]["file"]).peak_load_kN == rows[0]["peak_load_kN"]

    (folder / rows[0]["file"]).write_text('{"name": "cut sho')
    assert run("a,30,20,", "b,40,10,")[0] == 1
    upgraded = [{**cluster.installations(client, "builtin", print)[0], "numpy": "9.9"}]
    monkeypatch.setattr(cluster, "installations", lambda *_: upgraded)
    assert run("a,30,20,")[0] == 1


def test_a_case_that_kills_its_worker_fails_alone(monkeypatch):
    def solve_case(inputs, solver):
        if inputs["does"] == "crash":
            os._exit(1)
        if inputs["does"] == "raise":
            raise ZeroDivisionError("a bug")
        return inputs["does"]

    monkeypatch.setattr(cluster.worker, "solve_case", solve_case)
    monkeypatch.setitem(cluster._LOCAL_SETTINGS, "distributed.scheduler.allowed-failures", 0)
    jobs = [(does, {"does": does}, "builtin") for does in ("crash", "one", "raise", "two")]
    with cluster.local(1) as client:
        answers = list(cluster.solve(client, jobs, lambda workers: None))
    found = dict(answers)
    assert (len(answers), found["one"], found["two"]) == (4, "one", "two")
    assert "the worker died" in found["crash"].reason
    assert found["raise"].reason == "ZeroDivisionError: a bug"


def test_few_cases_are_in_flight(client, monkeypatch):
    monkeypatch.setattr(cluster.worker, "solve_case", lambda inputs, solver: "done")
    jobs = iter([(str(number), {}, "builtin") for number in range(1000)])
    answers = cluster.solve(client, jobs, lambda workers: None)
    next(answers)
    answers.close()
    assert len(list(jobs)) > 950


def test_a_scheduler_that_is_gone_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_TIMEOUT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(fepipe.InputError, match=f"--scheduler {address}: cannot connect"):
            fepipe.sweep(JOINT, {"frp.length": [30]}, tmp_path / "out", scheduler=address)
    assert not (tmp_path / "out").exists()


def test_the_report_shows_statistics_and_keeps_text_as_text(tmp_path, client, read_csv):
    table = tmp_path / "joints.csv"
    table.write_text(
        "name;frp.length;measured.failure_load [kN];measured.study;measured.failure_mode\n"
        "<script>alert(1)</script>;30;9,5;=1+1;debonding\n"
        "../$x^{$;40;13;=1+1;frp-rupture\n"
    )
    run_study(plan(str(table), JOINT, overrides=COARSE), tmp_path / "out", Options(scheduler=client))
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    for text in ("&lt;script&gt;", "Test against FE", "FE by study", "FE by observed mode", "against frp.length"):
        assert text in page
    assert {path.name for path in tmp_path.iterdir()} == {"joints.csv", "out"}
    assert (tmp_path / "out" / "plots" / "curves-1.svg").exists()
    assert {row["study"] for row in read_csv(tmp_path / "out" / "results.csv")} == {"'=1+1"}
    fe = {row["group"]: row for row in read_csv(tmp_path / "out" / "statistics.csv") if row["method"] == "FE"}
    shares = {group: float(row["modes_agree_share"]) for group, row in fe.items()}
    assert shares == {"all": 0.5, "'=1+1": 0.5, "debonding": 1, "frp-rupture": 0}
