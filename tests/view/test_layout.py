"""From shapes to pixels."""

from itertools import combinations

import numpy as np
import pytest

import lpcore
from lpcore.figures.drawing import Picture, contours
from lpcore.figures.sampling import shown_steps
from lpcore.view import Axis, Chart, Ellipse, Line, Plane, Point, Region, Window, following
from lpcore.view.clipping import clip_line, thinned
from lpcore.view.labels import text_width
from lpcore.view.layout import frame_of, lay_out
from lpcore.view.marks import Oval, Path, Text, principal_axes
from lpcore.view.window import follower


def test_a_circle_stays_round_in_a_window_of_any_shape():
    (mark,) = lay_out(Plane([Ellipse([0, 0], np.eye(2))], Window(-20, 20, -1, 1))).inside
    assert isinstance(mark, Oval) and mark.radii[0] == pytest.approx(mark.radii[1])


def test_an_ellipse_passes_through_the_images_of_unit_vectors():
    factor = np.array([[2, 1], [-0.5, 1]])
    panel = Plane([Ellipse([1, 2], factor)], Window(-4, 4, -4, 4))
    (mark,) = lay_out(panel).inside
    x, y = (frame_of(panel).pixels([1, 2] + factor.T) - mark.centre).T
    z = (x + 1j * y) * np.exp(-1j * np.radians(mark.angle))
    assert np.hypot(z.real / mark.radii[0], z.imag / mark.radii[1]) == pytest.approx([1, 1])


def test_an_open_region_is_outlined_only_along_its_true_edges():
    fill, edges = lay_out(Plane([Region(-np.eye(2), [0, 0])], Window(-1, 3, -1, 3))).inside
    assert len(fill.parts[0]) == 4 and len(edges.parts) == 2


def test_a_flat_region_and_a_single_point_are_visible():
    window = Window(-1, 3, -1, 3)
    segment = Region([[1, 1], [-1, -1], [-1, 0], [0, -1]], [2, -2, 0, 0])
    longest = max(np.ptp(part, axis=0).max() for part in lay_out(Plane([segment], window)).inside[-1].parts)
    assert longest > 100
    assert len(lay_out(Plane([Region([[1, 1], [-1, 0], [0, -1]], [2, -1, -1])], window)).above) == 1
    assert not lay_out(Plane([Region([[0, 0]], [-1])], window)).inside


def test_crowded_labels_never_overlap():
    spots = np.random.default_rng(0).random((25, 2))
    sheet = lay_out(Plane([Point(p, label=f"point {k}") for k, p in enumerate(spots)], Window(0, 1, 0, 1)))
    labels = [mark for mark in sheet.above if isinstance(mark, Text)]
    assert len(labels) > 15
    for a, b in combinations(labels, 2):
        apart = abs(a.at[0] - b.at[0]) >= (text_width(a.text) + text_width(b.text)) / 2
        assert apart or abs(a.at[1] - b.at[1]) >= 10


def test_what_cannot_be_drawn_breaks_a_line():
    points = [[0, 1], [1, 2], [2, -1], [3, 2], [4, 3], [5, np.inf], [6, np.nan], [7, 1], [8, 1e300]]
    (mark,) = lay_out(Chart([Line(points)], Axis("k", 0, 9), Axis("gap", 0.1, 10, log=True))).inside
    assert isinstance(mark, Path) and [len(part) for part in mark.parts] == [2, 2, 2]
    assert abs(np.vstack(mark.parts)).max() < 400


def test_a_line_that_leaves_and_returns_is_cut_in_two():
    assert len(clip_line(np.array([[100.0, 100], [100, -900], [200, -900], [200, 100]]))) == 2


def test_thinning_keeps_the_corners_and_a_turn_back():
    there = np.column_stack([np.arange(20.0), np.zeros(20)])
    assert thinned(np.vstack([there, there[-2:9:-1]])).tolist() == [[0, 0], [19, 0], [10, 0]]


@pytest.mark.parametrize(
    "low, high", [(0, 1), (-3e7, 9e7), (3.14159261, 3.14159267), (1e-9, 5e-9), (-7, -6.999)]
)
def test_ticks_are_short_and_distinct_at_any_zoom(low, high):
    _, ticks = Axis("x", low, high).marked()
    assert len({label for _, label in ticks}) == len(ticks) >= 3
    assert all(len(label) <= 6 for _, label in ticks)


def test_a_deep_zoom_names_its_offset():
    caption, ticks = Axis("x", 1.9999997, 2.0000002).marked()
    assert caption == "x − 2, in units of 10⁻⁷" and [label for _, label in ticks][1:4] == ["−2", "−1", "0"]


def test_the_view_follows_in_jumps():
    extents = [np.array([[-1, -1], [1, 1]]) * 0.8**k for k in range(30)]
    windows = following(extents)
    assert all(w.holds(e) and w.size < 5 * np.ptp(e) for w, e in zip(windows, extents, strict=True))
    assert len(set(windows)) < 8


def test_a_window_costs_no_later_step_and_does_not_depend_on_the_order_of_asking():
    extents, asked = [np.array([[-1, -1], [1, 1]]) * 0.8**k for k in range(30)], []
    window = follower(lambda k: asked.append(k) or extents[k], None, 3)
    assert [window(k) for k in (12, 3, 12)] == [following(extents)[k] for k in (12, 3, 12)]
    assert asked == list(range(13))


@pytest.mark.parametrize("size", [1e-200, 1, 1e200])
@pytest.mark.parametrize("columns", [2, 3])
def test_principal_axes_agree_with_the_singular_values(size, columns):
    rng = np.random.default_rng(0)
    for thinness in np.geomspace(1, 1e-9, 50):
        factor = rng.normal(size=(2, 2)) * [1, thinness] @ rng.normal(size=(2, columns))
        directions, radii, _ = np.linalg.svd(factor)
        along, across, angle = principal_axes(size * factor)
        assert [along / size, across / size] == pytest.approx(radii, rel=0, abs=1e-14 * radii[0])
        assert directions[:, 1] @ [np.cos(angle), np.sin(angle)] == pytest.approx(0, abs=1e-12)
    assert principal_axes(np.zeros((2, columns))) == (0, 0, 0)


def test_contours_lie_on_their_levels():
    line = contours(lambda p: (p**2).sum(axis=1), Window(-2, 2, -2, 2), [1])
    radii = np.hypot(*line.points[np.isfinite(line.points).all(axis=1)].T)
    assert len(radii) > 50 and radii == pytest.approx(1, abs=1e-3)


def test_shown_steps_keep_both_ends():
    steps = shown_steps(1000, 40)
    assert len(set(steps)) == 40 and steps == sorted(steps) and steps[0] == 0
    assert steps[-1] == 999 and shown_steps(3, 40) == [0, 1, 2]


@pytest.mark.parametrize(
    "typed, corners",
    [
        ("max x + y; x + y <= 2", [[0, 2], [2, 0]]),
        ("max x + 2y; x + y <= 2", [[0, 2]]),
        ("max x + y; x - y <= 2", []),
        ("max x + y; x + y <= -1", []),
    ],
)
def test_a_picture_finds_the_optimal_set(typed, corners):
    assert sorted(Picture(lpcore.parse(typed)).optimal_set.round(9).tolist()) == corners
