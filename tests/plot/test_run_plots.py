import numpy as np
import pytest

import tribodyn as td
from tribodyn.report.figures import canvas


def drawn(plot, result, *arguments, **options):
    figure, ax = canvas()
    assert plot(result, *arguments, ax=ax, **options) is ax
    figure.draw_without_rendering()
    return ax


def test_the_papers_figures_are_in_everyday_units(whole_run):
    plane = drawn(td.plot.phase_plane, whole_run)
    assert "µm" in plane.get_xlabel() and np.ptp(plane.lines[0].get_xdata()) == pytest.approx(7.7, rel=0.03)
    load = drawn(td.plot.element_load, whole_run).lines[0]
    assert abs(load.get_xdata()[np.nanargmax(load.get_ydata())]) < 15
    assert "µm/s" in drawn(td.plot.squeeze_velocity, whole_run).get_ylabel()
    assert drawn(td.plot.decay, whole_run).get_yscale() == "log"


@pytest.mark.parametrize(
    "interference, labels", [(5e-6, {"fc", "2 fc", "fn + fc", "fn - fc"}), (0, {"4 fc", "2 fn"})]
)
def test_peaks_are_labelled(paper, interference, labels):
    ax = drawn(td.plot.spectrum, td.run(paper.set("bearing.contact_interference", interference)), "load")
    assert {text.get_text() for text in ax.texts} >= labels


def test_a_run_up_shows_its_passage_line_rising(paper):
    changes = {
        "operation.end_speed": 2000,
        "dynamics.duration": 0.5,
        "bearing.contact_interference": 0,
        "rotor.damping_ratio": 1,
    }
    mesh = drawn(td.plot.spectrogram, td.run(paper.set(changes))).collections[0].get_array()
    assert mesh[:, 140].argmax() > 2 * mesh[:, 40].argmax() > 0


def test_a_sweep_marks_what_has_not_settled_and_keeps_text_as_text(paper):
    grid = {"rotor.damping_ratio": [0, 0.05, -1], "title": ["<b>$x_$</b>", "b"]}
    sweep = td.sweep(paper, grid, workers=1)
    legend = [
        text.get_text() for text in drawn(td.plot.sweep_curve, sweep, "rms_velocity").get_legend().texts
    ]
    assert legend == [r"<b>\$x_\$</b>", "b", "not settled", "failed"]
    assert len(drawn(td.plot.sweep_map, sweep, "rms_velocity").lines[0].get_xdata()) == 2


def test_the_wrong_result_gets_a_clear_error():
    with pytest.raises(td.InputError, match="run"):
        td.plot.spectrum(td.rate("nu206"))


def test_a_slow_heavy_rotors_spectrum_covers_the_harmonics_of_its_passage():
    slow = td.load_scenario("nu206", {"ehl.geometry": "none", "rotor.mass": 2e4, "rotor.gravity": False})
    result = td.run(slow.set("dynamics.cage_cycles", 2))
    passage = slow.bearing.elements * td.summary(result)["cage_frequency"]
    assert td.summary(result)["natural_frequency"] < passage
    assert td.plot.spectrum(result).get_xlim()[1] > 3 * passage


def test_the_campbell_diagram_rings_each_critical_speed_that_it_reaches():
    fan = {
        "shaft": {"sections": [{"length": 0.9, "diameter": 0.05}]},
        "bearings": {"a": {"at": 0.1, "model": "6310"}, "b": {"at": 0.6, "model": "NU210"}},
        "disks": [{"at": 0.88, "mass": 40, "polar_inertia": 1.6}],
        "forces": [{"at": 0.01, "y": 2000}],
        "operation": {"speed": "1480 rpm"},
    }
    result = td.modes(fan, to="6000 rpm")
    marks = {line.get_label(): line.get_xydata()[0] for line in drawn(td.plot.campbell, result).lines}
    for words, key in (("critical", "critical_speed"), ("forward critical", "forward_critical_speed")):
        hertz = td.summary(result)[key] / (2 * np.pi)
        assert marks[words] == pytest.approx([60 * hertz, hertz])
    assert marks["forward critical"][0] > 1.5 * marks["critical"][0]
