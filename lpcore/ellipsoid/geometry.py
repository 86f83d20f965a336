"""Ellipsoids and their cuts (chapter 3)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from lpcore.arrays import Matrix, Vector
from lpcore.errors import OptionError, ProblemError


@dataclass(frozen=True, eq=False)
class Ellipsoid:
    """The set {z + Bu : ‖u‖ ≤ 1}, with centre z and factor B. Its matrix is E = BBᵀ.

    Whatever rounding does to B, the product BBᵀ has no negative eigenvalue. That is why B is stored.

    >>> half = Ellipsoid.ball([0, 0], 3).cut(np.array([1, 0]))
    >>> half.centre.tolist(), half.semi_axes.round(3).tolist()
    ([-1.0, 0.0], [3.464, 2.0])
    """

    centre: Vector
    factor: Matrix

    @classmethod
    def ball(cls, centre: Any, radius: float) -> Self:
        """The ball of that centre and radius."""
        return cls(np.array(centre, dtype=float), float(radius) * np.eye(len(centre)))

    @property
    def matrix(self) -> Matrix:
        """E = BBᵀ."""
        return self.factor @ self.factor.T

    @property
    def semi_axes(self) -> Vector:
        """The square roots of E's eigenvalues, the longest first."""
        return np.linalg.svd(self.factor, compute_uv=False)

    @property
    def log_volume(self) -> float:
        """The natural logarithm of the volume."""
        return log_ball_volume(self.centre.size) + float(np.linalg.slogdet(self.factor)[1])

    def distance(self, x: Any) -> Any:
        """The E-norm of x - z, which is at most 1 inside. x is a point, or an array with one in each row."""
        return np.linalg.norm(np.linalg.solve(self.factor, (np.asarray(x) - self.centre).T), axis=0)

    def reach(self, a: Vector) -> float:
        """√(aᵀEa): how far aᵀx rises above aᵀz on the ellipsoid."""
        return math.hypot(*(a @ self.factor).tolist())

    def cut(self, a: Vector, depth: float = 0.0) -> Self:
        """The smallest ellipsoid around the part where aᵀ(x - z) ≤ -depth·√(aᵀEa)."""
        p = a @ self.factor  # the cut's normal, as the ball sees it
        reach = math.hypot(*p.tolist())
        if not reach > 0:
            raise ProblemError("a cut needs a normal vector other than zero")
        shift, along, across = cut_shape(self.centre.size, depth)
        p = p / reach
        axis = self.factor @ p
        factor = across * self.factor + (along - across) * (axis[:, None] * p)
        return type(self)(self.centre - shift * axis, factor)


def cut_shape(n: int, depth: float = 0.0) -> tuple[float, float, float]:
    """After a cut of the unit ball: the centre's shift, and the semi-axes along and across the normal."""
    if not -1 / n <= depth < 1:
        raise OptionError(f"depth must be at least {-1 / n:g} and less than 1, not {depth!r}")
    along = n * (1 - depth) / (n + 1)
    across = n * math.sqrt((1 - depth**2) / (n * n - 1)) if n > 1 else along
    return 1 - along, along, across


def log_ball_volume(n: int) -> float:
    """The natural logarithm of the unit ball's volume."""
    return n / 2 * math.log(math.pi) - math.lgamma(n / 2 + 1)


def volume_ratio(n: int, depth: float = 0.0) -> float:
    """The volume after a cut in dimension n, as a share of the volume before."""
    _, along, across = cut_shape(n, depth)
    return along * across ** (n - 1)


def volume_ratio_bound(n: int) -> float:
    """exp(-1/(2(n + 1))), which exceeds the volume ratio of every central or deep cut."""
    return math.exp(-1 / (2 * (n + 1)))
