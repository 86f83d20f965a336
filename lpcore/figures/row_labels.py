"""Names for constraint lines, at places that the ellipses of the moment leave free."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.view import Arrow, Boundary, Ellipse, Point, Region, Shape, Window
from lpcore.view.labels import text_width
from lpcore.view.marks import principal_axes
from lpcore.view.window import BOTTOM, TOP

# In pixels: the spacing of the points that are tested, how far they are from the line on its outer and its
# inner side, and how far along it from the middle of the view.
STEP = 3
ACROSS = np.outer([1, -1], np.arange(4, 17, STEP))
ALONG = np.arange(-204, 205, STEP)
_SHAFT = np.linspace([1, 0], [0, 1], 5)  # the weights of an arrow's ends in five points along it


def named_clear_of(lines: Sequence[Boundary], others: Sequence[Shape], window: Window) -> list[Boundary]:
    """The lines in view, each with its label where it touches nothing, or without it if there is no room."""
    corners = window.corners
    lines = [line for line in lines if len(set(np.sign(corners @ line.a - line.b).tolist())) > 1]
    if not lines:
        return []
    points = np.stack([_beside(line, window) for line in lines], axis=1)
    x, y = points
    pixel = window.size / (BOTTOM - TOP)
    blocked = (x < window.left) | (x > window.right) | (y < window.bottom) | (y > window.top)
    blocked |= _near(points, [*lines, *others], pixel)
    named = []
    for i, line in enumerate(lines):
        half = math.ceil(text_width(line.label) / 2 / STEP) + 1
        for side in range(1 if line.whiskers else 2):
            count = np.concatenate([[0], blocked[i, side].any(axis=0).cumsum()])
            free = half + np.flatnonzero(count[2 * half + 1 :] == count[: -2 * half - 1])
            if free.size:
                k = int(free[_merit(line, window)[free].argmax()])
                named.append(_labelled(line, window, (-1) ** side, k))
                if i + 1 < len(lines):
                    label = points[:, i, side, :, k - half : k + half + 1 : 3].mean(axis=1).T
                    blocked[i + 1 :] |= _near(points[:, i + 1 :], [Point(label)], pixel)
                break
        else:
            named.append(_labelled(line, window, 0, 0))
    return named


@lru_cache(maxsize=32)
def _beside(line: Boundary, window: Window) -> Matrix:
    """Points near the line, indexed by coordinate, side, distance ACROSS and distance ALONG."""
    length, pixel = math.hypot(*line.a), window.size / (BOTTOM - TOP)
    a = np.asarray(line.a) / length
    middle = window.centre + (line.b / length - a @ window.centre) * a
    (x, y), (u, v), across = middle.tolist(), (pixel * a).tolist(), ACROSS[..., None]
    return np.array([x + u * across - v * ALONG, y + v * across + u * ALONG])


@lru_cache(maxsize=256)
def _merit(line: Boundary, window: Window) -> Vector:
    """Places on the region's edge are best, and among them the outermost, which stay free longest."""
    if line.region is None:
        return abs(ALONG)
    A, b, spots = np.asarray(line.region.A), line.region.b, _beside(line, window).mean(axis=(1, 2)).T
    on_edge = (spots @ A.T - b <= 1e-6 * window.size * np.linalg.norm(A, axis=1)).all(axis=1)
    return abs(ALONG) + np.ptp(ALONG) * on_edge


@lru_cache(maxsize=256)
def _labelled(line: Boundary, window: Window, side: int, k: int) -> Boundary:
    """The line with its label at place k on side 1 or -1, or with none. A label follows its line's region."""
    if not side:
        return replace(line, label="")
    spot, after = _beside(line, window)[..., k : k + 2].mean(axis=(1, 2)).T
    along = after - spot
    strip = Region([along, -along], [along @ after, along @ (along - spot)])
    return replace(line, a=side * np.asarray(line.a), b=side * line.b, region=strip)


def _near(points: Matrix, shapes: Iterable[Shape], pixel: float) -> Matrix:
    """Which points are in an ellipse, or within a few pixels of one, a line, a marker or an arrow."""
    flat = points.reshape(2, -1)
    near = np.zeros(flat.shape[1], dtype=bool)
    for shape in shapes:
        match shape:
            case Ellipse():
                along, across, angle = principal_axes(np.asarray(shape.factor))
                cosine, sine = math.cos(angle), math.sin(angle)
                widened = np.array([[along], [across]]) + 5 * pixel
                to_disc = np.array([[cosine, sine], [-sine, cosine]]) / widened
                u, v = to_disc @ (flat - np.reshape(shape.centre, (2, 1)))
                near |= u * u + v * v <= 1
            case Boundary():
                near |= abs(shape.a @ flat - shape.b) < 0.55 * STEP * pixel * math.hypot(*shape.a)
            case Point() | Arrow():
                at = shape.at if isinstance(shape, Point) else _SHAFT @ [shape.start, shape.end]
                x, y = np.reshape(at, (-1, 2)).T[:, :, None]
                near |= (np.maximum(abs(flat[0] - x), abs(flat[1] - y)) < 8 * pixel).any(axis=0)
    return near.reshape(points.shape[1:])
