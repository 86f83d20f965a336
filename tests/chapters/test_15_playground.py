"""The numbers in chapter 15's prose and solutions, and what its prompts promise."""

from fractions import Fraction

import numpy as np
import pytest

import lpcore
from lpcore import examples
from lpcore.figures import playground

GALLERY = playground.gallery()


def standings(problem, first, second, step=-1):
    return GALLERY.scene(step, problem=problem, first=first, second=second).panels[-1].rows


def iterations(problem, first, second):
    return [int(row[1].split()[-1]) for row in standings(problem, first, second)]


def test_the_gallery_has_seven_problems_and_eleven_methods():
    assert [len(control.values) for control in GALLERY.controls.values()] == [7, 11, 11]


def test_two_paths_end_at_different_points_of_the_optimal_edge():
    plane = GALLERY.scene(problem="optimal edge", second="dikin").panels[0]
    vertex, inner = (s.at for s in plane.shapes if getattr(s, "marker", "") in ("dot", "square"))
    assert sorted(vertex) == pytest.approx([2, 5])
    assert inner.sum() == pytest.approx(7) and inner.min() > 3


def test_no_iterate_on_the_flat_problem_is_feasible():
    assert all(standings("flat", "self-dual-newton", "dikin", step)[0][3] > 0 for step in range(12))


def test_the_iteration_counts_that_the_prompts_point_at():
    proven, practical = iterations("degenerate", "dikin", "predictor-corrector")
    assert proven > 20 * practical
    primal, dual = iterations("Klee-Minty", "primal-simplex", "dual-simplex")
    assert primal == 7 > dual
    thin, round_ = (iterations(name, "log-barrier", "log-barrier") for name in ("narrow", "degenerate"))
    assert thin == round_


def test_the_dual_solutions_of_the_degenerate_problem():
    basic, inner = (
        lpcore.solve(examples.degenerate, m, exact=True).duals for m in ("primal-simplex", "dikin")
    )
    for first, t, third in basic, inner:
        assert (first, third) == ((3 - 2 * t) / 5, (4 - t) / 5)
    assert basic[1] in (0, Fraction(3, 2)) and 0 < inner[1] < Fraction(3, 2)


@pytest.mark.parametrize("method", lpcore.METHODS)
def test_the_violation_of_the_empty_problem_stays_above_one(method):
    curve = GALLERY.scene(problem="empty", first=method, second=method).panels[1].shapes[0].points
    assert np.nanmin(curve[:, 1]) >= 1 - 1e-12
    assert (examples.empty.A @ [3, 3] - examples.empty.row_upper).tolist() == [1, 1, 1]


def test_the_price_of_the_dragged_constraint():
    def excess(beta):
        value = lpcore.solve(
            examples.polygon.replace(row_upper=[4, 14, beta, 5]), "primal-simplex", exact=True
        )
        return value.objective - 26 - Fraction(4, 3) * (beta - 16)

    assert [excess(beta) for beta in (10, 16, 19, 22)] == [0, 0, 0, -4] and excess(9) < 0


def test_the_prices_of_the_flat_problem_have_no_limit():
    def solved(side, method):
        return lpcore.solve(lpcore.parse(f"max 2x + y; x + 2y <= 8; -x - 2y <= {side}; x - y <= 2"), method)

    assert solved(-8, "primal-simplex").duals == pytest.approx([1, 0, 1])
    prices = solved(-8, "dikin").duals
    assert prices[1] > 0.1 and prices == pytest.approx([1 + prices[1], prices[1], 1])
    for method in "primal-simplex", "dikin":
        assert solved(-8.1, method).status == "infeasible"
        looser = solved(-7.9, method)
        assert [*looser.x, *looser.duals] == pytest.approx([4, 2, 1, 0, 1], abs=1e-6)


def test_a_redundant_constraint_moves_the_end_of_the_path_to_the_left():
    edge = examples.optimal_edge
    assert lpcore.central_path(edge, 1e-8) == pytest.approx([3.5, 3.5])
    assert lpcore.central_path(edge.replace(upper=[6, np.inf]), 1e-8)[0] < 3.4
