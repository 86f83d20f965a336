"""A laid-out panel: marks in pixels, with y downwards, which every painter draws as they are."""

import cmath
import math
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.view.shapes import Marker

FONT_SIZE = 12
Paint: TypeAlias = Literal["line", "area", "fill", "solid", "hollow"]  # an area is a fill with its outline


@dataclass(frozen=True)
class Style:
    role: str
    paint: Paint = "line"
    dashed: bool = False
    faint: bool = False


@dataclass(frozen=True, eq=False)
class Path:
    """Polylines, or polygons unless the paint is "line". `shade` scales a fill's opacity."""

    parts: list[Matrix]
    style: Style
    shade: float = 1


@dataclass(frozen=True, eq=False)
class Oval:
    """An ellipse whose first semi-axis is turned clockwise by `angle` degrees."""

    centre: Vector
    radii: tuple[float, float]
    angle: float
    style: Style


@dataclass(frozen=True, eq=False)
class Dots:
    points: Matrix
    marker: Marker
    style: Style


@dataclass(frozen=True, eq=False)
class Text:
    """One line of text, centred vertically on `at` and turned clockwise by `angle` degrees."""

    at: tuple[float, float]
    text: str
    role: str
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0
    bold: bool = False


Mark: TypeAlias = Path | Oval | Dots | Text


@dataclass(eq=False)
class Sheet:
    """Marks below the plot, in it (clipped to its rectangle) and above it."""

    below: list[Mark] = field(default_factory=list)
    inside: list[Mark] = field(default_factory=list)
    above: list[Mark] = field(default_factory=list)


def principal_axes(factor: Matrix) -> tuple[float, float, float]:
    """The semi-axes of the unit ball's image under a matrix with two rows, and the longer one's angle."""
    columns = list(map(complex, *factor.tolist()))
    size = max(map(abs, columns)) or 1
    # Read as complex numbers, the columns' squares add up to a number with twice that angle.
    angle = cmath.phase(sum([(z / size) ** 2 for z in columns])) / 2
    turned = [z * cmath.rect(1, -angle) for z in columns]
    return math.hypot(*[z.real for z in turned]), math.hypot(*[z.imag for z in turned]), angle


def oval(centre: Vector, factor: Matrix, style: Style) -> Oval:
    """The outline of centre + factor·u, |u| ≤ 1, for a factor with two rows."""
    along, across, angle = principal_axes(factor)
    return Oval(centre, (max(along, 0.3), max(across, 0.3)), math.degrees(angle) % 180, style)


def _star(corners: int, outer: float, inner: float, turn: float = 0) -> Matrix:
    angles = np.pi * (np.arange(2 * corners) + turn) / corners
    return np.tile([outer, inner], corners)[:, None] * np.array([np.sin(angles), -np.cos(angles)]).T


# A marker is a circle of some radius, or a polygon around the origin.
MARKERS: dict[str, float | Matrix] = {
    "dot": 4.0,
    "small": 2.2,
    "ring": 4.5,
    "square": _star(2, 5.2, 5.2, turn=0.5),
    "diamond": _star(2, 6, 6),
    "star": _star(5, 8.5, 3.8),
    "cross": np.array(
        [
            (x, y)
            for a, b in ((1, 1), (-1, -1))
            for x, y in (
                (0, -1.6 * a),
                (3.6 * a, -5.2 * b),
                (5.2 * a, -3.6 * b),
                (1.6 * a, 0),
                (5.2 * a, 3.6 * b),
                (3.6 * a, 5.2 * b),
            )
        ]
    ),
}
