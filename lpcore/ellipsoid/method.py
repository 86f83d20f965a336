"""The ellipsoid method with a sliding objective, in floating point (chapter 4)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.certificates import Certificate
from lpcore.certify import certify
from lpcore.ellipsoid.geometry import Ellipsoid, cut_shape, volume_ratio
from lpcore.ellipsoid.purify import certificate
from lpcore.forms import Form, inequality_form
from lpcore.method import NumericalFailure, Run, check_choice, check_number, method
from lpcore.problem import Problem
from lpcore.result import Step

Trail: TypeAlias = tuple[int, Vector, float]

# After a run without a certificate: the next radius, in typical distances of a row from the origin, and
# the next tolerance.
RETRIES = ((1e2, 1e-9), (1e4, 1e-11), (1e1, 1e-13), (1e6, 1e-13), (1e9, 1e-13), (1e12, 1e-13))


@dataclass(frozen=True, eq=False)
class Cut:
    """An ellipsoid, and the normal and depth of the cut that the method makes in it.

    `row` numbers the row of the inequality form that the centre violates; the objective counts as one more
    row. A `depth` of 1 or more means that nothing is left, and ends the run. `best` is the best nearly
    feasible centre so far.
    """

    ellipsoid: Ellipsoid
    normal: Vector
    depth: float
    row: int
    best: Vector | None

    @property
    def trail(self) -> Trail:
        """All that a certificate needs of this cut: its row, its normal as the ball sees it, its depth."""
        return self.row, self.normal @ self.ellipsoid.factor, self.depth


def ellipsoid_steps(
    A: Matrix, b: Vector, c: Vector, ellipsoid: Ellipsoid, epsilon: float, deep: bool = False
) -> Iterator[Cut]:
    """Minimise cᵀx over Ax ≤ b to within ε, until a row misses the ellipsoid altogether."""
    rows, bounds, best = np.vstack([A, c]), np.append(b, math.inf), None
    while True:
        z = ellipsoid.centre
        values = rows @ z
        excess = values - bounds
        i = int(excess[:-1].argmax()) if len(b) else 0
        if excess[i] < epsilon:  # z is nearly feasible, so ask for a better point
            i = len(b)
            if values[i] - epsilon < bounds[i]:
                best, bounds[i] = z, values[i] - epsilon
        a = rows[i]
        reach = ellipsoid.reach(a)
        depth = (values[i] - (bounds[i] + epsilon / 2)) / reach if reach else math.inf
        if not 0 <= depth < 1:  # the whole ellipsoid violates the row
            yield Cut(ellipsoid, a, depth, i, best)
            return
        depth = depth if deep else 0.0
        yield Cut(ellipsoid, a, depth, i, best)
        ellipsoid = ellipsoid.cut(a, depth)


def cut_weights(record: list[Trail], size: int) -> Vector:
    """Weights for the rows whose sum contradicts the first ellipsoid, found by undoing the cuts."""
    weights = np.zeros(size)
    row, normal, _ = record[-1]
    weights[row], g = 1, -normal  # g = Bᵀh, where h is minus the weighted sum of the rows so far
    for row, normal, depth in reversed(record[:-1]):
        reach = math.hypot(*normal)
        p = normal / reach
        _, along, across = cut_shape(p.size, depth)
        parallel, rest = g @ p / along, (g - (g @ p) * p) / across
        t = max(0.0, float(parallel) + depth * math.hypot(*rest) / math.sqrt(1 - depth**2))
        weights[row] += t / reach
        g = rest + (parallel - t) * p
    return weights


def normalised(form: Form) -> tuple[Matrix, Vector, Vector]:
    """The form's A, b and c, scaled so that a row's excess is a distance."""
    lengths = _lengths(np.vstack([form.A, form.c]))
    return form.A / lengths[:-1, None], form.b / lengths[:-1], form.c / lengths[-1]


def conclude(form: Form, record: list[Trail], best: Vector | None, radius: float) -> Certificate | None:
    """The candidate certificate of a finished run on `normalised(form)` from the ball of that radius."""
    weights, lengths = cut_weights(record, form.b.size + 1), _lengths(np.vstack([form.A, form.c]))
    if not np.isfinite(weights).all():
        return None
    return certificate(form, best, weights, radius / math.sqrt(form.c.size), lengths)


@method(max_iterations=1_000_000, max_size=80)
def ellipsoid(
    problem: Problem, *, cuts: str = "central", radius: float | None = None, tolerance: float = 1e-6
) -> Run:
    """The ellipsoid method with a sliding objective, for up to 80 rows and variables together.

    - `cuts`: "central" (the default) cuts through the centre, "deep" along the violated row itself.
    - `radius`: of the first ball, around the origin. The default is ten times the distance of the farthest
      row or bound.
    - `tolerance`: the run's accuracy ε as a share of the radius, 1e-6 by default. The answer is more
      accurate than that, because the best centre is then moved to a vertex.

    Multipliers and Farkas vectors come from the cuts that were made. If the ball proves too small or ε too
    large, the method starts again with rescaled variables and other values, as a new phase of the trace.
    """
    check_choice("cuts", cuts, ("central", "deep"))
    check_number("tolerance", tolerance, below=1)
    if radius is not None:
        check_number("radius", radius, above=1e-100, below=1e100)
    original = inequality_form(problem)
    for attempt, (form, R, share) in enumerate(_attempts(original, radius, float(tolerance))):
        n = form.c.size
        phase, units = f"restart {attempt}" if attempt else "cutting", form.point(np.ones(n))
        ball = Ellipsoid.ball(np.zeros(n), R)
        log_volume = ball.log_volume + float(np.log(units).sum())
        record: list[Trail] = []
        for cut in ellipsoid_steps(*normalised(form), ball, share * R, cuts == "deep"):
            shown = _rescaled(cut, units) if attempt else cut
            values = {"log volume": log_volume}
            if shown.best is not None:
                values["best objective"] = float(problem.c @ shown.best + problem.offset)
            yield Step(shown.ellipsoid.centre, values, phase, not record, shown)
            record.append(cut.trail)
            log_volume += math.log(volume_ratio(n, cut.depth)) if 0 <= cut.depth < 1 else 0
        candidate = conclude(form, record, cut.best, R)
        if candidate is not None and certify(problem, candidate):
            return candidate
    raise NumericalFailure(
        "No radius and tolerance gave a certificate in floating point. Rescale the problem, or use khachiyan."
    )


def _attempts(form: Form, radius: float | None, tolerance: float) -> Iterator[tuple[Form, float, float]]:
    """The forms, radii and tolerances to try: first the user's own."""
    yield form, 10 * float(_distances(form).max()) if radius is None else float(radius), tolerance
    form = form.scaled()
    for size, share in RETRIES:
        yield form, size * float(np.median(_distances(form))), share


def _lengths(rows: Matrix) -> Vector:
    return np.array([math.hypot(*row) or 1.0 for row in rows])


def _distances(form: Form) -> Vector:
    """How far the rows that miss the origin are from it."""
    distances = (abs(form.b) / _lengths(form.A))[(form.b != 0) & form.A.any(axis=1)]
    return distances if distances.size else np.ones(1)


def _rescaled(cut: Cut, units: Vector) -> Cut:
    """The cut in the user's variables, which are `units` times the run's."""
    image = Ellipsoid(units * cut.ellipsoid.centre, units[:, None] * cut.ellipsoid.factor)
    best = None if cut.best is None else units * cut.best
    return replace(cut, ellipsoid=image, normal=cut.normal / units, best=best)
