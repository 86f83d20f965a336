"""The figures of chapters 3 to 5 show what their chapters say they show."""

import base64
import math
import re

import numpy as np
import pytest

import lpcore
from lpcore import examples
from lpcore.ellipsoid.geometry import Ellipsoid
from lpcore.figures import ellipsoid_cuts, ellipsoid_method, ellipsoids, khachiyan
from lpcore.view import Ellipse, static
from lpcore.view.clipping import in_view
from lpcore.view.labels import text_width
from lpcore.view.layout import frame_of, lay_out
from lpcore.view.markup import fragments
from tests.hard_cases import HARD_CASES

ENDINGS = {"optimal": "is optimal", "infeasible": "no feasible point", "unbounded": "without end"}


@pytest.mark.parametrize("cuts", ["central", "deep"])
@pytest.mark.parametrize("name", [name for name, case in HARD_CASES.items() if case[0].shape[1] == 2])
def test_the_headline_figure_reaches_the_right_verdict(name, cuts):
    problem, status, _ = HARD_CASES[name]
    figure = ellipsoid_cuts(problem)
    last = figure.scene(step=-1, cuts=cuts)
    assert ENDINGS[status] in last.message and not last.warning
    assert last.readout["area"] <= last.readout["bound"]
    for scene in figure.scene(cuts=cuts), last:
        assert "nan" not in "".join(fragments(scene, projected=True)[0])


AWKWARD = {
    "no rows": (lpcore.Problem([1, 1], bounds=(None, None)), "without end"),
    "no objective": (lpcore.Problem([0, 0], [[1, 1]], [1]), "is optimal"),
    "one point": (lpcore.parse("max x; x = 1; y = 2"), "(1, 2) is optimal"),
    "barely empty": (lpcore.parse("max x; x + y <= 5; x + y >= 5.001"), "no feasible point"),
    "huge": (lpcore.Problem([-1, -2], [[1, 1]], [1e12]), "is optimal"),
    "tiny": (lpcore.Problem([-1, -2], [[1, 1]], [1e-12]), "is optimal"),
    "markup": (lpcore.Problem([-1, -2], [[1, 1]], [1], names=["<b>&$x", "y"]), "(0, 1) is optimal"),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_the_headline_figure_takes_awkward_problems(name):
    problem, ending = AWKWARD[name]
    figure = ellipsoid_cuts(problem)
    assert ending in figure.scene(step=-1).message
    for step in 0, 5, -1:
        drawn = "".join(map("".join, fragments(figure.scene(step=step), projected=True)))
        assert "nan" not in drawn and "<b>" not in drawn


@pytest.mark.parametrize("problem", [examples.island, examples.empty, examples.flat, examples.open_region])
def test_no_name_of_a_row_is_written_on_an_ellipse(problem):
    run, names, written = ellipsoid_cuts(problem)._run(), lpcore.inequality_form(problem).row_names, 0
    for panel in (run.scene(k).panels[0] for k in range(run.count)):
        ellipses = [Ellipsoid(s.centre, s.factor) for s in panel.shapes if s.legend.endswith("ellipsoid")]
        for label in (mark for mark in lay_out(panel).above if getattr(mark, "text", None) in names):
            along = np.array([np.cos(np.radians(label.angle)), np.sin(np.radians(label.angle))])
            pixels = label.at + np.linspace(-0.5, 0.5, 15)[:, None] * text_width(label.text) * along
            points = [frame_of(panel).point(*pixel) for pixel in pixels]
            assert all(ellipse.distance(points).min() > 1 for ellipse in ellipses)
            written += 1
    assert written >= 10


def test_the_last_step_shows_what_it_proves():
    def last(problem, legend):
        scene = ellipsoid_cuts(problem).scene(step=-1)
        return scene, next(s for s in scene.panels[0].shapes if s.legend == legend)

    scene, star = last(examples.flat, "optimum")
    assert scene.panels[0].window.holds(star.at)
    scene, ray = last(examples.unbounded, "ray")
    form = lpcore.inequality_form(examples.unbounded)
    assert (form.A @ (ray.end - ray.start) <= 1e-9).all() and form.c @ (ray.end - ray.start) < 0
    assert "needle" in scene.message
    scene, edge = last(lpcore.parse("max x + y; x + y <= 4; y free"), "optimum")
    vertex, far = sorted(edge.points.tolist())
    assert vertex == pytest.approx([0, 4]) and sum(far) == pytest.approx(4)
    assert not scene.panels[0].window.holds(far)


def test_the_headline_figure_is_light():
    data = re.search('lp-data">([^<]*)', static.embed(ellipsoid_cuts()))[1]
    assert len(base64.b64decode(data)) <= 115_000


def test_a_long_run_with_many_rows_is_thinned_out_and_exports_small(tmp_path):
    angles = np.linspace(0, 2 * np.pi, 58, endpoint=False)
    A = np.column_stack([np.cos(angles), np.sin(angles)])
    figure = ellipsoid_cuts(lpcore.Problem([1, 2], A, 1 + A @ [1e4, 2e4]))
    run = figure._run()
    assert run.labels[-1] > run.count == ellipsoid_method.MOST_STEPS
    figure.save(tmp_path / "cuts.html")
    assert (tmp_path / "cuts.html").stat().st_size <= 150_000


def test_a_small_ball_is_not_taken_for_an_empty_polyhedron():
    figure = ellipsoid_cuts()
    last = figure.scene(step=-1, radius=figure.controls["radius"].values[0])
    assert last.warning and "larger radius" in last.message


def test_the_headline_figure_refuses_what_it_cannot_draw():
    with pytest.raises(lpcore.Error, match="2 variables"):
        ellipsoid_cuts(lpcore.Problem([1, 1, 1]))
    with pytest.raises(lpcore.Error, match="quadratic"):
        ellipsoid_cuts(lpcore.Problem([1, 1], Q=[[1, 0], [0, 1]]))


def test_the_area_ratio_depends_on_the_depth_alone():
    figure = ellipsoids.one_cut()
    for direction in 0, 70, 200:
        assert figure.scene(direction=direction).readout["area ratio"] == pytest.approx(4 / math.sqrt(27))
    assert figure.scene(depth=-0.3).warning and not figure.scene(depth=0.6).warning


def test_the_ellipse_has_the_area_and_the_norm_that_its_sliders_give():
    readout = ellipsoids.ball_to_ellipsoid().scene(first=2, second=0.5, angle=45).readout
    assert [readout["area ÷ π = √det E"], readout["E-norm of x − z"]] == pytest.approx([1, 1])


def test_no_candidate_beats_the_cut():
    figure = ellipsoids.candidates()
    ratios = {t: figure.scene(shift=t, n=3).readout["volume ratio"] for t in figure.controls["shift"].values}
    assert min(ratios, key=ratios.get) == 0.25 and ratios[0.25] == pytest.approx(27 / 32)


def test_inflating_too_much_changes_the_answer():
    figure = ellipsoid_method.inflation()
    flat, empty = figure.controls["system"].values
    assert figure.scene(epsilon=0, system=flat).readout["area"] == 0
    assert figure.scene(epsilon=0.1, system=flat).readout["area"] == pytest.approx((2.3**2 - 2.1**2) / 2)
    assert not figure.scene(epsilon=0.45, system=empty).warning
    assert figure.scene(epsilon=0.55, system=empty).warning


def test_the_run_in_space_ends_with_a_proof():
    assert "is optimal" in ellipsoid_method.cuts_in_space().scene(step=-1).message


def test_the_rounded_run_fails_in_both_ways_and_then_succeeds():
    figure = khachiyan.rounded_run()
    assert "not positive definite" in figure.scene(chi=1).message
    assert "It was lost" in figure.scene(chi=3).message
    assert figure.scene(chi=24).message == "The centre is feasible."


@pytest.mark.parametrize("cuts", ["central", "deep"])
@pytest.mark.parametrize("problem", ellipsoid_method.EXAMPLES)
def test_the_first_view_seldom_moves_with_the_radius_and_holds_both_ellipses(problem, cuts):
    figure, windows = ellipsoid_cuts(), set()
    for radius in np.geomspace(5, 100, 60):
        plane = figure.scene(radius=radius, cuts=cuts, problem=problem).panels[0]
        windows.add(plane.window)
        for ellipse in (shape for shape in plane.shapes if isinstance(shape, Ellipse)):
            assert plane.window.holds(ellipsoids.bounding_box(Ellipsoid(ellipse.centre, ellipse.factor)))
        assert 2 * radius > 0.4 * plane.window.size
    assert len(windows) <= 14


def test_runs_from_different_radii_share_the_chart_unless_they_would_leave_it():
    figure, axes = ellipsoid_cuts(), {"central": set(), "deep": set()}
    for cuts, seen in axes.items():
        for radius in np.geomspace(5, 100, 40):
            chart = figure.scene(radius=radius, cuts=cuts).panels[1]
            seen.add((chart.x, chart.y))
            assert in_view(frame_of(chart).pixels(chart.shapes[1].points)).all()
    assert len(axes["central"]) == 1 < len(axes["deep"])  # a last deep cut may leave a sliver
