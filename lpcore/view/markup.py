"""A scene as fragments of HTML and SVG. All text is escaped here, and nowhere else is markup made from it."""

import html
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from lpcore.arrays import Matrix
from lpcore.view import space
from lpcore.view.clipping import in_view
from lpcore.view.layout import SWATCH, frame_of, heading, lay_out, legend, shown
from lpcore.view.marks import MARKERS, Dots, Mark, Oval, Path, Style
from lpcore.view.scene import Chart, Plane, Scene, Space, Table
from lpcore.view.shapes import Handle
from lpcore.view.window import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Frame

_PLOT = f'x="{LEFT}" y="{TOP}" width="{RIGHT - LEFT}" height="{BOTTOM - TOP}"'
_CLIP = f'<svg {_PLOT} viewBox="{LEFT} {TOP} {RIGHT - LEFT} {BOTTOM - TOP}">'


def escape(text: Any) -> str:
    return html.escape(str(text))


def fragments(scene: Scene, projected: bool = False) -> list[list[str]]:
    """The contents of a figure's four boxes: panels, legend, readout and message.

    The browser projects 3D pieces itself; `projected` does it here too, for a picture that needs no script.
    """
    keys = {handle: key for key, (handle, _) in enumerate(handles(scene))}
    panels: list[str] = []
    for panel in scene.panels:
        if isinstance(panel, Table):
            panels += _table(panel)
        else:
            panels += _space(panel, projected) if isinstance(panel, Space) else _flat(panel, keys)
    keyed = "".join(_legend_entry(name, swatch) for name, swatch in legend(scene).items())
    rows = [f"<div><dt>{escape(k)}</dt><dd>{escape(shown(v))}</dd></div>" for k, v in scene.readout.items()]
    return [panels, [keyed], rows, message(scene.message, scene.warning)]


def message(text: str, warning: bool) -> list[str]:
    kind = ' class="lp-warning"' * bool(warning)
    return [f"<p{kind}>{escape(text)}</p>"] if text else []


def handles(scene: Scene) -> list[tuple[Handle, Frame]]:
    """The scene's handles, each with its panel's frame. The browser knows them by position."""
    flat = [panel for panel in scene.panels if isinstance(panel, Plane | Chart)]
    return [(shape, frame_of(panel)) for panel in flat for shape in panel.shapes if isinstance(shape, Handle)]


def _opening(kind: str, name: str, extra: str = "") -> str:
    box = f'viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
    return f'<svg class="lp-panel{kind}" {box} role="img" aria-label="{escape(name)}"{extra}>'


def _flat(panel: Plane | Chart, keys: dict[Handle, int]) -> Iterator[str]:
    sheet, frame = lay_out(panel), frame_of(panel)
    name = panel.title or f"{frame.y.name} against {frame.x.name}"
    yield _opening("", name) + "".join(map(svg, sheet.below)) + _CLIP
    yield from map(svg, sheet.inside)
    yield "</svg>"
    yield from map(svg, sheet.above)
    for shape in panel.shapes:
        if isinstance(shape, Handle) and in_view(at := frame.pixels(shape.at))[0]:
            yield (
                f'<circle class="lp-handle r-{shape.role}" data-key="{keys[shape]}" cx="{_n(at[0, 0])}" '
                f'cy="{_n(at[0, 1])}" r="9" data-controls="{escape(" ".join(shape.controls))}"/>'
            )
    yield "</svg>"


def _space(panel: Space, projected: bool) -> Iterator[str]:
    view = f' data-view="{_numbers(np.array([*panel.view, *space.CENTRE]))}"'
    yield _opening(" lp-space", panel.title or "A solid in three dimensions", view)
    for piece in space.pieces(panel):
        yield svg(space.project(piece, panel.view)) if projected else _piece(piece)
    yield "".join(map(svg, heading(panel.title))) + "</svg>"


@lru_cache(maxsize=1024)
def _piece(piece: space.Piece) -> str:
    data = f'data-kind="{piece.kind}" data-points="{_numbers(piece.points)}"'
    if piece.normals is not None:
        data += f' data-normals="{_numbers(piece.normals * 100)}"'
    if piece.kind == "text":
        return f'<text class="r-{piece.style.role}" {data}>{escape(piece.text)}</text>'
    if piece.kind == "dot":
        data += f' data-marker="{_marker(piece.text)}"'
    return f'<{"ellipse" if piece.kind == "oval" else "path"} class="{_classes(piece.style)}" {data}/>'


def _table(table: Table) -> Iterator[str]:
    def row(i: int, values: Any) -> str:
        cells = []
        for j, value in enumerate(values):
            heads = (i < 0 or j == 0) and value != ""
            tag, scope = ("th", f' scope="{"col" if i < 0 else "row"}"') if heads else ("td", "")
            mark = f' class="lp-marked r-{escape(table.marks[i, j])}"' if (i, j) in table.marks else ""
            cells.append(f"<{tag}{scope}{mark}>{escape(shown(value))}</{tag}>")
        ruled = ' class="lp-ruled"' * (i in table.rules)
        return f"<tr{ruled}>{''.join(cells)}</tr>"

    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    yield f'<div class="lp-table{" lp-wide" * table.wide}" tabindex="0"><table>{caption}'
    yield f"<thead>{row(-1, table.header)}</thead><tbody>" if len(table.header) else "<tbody>"
    yield from (row(i, values) for i, values in enumerate(table.rows))
    yield "</tbody></table></div>"


@lru_cache(maxsize=256)
def _legend_entry(name: str, swatch: Mark) -> str:
    size = f'width="{SWATCH[0]}" height="{SWATCH[1]}"'
    return f'<li><svg {size} aria-hidden="true">{svg(swatch)}</svg>{escape(name)}</li>'


@lru_cache(maxsize=2048)
def svg(mark: Mark) -> str:
    """One mark as an SVG element."""
    if isinstance(mark, Path):
        end = "" if mark.style.paint == "line" else "z"
        data = "".join(f"M{_numbers(part)}{end}" for part in mark.parts)
        shade = f' style="--s:{mark.shade:.2f}"' if mark.shade != 1 else ""
        return f'<path class="{_classes(mark.style)}" d="{data}"{shade}/>'
    if isinstance(mark, Dots):
        data = "".join(f"M{_n(x)} {_n(y)}{_marker(mark.marker)}" for x, y in mark.points.tolist())
        return f'<path class="{_classes(mark.style)}" d="{data}"/>'
    if isinstance(mark, Oval):
        turn = f"translate({_numbers(mark.centre)})rotate({mark.angle:.2f})"
        size = f'rx="{_n(mark.radii[0])}" ry="{_n(mark.radii[1])}"'
        return f'<ellipse class="{_classes(mark.style)}" {size} transform="{turn}"/>'
    x, y = map(_n, mark.at)
    place = f'transform="translate({x} {y})rotate({_n(mark.angle)})"' if mark.angle else f'x="{x}" y="{y}"'
    classes = f"r-{mark.role}" + f" lp-{mark.anchor}" * (mark.anchor != "middle") + " lp-bold" * mark.bold
    return f'<text class="{classes}" {place}>{escape(mark.text)}</text>'


@lru_cache
def _marker(name: str) -> str:
    """Path commands that draw the marker around the current point."""
    form = MARKERS[name]
    if isinstance(form, float):
        r, d = _n(form), _n(2 * form)
        return f"m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0-{d} 0z"
    return f"m{_numbers(np.diff(form.round(1), axis=0, prepend=0))}z"


def _classes(style: Style) -> str:
    return f"r-{style.role} lp-{style.paint}" + " lp-dashed" * style.dashed + " lp-faint" * style.faint


def _n(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _numbers(values: Matrix) -> str:
    """The entries as `_n` writes them, with spaces between."""
    return ("%.1f " * values.size % tuple(values.ravel().tolist())).replace(".0 ", " ")[:-1]


class Film:
    """Many scenes, with each fragment stored once. A frame is four lists of indices into `strings`."""

    def __init__(self) -> None:
        self._index: dict[str, int] = {}

    def add(self, scene: Scene) -> list[list[int]]:
        return [[self._index.setdefault(s, len(self._index)) for s in box] for box in fragments(scene)]

    @property
    def strings(self) -> list[str]:
        return list(self._index)
