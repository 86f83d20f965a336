"""The Python half of the notebook widget."""

import lpcore
from lpcore.view import Figure, Slider
from lpcore.view.layout import frame_of
from lpcore.view.widget import FigureWidget
from tests.sample_figures import walk


def notes(widget, step):
    film = widget.view.film
    return "".join(film["strings"][k] for k in film["frames"][str(step)][2])


def test_a_slider_draws_one_scene_and_the_rest_on_request():
    widget = FigureWidget(walk())
    stale = widget.view.film["number"]
    widget.inputs["height"].value = 3.21  # between two values of the static grid
    assert "(2, 3.21)" in notes(widget, 2)
    widget.view.wanted = stale
    assert len(widget.view.film["frames"]) == 1
    widget.view.wanted = widget.view.film["number"]
    assert "(6, 3.21)" in notes(widget, 6)


def test_the_last_step_stays_the_last():
    widget = FigureWidget(walk())
    widget.view.step = -1
    widget.inputs["length"].value = 9
    assert list(widget.view.film["frames"]) == ["9"]


def test_a_drag_moves_the_slider():
    widget = FigureWidget(walk())
    ((x, y),) = frame_of(walk().scene().panels[0]).pixels([-1, 5.25])
    widget.view.drag = {"gesture": 1, "key": 0, "x": x, "y": y}
    assert "(2, 5.25)" in notes(widget, 2) and round(widget.inputs["height"].value, 9) == 5.25


def test_an_error_keeps_the_last_picture():
    def draw(height):
        if height > 2:
            raise lpcore.Error("too <high>")
        return walk().scene(height=height)

    widget = FigureWidget(Figure("f", "", "", draw, {"height": Slider("height", [1, 2, 3], 1)}))
    widget.inputs["height"].value = 3
    assert "too &lt;high&gt;" in widget.view.film["error"] and "(2, 1)" in notes(widget, 0)
    widget.inputs["height"].value = 2
    assert "error" not in widget.view.film
