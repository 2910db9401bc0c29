"""An objective together with what is known about it."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Vector


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A function that brings its own start and settings to `minimize` and `explore`.

    `window` gives (low, high) for each variable in the overview. `gradient` and `hessian` are
    functions of x. The method never sees them: pictures compare the model with them.
    `vectorized` says that `function` also takes many points at once, of shape (n, N).
    """

    name: str
    function: Callable[..., Any]
    x0: ArrayLike
    _: KW_ONLY
    m: int | None = None
    rho_beg: float = 1.0
    rho_end: float = 1e-6
    window: ArrayLike | None = None
    minimizer: ArrayLike | None = None
    gradient: Callable[[Vector], Vector] | None = None
    hessian: Callable[[Vector], Any] | None = None
    vectorized: bool = False

    def __call__(self, x: ArrayLike, *args: Any) -> Any:
        return self.function(np.asarray(x, dtype=float), *args)

    def __repr__(self) -> str:
        return f"<Problem: {self.name}, n = {np.size(self.x0)}>"
