"""Lay out a flat panel (axes, shapes, labels), and collect a scene's legend and readout."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from lpcore import text
from lpcore.view import shapes
from lpcore.view.labels import BLANK, LINE, MARKER, Board, shortened, text_width
from lpcore.view.marks import Dots, Mark, Paint, Path, Sheet, Style, Text
from lpcore.view.scene import Chart, Plane, Scene, Table
from lpcore.view.tracing import style_of, trace
from lpcore.view.window import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Frame

SWATCH = (22, 14)


def frame_of(panel: Plane | Chart) -> Frame:
    return _equal(panel.window, tuple(panel.names)) if isinstance(panel, Plane) else Frame(panel.x, panel.y)


_equal = lru_cache(maxsize=64)(Frame.equal)


def lay_out(panel: Plane | Chart) -> Sheet:
    """The panel's marks."""
    frame = frame_of(panel)
    with np.errstate(all="ignore"):  # a failing run may hand over infinities, which are not drawn
        traces = [trace(shape, frame) for shape in panel.shapes]
    sheet = Sheet(below=[*_axes(frame, isinstance(panel, Chart)), *heading(panel.title)])
    for t in traces:
        for mark in t.marks:
            (sheet.above if isinstance(mark, Dots) else sheet.inside).append(mark)
    # Constraints are labelled first, and heed only each other, so that their labels hold still during a run.
    fixed = tuple(s for s in panel.shapes if isinstance(s, shapes.Boundary) and s.region is not None)
    cost, labels = _constraint_labels(fixed, frame) if fixed else (BLANK, [])
    sheet.above += labels
    moving = [t for shape, t in zip(panel.shapes, traces, strict=True) if shape not in fixed]
    if any(t.wish for t in moving):
        board = Board(cost)
        board.cover(np.concatenate([t.lines for t in moving]), LINE)
        board.cover(np.concatenate([t.markers for t in moving]), MARKER)
        sheet.above += filter(None, (board.place(t.wish) for t in reversed(moving) if t.wish))
    return sheet


@lru_cache(maxsize=64)
def _constraint_labels(boundaries: tuple[shapes.Boundary, ...], frame: Frame) -> tuple[Any, list[Text]]:
    board, traces = Board(), [trace(boundary, frame) for boundary in boundaries]
    for t in traces:
        board.cover(t.lines, LINE / 4)  # being near its edge matters more
    return board.cost, list(filter(None, (board.place(t.wish) for t in traces if t.wish)))


@lru_cache(maxsize=64)
def heading(title: str) -> list[Mark]:
    """A panel's title, centred over the plot if it fits there."""
    title = shortened(title, WIDTH - 14)
    centre = min((LEFT + RIGHT) / 2, WIDTH - 7 - text_width(title) / 2)
    return [Text((centre, 11), title, "ink", bold=True)] if title else []


@lru_cache(maxsize=64)
def _axes(frame: Frame, grid: bool) -> list[Mark]:
    (x_name, x_ticks), (y_name, y_ticks) = frame.x.marked(), frame.y.marked()
    xs = (LEFT + frame.x.share([v for v, _ in x_ticks]) * (RIGHT - LEFT)).tolist()
    ys = (BOTTOM - frame.y.share([v for v, _ in y_ticks]) * (BOTTOM - TOP)).tolist()

    def rules(x_end: float, y_end: float) -> list[Any]:
        ends = [(x, BOTTOM, x, y_end) for x in xs] + [(LEFT, y, x_end, y) for y in ys]
        return list(np.array(ends).reshape(-1, 2, 2))

    spine = np.array([[LEFT, TOP], [LEFT, BOTTOM], [RIGHT, BOTTOM]])
    marks: list[Mark] = [Path(rules(RIGHT, TOP), Style("grid"))] if grid else []
    marks.append(Path([spine, *rules(LEFT - 4, BOTTOM + 4)], Style("axis")))
    free = 0.0  # where the last tick's text ended
    for x, (_, label) in sorted(zip(xs, x_ticks, strict=True)):
        half = text_width(label) / 2
        if x - half >= free and x + half <= WIDTH + 2:
            marks.append(Text((x, BOTTOM + 13), label, "axis"))
            free = x + half + 1
    marks += [Text((LEFT - 6, y), label, "axis", "end") for y, (_, label) in zip(ys, y_ticks, strict=True)]
    marks.append(Text(((LEFT + RIGHT) / 2, HEIGHT - 9), shortened(x_name, RIGHT - LEFT), "ink"))
    widest = max((text_width(label) for _, label in y_ticks), default=0)
    at = (max(7, LEFT - 18 - widest), (TOP + BOTTOM) / 2)
    marks.append(
        Text(at, shortened(y_name, HEIGHT - 20), "ink", angle=-90 * (len(y_name) > 2 or widest > 28))
    )
    return marks


def legend(scene: Scene) -> dict[str, Mark]:
    """Each legend text, with a swatch for it in a box of size SWATCH."""
    return dict(entry for panel in scene.panels for entry in _entries(panel))


def _entries(panel: Any) -> Iterator[tuple[str, Mark]]:
    if isinstance(panel, Table):
        yield from ((name, _swatch(Style(role, "area"), "")) for role, name in panel.legend.items())
        return
    for shape in panel.shapes:
        if not shape.legend:
            continue
        marker = getattr(shape, "marker", "dot" if isinstance(shape, shapes.Handle) else "")
        paint: Paint = "line"
        if marker:
            paint = "hollow" if marker == "ring" else "solid"
        elif isinstance(shape, shapes.Bar | shapes.Band) or not getattr(shape, "outline", True):
            paint = "fill"
        elif isinstance(shape, shapes.Polygon | shapes.Region | shapes.Solid) or getattr(
            shape, "filled", False
        ):
            paint = "area"
        yield shape.legend, _swatch(style_of(shape, paint), marker)


@lru_cache(maxsize=256)
def _swatch(style: Style, marker: Any) -> Mark:
    if marker:
        return Dots(np.array([SWATCH]) / 2, marker, style)
    corners = [[1, 7], [21, 7]] if style.paint == "line" else [[2, 2], [20, 2], [20, 12], [2, 12]]
    return Path([np.array(corners)], style)


def shown(value: Any) -> str:
    """A readout's or a table's value as text."""
    if isinstance(value, str):
        return value
    return "–" if value is None else text.vector(value) if np.ndim(value) else text.number(value)
