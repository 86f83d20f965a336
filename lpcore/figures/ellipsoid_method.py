"""Chapter 4: the ellipsoid method in the plane and in space, and the inflation of a flat polyhedron."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from lpcore import examples, text
from lpcore.arrays import Matrix
from lpcore.certificates import Ray
from lpcore.ellipsoid.geometry import Ellipsoid
from lpcore.errors import ProblemError
from lpcore.figures import polyhedra
from lpcore.figures.drawing import Picture
from lpcore.figures.ellipsoid_run import EllipsoidRun
from lpcore.figures.ellipsoids import cut_shapes
from lpcore.figures.row_labels import named_clear_of
from lpcore.figures.sampling import shown_steps
from lpcore.formats.lp import parse
from lpcore.problem import Problem
from lpcore.view import (
    Arrow,
    Axis,
    Band,
    Boundary,
    Chart,
    Choice,
    Ellipse,
    Figure,
    Line,
    Point,
    Polygon,
    Region,
    Scene,
    Shape,
    Slider,
    Space,
    Steps,
    Window,
)
from lpcore.view.marks import principal_axes
from lpcore.view.window import follower

EXAMPLES = {"a pentagon": examples.island, "empty": examples.empty, "unbounded": examples.unbounded}
MOST_STEPS = 66  # a longer run is shown with gaps
MOST_LINES = 10  # of more rows, as from afar, only the violated one is drawn
ZOOMS = 10  # first views to each tenfold radius


def _scenery(picture: Picture, far: float) -> tuple[list[Boundary], list[Boundary], Shape, list[Shape]]:
    """The rows, the same rows marked as violated, the region, and the optimal set."""
    shapes, ends, optimum = picture.region(), picture.optimal_set, picture.optimum()
    lines = [shape for shape in shapes if isinstance(shape, Boundary)]
    if optimum and len(ends) == 2:  # an end that is not a vertex is where the view cut the optimal edge off
        tight = polyhedra.active(picture.A, picture.b, ends)[1]
        is_open = np.array([np.linalg.matrix_rank(picture.A[rows]) < 2 for rows in tight])
        ends = ends + far * is_open[:, None] * (ends - ends[::-1]) / math.dist(*ends)
        optimum = [Line(ends, role="optimum", legend="optimum")]
    return lines, [replace(line, role="ink", legend="violated row") for line in lines], shapes[-1], optimum


@lru_cache(maxsize=64)
def _first_window(picture: Picture, radius: float) -> Window:
    """A view of the region, the ball, and any ellipse that a cut can make of the ball."""
    return Window.around([*picture.extent, [-1.22 * radius] * 2, [1.22 * radius] * 2], 0.02)


@lru_cache(maxsize=64)
def _uphill(picture: Picture, window: Window) -> list[Shape]:
    return [replace(arrow, label="better", legend="") for arrow in picture.uphill(window)]


def _windows(run: EllipsoidRun, shown: list[int], first: Window) -> Callable[[int], Window]:
    """Views that follow the ellipses, but not to the tips of needles, and keep a nearby optimum in sight."""
    picture, limit = run.picture, 1.5 * run.radius
    halves = np.linalg.norm(run.factors, axis=2)
    corners = np.stack([run.centres - halves, run.centres + halves], axis=1).clip(-limit, limit)

    def extent(position: int) -> Matrix:
        k, best = shown[position], picture.optimal_set
        box = corners[k : k + 2].reshape(-1, 2)  # the ellipse's box, and the next one's
        size = np.ptp(box, axis=0).max()
        if k == 0 or (picture.empty and size > picture.window.size / 5):
            return np.concatenate([box, picture.extent])
        return np.concatenate([box, best[abs(best - box.mean(axis=0)).max(axis=1) < 2 * size]])

    return follower(extent, first, shrink=1.6)


def _sample_runs(picture: Picture, radii: Sequence[float], deep: bool) -> list[EllipsoidRun]:
    """Short runs, at the coarsest ε that settles the problem from each ball that is large enough.

    Their ε and their chart's axes serve all radii, so that the runs can be compared.
    """
    for share in 3e2, 3e3, 3e5:
        epsilon = float(f"{max(picture.window.size / share, max(radii) * 1e-8):.1g}")
        runs = [EllipsoidRun(picture, radius, epsilon, deep) for radius in radii]
        if all(run.proof is not None or run.too_small for run in runs):
            break
    return runs


def _needle(ellipsoid: Ellipsoid, window: Window) -> str:
    """A remark for an ellipse that is too thin to be told from a line."""
    length, width = (2 * axis for axis in principal_axes(ellipsoid.factor)[:2])
    if not width < min(window.size / 75, length / 10):
        return ""
    return f" The ellipse is a needle, {text.number(length, 2)} long and {text.number(width, 2)} wide."


def ellipsoid_cuts(problem: Problem | None = None) -> Figure:
    """The ellipsoid method on a problem in two variables, or on a choice of examples.

    Controls: `radius` of the first ball, `cuts` ("central" or "deep"), and `problem` if none is given.

    >>> scene = ellipsoid_cuts(examples.island).scene(step=-1, cuts="deep")
    >>> scene.message.endswith("(6, 5) is optimal, with value 16.")
    True
    """
    pictures = {name: Picture(p) for name, p in (EXAMPLES if problem is None else {"": problem}).items()}
    if problem is not None and problem.Q is not None:
        raise ProblemError("the ellipsoid figure needs a linear objective, and this one is quadratic")
    first = next(iter(pictures.values()))
    scale = float(f"{1.5 * abs(first.extent).max() or 1:.2g}")  # this ball holds a square around the region
    if not 1e-50 < scale < 1e50:
        raise ProblemError(
            f"this region reaches {scale:g} from the origin; rescale it to draw its ellipsoids"
        )
    radii = [0.5 * scale, scale, 10 * scale]
    scenery = cache(lambda p: _scenery(p, 100 * scale))
    samples = cache(lambda p, deep: _sample_runs(p, radii, deep))

    def draw(radius: float, cuts: str, problem: Picture = first) -> Steps:
        peers = samples(problem, cuts == "deep")
        run = EllipsoidRun(problem, radius, peers[0].epsilon, cuts == "deep", peers)
        shown = shown_steps(len(run.cuts), MOST_STEPS)
        # The view draws back in jumps. If it kept pace with the slider, the ball would never seem to grow.
        room = scale * 10 ** (math.ceil(ZOOMS * math.log10(radius / scale) - 1e-9) / ZOOMS)
        windows = _windows(run, shown, _first_window(problem, room))
        lines, marked, region, optimum = scenery(problem)
        ball = Ellipse([0, 0], radius * np.eye(2), False, role="ghost", legend="first ball")

        def scene(position: int) -> Scene:
            k, window = shown[position], windows(position)
            cut = run.cuts[k]
            drawn = [*cut_shapes(cut.ellipsoid, cut.normal, cut.depth), *optimum, *run.best(k)]
            drawn += _uphill(problem, window)
            if cut is run.cuts[-1] and isinstance(ray := run.proof, Ray):
                tip = ray.x + 0.3 * window.size * ray.direction / math.hypot(*ray.direction)
                drawn.append(Arrow(ray.x, tip, role="optimum", legend="ray"))
            rows = marked[cut.row : cut.row + 1]
            if len(lines) <= MOST_LINES and (problem.empty or window.size <= 1.6 * problem.window.size):
                rows += lines[: cut.row] + lines[cut.row + 1 :]
            panel = problem.panel(
                [ball, *named_clear_of(rows, drawn, window), region, *drawn], window, "The cut"
            )
            return run.scene(k, panel, _needle(cut.ellipsoid, window))

        return Steps(len(shown), scene, shown if len(shown) < len(run.cuts) else None)

    controls: dict[str, Slider | Choice] = {
        "radius": Slider("first radius", radii, scale, log=True),
        "cuts": Choice("cuts", ["central", "deep"]),
    }
    return Figure(
        "ellipsoid-cuts",
        "The ellipsoid method",
        "An ellipse around a feasible region is cut by a line, and a smaller ellipse is drawn around the "
        "part that is kept. A chart shows the area falling step by step, below the proven bound.",
        draw,
        controls | ({"problem": Choice("problem", pictures)} if problem is None else {}),
    )


def cuts_in_space() -> Figure:
    """Central cuts around a polytope in three dimensions."""
    stated = "max x + y + 3z; 4 <= x + y + z <= 8; x - y + z <= 4; y + z - x <= 4; x + y - z <= 4"
    picture = Picture(parse(stated), (3,))
    run = EllipsoidRun(picture, 7, 0.25, deep=False)
    scenery = [*picture.region(), *picture.optimum()]
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    far = 0.9 * run.radius * np.vstack([np.eye(3), -np.eye(3)])

    def scene(k: int) -> Scene:
        cut = run.cuts[k]
        z, B = cut.ellipsoid.centre, cut.ellipsoid.factor
        shapes = [Ellipse(z, B, role="ellipsoid", legend="ellipsoid"), *scenery]
        if cut.depth < 1:
            plane = np.linalg.svd((cut.normal @ B)[None])[2][1:]
            section = z + np.column_stack([np.cos(angles), np.sin(angles)]) @ plane @ B.T
            after = run.cuts[k + 1].ellipsoid
            shapes += [
                Polygon(section, role="cut", legend="cut"),
                Ellipse(after.centre, after.factor, False, role="next", dashed=True, legend="next ellipsoid"),
            ]
        shapes += [Point(z, role="iterate", legend="centre"), *run.best(k)]
        extent = far if cut.ellipsoid.semi_axes[0] > run.radius / 4 else picture.extent
        return run.scene(k, Space(shapes, extent, picture.problem.names, view=(-25, 15)))

    return Figure(
        "cuts-in-space",
        "Cuts in three dimensions: drag to turn",
        "A polytope inside an ellipsoid, which a plane cuts through its centre. A chart shows the volume "
        "falling more slowly than in the plane.",
        lambda: Steps(len(run.cuts), scene),
    )


def inflation() -> Figure:
    """Raising every right-hand side by ε gives a segment some area, and a narrow gap none until it closes."""
    A = np.array([[1.0, 1], [-1, -1], [-1, 0], [0, -1]])
    window, sizes = Window.around([[-0.8, -0.8], [3.3, 3.3]], 0.05), np.linspace(0, 0.7, 15)
    systems = {
        "flat: x + y ≤ 2 and x + y ≥ 2": [2.0, -2, 0, 0],
        "empty: x + y ≤ 1 and x + y ≥ 2": [1.0, -2, 0, 0],
    }

    def area(b: Sequence[float], epsilon: float) -> float:
        x, y = polyhedra.vertices(A, np.add(b, epsilon)).T
        return round(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, 12)

    def draw(epsilon: float, system: list[float]) -> Scene:
        b, gap = np.array(system), -system[0] - system[1]
        picture = Picture(Problem([0, 0], A[:2], b[:2], names=["x", "y"]))
        shapes: list[Shape] = [
            Boundary(a, v + epsilon, role="ghost", legend="rows moved by ε")
            for a, v in zip(A, b, strict=True)
        ]
        shapes += [Region(A, b + epsilon, role="next", legend="inflated"), *picture.region(False, "original")]
        chart = [
            Band(x=(0, gap / 2 or math.inf), role="safe", legend="same answer as the original"),
            Line([[e, area(system, e)] for e in np.linspace(0, 0.7, 29)], role="dual"),
            Point([epsilon, area(system, epsilon)], role="iterate"),
        ]
        wrong = 0 < gap <= 2 * epsilon
        if not gap:
            message = "Any ε > 0 gives the segment an area." if epsilon else "A segment has no area."
        else:
            message = f"The first two rows add up to 0 ≤ {text.number(round(2 * epsilon - gap, 12))}. " + (
                "The contradiction is gone: ε is too large." if wrong else "The system is still empty."
            )
        axes = Axis("ε", 0, 0.72), Axis("area", -0.2, 5)
        panels = [picture.panel(shapes, window, "Ax ≤ b + ε"), Chart(chart, *axes, "Its area")]
        return Scene(panels, {"ε": epsilon, "area": area(system, epsilon)}, message, wrong)

    return Figure(
        "inflation",
        "Inflating a polyhedron",
        "A segment becomes a quadrilateral when all its inequalities are relaxed by ε. An empty system stays "
        "empty until ε reaches half its gap.",
        draw,
        {"epsilon": Slider("ε", sizes, 0.25), "system": Choice("system", systems)},
    )
