"""Turn any primal method for min{cᵀx : Ax = b, x ≥ 0} into a method for every linear program.

A primal method needs a strictly feasible point. Given one, it runs on the problem's standard form, and its
dual estimates supply the certificate. Without one it runs on the self-dual embedding, which is itself a
linear program in standard form: min qᵀz subject to s - Mz = q and (z, s) ≥ 0, with all ones as its start.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg.lapack import dgeqrf, dorgqr, dtrtrs

from lpcore import text
from lpcore.arrays import Matrix, Vector
from lpcore.certificates import Certificate
from lpcore.certify import certify
from lpcore.forms import standard_form
from lpcore.interior.driver import TOLERANCE, run_on_embedding
from lpcore.interior.self_dual import Iterate, SelfDual
from lpcore.interior.standard_rounding import optimal_pairs, rays
from lpcore.interior.starts import independent_rows, read_primal_start
from lpcore.method import NumericalFailure, Run, check_number
from lpcore.problem import Problem
from lpcore.result import Step

FAR = 1e6  # an iterate this many times larger than the start may be running along a ray


@dataclass(frozen=True, eq=False)
class StandardLP:
    """min cᵀx subject to Ax = b and x ≥ 0, with independent rows."""

    A: Matrix
    b: Vector
    c: Vector

    def dual_estimate(self, x: Vector, g: Vector) -> tuple[Vector, Vector]:
        """The y that makes ‖X(g - Aᵀy)‖ least, and X(g - Aᵀy): the projection of Xg on the kernel of AX."""
        p, y = x * g, np.zeros(self.b.size)
        if not y.size:
            return y, p
        # (AX)ᵀ = QR, straight from LAPACK: on a small problem SciPy's wrappers take most of the time.
        R, reflectors, *_ = dgeqrf((self.A * x).T, lwork=64 * y.size)
        Q = dorgqr(R, reflectors, lwork=64 * y.size)[0]
        for _ in range(2):  # the second pass removes the rounding error of the first
            part = p @ Q
            change, singular = dtrtrs(R[: y.size], part)
            if singular:
                raise np.linalg.LinAlgError("the scaled rows are dependent")
            y, p = y + change, p - Q @ part
        return y, p if y.size < x.size else 0 * p  # a square A leaves no room to move


@dataclass(frozen=True, eq=False)
class PrimalIterate:
    """A strictly feasible x, an estimate y of the dual solution, and the numbers that the method watches."""

    x: Vector
    y: Vector
    values: dict[str, float] = field(default_factory=dict)


PrimalSteps: TypeAlias = Callable[[StandardLP, Vector], Iterator[PrimalIterate]]


def run_primal(
    problem: Problem,
    steps: PrimalSteps,
    *,
    start: Any = None,
    tolerance: float = TOLERANCE,
    exact: bool = False,
) -> Run:
    """Solve the problem with `steps(lp, x)`, which yields iterates, the strictly feasible x first."""
    check_number("tolerance", tolerance)
    if start is not None:
        return _run_from(problem, steps, start, tolerance, exact)

    def on_embedding(embedding: SelfDual, z: Vector) -> Iterator[Iterate]:
        for iterate in steps(as_standard(embedding), np.concatenate([z, embedding.slack(z)])):
            yield Iterate(iterate.x[: z.size], iterate.x[z.size :], iterate.values)

    return run_on_embedding(problem, on_embedding, tolerance=tolerance, exact=exact)


def as_standard(problem: SelfDual) -> StandardLP:
    """A self-dual problem in the variables (x, s)."""
    A = np.hstack([-problem.M, np.eye(problem.n)])
    return StandardLP(A, problem.q, np.concatenate([problem.q, np.zeros(problem.n)]))


def _run_from(problem: Problem, steps: PrimalSteps, start: Any, tolerance: float, exact: bool) -> Run:
    """A run on the standard form. A certificate is tried whenever the estimated gap is small enough."""
    form = standard_form(problem)
    first = read_primal_start(form, start)
    rows = independent_rows(form.A)
    final = standard_form(problem, exact=True) if exact else form

    def accepted(candidates: Iterator[Certificate]) -> Certificate | None:
        return next(filter(None, (certify(problem, c) for c in candidates)), None)

    last, far = None, FAR * first.max()
    for iterate in steps(StandardLP(form.A[rows], form.b[rows], form.c), first):
        x, y = iterate.x, np.zeros(form.b.size)
        y[rows] = iterate.y
        gap = float(x @ abs(form.c - form.A.T @ y))
        yield Step(form.point(x), {"gap": gap} | iterate.values, "given start", last is None, iterate)
        if gap <= tolerance * max(1.0, abs(float(form.c @ x))):
            if proof := accepted(optimal_pairs(final, x, y)):
                return proof
            tolerance /= 2
        if last is not None and x.max() > far:
            if proof := accepted(rays(final, first, x - last)):
                return proof
            far = 4 * x.max()
        if not (x.min() > 1e-150 and x.max() < 1e150):
            break
        last = x
    raise NumericalFailure(
        f"The run stalled with the estimated gap {text.number(gap)} and no certificate. "
        "Try a start farther from the boundary, or none."
    )
