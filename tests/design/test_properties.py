"""What must hold for the checks of any member. The members are drawn from fixed seeds."""

import copy
import os
import random

import pytest
from pytest import approx

import fepipe

SEEDS = range(int(os.environ.get("FEPIPE_TEST_SEEDS", 6)))
OF_STRENGTH = ("uplift", "strengthening limit", "flexure", "shear", "plate end", "anchorage")
STRETCHES = ("bars", "stirrups", "frp", "wraps")


def used(model):
    """The utilisations by name, and whether the member is adequate."""
    found = fepipe.check(model)
    return {check["name"]: check["utilisation"] for check in found["checks"]}, found["adequate"]


def failures(utilisations):
    return {name for name, value in utilisations.items() if value > 1}


def near_its_limit(drawn, seed):
    """Loaded so that the most used check of strength just fails, where a wrong pass is likeliest."""
    model = drawn.member(seed)
    utilisations, _ = used(model)
    return drawn.with_loads_times(model, 1.02 / max(utilisations["flexure"], utilisations["shear"]))


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_never_turns_a_failure_into_a_pass(seed, drawn):
    model, draw = near_its_limit(drawn, seed), random.Random(seed)
    before, _ = used(model)
    assert failures(before)
    point = {
        "case": "live",
        "point": draw.uniform(5e3, 50e3),
        "at": draw.uniform(0.05, 0.95) * model["geometry"]["spans"][0],
    }
    heavier = [drawn.with_loads_times(model, draw.uniform(1.01, 1.5), cases) for cases in (("dead", "live"), ("live",))]
    for other in [*heavier, model | {"loads": [*model["loads"], point]}]:
        after, adequate = used(other)
        assert not adequate
        assert failures(before) <= failures(after)
        assert all(after[name] >= 0.999 * before[name] for name in ("flexure", "shear"))


@pytest.mark.parametrize("seed", SEEDS)
def test_less_of_a_reinforcements_extent_never_turns_a_failure_into_a_pass(seed, drawn):
    """A strip's ends move with it, so the checks of those ends belong to another place, and may pass there."""
    model, draw = near_its_limit(drawn, seed), random.Random(seed)
    before, _ = used(model)
    length = sum(model["geometry"]["spans"])
    for table in (table for table in STRETCHES if table in model):
        shorter = copy.deepcopy(model)
        part = draw.choice(shorter[table])
        start, end = part.get("from", 0), part.get("to", length)
        part |= draw.choice(
            [
                {"from": start + draw.uniform(0.02, 0.3) * (end - start)},
                {"to": end - draw.uniform(0.02, 0.3) * (end - start)},
            ]
        )
        after, adequate = used(shorter)
        assert not adequate
        excused = {"greatest reinforcement"} | ({"plate end", "anchorage"} if table == "frp" else set())
        assert failures(before) - excused <= failures(after), table
        assert after["flexure"] >= 0.999 * before["flexure"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mirrored_member_has_the_same_checks_of_strength(seed, drawn):
    model = drawn.member(seed)
    model["geometry"].pop("supports", None)  # a cantilever's root is always on the left
    model["bars"][0]["depth"] = max(model["bars"][0]["depth"], model["geometry"]["height"] - 55)
    length, mirrored = sum(model["geometry"]["spans"]), copy.deepcopy(model)
    mirrored["geometry"]["spans"].reverse()
    for part in (part for table in (*STRETCHES, "loads") for part in mirrored.get(table, ())):
        part |= {"from": length - part["to"], "to": length - part["from"]} if "from" in part else {}
        part |= {"at": length - part["at"]} if "at" in part else {}
    one, other = (
        {name: value for name, value in used(each)[0].items() if name in OF_STRENGTH} for each in (model, mirrored)
    )
    assert one == approx(other, rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_strip_or_zone_that_is_split_in_two_has_the_same_checks(seed, drawn):
    model, draw = drawn.member(seed), random.Random(seed)
    split = copy.deepcopy(model)
    for table in (table for table in ("stirrups", "frp", "wraps") if table in model):
        (whole,) = model[table]
        joint = whole["from"] + draw.uniform(0.1, 0.9) * (whole["to"] - whole["from"])
        split[table] = [whole | {"from": joint}, whole | {"to": joint}]
    assert used(split)[0] == approx(used(model)[0], rel=1e-9)
    assert any("butt joint" in text for text in fepipe.check(split)["warnings"]) == ("frp" in model)
