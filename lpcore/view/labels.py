"""Put each label where it covers least. A label that could only cover another is left out."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.view.marks import FONT_SIZE, Text
from lpcore.view.window import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH

CELL = 3  # pixels
LINE, MARKER, TAKEN = 1.0, 6.0, 1000.0  # the cost of covering a cell
BLANK = np.full((WIDTH // CELL + 1, HEIGHT // CELL + 1), TAKEN, dtype=np.float32)
BLANK[LEFT // CELL + 1 : WIDTH // CELL, TOP // CELL - 1 : BOTTOM // CELL] = LINE
BLANK[LEFT // CELL + 1 : RIGHT // CELL, TOP // CELL : BOTTOM // CELL] = 0
_AROUND = np.array([(1, -1), (1, 0), (0, -1), (-1, -1), (1, 1), (-1, 0), (0, 1), (-1, 1)], dtype=float)


@dataclass(frozen=True, eq=False)
class Wish:
    """A label and the centres at which it could stand, best first."""

    text: str
    role: str
    centres: Matrix
    angle: float = 0


@lru_cache(maxsize=1024)
def text_width(text: str) -> float:
    """About how wide the text is, in pixels, in a wide sans-serif face."""
    narrow = sum(c in " ijlt.,:;()|′ᵀ₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺" for c in text)
    return FONT_SIZE * (0.38 * narrow + 0.64 * (len(text) - narrow))


def shortened(text: str, width: float) -> str:
    """The text, ended early with an ellipsis if it is wider than `width`."""
    if text_width(text) <= width:
        return text
    text = text[: int(width / 4)]
    while text_width(text + "…") > width:
        text = text[:-1]
    return text + "…"


def beside(points: Matrix, text: str, gap: float = 7) -> Matrix:
    """Centres for a label that touches one of the points without covering it."""
    return (points[:, None] + _rings(text_width(text), gap)).reshape(-1, 2)


@lru_cache(maxsize=256)
def _rings(width: float, gap: float) -> Matrix:
    half = np.array([width / 2, FONT_SIZE / 2])
    diagonal = np.where(_AROUND.all(axis=1), 0.6, 1)[:, None]
    return np.array([[_AROUND * (half + distance * diagonal)] for distance in (gap, gap + 8)])


def _cells(x: Matrix, y: Matrix) -> tuple[Matrix, Matrix]:
    x, y = np.minimum(np.maximum(x, 0), WIDTH), np.minimum(np.maximum(y, 0), HEIGHT)
    return x.astype(int) // CELL, y.astype(int) // CELL


@lru_cache(maxsize=256)
def _footprint(width: float, angle: float) -> Vector:
    """Points all over a label that is centred on 0, as complex numbers."""
    along = np.linspace(-width / 2 - 1, width / 2 + 1, int((width + 2) / 2.1) + 2)
    turn = cmath.rect(1, math.radians(angle))
    return (along[:, None] + 1j * np.array([-5, -2.5, 0, 2.5, 5])).ravel() * turn


class Board:
    """A coarse raster of the panel that knows what it costs to write on each cell."""

    def __init__(self, cost: Matrix = BLANK) -> None:
        self.cost = cost.copy()

    def cover(self, points: Matrix, cost: float) -> None:
        self.cost[_cells(points[:, 0], points[:, 1])] += cost

    def place(self, wish: Wish) -> Text | None:
        """The label at its cheapest centre, which is then taken."""
        if not len(wish.centres):
            return None
        footprint = _footprint(text_width(wish.text), wish.angle)
        across, up = _cells(wish.centres[:, :1] + footprint.real, wish.centres[:, 1:] + footprint.imag)
        costs = self.cost[across, up].sum(axis=1)
        best = int((costs + 0.4 * np.arange(len(costs))).argmin())
        if costs[best] >= TAKEN:
            return None
        x, y = wish.centres[best]
        self.cost[across[best], up[best]] += TAKEN
        return Text((x, y), wish.text, wish.role, angle=wish.angle)
