"""Turn one shape into marks in pixels."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.errors import OptionError
from lpcore.view import shapes
from lpcore.view.clipping import (
    BOX,
    BOX_A,
    BOX_B,
    clip_line,
    clip_polygon,
    in_view,
    sampled,
    span,
    thinned,
)
from lpcore.view.labels import Wish, beside, shortened, text_width
from lpcore.view.marks import Dots, Mark, Oval, Paint, Path, Style, oval
from lpcore.view.shapes import Shape
from lpcore.view.window import BOTTOM, LEFT, RIGHT, TOP, Axis, Frame

_NOWHERE = np.empty((0, 2))
_MIDDLE = np.array([LEFT + RIGHT, TOP + BOTTOM]) / 2
_TOUCH = 1e-3  # pixels: a region this thin is a segment
_LONGEST_LABEL = 170
_BLOT = np.array([(x, y) for x in (-4, -2, 0, 2, 4) for y in (-4, -2, 0, 2, 4)])


@dataclass(frozen=True, eq=False)
class Trace:
    """A shape's marks, the pixels on its lines and markers that labels should avoid, and its own label.

    Sampling the lines costs more than drawing them, so it waits until a label needs it.
    """

    marks: list[Mark]
    sample: Callable[[], Matrix] = _NOWHERE.copy
    markers: Matrix = field(default_factory=_NOWHERE.copy)
    wish: Wish | None = None

    @cached_property
    def lines(self) -> Matrix:
        return self.sample()


def style_of(shape: Shape, paint: Paint) -> Style:
    return Style(shape.role, paint, shape.dashed, shape.faint)


@lru_cache(maxsize=2048)
def trace(shape: Shape, frame: Frame) -> Trace:
    """The shape as seen in this frame."""
    match shape:
        case shapes.Line():
            return _line(shape, frame.pixels(shape.points), shape.dots)
        case shapes.Polygon():
            return _polygon(shape, frame.pixels(shape.points), shape.outline)
        case shapes.Region():
            return _region(shape, *frame.half_planes(shape.A, shape.b))
        case shapes.Boundary():
            return _boundary(shape, frame)
        case shapes.Ellipse():
            return _ellipse(shape, frame)
        case shapes.Arrow():
            return _arrow(shape, *frame.pixels([shape.start, shape.end]))
        case shapes.Point():
            return _dots(shape, frame.pixels(shape.at), shape.marker)
        case shapes.Handle():
            return _dots(shape, frame.pixels(shape.at), "dot", gap=12)
        case shapes.Label():
            at = _visible(frame.pixels(shape.at))
            return Trace([], wish=_wish(shape, np.vstack([at, beside(at, shape.text, -3)]), shape.text))
        case shapes.Rule():
            x, y = (None if v is None else (v, v) for v in (shape.x, shape.y))
            rule = _line(shape, _rectangle(frame, x, y)[[0, 2]], dots=False)
            return _along(shape, rule, (0.93, 0.75, 0.5, 0.25, 0.08))
        case shapes.Band():
            return _polygon(shape, _rectangle(frame, shape.x, shape.y), outline=False)
        case shapes.Bar():
            across = (shape.x - shape.width / 2, shape.x + shape.width / 2)
            corners = _rectangle(frame, across, (shape.base, shape.value))
            wish = _wish(shape, beside(corners[2:].mean(axis=0)[None], shape.label, 3)[[2, 6, 10, 14]])
            return replace(_polygon(shape, corners, outline=shape.role == "violation"), wish=wish)
    raise OptionError(f"a flat panel cannot hold a {type(shape).__name__}")


def _visible(points: Matrix) -> Matrix:
    return points[in_view(points)]


def _wish(shape: Shape, centres: Matrix, text: str | None = None, angle: float = 0) -> Wish | None:
    text = shape.label if text is None else text
    role = "axis" if shape.role in ("contour", "grid") else shape.role
    return Wish(shortened(text, _LONGEST_LABEL), role, centres, angle) if text else None


def _along(shape: Shape, curve: Trace, shares: tuple[float, ...] = (0.5, 0.7, 0.3, 0.85, 0.15)) -> Trace:
    """The curve with the shape's label beside it, at one of these shares of its length."""
    if not shape.label or not len(line := curve.lines):
        return curve
    spots = line[(np.array(shares) * len(line)).astype(int)]
    return replace(curve, wish=_wish(shape, beside(spots, shape.label, 4)))


def _rectangle(frame: Frame, x: tuple[float, float] | None, y: tuple[float, float] | None) -> Matrix:
    def shares(axis: Axis, ends: tuple[float, float] | None) -> Vector:
        return np.clip(np.nan_to_num(axis.share(ends), nan=-1) if ends else [-1, 2], -0.1, 1.1)

    left, right = LEFT + shares(frame.x, x) * (RIGHT - LEFT)
    bottom, top = BOTTOM - shares(frame.y, y) * (BOTTOM - TOP)
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def _line(shape: Shape, points: Matrix, dots: bool) -> Trace:
    parts = [thinned(part) for part in clip_line(points)]
    marks: list[Mark] = [Path(parts, style_of(shape, "line"))] if parts else []
    if dots and len(seen := _visible(points)):
        apart = np.concatenate([[True], (np.diff(np.round(seen / 2), axis=0) != 0).any(axis=1)])
        marks.append(Dots(seen[apart], "small", style_of(shape, "solid")))
    if shape.role == "contour" and not shape.label:  # labels may cover the background
        return Trace(marks)
    return _along(shape, Trace(marks, lambda: np.concatenate([_NOWHERE, *map(sampled, parts)])))


def _polygon(shape: Shape, points: Matrix, outline: bool) -> Trace:
    points = points[np.isfinite(points).all(axis=1)]
    if not in_view(points).all():
        points = clip_polygon(points, BOX_A, BOX_B)
    if len(points) < 2:
        return Trace([])
    points = thinned(points)
    edge = (lambda: sampled(np.concatenate([points, points[:1]]))) if outline else _NOWHERE.copy
    marks: list[Mark] = [Path([points], style_of(shape, "area" if outline else "fill"))]
    return Trace(marks, edge, wish=_inside(shape, points))


def _inside(shape: Shape, corners: Matrix) -> Wish | None:
    if not shape.label or not len(corners):
        return None
    middle = corners.mean(axis=0)
    spots = [middle + share * (corners[:: len(corners) // 8 + 1] - middle) for share in (0.3, 0.6, 0.8)]
    return _wish(shape, np.vstack([middle, *spots, beside(middle[None], shape.label)]))


def _chord(a: Vector, b: float) -> tuple[Vector, Vector]:
    """The line aᵀx = b as a point near the plot's middle and a unit direction, pointing right or up."""
    direction = np.array([-a[1], a[0]])
    backwards = direction[0] < -1e-9 or (direction[0] < 1e-9 and direction[1] > 0)
    return _MIDDLE + (b - a @ _MIDDLE) * a, -direction if backwards else direction


def _region(shape: Shape, A: Matrix, b: Vector) -> Trace:
    sides = A.any(axis=1)
    corners = clip_polygon(BOX, A, b + _TOUCH * sides)
    if not len(corners):
        return Trace([])
    size = (corners.max(axis=0) - corners.min(axis=0)).max()
    if size < 2:
        return _dots(shape, corners[:1], "dot")
    ends = np.concatenate([corners[1:], corners[:1]])
    on_a_side = (sides & (abs((corners + ends) / 2 @ A.T - b) < 3 * _TOUCH)).any(axis=1)
    edges = list(np.concatenate([corners, ends], axis=1)[on_a_side].reshape(-1, 2, 2))
    (x, y), (next_x, next_y) = (corners - corners[0]).T, (ends - corners[0]).T
    if abs(x @ next_y - y @ next_x) < 2 * size:  # flat: make it stand out
        edges = [
            edge + shift for edge in edges for shift in ((0, 0), (0.8, 0), (-0.8, 0), (0, 0.8), (0, -0.8))
        ]
    marks: list[Mark] = [Path([corners], style_of(shape, "fill")), Path(edges, style_of(shape, "line"))]
    return Trace(marks, wish=_inside(shape, corners))


def _boundary(shape: shapes.Boundary, frame: Frame) -> Trace:
    A, b = frame.half_planes(shape.a, shape.b)
    a = A[0]
    if not (0 < math.hypot(*a.tolist()) < math.inf and math.isfinite(b[0])):
        return Trace([])
    origin, direction = _chord(a, b[0])
    low, high = span(origin, direction, BOX_A, BOX_B)
    if low >= high:
        return Trace([])
    ends = np.array([origin + low * direction, origin + high * direction])
    whiskers = [np.array([point, point - 6 * a]) for point in sampled(ends)[2::5]] if shape.whiskers else []
    line = Trace([Path([ends, *whiskers], style_of(shape, "line"))], lambda: sampled(ends))
    if not shape.label:
        return line
    best = (low + high) / 2
    if shape.region is not None:
        A, limits = frame.half_planes(shape.region.A, shape.region.b)
        first, last = span(origin, direction, A, limits + _TOUCH)
        first, last = max(first, low), min(last, high)
        best = (first + last) / 2 if first <= last else best
    places = np.linspace(low, high, 25)
    places = np.concatenate([[best], places[np.argsort(abs(places - best))]])
    on_line = origin + places[:, None] * direction
    angle = math.degrees(math.atan2(direction[1], direction[0]))
    return replace(line, wish=_wish(shape, np.concatenate([on_line + 10 * a, on_line - 10 * a]), angle=angle))


def _ellipse(shape: shapes.Ellipse, frame: Frame) -> Trace:
    centre = frame.pixels(shape.centre)[0]
    factor = frame.scale[:, None] * np.asarray(shape.factor, dtype=float).reshape(2, -1)
    if not math.isfinite(math.hypot(*centre.tolist(), *factor.ravel().tolist())):
        return Trace([])
    mark = oval(centre, factor, style_of(shape, "area" if shape.filled else "line"))
    if mark.radii[0] > 3000:  # browsers draw huge ellipses slowly and badly
        outline = _outline(mark)
        return _polygon(shape, outline, outline=True) if shape.filled else _line(shape, outline, dots=False)
    return _along(shape, Trace([mark], lambda: _visible(_outline(mark))))


def _outline(mark: Oval) -> Matrix:
    """Points around the oval, a few pixels apart unless it is huge."""
    count = int(min(max(2 * mark.radii[0], 12), 2000))
    angles = np.arange(count) * (2 * math.pi / (count - 1))
    turn = cmath.rect(1, math.radians(mark.angle))
    z = mark.radii[0] * turn * np.cos(angles) + 1j * mark.radii[1] * turn * np.sin(angles)
    return mark.centre + z.view(float).reshape(-1, 2)


def _arrow(shape: Shape, start: Vector, end: Vector) -> Trace:
    length = math.hypot(*(end - start))
    if not 0.5 < length < math.inf:
        return Trace([])
    ahead = (end - start) / length
    head = min(10, 0.6 * length)
    base, side = end - head * ahead, 0.4 * head * np.array([-ahead[1], ahead[0]])
    shaft = _line(replace(shape, label=""), np.array([start, base]), dots=False)
    if not in_view(end[None], 6)[0]:
        return _along(shape, shaft)
    tip = Path([np.array([end, base + side, base - side])], Style(shape.role, "solid", faint=shape.faint))
    arrow = Trace([*shaft.marks, tip], shaft.sample, (base + end) / 2 + _BLOT)
    if not shape.label:
        return arrow
    beyond = end + ahead * [text_width(shape.label) / 2 + 5, 11]
    centres = np.concatenate([[beyond], beside(np.array([end, (start + end) / 2]), shape.label)])
    return replace(arrow, wish=_wish(shape, centres))


def _dots(shape: Shape, points: Matrix, marker: shapes.Marker, gap: float = 8) -> Trace:
    points = _visible(points)
    if not len(points):
        return Trace([])
    blots = (points[:, None] + _BLOT * (gap / 8) * (marker != "small")).reshape(-1, 2)
    mark = Dots(points, marker, style_of(shape, "hollow" if marker == "ring" else "solid"))
    centres = beside(points[:1], shape.label, gap + 2 * (marker == "star")) if shape.label else _NOWHERE
    return Trace([mark], markers=blots, wish=_wish(shape, centres))
