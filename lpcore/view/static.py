"""A figure for a page with no Python behind it: all settings are drawn in advance for a script to swap."""

import base64
import gzip
import json
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

from lpcore.errors import OptionError
from lpcore.view import resources
from lpcore.view.controls import Choice, Slider
from lpcore.view.figure import Figure
from lpcore.view.inputs import button, control_row, stepper_row
from lpcore.view.markup import Film, escape, fragments

MAX_SETTINGS = 5000
_shown: Counter[str] = Counter()  # a page is one kernel's output, and its ids must differ

_TOOLS = {"reset": "Reset", "full": "Full screen", "save": "Save as SVG", "link": "Copy a link to this view"}


def embed(figure: Figure) -> str:
    """The figure for a page of the site, which loads the script and the stylesheet itself."""
    _shown[figure.name] += 1
    count = _shown[figure.name]
    return _element(figure, figure.name + f"-{count}" * (count > 1), None, {}, iter)


def with_resources(figure: Figure) -> str:
    """The figure with its script and stylesheet, for a notebook that has no widgets."""
    return f"<style>{resources.stylesheet()}</style>{embed(figure)}<script>{resources.site_script()}</script>"


def document(figure: Figure, step: int | None, settings: Mapping[str, Any], track: Callable[..., Any]) -> str:
    """A whole page that opens at these settings, or the nearest ones that were drawn."""
    return (
        '<!doctype html>\n<html lang="en" class="lp-alone"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{escape(figure.title)}</title><style>{resources.stylesheet()}</style></head><body><main>"
        f"{_element(figure, figure.name, step, settings, track)}</main>"
        f"<script>{resources.site_script()}</script></body></html>\n"
    )


def _element(
    figure: Figure,
    name: str,
    step: int | None,
    settings: Mapping[str, Any],
    track: Callable[..., Iterable[Any]],
) -> str:
    controls = figure.controls
    if (size := math.prod(len(c.values) for c in controls.values())) > MAX_SETTINGS:
        raise OptionError(f"the controls have {size} settings; a static figure takes at most {MAX_SETTINGS}")
    first = {key: _nearest(c, settings.get(key, c.value)) for key, c in controls.items()}
    film, runs = Film(), []
    for values in track(list(product(*(c.values for c in controls.values())))):
        run = figure._run(**dict(zip(controls, values, strict=True)))
        frames = [film.add(run.scene(k)) for k in range(run.count)]
        runs.append(
            {"frames": frames} | ({"labels": list(map(str, run.labels))} if run.labels is not None else {})
        )
    run = figure._run(**first)
    position = figure._position(run, step)
    data = {
        "controls": [
            {
                "key": key,
                "values": c.values if isinstance(c, Choice) else list(map(float, c.values)),
                "texts": c.texts,
            }
            for key, c in controls.items()
        ],
        "step": figure._step if step is None else int(step),
        "strings": film.strings,
        "runs": runs,
    }
    packed = gzip.compress(json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(), mtime=0)

    rows = [control_row(f"{name}-{key}", key, c, first[key]) for key, c in controls.items()]
    if any(len(r["frames"]) > 1 for r in runs):
        rows.append(stepper_row(f"{name}-step", position, run.count, run.label(position)))
    panels, legend, readout, message = map("".join, fragments(run.scene(position), projected=True))
    tools = "".join(button(action, title) for action, title in _TOOLS.items())
    return (
        f'<figure class="lp-figure tex2jax_ignore mathjax_ignore" id="{name}">'
        f'<figcaption><span class="lp-title">{escape(figure.title)}</span>'
        f'<span class="lp-hidden">{escape(figure.alt)}</span>'
        f'<span class="lp-tools">{tools}</span></figcaption>'
        f'<div class="lp-controls">{"".join(rows)}</div><div class="lp-panels">{panels}</div>'
        f'<ul class="lp-legend">{legend}</ul><dl class="lp-readout">{readout}</dl>'
        f'<div class="lp-message" aria-live="polite">{message}</div>'
        '<script type="application/octet-stream" class="lp-data">'
        f"{base64.b64encode(packed).decode()}</script></figure>"
    )


def _nearest(control: Slider | Choice, value: Any) -> Any:
    return value if isinstance(control, Choice) else min(control.values, key=lambda v: abs(v - value))
