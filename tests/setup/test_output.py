"""What a file or another program gets from the command line."""

import json
import os
import subprocess
import sys

import pytest


def redirected(folder, *arguments, encoding="cp1252"):
    """The exit status and both streams, where Python would give them a Windows code page."""
    command, environment = [sys.executable, "-m", "fepipe", *arguments], os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    return done.returncode, done.stdout.decode("utf-8"), done.stderr.decode("utf-8")


@pytest.mark.parametrize(
    ("arguments", "letters"),
    [
        (("calc", "lisauskas/A3", "--all"), "θ"),
        (("check", "examples/floor-beam", "--set", "name=Sija ž-β"), "Sija ž-β"),
        (("new", "beam", "-o", "балка.toml"), "балка.toml"),
        (("calc", "δοκός.toml"), "error: δοκός.toml"),
    ],
    ids=["calc", "check", "new", "error"],
)
def test_every_letter_reaches_a_file(tmp_path, arguments, letters):
    assert letters in "".join(redirected(tmp_path, *arguments)[1:])


def test_a_run_prints_its_stored_result_as_json_and_nothing_else(tmp_path):
    def run(setting):
        model = ("pull-off/single-lap", "--set", "mesh.size=75", "--set", setting)
        return redirected(tmp_path, "run", *model, "-o", "out", "--no-report", "--json")

    def stored(folder):
        return json.loads((tmp_path / folder / "result.json").read_text(encoding="utf-8"))

    status, output, _ = run("name=τ joint")
    assert (status, output.isascii(), json.loads(output)) == (0, True, stored("out"))
    assert (stored("out")["name"], stored("out")["status"]) == ("τ joint", "complete")

    status, output, messages = run("analysis.time_limit=1e-6")
    assert (status, json.loads(output)) == (1, stored("out/failed-run"))
    assert (json.loads(output)["status"], "failed-run" in messages) == ("solver-error", True)

    assert run("frp.length=-1")[:2] == (2, "")
