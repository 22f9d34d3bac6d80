"""The default peak against what should not move it: the mesh, the steps, and small changes of the beam."""

from itertools import pairwise

import numpy as np
import pytest

import fepipe
from fepipe.members.beam.smeared import dowels, loading
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.members.beam.smeared.limits import limits
from fepipe.members.beam.smeared.model import assemble
from fepipe.members.beam.smeared.strips import uncracked_skin

DEPTH, HEIGHT = 400, 450
STIRRUPS = {"diameter": 8, "spacing": 200}
WEBS = pytest.mark.parametrize("stirrups", [None, STIRRUPS], ids=["bare", "stirrups"])


def beam(shear_span, stirrups=None):
    """The shear span is in effective depths."""
    return {
        "kind": "beam",
        "geometry": {"span": 2 * shear_span * DEPTH + HEIGHT, "width": 200, "height": HEIGHT, "overhang": HEIGHT},
        "concrete": {"fcm": 35},
        "bars": [{"depth": DEPTH, "count": 4, "diameter": 25, "yield_strength": 550}],
        "loading": {"type": "four-point", "shear_span": shear_span * DEPTH},
    } | ({"stirrups": stirrups} if stirrups else {})


@WEBS
@pytest.mark.parametrize("shear_span", [1.0, 1.5, 2.0])
def test_ten_twelve_and_fourteen_rows_agree_within_a_tenth(analysed, shear_span, stirrups):
    peaks = [analysed(beam(shear_span, stirrups), {"mesh.size": HEIGHT / rows}).peak_load_kN for rows in (10, 12, 14)]
    assert np.ptp(peaks) < 0.1 * np.mean(peaks)


def test_ten_twelve_and_fourteen_rows_agree_on_short_beams(analysed):
    """Half of the beams within 5 %, and all but one within a tenth, since a bare web may open another crack."""
    beams = [beam(shear_span, stirrups) for shear_span in (1.0, 1.25, 1.5, 1.75, 2.0) for stirrups in (None, STIRRUPS)]
    peaks = np.array([[analysed(one, {"mesh.size": HEIGHT / n}).peak_load_kN for n in (10, 12, 14)] for one in beams])
    spreads = np.sort(np.ptp(peaks, axis=1) / peaks.mean(axis=1))
    assert np.median(spreads) < 0.05, spreads
    assert spreads[-2] < 0.1, spreads


@WEBS
def test_steps_half_the_size_give_the_same_peak(analysed, stirrups, monkeypatch):
    usual = analysed(beam(1.5, stirrups))
    monkeypatch.setattr(loading, "_GROWTH", loading._GROWTH / 2)
    finer = analysed(beam(1.5, stirrups) | {"name": "finer"})
    assert len(finer.curve["load_kN"]) > 1.2 * len(usual.curve["load_kN"])
    assert finer.peak_load_kN == pytest.approx(usual.peak_load_kN, rel=0.05)


def test_a_bare_web_passes_from_its_strut_to_the_criterion_without_a_jump(analysed):
    """4 % of shear span may move the peak by twice 5 %."""
    results = [analysed(beam(shear_span)) for shear_span in 1.5 * 1.04 ** np.arange(17)]
    assert ["formula" in result.computed_by for result in (results[0], results[-1])] == [False, True]
    assert all(0.9 < longer.peak_load_kN / shorter.peak_load_kN < 1.05 for shorter, longer in pairwise(results))


def test_the_peaks_of_a_bare_web_of_strong_concrete_lie_on_one_smooth_curve(analysed):
    """No crack that happens to pass beside the strut may leave it whole. Each step is 2 % of shear span."""
    strong = {
        "geometry": {"span": 2000, "width": 200, "height": 400, "overhang": 400},
        "concrete": {"fcm": 70},
        "bars": [{"depth": 356, "count": 3, "diameter": 30, "yield_strength": 550}],
    }
    steps = np.arange(10)
    spans = 480 * 1.02**steps
    logs = np.log([analysed(beam(1.0) | strong, {"loading.shear_span": span}).peak_load_kN for span in spans.tolist()])
    assert logs == pytest.approx(np.polyval(np.polyfit(steps, logs, 1), steps), abs=0.05)


@pytest.mark.parametrize("scheme", ["side", "full"])
def test_a_diagonal_crack_that_only_wraps_cross_does_not_run_on_by_chance(analysed, scheme):
    """Each step is 2 % of shear span, and may move the peak by the tenth that the result warns of."""
    strips = {"scheme": scheme, "ply_thickness": 0.11, "modulus": 230e3, "strength": 2500, "width": 50, "spacing": 150}
    wrapped = {
        "geometry": {"span": 2400, "width": 200, "height": 300, "overhang": 300},
        "concrete": {"fcm": 40},
        "bars": [{"depth": depth, "area": area, "yield_strength": 700} for depth, area in ((260, 1800), (40, 200))],
        "wraps": [strips],
    }
    spans = (520 * 1.02 ** np.arange(30, 36)).tolist()
    results = [analysed(beam(1.0) | wrapped, {"loading.shear_span": span}) for span in spans]
    assert all(any("only wraps cross" in text for text in result.limits) for result in results)
    assert np.abs(np.diff(np.log([result.peak_load_kN for result in results]))).max() < 0.1


@pytest.mark.parametrize(
    ("stirrups", "is_said"),
    [
        ({"diameter": 3, "spacing": 150}, True),
        ({"diameter": 12, "spacing": 600}, True),
        ({"diameter": 8, "spacing": 150}, False),
    ],
    ids=["too light", "so far apart that a crack passes between them", "enough"],
)
def test_wraps_over_too_few_stirrups_have_the_same_warning(stirrups, is_said):
    """The least stirrups of EN 1992-1-1 eq. 9.5N carry 0.08 √fck b = 83 N/mm here; these 47, 188 and 335."""
    strips = {"scheme": "U", "ply_thickness": 0.11, "modulus": 230e3, "strength": 2500}
    wrapped = fepipe.load(beam(2.5) | {"wraps": [strips], "stirrups": stirrups | {"yield_strength": 500}})
    assert any("only wraps cross" in text for text in limits(wrapped)) is is_said


def plated(length):
    """A stiff plate, which tears off the cover well before the bars yield."""
    return {
        "kind": "beam",
        "geometry": {"span": 1790, "width": 120, "height": 250, "overhang": 250},
        "concrete": {"fcm": 33.6},
        "bars": [{"depth": 220, "area": 180, "yield_strength": 520}],
        "stirrups": {"diameter": 4, "spacing": 110},
        "frp": {"width": 100, "length": length, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2800},
        "loading": {"type": "four-point", "shear_span": 710},
    }


def test_the_split_of_the_cover_runs_about_as_far_under_plates_of_like_length(analysed):
    """Each is 2 % longer than the last."""
    results = [analysed(plated(length)) for length in (1080 * 1.02 ** np.arange(8)).tolist()]
    steps = np.abs(np.diff(np.log([result.peak_load_kN for result in results])))
    assert {result.failure_mode for result in results} == {"plate-end-debonding"}
    assert all(any("cover may begin to split" in text for text in result.warnings) for result in results)
    assert steps.mean() < 0.05, steps
    assert steps.max() < 0.15, steps


@pytest.mark.parametrize("length", [500, 600, 700, 800])
def test_a_beam_that_loses_a_short_plate_early_still_reaches_the_yield_of_its_bars(analysed, length):
    """By Whitney's block, the bare beam carries 2 × 93.6 kN × (220 − 27.3 / 2) / 710 = 54.4 kN."""
    result = analysed(plated(length))
    assert result.peak_load_kN > 0.97 * 54.4


def test_no_crack_is_imposed_just_inside_the_end_of_a_plate():
    for length in range(1000, 1200, 20):
        layout = PlaneLayout(fepipe.load(plated(length)))
        skin, inside = uncracked_skin(layout).reshape(layout.mesh.shape)[:, 0], length / 2 - layout.mesh.middles
        assert skin[(inside > 0) & (inside < layout.beam.crack_spacing / 2)].all()
        assert not skin[(inside > 0) & (inside < 2 * layout.beam.crack_spacing)].all()


@pytest.mark.parametrize("shear_span", [1.0, 2.2, 3.2])
def test_more_stirrups_cost_nothing_on_the_way_from_none_to_twice_the_least(analysed, shear_span):
    webs = [None, *({"diameter": diameter, "spacing": 200} for diameter in (3, 4, 4.5, 5, 6, 7))]
    peaks = [analysed(beam(shear_span, stirrups)).peak_load_kN for stirrups in webs]
    assert all(more > 0.98 * fewer for fewer, more in pairwise(peaks)), peaks


def test_a_dowel_resists_a_slip_up_to_the_splitting_force_and_no_rigid_turn():
    """Baumann and Rüsch (1970): 1.64 × (200 − 4 × 25) × 25 × 35^(1/3) = 13.41 kN."""
    member = fepipe.load(beam(2.0))
    model = assemble(member)
    links, (x, z) = model.links, model.layout.mesh.points.T

    def dowel_forces(along, up):
        unknowns = np.zeros(links.deformations.shape[1])
        unknowns[: 2 * len(x)] = np.column_stack([along, up]).ravel()
        force = links.laws.respond(links.deformations @ unknowns, links.laws.virgin(links.offsets))[0]
        return force[links.groups["dowels"]]

    assert dowels.splitting_force(member, member.bars[0]) == pytest.approx(13_410, rel=1e-3)
    assert dowel_forces(-0.01 * z, 0.01 * x) == pytest.approx(0, abs=1e-3)
    assert dowel_forces(0 * x, 1.0 * (x > 600)).sum() == pytest.approx(13_410, rel=1e-3)
