"""How far predictions lie from tests. ``scripts/validate.py`` writes the figures to ``scores.json``."""

import json
from functools import cache
from pathlib import Path
from typing import Any

SCORES_FILE = Path(__file__).with_name("scores.json")
_SPOKEN = {"ic-debonding": "debonding from a crack", "frp-rupture": "FRP rupture", "anchorage": "loss of anchorage"}


def scatter(sort: str, mode: str, model: str) -> str:
    """In words, the score of ``model`` on tests of this sort that failed in this mode, or that there are none."""
    way = _SPOKEN.get(mode, mode.replace("-", " "))
    for score in sorted(_scores()["quoted"], key=lambda score: -score["count"]):
        if (score["population"], score["mode"], score["model"]) == (sort, mode, model):
            rival = score.get("rival")
            return (
                f"On {score['count']} tests of {sort} that failed by {way} ({score['tests']}), "
                f"test over predicted load has a mean of {score['mean']:.2f} and a CoV of {score['cov']:.2f}"
                + (f"; {rival['name']} has {rival['mean']:.2f} and {rival['cov']:.2f}." if rival else ".")
            )
    return f"This model has been compared with no tests of {sort} that failed by {way}, so its scatter is unknown."


@cache
def _scores() -> dict[str, Any]:
    return json.loads(SCORES_FILE.read_text(encoding="utf-8"))
