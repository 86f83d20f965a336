"""The numbers in chapter 14's prose and solutions, its theorems on random data, and its figures' claims."""

import math
from itertools import islice, pairwise

import numpy as np
import pytest

import lpcore
from lpcore import examples
from lpcore.figures import fill, growth, predictor
from lpcore.interior.mizuno_todd_ye import alternating_steps
from lpcore.sparse.model import Model
from lpcore.sparse.newton import Point


def direction(A, b, c, x, y, s, r):
    """The normal equations, as the chapter prints them."""
    r_p, r_d, d = b - A @ x, c - A.T @ y - s, x / s
    dy = np.linalg.solve(A * d @ A.T, r_p + A @ (d * r_d - r / s))
    ds = r_d - A.T @ dy
    return r / s - d * ds, dy, ds


def test_the_iteration_by_hand_is_the_solvers():
    A, b, c, x, y = np.ones((1, 2)), np.array([3.0]), np.array([2.0, 3]), np.full(2, 2.0), np.zeros(1)
    assert np.concatenate(direction(A, b, c, x, y, x, -x * x)) == pytest.approx([0, -1, 2, -2, -1])
    dx, dy, ds = direction(A, b, c, x, y, x, 1 / 128 - np.array([4, 5]))
    assert [*dx, *dy] == pytest.approx([1 / 4, -5 / 4, 9 / 4 - 1 / 256])
    assert (-x / ds).min() == pytest.approx(512 / 575)
    assert (c @ x - b @ y, x @ x, (c - x) @ x) == (10, 8, 2)
    model = Model(lpcore.Problem(c, A_eq=A, b_eq=b))
    unit = model.point(np.ones(2))
    move = next(predictor.stages(model, Point(x / unit, y, x / unit, x * unit))).move
    assert [*model.point(move.d.x), move.primal] == pytest.approx([*dx, 1])


@pytest.mark.parametrize("seed", range(10))
def test_an_optimum_keeps_the_iterates_bounded(seed):
    rng, n = np.random.default_rng(seed), 8
    A, best, basic = rng.normal(size=(3, n)), rng.random(n), np.arange(n) < 3
    b, c, zeta = A @ (best * basic), best * ~basic + rng.normal(size=3) @ A, best.max()
    x, y, s, share = np.full(n, zeta), np.zeros(3), np.full(n, zeta), 1.0
    first = b - A @ x
    for _ in range(12):
        dx, dy, ds = direction(A, b, c, x, y, s, rng.random() * (x @ s) / n - x * s)
        alpha = 0.8 / max(1, *(-dx / x), *(-ds / s))
        x, y, s, share = x + alpha * dx, y + alpha * dy, s + alpha * ds, share * (1 - alpha)
        assert b - A @ x == pytest.approx(share * first, abs=1e-9)
        assert (x + s).sum() <= n * zeta + x @ s / (share * zeta)


@pytest.mark.parametrize("n", [4, 10, 40])
def test_mizuno_todd_ye(n):
    pair = growth.centred_pair(n)
    for old, new in pairwise(islice(alternating_steps(pair, np.ones(n), np.zeros(n // 2)), 5)):
        mu = new.gap / n
        assert new.interior and np.linalg.norm(new.x * new.s - mu) <= mu / 4
        assert new.gap <= (1 - 1 / (2 * math.sqrt(n))) * old.gap
        r = np.random.default_rng(n).normal(size=n)
        dx, _, ds = pair.newton_direction(old.x, old.s, r)
        assert np.linalg.norm(dx * ds) <= (r**2 / (old.x * old.s)).sum() / 2


def test_the_start_decides_the_first_step():
    figure = predictor.arrows()
    assert 0.005 < figure.scene(zeta=0.1).readout["primal step"] < 0.01 and figure.scene(zeta=0.1).warning
    jammed = figure._run(zeta=0.1)
    assert max(jammed.scene(k).readout["μ"] for k in range(jammed.count)) > 1e5
    assert figure.scene(zeta=10).readout["primal step"] > 0.8
    assert figure._run(zeta=10).count - figure._run().count in (1, 2)
    assert (examples.island.row_upper < examples.island.A @ predictor.START).any()


@pytest.mark.parametrize("problem", predictor.PROBLEMS)
def test_every_run_ends_at_the_optimum_or_says_why_not(problem):
    figure = predictor.arrows()
    for zeta in figure.controls["zeta"].values:
        run = figure._run(problem=problem, zeta=zeta)
        *_, last = (run.scene(k) for k in range(run.count))
        if problem == "empty":
            assert last.warning and "No point" in last.message and last.readout["primal step"] < 0.1
        else:
            assert last.readout["μ"] < 1e-4 and "The rows hold" in last.message


def test_every_method_keeps_its_bound():
    figure = growth.iterations()
    for method in growth.RATES:
        assert figure.scene(method=method, digits=1).panels[0].shapes
        for n in growth.SIZES:
            for digits, steps in zip(growth.DIGITS, growth.counts(method, n), strict=True):
                assert growth.counts("Mehrotra", n)[-1] <= growth.counts(method, n)[-1]
                assert steps <= (growth.bound(method, n, digits) or math.inf)
    barrier, alternating = (growth.counts(method, 128) for method in ("log barrier", "Mizuno-Todd-Ye"))
    assert barrier[5] == 2 * barrier[2] > 10 * alternating[5]
    assert (alternating[2], alternating[5] - alternating[2]) == (14, 5)


def test_the_fill():
    figure = fill.fill_in()
    fills = {
        problem: [figure.scene(-1, problem=problem, order=order).readout["fill"] for order in fill.ORDERS]
        for problem in figure.controls["problem"].values
    }
    assert fills["transport"][::2] == [99, 4] and fills["budget"][::2] == [171, 0]
    assert all(counts[2] == min(counts) for counts in fills.values())


@pytest.mark.parametrize("order", fill.ORDERS)
def test_the_predicted_pattern_is_choleskys(order):
    A = examples.staircase(5, 3).A.toarray()
    K = A * np.random.default_rng(0).random(A.shape[1]) @ A.T + np.eye(len(A))
    pivots, born = fill.eliminate(K != 0, order)
    assert np.array_equal(np.linalg.cholesky(K[np.ix_(pivots, pivots)]) != 0, np.tril(np.isfinite(born)))
    cycle = np.eye(9) + np.roll(np.eye(9), 1, 0) + np.roll(np.eye(9), -1, 0)
    assert np.isfinite(fill.eliminate(cycle > 0, order)[1]).sum() - cycle.sum() == 2 * (9 - 3)


def test_the_models_in_the_text():
    plan = examples.staircase(1000, 10)
    K = (abs(plan.A) @ abs(plan.A).T).tocoo()
    assert plan.shape == (11_000, 20_000) and abs(K.row - K.col).max() == 11
    assert pytest.approx((1.3e6, 4.4e11), rel=0.03) == (11_000 * 11**2, 11_000**3 / 3)
    assert examples.transport(50, 500).shape[1] == 2000
    shipping = examples.transport(3, 6)
    result = lpcore.solve(
        shipping.replace(row_upper=shipping.row_upper / np.repeat([2, 1], [3, 6])), trace=True
    )
    first = [step.values for step in result.trace if step.phase == "optimise"]
    assert result.status == "infeasible" and result.trace[-1].phase == "feasibility"
    assert first[-1]["mu"] > 1e6 * first[0]["mu"] and min(v["primal_residual"] for v in first) > 10
