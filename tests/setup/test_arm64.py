"""Systems for which gmsh or VTK has no wheel."""

import json
import os
import re
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

# Python runs this at its start, in the workers too. It hides the modules and what pip recorded of them.
HIDING = """
import sys
from importlib.metadata import MetadataPathFinder

absent, find = ("gmsh", "pyvista", "vtk", "vtkmodules"), MetadataPathFinder.find_distributions
sys.modules.update(dict.fromkeys(absent))
MetadataPathFinder.find_distributions = lambda *context: (one for one in find(*context) if one.name not in absent)
"""
JOINT = ("pull-off/single-lap", "--set", "mesh.size=75")


@pytest.fixture
def without_wheels(fepipe, tmp_path):
    (tmp_path / "hiding").mkdir()
    (tmp_path / "hiding" / "sitecustomize.py").write_text(HIDING)
    return lambda *arguments: fepipe(*arguments, PYTHONPATH=os.pathsep.join([str(tmp_path / "hiding"), *sys.path]))


@pytest.mark.parametrize(
    ("system", "machine", "left_out"),
    [
        ("linux", "x86_64", set()),
        ("win32", "AMD64", set()),
        ("darwin", "x86_64", set()),
        ("darwin", "arm64", set()),
        ("linux", "aarch64", {"gmsh"}),
        ("win32", "ARM64", {"gmsh", "pyvista"}),
    ],
)
def test_pip_is_asked_for_a_package_wherever_it_has_a_wheel(system, machine, left_out):
    """As published for gmsh 4.15 and VTK 9.7."""
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    computer = {"sys_platform": system, "platform_machine": machine}
    requirements = map(Requirement, project["dependencies"])
    assert {one.name for one in requirements if one.marker and not one.marker.evaluate(computer)} == left_out


def test_a_run_with_its_report_and_a_study_need_neither(without_wheels, tmp_path):
    done = without_wheels("run", *JOINT, "--solver", "builtin", "-o", "run", "--json")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    closed_form = next(row["value"] for row in result["comparison"] if row["method"] == "Yuan 2004")
    assert result["peak_load_kN"] == pytest.approx(closed_form, rel=0.02)
    assert ("gmsh" in result["versions"], "numpy" in result["versions"]) == (False, True)
    assert (tmp_path / "run" / "plots" / "3d.png").is_file()

    done = without_wheels("sweep", *JOINT, "--vary", "frp.length=60", "--no-report")
    assert (done.returncode, "1 complete" in done.stdout) == (0, True), done.stderr

    done = without_wheels("view", "run", "--screenshot", "joint.png")
    assert (done.returncode, "fepipe doctor" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_doctor_calls_both_optional(without_wheels):
    output = without_wheels("doctor").stdout
    assert re.search(r"optional +gmsh +It is not installed, so fepipe makes the same meshes", output)
    assert re.search(r"optional +3D pictures +pyvista is not installed", output)
