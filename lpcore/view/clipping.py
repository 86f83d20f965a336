"""Cut polygons and polylines to size, and drop the points that the eye would not miss."""

import math
from functools import cache
from itertools import accumulate, pairwise

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.view.window import BOTTOM, LEFT, RIGHT, TOP

# The plot's rectangle as Ax ≤ b, a little enlarged so that the outline of a cut polygon stays out of sight.
_SPARE = 6
BOX_A = np.array([[-1.0, 0], [1, 0], [0, -1], [0, 1]])
BOX_B = np.array([-LEFT, RIGHT, -TOP, BOTTOM]) + float(_SPARE)
BOX = np.array([[-BOX_B[0], BOX_B[1], BOX_B[1], -BOX_B[0]], [-BOX_B[2]] * 2 + [BOX_B[3]] * 2]).T


def in_view(points: Matrix, spare: float = 1) -> Vector:
    """Which pixels lie in the plot."""
    return (_limits(spare) >= BOX_A @ points.T).all(axis=0)


@cache
def _limits(spare: float) -> Matrix:
    return (BOX_B - _SPARE + spare)[:, None]


def clip_polygon(points: Matrix, A: Matrix, b: Vector) -> Matrix:
    """The part of the polygon with Ax ≤ b, cut by one half-plane after another."""
    corners = [tuple(p) for p in np.asarray(points, dtype=float).tolist()]
    for (u, v), limit in zip(np.asarray(A).tolist(), np.asarray(b).tolist(), strict=True):
        marked = [(x, y, u * x + v * y - limit) for x, y in corners]
        corners = []
        for (x, y, e), (x2, y2, e2) in pairwise(marked + marked[:1]):
            if e <= 0:
                corners.append((x, y))
            if e * e2 < 0:
                corners.append(((x * e2 - x2 * e) / (e2 - e), (y * e2 - y2 * e) / (e2 - e)))
    return np.array(corners).reshape(-1, 2)


def span(origin: Vector, direction: Vector, A: Matrix, b: Vector) -> tuple[float, float]:
    """The range of t with A(origin + t·direction) ≤ b. It is empty if the first end exceeds the second."""
    low, high = -math.inf, math.inf
    level = 1e-12 * math.hypot(*direction)
    for rate, room in zip((A @ direction).tolist(), (b - A @ origin).tolist(), strict=True):
        if rate > level:
            high = min(high, room / rate)
        elif rate < -level:
            low = max(low, room / rate)
        elif room < 0:
            return 1, 0
    return low, high


def clip_line(points: Matrix) -> list[Matrix]:
    """The pieces of a polyline, in pixels, that are in the plot. A NaN breaks the line."""
    inside = in_view(points, _SPARE)
    if inside.all():
        return [points] if len(points) > 1 else []
    pieces: list[list[Vector]] = [[]]
    outside = points @ BOX_A.T > BOX_B
    usable = np.isfinite(points.sum(axis=1))
    for k in np.flatnonzero(usable[:-1] & usable[1:] & ~(outside[:-1] & outside[1:]).any(axis=1)):
        start, end = points[k], points[k + 1]
        low, high = (0, 1) if inside[k] and inside[k + 1] else span(start, end - start, BOX_A, BOX_B)
        low, high = max(low, 0), min(high, 1)
        if low <= high:
            if not (low == 0 and k > 0 and usable[k - 1] and pieces[-1]):
                pieces.append([start + low * (end - start)])
            pieces[-1].append(start + high * (end - start))
    return [np.array(piece) for piece in pieces if piece]


def thinned(points: Matrix, tolerance: float = 0.2) -> Matrix:
    """The polyline without the points that lie within `tolerance` pixels of the rest (Douglas-Peucker)."""
    if len(points) < 12:
        return points
    z = (points[:, 0] + 1j * points[:, 1]).tolist()
    keep, stretches = {0, len(z) - 1}, [(0, len(z) - 1)]
    while stretches:
        first, last = stretches.pop()
        start, chord = z[first], (z[last] - z[first]) or 1e-9
        worst, farthest = tolerance / abs(chord), 0
        for k in range(first + 1, last):
            w = (z[k] - start) / chord
            distance = abs(w.imag) if 0 <= w.real <= 1 else min(abs(w), abs(w - 1))
            if distance > worst:
                worst, farthest = distance, k
        if farthest:
            keep.add(farthest)
            stretches += [(first, farthest), (farthest, last)]
    return points[sorted(keep)]


def sampled(points: Matrix, spacing: float = 3) -> Matrix:
    """Evenly spaced points along a polyline."""
    z = points[:, 0] + 1j * points[:, 1]
    distance = [0, *accumulate(abs(end - start) for start, end in pairwise(z.tolist()))]
    at = np.arange(0, distance[-1] + spacing, spacing)
    return np.interp(at, distance, z).view(float).reshape(-1, 2)
