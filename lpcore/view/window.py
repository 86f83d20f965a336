"""What part of the plane a panel shows, where that lands in pixels, and the ticks along its axes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from lpcore import text
from lpcore.arrays import Matrix, Vector

# Every panel is drawn at this size and scaled to fit: two side by side on a desk, one on a phone.
WIDTH, HEIGHT = 360, 336
LEFT, RIGHT, TOP, BOTTOM = 52, 352, 26, 298
_CORNER, _PLOT = np.array([[LEFT, BOTTOM], [RIGHT - LEFT, TOP - BOTTOM]], dtype=float)


@dataclass(frozen=True)
class Window:
    """A rectangle of the plane."""

    left: float
    right: float
    bottom: float
    top: float

    @classmethod
    def around(cls, points: Any, margin: float = 0.15) -> Self:
        """The rectangle of a panel's proportions that holds the points with a margin."""
        finite = [(x, y) for x, y in _pairs(points) if math.isfinite(x) and math.isfinite(y)]
        (left, right), (bottom, top) = ((min(v), max(v)) for v in zip(*finite or [(0.0, 0.0)], strict=True))
        width, height, far = RIGHT - LEFT, BOTTOM - TOP, max(abs(right), abs(top))
        scale = max((right - left) / width, (top - bottom) / height)
        if scale * width <= 1e-13 * far:
            scale = max(2, 1e-3 * far) / height
        x, y = (left + right) / 2, (bottom + top) / 2
        across, up = scale * width * (0.5 + margin), scale * height * (0.5 + margin)
        return cls(x - across, x + across, y - up, y + up)

    @property
    def corners(self) -> Matrix:
        """The four corners, anticlockwise."""
        left, right, bottom, top = self.left, self.right, self.bottom, self.top
        return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])

    @property
    def centre(self) -> Vector:
        return np.array([(self.left + self.right) / 2, (self.bottom + self.top) / 2])

    @property
    def size(self) -> float:
        """The shorter side: a yardstick for arrows and offsets."""
        return min(self.right - self.left, self.top - self.bottom)

    def holds(self, points: Any) -> bool:
        """Whether all the points are in view."""
        return all(self.left <= x <= self.right and self.bottom <= y <= self.top for x, y in _pairs(points))


def _pairs(points: Any) -> list[list[float]]:
    """Plain floats: a window is fitted at each step of a run, to a few points, where NumPy is slower."""
    pairs: list[list[float]] = np.asarray(points, dtype=float).reshape(-1, 2).tolist()
    return pairs


def following(extents: Iterable[Any], first: Window | None = None, shrink: float = 3.0) -> list[Window]:
    """A window for each set of points. It holds still until they leave it or have shrunk by this factor."""
    listed = list(extents)
    return list(map(follower(listed.__getitem__, first, shrink), range(len(listed))))


def follower(extent: Callable[[int], Any], first: Window | None, shrink: float) -> Callable[[int], Window]:
    """`following` as a function of the step, which fits no window beyond the step that it is asked for."""
    windows = [first]

    def window(step: int) -> Any:
        for points in map(extent, range(len(windows) - 1, step + 1)):
            last, fitted = windows[-1], Window.around(points, margin=0.2)
            suits = last is not None and last.size <= fitted.size * shrink and last.holds(points)
            windows.append(last if suits else fitted)
        return windows[step + 1]

    return window


@dataclass(frozen=True)
class Axis:
    """A chart's axis. `ticks` replaces the usual ones by (value, text) pairs; `integer` keeps them whole."""

    name: str
    low: float
    high: float
    log: bool = False
    integer: bool = False
    ticks: tuple[tuple[float, str], ...] | None = None

    @classmethod
    def around(cls, name: str, values: Any, log: bool = False, integer: bool = False) -> Self:
        """The axis that holds all the values that it can show, with a small margin."""
        v = np.asarray(values, dtype=float).ravel()
        v = v[(v > (0 if log else -math.inf)) & (v < math.inf)]
        low, high = map(math.log10 if log else float, (v.min(), v.max())) if v.size else (0.0, 0.0)
        far = max(-low, high)
        margin = 0.05 * (high - low) if high - low > 1e-12 * far else max(0.5, 0.1 * far)
        low, high = (10 ** min(max(e, -307.0), 307.0) if log else e for e in (low - margin, high + margin))
        return cls(name, low, high, log, integer)

    def share(self, values: Any) -> Vector:
        """0 at the low end and 1 at the high end. On a log scale, NaN for values that are not positive."""
        values = np.asarray(values, dtype=float)
        if not self.log:
            return (values - self.low) / ((self.high - self.low) or 1)
        low, high = math.log(self.low), math.log(self.high)
        return (np.log(np.where(values > 0, values, np.nan)) - low) / ((high - low) or 1)

    def value(self, share: float) -> float:
        """The inverse of `share`."""
        return (
            self.low * (self.high / self.low) ** share
            if self.log
            else self.low + share * (self.high - self.low)
        )

    def marked(self) -> tuple[str, list[tuple[float, str]]]:
        """The axis's caption and ticks. Deep in a zoom they count from an offset, which the caption names."""
        low, high = sorted((self.low, self.high))
        if self.ticks is not None:
            return self.name, [tick for tick in self.ticks if low <= tick[0] <= high]
        if self.log and high > 8 * low:
            return self.name, _log_ticks(low, high)
        step = _round_step((high - low) or 1, self.integer)
        values = [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        labels = [f"{v:.{decimals}f}".replace("-", "−") for v in values]
        if max(map(len, labels), default=0) <= 6:
            return self.name, list(zip(values, labels, strict=True))
        unit = 10.0 ** math.floor(math.log10(step) + 1e-9)
        roundest = min(values, key=lambda v: len(str(round(v / unit)).rstrip("0")))
        offset = roundest if abs(roundest) > 500 * unit else 0
        name = f"{self.name} {'−+'[offset < 0]} {text.number(abs(offset), 15)}" if offset else self.name
        caption = f"{name}, in units of {text.number(unit)}" if unit != 1 else name
        return caption, [(v, text.number(round((v - offset) / unit))) for v in values]


def _round_step(span: float, integer: bool) -> float:
    power = 10.0 ** math.floor(math.log10(span / 7))
    step = next(k * power for k in (1, 2, 5, 10) if span / (k * power) <= 7.5)
    return max(step, 1) if integer else step


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    first, last = math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9)
    if last - first < 2 and low > 1e-3 and high < 1e5:
        values = [k * 10.0**e for e in range(first - 1, last + 1) for k in (1, 2, 5)]
        return [(v, text.number(v)) for v in values if low <= v <= high]
    stride = int(_round_step(max(1, last - first), integer=True))
    powers = [e for e in range(first, last + 1) if e % stride == 0]
    names = {0: "1", 1: "10"}
    return [(10.0**e, names.get(e, "10" + str(e).translate(text.SUPERSCRIPTS))) for e in powers]


@dataclass(frozen=True)
class Frame:
    """Two axes, and so a map between a panel's coordinates and its pixels."""

    x: Axis
    y: Axis

    @classmethod
    def equal(cls, window: Window, names: Iterable[str]) -> Self:
        """The frame with equal scales that shows the window."""
        w, (x, y) = Window.around(window.corners, margin=0), names
        return cls(Axis(x, float(w.left), float(w.right)), Axis(y, float(w.bottom), float(w.top)))

    @cached_property
    def _origin(self) -> Vector:
        return np.array([self.x.low, self.y.low], dtype=float)

    @cached_property
    def _spans(self) -> Vector:
        return np.array([(axis.high - axis.low) or 1 for axis in (self.x, self.y)], dtype=float)

    @cached_property
    def scale(self) -> Vector:
        """Pixels to the unit along each axis. The axes must be linear."""
        return _PLOT / self._spans

    def pixels(self, points: Any) -> Matrix:
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        if not (self.x.log or self.y.log):
            return (points - self._origin) / self._spans * _PLOT + _CORNER
        across, up = self.x.share(points[:, 0]), self.y.share(points[:, 1])
        return np.array([LEFT + across * (RIGHT - LEFT), BOTTOM - up * (BOTTOM - TOP)]).T

    def point(self, x: float, y: float) -> Vector:
        """The inverse of `pixels`, for a pixel held inside the panel."""
        across, up = np.clip([(x - LEFT) / (RIGHT - LEFT), (BOTTOM - y) / (BOTTOM - TOP)], 0, 1)
        return np.array([self.x.value(across), self.y.value(up)])

    def half_planes(self, A: Any, b: Any) -> tuple[Matrix, Vector]:
        """Ax ≤ b in pixels, with rows of unit length (or zero). The axes must be linear."""
        A = np.asarray(A, dtype=float).reshape(-1, 2)
        rows = A / self.scale
        b = np.asarray(b, dtype=float).ravel() - A @ self._origin + rows @ _CORNER
        length = np.hypot(rows[:, 0], rows[:, 1])
        length[length == 0] = 1
        return rows / length[:, None], b / length
