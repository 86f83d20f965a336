"""A run of the ellipsoid method as its figures tell it: the chart, the numbers and the words."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from lpcore import text
from lpcore.certificates import Certificate, FarkasVector, OptimalPair, Ray
from lpcore.certify import certify
from lpcore.ellipsoid.geometry import Ellipsoid, log_ball_volume, volume_ratio_bound
from lpcore.ellipsoid.method import Cut, conclude, ellipsoid_steps, normalised
from lpcore.figures.drawing import Picture
from lpcore.view import (
    Axis,
    Chart,
    Line,
    Plane,
    Point,
    Scene,
    Shape,
    Space,
)


class EllipsoidRun:
    """A run on a picture's problem, with the chart, the numbers and the words for each of its steps."""

    def __init__(
        self, picture: Picture, radius: float, epsilon: float, deep: bool, peers: Sequence[Self] = ()
    ) -> None:
        """The chart has the axes that hold the runs of `peers`, unless this run needs wider ones."""
        self.picture, self.radius, self.epsilon, self.deep = picture, radius, epsilon, deep
        ball = Ellipsoid.ball(np.zeros(picture.n), radius)
        self.cuts = list(ellipsoid_steps(*normalised(picture.form), ball, epsilon, deep))
        self.word = "area" if picture.n == 2 else "volume"
        self.centres = np.array([cut.ellipsoid.centre for cut in self.cuts])
        self.factors = np.array([cut.ellipsoid.factor for cut in self.cuts])
        self.volumes = np.exp(log_ball_volume(picture.n) + np.linalg.slogdet(self.factors)[1])
        steps = np.arange(len(self.cuts))
        self.bounds = self.volumes[0] * volume_ratio_bound(picture.n) ** steps
        self.curves: list[Shape] = [
            Line([[0, self.bounds[0]], [steps[-1], self.bounds[-1]]], role="bound", legend="proven bound"),
            Line(np.column_stack([steps, self.volumes]), role="ellipsoid"),
        ]
        self.axes = across, up = self._axes(peers or [self])
        if steps[-1] > across.high or self.volumes[-1] < up.low or self.volumes[0] > up.high:
            self.axes = self._axes([self, *peers])

    def _axes(self, runs: Sequence[Self]) -> tuple[Axis, Axis]:
        return (
            Axis.around("step", [0, max(len(run.cuts) for run in runs) - 1], integer=True),
            Axis.around(self.word, np.concatenate([run.volumes for run in runs]), log=True),
        )

    def scene(self, k: int, panel: Plane | Space, remark: str = "") -> Scene:
        cut = self.cuts[k]
        readout = {self.word: self.volumes[k], "bound": self.bounds[k]}
        readout["best objective"] = (
            "none yet" if cut.best is None else self.picture.problem.objective(cut.best)
        )
        readout["ε"] = self.epsilon
        chart = Chart(
            [*self.curves, Point([k, self.volumes[k]], role="iterate")], *self.axes, f"The {self.word} falls"
        )
        message, warning = self.ending() if k == len(self.cuts) - 1 else (self.reason(cut), False)
        return Scene([panel, chart], readout, message + remark, warning)

    def best(self, k: int) -> list[Shape]:
        at = self.cuts[k].best
        return [] if at is None else [Point(at, "ring", role="dual", legend="best centre so far")]

    @cached_property
    def proof(self) -> Certificate | None:
        """The certificate that the cuts add up to, if they do."""
        trails, best = [cut.trail for cut in self.cuts], self.cuts[-1].best
        candidate = conclude(self.picture.form, trails, best, self.radius)
        return None if candidate is None else certify(self.picture.problem, candidate)

    @property
    def too_small(self) -> bool:
        """Whether the first ball misses a cube around the origin that holds the answer."""
        targets = self.picture.optimal_set if len(self.picture.optimal_set) else self.picture.extent
        return bool(np.linalg.norm(targets, axis=1).max() > self.radius / math.sqrt(self.picture.n))

    def reason(self, cut: Cut) -> str:
        names = self.picture.form.row_names
        if cut.row < len(names):
            return f"The centre violates {names[cut.row]}. The part cut off holds no feasible point."
        if cut.best is cut.ellipsoid.centre:
            return "The centre is feasible, to within ε, and the best so far. Cut off the worse points."
        return "The centre is feasible, to within ε, but no better than the best. Cut off the worse points."

    def ending(self) -> tuple[str, bool]:
        """What the last step proves, and whether that falls short of a verdict."""
        last, names = self.cuts[-1], self.picture.form.row_names
        if last.row < len(names):
            seen = f"The whole ellipsoid violates {names[last.row]}."
        else:
            seen = "The ellipsoid has no room for a centre that is better by ε."
        if verdict := self._verdict():
            return f"{seen} {verdict}", False
        if self.too_small:
            return f"{seen} That proves nothing outside the first ball. Try a larger radius.", True
        for factor in 10, 1000:
            finer = EllipsoidRun(self.picture, self.radius, self.epsilon / factor, self.deep)
            if verdict := finer._verdict():
                again = f"A proof needs a second run, with ε = {text.number(finer.epsilon)}."
                return f"{seen} {again} {verdict}", False
        return f"{seen} This ε is too coarse to settle the problem; lpcore.solve would refine it.", True

    def _verdict(self) -> str:
        """The certificate in words, if there is one."""
        proof, problem = self.proof, self.picture.problem
        if isinstance(proof, OptimalPair):
            digits = max(4, math.ceil(math.log10(self.radius / self.epsilon)) + 1)
            x, value = text.vector(proof.x, digits), text.number(problem.objective(proof.x), digits)
            return f"The cuts prove that {x} is optimal, with value {value}."
        if isinstance(proof, FarkasVector):
            return "The cuts add up to a contradiction: there is no feasible point."
        if isinstance(proof, Ray):
            escape = f"along {text.vector(proof.direction)} the objective improves without end"
            return f"Only the first ball held the run back: {escape}."
        return ""
