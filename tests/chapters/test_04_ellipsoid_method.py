"""The numbers in chapter 4's prose and solutions, the steps of its proofs, and what its figures claim."""

import math
from fractions import Fraction

import numpy as np
import pytest

import lpcore
from lpcore import examples
from lpcore.ellipsoid import sizes
from lpcore.ellipsoid.geometry import Ellipsoid, volume_ratio
from lpcore.ellipsoid.method import ellipsoid_steps
from lpcore.figures import ellipsoid_cuts, ellipsoid_method
from tests.ellipsoid.settings import assert_every_setting_draws


@pytest.mark.parametrize(
    "figure", [ellipsoid_cuts, ellipsoid_method.inflation, ellipsoid_method.cuts_in_space]
)
def test_every_setting_draws(figure):
    assert_every_setting_draws(figure())


@pytest.mark.parametrize("problem", ellipsoid_method.EXAMPLES)
@pytest.mark.parametrize("cuts", ["central", "deep"])
def test_the_radius_changes_neither_epsilon_nor_the_verdict(problem, cuts):
    figure = ellipsoid_cuts()
    ends = [figure.scene(-1, radius=r, cuts=cuts, problem=problem) for r in np.geomspace(10, 100, 101)]
    assert len({end.readout["ε"] for end in ends}) == 1
    assert not any(end.warning for end in ends)


def test_a_radius_at_which_epsilon_is_too_coarse_gets_its_verdict_from_a_second_run():
    rows = "x + y <= 11; 6x + y <= -1; -4y <= 4; y - x <= 2; 6y - 6x <= 13; 6x + 2y <= 18"
    figure = ellipsoid_cuts(lpcore.parse(f"max -4x + y; {rows}"))
    least, enough, most = figure.controls["radius"].values
    ends = {r: figure.scene(-1, radius=r) for r in np.geomspace(least, most, 41)}
    for radius, end in ends.items():
        if end.warning:  # only a ball that is too small may leave the problem open
            assert radius < enough and "Try a larger radius" in end.message
        else:
            assert "there is no feasible point" in end.message
    assert 0 < sum("a second run" in end.message for end in ends.values()) < len(ends)


def test_what_a_size_bounds():
    rng = np.random.default_rng(0)
    for _ in range(200):
        k, power = rng.integers(1, 40, 2).tolist()
        assert sizes.bit_size(k**power) <= power * sizes.bit_size(k)
        x = [
            Fraction(int(p), int(q))
            for p, q in zip(rng.integers(-99, 99, 3), rng.integers(1, 99, 3), strict=True)
        ]
        bound = 2 ** sizes.bit_size(x)
        assert math.prod(v.denominator for v in x) <= bound and math.hypot(*x) <= bound
    assert [sizes.bit_size(v) for v in (0, 5, Fraction(-2, 3), [Fraction(0)])] == [1, 4, 6, 4]


def test_the_prepared_line_has_a_radius_of_hundreds_of_thousands_of_digits():
    L = sizes.bit_size(sizes.inflated(sizes.boxed([[1, 1, 1], [-1, -1, -1]])))
    assert 2e5 < math.log10(sizes.radius(2, L)) < 1e6


def test_the_sixth_cut_lands_in_the_pentagon():
    form, ellipsoid, feasible = lpcore.inequality_form(examples.island), Ellipsoid.ball([0, 0], 30), []
    for _ in range(7):
        excess = form.A @ ellipsoid.centre - form.b
        feasible.append(excess.max() <= 0)
        ellipsoid = ellipsoid.cut(form.A[excess.argmax()])
    assert feasible == [False] * 6 + [True]


@pytest.mark.parametrize("n", [2, 3])
def test_the_sliding_objective_keeps_the_ellipsoids_thick(n):
    rng, epsilon = np.random.default_rng(n), 1e-3
    for _ in range(5):
        a, c = (v / np.linalg.norm(v) for v in rng.normal(size=(2, n)))
        for cut in ellipsoid_steps(
            np.array([a, -a]), np.array([1, -1]), c, Ellipsoid.ball([0] * n, 5), epsilon
        ):
            assert (cut.ellipsoid.semi_axes**-2).sum() <= 8 * (n + 1) / epsilon**2


def test_the_counts_of_the_opening_figure():
    figure = ellipsoid_cuts()
    assert [figure._run(**s).count - 1 for s in ({}, {"cuts": "deep"}, {"radius": 100})] == [47, 24, 64]
    assert (figure.controls["radius"].value, figure.scene().readout["ε"]) == (10, 0.02)
    assert round(-math.log(100) / math.log(volume_ratio(2)), 1) == 17.6
    assert round(12 * math.log(500 * math.sqrt(24)), 1) == 93.6 and round(2 * math.log(10), 1) == 4.6


def test_the_endings_of_the_opening_figure():
    figure = ellipsoid_cuts()
    last = figure.scene(step=-1)
    ellipse = next(shape for shape in last.panels[0].shapes if shape.legend == "ellipsoid")
    assert 16 < last.readout["best objective"] < 16.1
    assert Ellipsoid(ellipse.centre, ellipse.factor).distance([6, 5]) > 1
    assert figure.scene(step=-1, radius=5).warning
    empty = figure.scene(step=-1, problem="empty")
    assert empty.readout["area"] > 1 and "The whole ellipsoid violates" in empty.message


def test_the_unbounded_run_comes_to_rest_on_the_first_ball():
    run = ellipsoid_cuts()._run(problem="unbounded")
    scenes = [run.scene(k) for k in range(run.count)]
    centre = next(shape.at for shape in scenes[-1].panels[0].shapes if shape.legend == "centre")
    assert centre == pytest.approx([10 / math.sqrt(2)] * 2, abs=0.02)
    assert not any("violates" in scene.message for scene in scenes)


def test_what_a_cut_takes_off():
    assert [round(1 - volume_ratio(n), 2) for n in (2, 3)] == [0.23, 0.16]


def test_the_pentagons_multipliers_and_the_readers_problem():
    assert lpcore.solve(examples.island, "ellipsoid").duals == pytest.approx([0, 0, 5 / 8, 1 / 8, 0])
    assert "(4, 0) is optimal" in ellipsoid_cuts(lpcore.parse("max x + y; x + 2y = 4")).scene(step=-1).message


@pytest.mark.parametrize("n", [2, 5, 9])
def test_the_size_of_the_doubling_chain(n):
    system = 2 * np.eye(n, n + 1, -1, dtype=int) - np.eye(n, n + 1, dtype=int)
    system[0, -1] = -1
    assert sizes.bit_size(system) == 2 * n * (n + 1) + 3 * n - 1


def test_the_empty_system_becomes_solvable_at_one_half():
    figure = ellipsoid_method.inflation()
    empty, values = figure.controls["system"].values[1], figure.controls["epsilon"].values
    assert min(e for e in values if figure.scene(epsilon=e, system=empty).warning) == 0.5
