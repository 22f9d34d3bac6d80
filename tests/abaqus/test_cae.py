"""Jobs that went through Abaqus/CAE. The .odb is a stand-in, filled by the field output requests in the deck's text."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fepipe.errors import InputError
from fepipe.post import post
from fepipe.solvers.deck_cards import read_cards

PYTHON = os.environ.get("FEPIPE_TEST_ABAQUS_PYTHON", sys.executable)  # may name a Python 2.7
COMPONENTS = {"U": "123", "RF": "123", "CF": "123", "SF": "1", "DAMAGET": [""], "DAMAGEC": [""]}
TENSOR = ("11", "22", "33", "12", "13", "23")


def without_heading(made):
    made.deck = made.deck.replace(made.deck.splitlines()[1], "")
    return made


def through_cae(made, history, *, completed=True, without=None):
    """Leaves Job-1.odb, and a .dat with no tables."""
    model = made.model
    requests = made.deck.partition("*OUTPUT, FIELD, FREQUENCY=1")[2].partition("*ENERGY PRINT")[0]
    sets = {name: (nodes + 1).tolist() for name, nodes in model.node_sets.items()}
    elements = {name: (part.elements + 1).tolist() for name, part in model.parts.items()}
    always = re.findall(r"\*(NODE|EL)\w* OUTPUT, \w+=(\w+)\n(.*)", requests)
    whole = [("NODE", name, "U") for name in sets if name.endswith("_NODES")]
    whole.append(("EL", "CONCRETE", "S, E, DAMAGET, DAMAGEC"))
    frames = [{"increment": 0, "time": 0.0, "fields": {}}]
    for number, state in enumerate(history, start=1):
        fields = {}
        for keyword, name, variables in always + whole * (number % 4 == 0):
            for variable in set(variables.split(", ")) - {without, "CF"}:
                columns = [variable + suffix for suffix in COMPONENTS.get(variable, TENSOR)]
                asked = ["DAMAGET"] if "DAMAGE" in variable else ["S11"] if variables == "S" else columns
                labels, rows = made.rows(keyword, name, asked, state)
                found = fields.setdefault(variable, [columns * (columns != [variable]), {}, keyword == "NODE"])[1]
                found.update(zip(labels.tolist(), rows.tolist(), strict=True))
        for field in fields.values():
            field[1] = sorted(field[1].items())
        frames.append({"increment": number, "time": number / 100, "fields": fields})
    energies = {"ALLIE": 100.0, "ALLKE": 7.0, "ALLAE": 1.0}
    step = {
        "name": "Loading",
        "frames": frames,
        "energies": {name: [[frame["time"], value] for frame in frames] for name, value in energies.items()},
    }
    database = {
        "title": "",  # the heading is not imported
        "status": "JOB_STATUS_COMPLETED_SUCCESSFULLY" if completed else "JOB_STATUS_ABORTED",
        "node_sets": sets | {name: [1] for name in re.findall(r"\*NSET, NSET=(FEPIPE\w+)", made.deck)},
        "element_sets": elements,
        "steps": [step],
    }
    (made.folder / "Job-1.odb").write_text(json.dumps(database))
    made.deck = re.sub(r"\*(NODE|EL) PRINT", "**", made.deck)
    without_heading(made).write([history], completed=completed)
    for suffix in (".dat", ".sta", ".msg"):
        (made.folder / "job").with_suffix(suffix).rename(made.folder / f"Job-1{suffix}")


def export(made):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent / "stand_in"), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [PYTHON, "export_odb.py", "Job-1.odb"]
    return subprocess.run(command, cwd=made.folder, env=environment, capture_output=True, text=True)


def test_the_script_brings_back_what_cae_dropped(job):
    made, printed = job(size=100), job(size=100)
    printed.write([printed.debonding()])
    expected = post(printed.folder, report=False)
    through_cae(made, made.debonding())
    with pytest.raises(InputError, match=r"abaqus python export_odb\.py Job-1\.odb"):
        post(made.folder, report=False)
    assert export(made).returncode == 0
    result = post(made.folder, report=False)
    assert (result.status, result.failure_mode, result.versions["Abaqus"]) == ("complete", "ic-debonding", "2023")
    for column, values in expected.curve.items():
        assert result.curve[column] == pytest.approx(values, rel=0.02, abs=1e-3)  # the .dat has four digits
    assert result.quantities["kinetic_energy_percent"] == pytest.approx(7)
    assert set(result.state("fields").files) == {"concrete", "bars", "frp"}

    exported = made.folder / "Job-1.fepipe.jsonl"
    exported.write_text("".join(exported.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="cut short"):
        post(made.folder, report=False)


def test_an_exported_job_that_stalled_has_no_capacity(job):
    made = job(size=100)
    through_cae(made, made.rising(3), completed=False)
    export(made)
    result = post(made.folder, report=False)
    assert (result.status, result.peak_load_kN) == ("not-converged", None)
    assert "increment 3: TOO MANY ATTEMPTS" in result.message


def test_the_script_names_the_output_that_a_job_lacks(job):
    made = job(size=100)
    through_cae(made, made.rising(2), without="SF")
    done = export(made)
    assert done.returncode == 1 and "no field output of SF for the set FRP" in done.stderr
    assert not list(made.folder.glob("*.jsonl*"))


@pytest.mark.parametrize("prefix", ["ASSEMBLY_", "ASSEMBLY_PART-1-1_"])
def test_printed_tables_with_an_assemblys_names_and_labels(job, prefix):
    """Such a job numbers its nodes and elements anew, and lists the deck's labels beside its own."""
    made = job(size=100)
    made.write([made.debonding()])
    data = made.folder / "job.dat"
    text = re.sub(r"SET (\w+)", rf"SET {prefix}\1", data.read_text())
    text = re.sub(r"(?m)^( {5}[ \d]{5}\d)(?=    |   1  )", lambda row: f"{int(row[1]) + 5000:11d}", text)
    nodes, elements = (
        "".join(f"   {label + 5000:<10} {label:<9} PART-1-1\n" for label in range(1, count + 1))
        for count in (len(made.model.points), made.element_count)
    )
    maps = f"GLOBAL TO LOCAL NODE AND ELEMENT MAPS\n  node       node\n{nodes}\n  element    element\n{elements}"
    data.write_text(text.replace("10:00:00\n", f"10:00:00\n{maps}\nLOCAL TO GLOBAL NODE AND ELEMENT MAPS\n", 1))
    result = post(made.folder, report=False)
    assert (result.status, result.peak_load_kN, result.failure_mode) == ("complete", pytest.approx(120), "ic-debonding")
    data.write_text(text)
    with pytest.raises(InputError, match="another mesh"):
        post(made.folder, report=False)


@pytest.mark.parametrize("route", ["printed", "exported"])
def test_without_its_heading_a_job_is_known_by_the_name_of_a_set(job, route):
    made, thicker = job(size=100), job(size=100, overrides={"frp.plies": 2})
    if route == "printed":
        without_heading(made).write([made.debonding()])
    else:
        through_cae(made, made.debonding())
        assert export(made).returncode == 0
    warnings = " ".join(post(made.folder, report=False).warnings)
    assert "only its sets and labels" not in warnings
    assert ("TYPE=DISPLACEMENT" in warnings) == (route == "exported")
    shutil.copy(thicker.folder / "resolved-model.toml", made.folder)  # the same mesh, sets and labels
    with pytest.raises(InputError, match="another model"):
        post(made.folder, report=False)


def test_an_export_that_names_no_sets_is_read_with_a_warning(job):
    """Earlier scripts wrote such files."""
    made = job(size=100)
    through_cae(made, made.debonding())
    export(made)
    exported = made.folder / "Job-1.fepipe.jsonl"
    header, rest = exported.read_text().split("\n", 1)
    exported.write_text(f"{json.dumps({key: one for key, one in json.loads(header).items() if key != 'sets'})}\n{rest}")
    result = post(made.folder, report=False)
    assert result.peak_load_kN == pytest.approx(120)
    assert any("only its sets and labels" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("source", "overrides", "size"),
    [
        ("lisauskas/A3", {"loading.preload": 60e3}, 100),
        ("examples/cantilever", {}, 200),
        ("examples/nsm", {}, 200),
        ("pull-off/single-lap", {}, 50),
        ("valiukonis/series04", {}, 75),
        ("zile/class25", {}, 50),
        ("zile/slender", {}, 75),
    ],
)
def test_every_kinds_deck_is_fit_for_import(job, source, overrides, size):
    """The equations are read back from the deck's text, and set against those of the model."""
    made = job(source, overrides, size=size)
    cards, model = read_cards("job.inp", made.deck), made.model
    sets = {card.options["NSET"]: card.fields() for card in cards if card.keyword == "NSET"}
    found = set()
    for fields in (card.fields() for card in cards if card.keyword == "EQUATION"):
        while fields:
            end = 1 + 3 * int(fields[0])
            assert all(len(sets[name]) == 1 for name in fields[1:end:3])
            found.add((int(fields[2]) - 1, *(int(sets[name][0]) - 1 for name in fields[1:end:3])))
            fields = fields[end:]
    gauge = len(model.points)
    expected = {(one.direction, *one.nodes.tolist()) for group in model.equations.values() for one in group}
    expected |= {(one.direction, *one.nodes.tolist(), one.node) for one in model.means}
    assert {tuple(term for term in one if term != gauge) for one in found if gauge + 1 not in one} == expected
    assert f"FEPIPE_MODEL_{made.deck.split()[3].rstrip(':').upper()}" in sets
    steps = [card.options for card in cards if card.keyword == "STEP" and "PERTURBATION" not in card.options]
    assert {options.get("AMPLITUDE") for options in steps} == {"RAMP"}
    notes = made.deck.partition("*PREPRINT")[0]
    assert ("TYPE=DISPLACEMENT" in notes) == any(card.keyword == "CONCRETE TENSION DAMAGE" for card in cards)
