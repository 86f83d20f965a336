"""Chapter 9: the chain of Dikin ellipsoids that primal affine scaling follows."""

import math
from collections.abc import Callable
from itertools import islice

import numpy as np

from lpcore import examples
from lpcore.arrays import Matrix, Vector
from lpcore.errors import ProblemError
from lpcore.figures.drawing import Picture
from lpcore.interior.affine_scaling import affine_scaling_steps
from lpcore.interior.barrier import dikin_ellipsoid
from lpcore.interior.primal_start import StandardLP
from lpcore.interior.region import Region as Interior
from lpcore.interior.region import null_space
from lpcore.problem import Problem
from lpcore.view import (
    Axis,
    Chart,
    Ellipse,
    Figure,
    Handle,
    Line,
    Point,
    Rule,
    Scene,
    Shape,
    Slider,
    Steps,
    Window,
)
from lpcore.view.window import follower

MOST_STEPS = 40
ACCURACY = 2e-3  # a drawn run ends when this share of the first error is left
RUNAWAY = 100  # or, if there is no optimum, when it has gone this many first windows


class _Slacks:
    """The problem in standard form. Its variables are the slacks, so free variables need no splitting."""

    def __init__(self, picture: Picture, interior: Interior) -> None:
        self.picture, self.interior = picture, interior
        kernel, self.inverse = null_space(interior.G.T).T, np.linalg.pinv(interior.G)
        self.lp = StandardLP(kernel, kernel @ interior.h, -self.inverse.T @ interior.c)

    def at(self, x: Vector) -> Vector:
        return self.interior.weights * (self.picture.b - self.picture.A @ x)[self.interior.terms]

    def point(self, s: Vector) -> Vector:
        return self.interior.point(self.inverse @ (self.interior.h - s))

    def factors(self, slacks: Matrix) -> Matrix:
        """For each row of slacks, the factor of its Dikin ellipse. A segment gets a zero column."""
        R = np.linalg.qr(self.interior.G / slacks[:, :, None], mode="r")
        return self.interior.basis @ np.linalg.inv(R) @ np.eye(self.interior.G.shape[1], 2)


class _Chain:
    """A run of affine scaling."""

    def __init__(self, slacks: _Slacks, start: Vector, alpha: float) -> None:
        self.picture, self.alpha = slacks.picture, alpha
        c, best = self.picture.c, self.picture.optimal_set
        self.points: list[Vector] = []
        self.violated, inside = "", []
        enough = ACCURACY * c @ (start - best[0]) if len(best) else RUNAWAY * self.picture.window.size
        for iterate in islice(affine_scaling_steps(slacks.lp, slacks.at(start), alpha), MOST_STEPS + 1):
            s, x = iterate.x, slacks.point(iterate.x)
            self.points.append(x)
            if s.min() <= 0:
                self.violated = slacks.interior.labels[np.argmin(s)]
                break
            inside.append(s)
            self.finished = c @ (x - best[0]) < enough if len(best) else math.dist(x, start) > enough
            if self.finished:
                break
        self.factors = slacks.factors(np.array(inside))
        self.gains = np.linalg.norm(c @ self.factors, axis=1)

    def errors(self) -> tuple[Vector, Vector, Vector]:
        """At each interior point: the error in the objective, its bound, and R, the optimum's distance."""
        best, points = self.picture.optimal_set, self.points[: len(self.factors)]
        target = best.mean(axis=0)
        errors = (points - target) @ self.picture.c
        scaled = np.linalg.pinv(self.factors) @ (target - points)[:, :, None]
        radii = np.linalg.norm(scaled, axis=(1, 2))
        return errors, errors[0] * np.cumprod([1, *(1 - self.alpha / radii[:-1])]), radii

    def windows(self) -> Callable[[int], Window]:
        """Views that close in on the optimum, or draw back if there is none."""
        anchor = self.points[-1] if len(self.picture.optimal_set) else self.points[0]
        reaches = np.linalg.norm(self.factors, axis=2)

        def box(k: int) -> list[Vector]:
            x = self.points[k]
            return [x - reaches[k], x + reaches[k], anchor, *self.points[k + 1 : k + 2]]

        return follower(box, self.picture.window, shrink=5)

    def words(self, k: int) -> tuple[str, bool]:
        """The message at step k, and whether it is a warning."""
        last = len(self.points) - 1
        if self.violated and k >= last - 1:
            verb = "has crossed" if k == last else "will cross"
            return f"α < 1 fails, so nothing keeps the step inside: it {verb} {self.violated}.", True
        if k < last:
            if self.alpha >= 1:
                return "With α ≥ 1 the step leaves the ellipse's interior. This one is lucky.", False
            return "Find the best point of the ellipse, and go the fraction α of the way to it.", False
        if not len(self.picture.optimal_set):
            return "The problem is unbounded: the ellipses grow, and the run follows a ray for ever.", False
        if self.finished:
            return f"The error is below {ACCURACY:.1%} of the first. The run never quite arrives.", False
        return f"The picture stops after {last} steps; the run goes on.", False


def dikin_ellipsoids(problem: Problem | None = None) -> Figure:
    """Dikin's primal affine scaling on a problem in two variables: a chain of inscribed ellipses.

    Controls: `alpha`, the fraction of the way to each ellipse's best point, and `start`, the first point's
    place on a loop just inside the boundary, in per cent. If the region is empty, has no interior or contains
    a line, or if the objective is constant on it, the figure has no controls and says why there is no run.

    >>> import lpcore
    >>> figure = dikin_ellipsoids(lpcore.parse("max x + 2y; x + y <= 4; y <= 3"))
    >>> figure.scene(step=-1, alpha=0.5).readout["iterate"].round(1).tolist()
    [1.0, 3.0]
    """
    picture = Picture(examples.polygon if problem is None else problem)
    problem = picture.problem
    if problem.Q is not None:
        raise ProblemError("the Dikin figure needs a linear objective, and this one is quadratic")
    if not all(1e-100 < size < 1e100 for size in (picture.window.size, abs(picture.c).max() or 1)):
        raise ProblemError("the region or the objective is too large or too small to draw; rescale it")
    region, optimum, uphill = picture.region(), picture.optimum(), picture.uphill()
    naming = "dikin-ellipsoids", "A chain of Dikin ellipsoids"

    def still(shapes: list[Shape], message: str) -> Figure:
        scene = Scene([picture.panel([*region, *shapes, *optimum, *uphill])], {}, message, warning=True)
        return Figure(*naming, f"The problem's constraints. {message}", lambda: scene)

    middle = picture.extent.mean(axis=0)
    try:
        interior = Interior.of(problem)
        interior.interior_point()
    except ProblemError as error:
        return still([], f"{error} So there is no Dikin ellipsoid.")
    try:
        central = dikin_ellipsoid(problem, middle)
    except ProblemError:
        return still([], "The region is too small to draw so far from the origin. Shift the variables.")
    if not interior.c.any():
        shapes = [Ellipse(middle, central.factor, role="ellipsoid", legend="Dikin ellipsoid")]
        message = "The objective is constant on the region: every point is optimal, and no step is taken."
        return still([*shapes, Point(middle, role="iterate")], message)

    slacks, on_loop = _Slacks(picture, interior), _loop(picture)

    def draw(alpha: float, start: float) -> Steps:
        chain = _Chain(slacks, on_loop(start), alpha)
        points, windows, inside = chain.points, chain.windows(), len(chain.factors)
        trail: list[Shape] = [
            Ellipse(x, B, False, role="ellipsoid", faint=True)
            for x, B in zip(points, chain.factors, strict=False)
        ]
        trail.append(Line(points[:inside], dots=True, role="iterate", legend="iterates"))
        if chain.violated:
            trail.append(Line(points[-2:], role="violation"))
            trail.append(Point(points[-1], "cross", role="violation", legend="outside"))
        handle = Handle(points[0], move, ["start"], role="iterate")
        steps = np.arange(inside)
        curves: list[Shape]
        if len(picture.optimal_set):
            heights, bounds, radii = chain.errors()
            curves = [Line(np.column_stack([steps, bounds]), role="bound", legend="proven bound")]
            axis = Axis("error in the objective", ACCURACY / 5 * heights[0], 1.5 * heights[0], log=True)
            title = "The error falls"
        else:
            heights, curves, title = chain.gains, [], "The steps grow"
            axis = Axis.around("gain within the ellipse", heights, log=True)
        curves.append(Line(np.column_stack([steps, heights]), dots=True, role="iterate"))
        if chain.violated:
            curves.append(Rule(x=inside, role="violation", label="outside"))
        across = Axis.around("step", [0, max(10, len(points) - 1)], integer=True)

        def scene(k: int) -> Scene:
            j = min(k, inside - 1)
            x, B, window = points[j], chain.factors[j], windows(j)
            tip = x - B @ (picture.c @ B) / chain.gains[j]
            shapes = [
                *region,
                Ellipse(x, B, role="ellipsoid", legend="Dikin ellipsoid"),
                *trail,
                *optimum,
                *(uphill if window is picture.window else []),
                handle,
                Point(tip, "ring", role="next", legend="best in the ellipse"),
                Point(x, role="iterate"),
            ]
            readout = {"iterate": points[k], "objective": problem.objective(points[k])}
            if k < inside:
                readout["gain within the ellipse"] = chain.gains[k]
                if len(picture.optimal_set):
                    readout["R"] = radii[k]
            chart = Chart([*curves, Point([j, heights[j]], role="iterate")], across, axis, title)
            return Scene([picture.panel(shapes, window, "The run"), chart], readout, *chain.words(k))

        return Steps(len(points), scene)

    def move(at: Vector) -> dict[str, float]:
        places = np.linspace(0, 87.5, 176)
        return {"start": min(places, key=lambda t: float(np.linalg.norm(on_loop(t) - at)))}

    return Figure(
        *naming,
        "A chain of ellipses, each inside the feasible region and centred on an iterate, leads to the "
        "optimum and shrinks near the boundary. A chart shows the error falling below its proven bound.",
        draw,
        {
            "alpha": Slider("length α", [0.4, 0.95, 1.2, 1.5], 2 / 3),
            "start": Slider("start", np.arange(8) * 12.5, 0.0, unit=" % round"),
        },
        step=5,
    )


def _loop(picture: Picture) -> Callable[[float], Vector]:
    """The region's outline, shrunk a little towards its middle, by per cent from the worst corner."""
    corners = np.roll(picture.extent, -np.argmax(picture.extent @ picture.c), axis=0)
    loop = np.vstack([corners, corners[:1]])
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(loop, axis=0), axis=1)))
    loop += 0.15 * (corners.mean(axis=0) - loop)
    return lambda percent: np.array([np.interp(percent / 100 * lengths[-1], lengths, v) for v in loop.T])
