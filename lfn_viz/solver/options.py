"""The arguments of a run, checked before F is ever called."""

import sys
import warnings
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector, read_only
from lfn_viz.method.degeneracy import TOLERANCE, DegenerateSetError, most_points, require_conditions

from .checks import finite_array, limit, one_of, real_number, whole_number
from .problem import Problem

LARGEST_SYSTEM = 6000  # the order of W
MOST_VARIABLES = (LARGEST_SYSTEM - 3) // 2  # with m = n + 2
LARGEST_TEST = 7e7  # m times the terms of a quadratic, in the test of condition (1)
LARGEST_FULL_RECORD = 10  # variables
LARGE_ITERATION = 1e6  # bytes. A full record of larger ones gets a warning.
DEFAULT_BUDGET = 500  # times n + 1 values of F
SCALED_RHO_BEG = 0.1  # a tenth of each variable's size
LEAST_RHO_BEG, GREATEST_RHO_BEG, LEAST_RHO_END = 1e-100, 1e100, 1e-300
LEAST_MOVE = 64 * sys.float_info.epsilon  # of x. Shorter steps are mostly rounding error.


class Default(float):
    """A default radius, which gives way to that of a Problem, and to what the user gives."""


RHO_BEG, RHO_END = Default(1.0), Default(1e-6)

_CHOICES: dict[str, tuple[Any, ...]] = {
    "rules": ("full", "simple"),
    "update": ("least-change", "least-norm", "diagonal"),
    "subproblem": ("exact", "cg"),
    "record": (None, True, False),
    **dict.fromkeys(("model_iterations", "safeguards", "check"), (True, False)),
}
_OTHER_NAMES = {  # for our arguments, in other solvers
    "rho_beg": "rhobeg radius_init initial_tr_radius initial_simplex step sigma0",
    "rho_end": "rhoend radius_final final_tr_radius tol xtol ftol gtol xatol fatol",
    "max_evals": "maxiter max_iter maxfun maxfev max_nfev maxeval maxevals budget",
    "m": "npt nb_points",
    "scale": "x_scale",
}


_LEFT_OUT: Any = None


@dataclass(frozen=True, eq=False)
class Options:
    """The settings of a run. `minimize` describes them, and `checked_options` fills them in."""

    x0: Vector = _LEFT_OUT
    m: int = _LEFT_OUT
    rho_beg: float = RHO_BEG
    rho_end: float = RHO_END
    max_evals: int = _LEFT_OUT
    args: tuple[Any, ...] = field(default=(), repr=False)  # They may hold a secret.
    record: bool = _LEFT_OUT
    rules: str = "full"
    model_iterations: bool = True
    safeguards: bool = True
    update: str = "least-change"
    subproblem: str = "exact"
    start_points: Matrix | None = None
    scale: Vector | None = None
    check: bool = True

    def scaled(self, x: Matrix) -> Matrix:
        """The user's points in the method's units."""
        return x if self.scale is None else read_only(x / self.scale)

    def unscaled(self, x: Matrix) -> Matrix:
        """The method's points in the user's units, as a new array."""
        return x.copy() if self.scale is None else x * self.scale


OPTION_NAMES = tuple(option.name for option in fields(Options))


def resolution(x: Vector) -> float:
    """The least ρ worth using near x."""
    return max(LEAST_MOVE * float(np.abs(x).max()), LEAST_RHO_BEG)


def default_budget(n: int) -> int:
    return DEFAULT_BUDGET * (n + 1)


def advice_on(name: str) -> str:
    """What to do in place of passing an argument that belongs to another solver."""
    if name in ("bounds", "constraints", "lb", "ub", "lower", "upper"):
        return "This method cannot keep to bounds or constraints; SciPy's method='COBYQA' can."
    if name in ("maximize", "maximise", "direction", "sense"):
        return "To maximise F, minimise -F, as in `lambda x: -F(x)`."
    for ours, theirs in _OTHER_NAMES.items():
        if name in theirs.split():
            return f"Use {ours}."
    return f"The options are {', '.join(OPTION_NAMES)} and callback."


def checked_options(fun: Any, **arguments: Any) -> Options:
    """Fill in the defaults, and refuse any argument outside its range."""
    for name, value in arguments.items():
        if name not in OPTION_NAMES:
            raise TypeError(f"minimize has no argument {name!r}. {advice_on(name)}")
        if name in _CHOICES:
            one_of(name, value, _CHOICES[name])
    if not callable(fun):
        raise TypeError(f"fun must be a function of one point; got {type(fun).__name__}")

    given = Options(**arguments)
    x0, m, start_points = given.x0, given.m, given.start_points
    if start_points is not None:
        start_points = _checked_start_points(start_points, x0, m)
        x0, m = start_points[0], len(start_points)
    x0 = _checked_x0(fun, x0)
    n = len(x0)
    if m is None and isinstance(fun, Problem) and given.update != "diagonal":
        m = fun.m
    radii = _with_default_radii(fun, given.rho_beg, given.rho_end, given.scale)
    rho_beg, rho_end = _checked_radii(*radii)
    max_evals = default_budget(n) if given.max_evals is None else given.max_evals

    options = replace(
        given,
        x0=x0,
        scale=_checked_scale(given.scale, x0),
        m=checked_m(m, n, given.update),
        rho_beg=rho_beg,
        rho_end=rho_end,
        max_evals=limit("max_evals", max_evals),
        args=given.args if isinstance(given.args, tuple) else (given.args,),
        record=n <= LARGEST_FULL_RECORD if given.record is None else given.record,
        start_points=start_points,
    )
    _require_usable_start(options)
    _warn_of_a_large_record(options)
    return options


def iteration_bytes(m: int, n: int) -> int:
    """In a full record: the points, the same less x₀ for (2.11), and a Hessian."""
    return np.dtype(float).itemsize * n * (2 * m + n)


def _warn_of_a_large_record(options: Options) -> None:
    size = iteration_bytes(options.m, len(options.x0))
    if options.record and size > LARGE_ITERATION:
        warnings.warn(
            f"record=True keeps about {size / 1e6:.1f} MB for each iteration of this run, and so "
            f"{size / 1e6:.1f} GB for a thousand. Leave it out, or pass a small max_evals.",
            stacklevel=4,  # at the user's call of `minimize`
        )


def checked_m(m: Any, n: int, update: str = "least-change") -> int:
    """The number of points, by default 2n+1."""
    if m is None:
        m = 2 * n + 1
    m = whole_number("m", m, n + 2, most_points(n), f" for {n = }")
    if update == "diagonal" and m != 2 * n + 1:
        raise ValueError(f"m must be 2n+1 = {2 * n + 1} when update is 'diagonal'; got {m}")
    _require_memory(m, n)
    return m


def require_usable_points(points: Matrix) -> None:
    """Conditions (1) and (2), for a set that is small enough to test."""
    m, n = points.shape
    _require_memory(m, n)
    if m * most_points(n) > LARGEST_TEST:
        raise ValueError(
            f"m(n+1)(n+2)/2 must be at most {LARGEST_TEST:g} for points of your own, or testing "
            f"them takes gigabytes; got {m = } and {n = }"
        )
    require_conditions(points)


def _require_memory(m: int, n: int) -> None:
    order = m + n + 1
    if order > LARGEST_SYSTEM:
        gigabytes = 4 * order**2 * np.dtype(float).itemsize / 1e9
        raise ValueError(
            f"m + n + 1 must be at most {LARGEST_SYSTEM}; got {order}, for which W, H and two "
            f"working copies would take {gigabytes:.3g} GB of memory"
        )


def _checked_x0(fun: Any, x0: Any) -> Vector:
    if x0 is None and isinstance(fun, Problem):
        x0 = fun.x0
    x0 = finite_array("x0", x0, 1, "a point: one or more finite numbers in a flat list")
    if isinstance(fun, Problem) and len(x0) != np.size(fun.x0):
        raise ValueError(f"x0 must have {np.size(fun.x0)} components for {fun.name}; got {len(x0)}")
    return x0


def _with_default_radii(fun: Any, rho_beg: Any, rho_end: Any, scale: Any) -> tuple[Any, Any]:
    """A Problem's radii are in its own units, so they do not suit a scaled run."""
    if scale is not None:
        return SCALED_RHO_BEG if isinstance(rho_beg, Default) else rho_beg, rho_end
    if not isinstance(fun, Problem):
        return rho_beg, rho_end
    if _is_left_out(rho_end):
        # Beside the user's rho_beg, the Problem's rho_end is a default that may have to give way.
        rho_end = fun.rho_end if _is_left_out(rho_beg) else Default(fun.rho_end)
    return fun.rho_beg if _is_left_out(rho_beg) else rho_beg, rho_end


def _is_left_out(radius: Any) -> bool:
    return radius is None or isinstance(radius, Default)


def _checked_radii(rho_beg: Any, rho_end: Any) -> tuple[float, float]:
    rho_beg = real_number("rho_beg", rho_beg, LEAST_RHO_BEG, GREATEST_RHO_BEG)
    if isinstance(rho_end, Default) and rho_end > rho_beg:
        rho_end = RHO_END * rho_beg
    return rho_beg, real_number("rho_end", rho_end, LEAST_RHO_END, rho_beg, " (which is rho_beg)")


def _checked_scale(scale: Any, x0: Vector) -> Vector | None:
    if scale is None:
        return None
    if isinstance(scale, str) and scale == "auto":
        return read_only(np.where(x0 == 0, 1.0, np.abs(x0)))
    wanted = f"'auto', or a positive size for each of the {len(x0)} variables"
    sizes = finite_array("scale", scale, 1, wanted)
    if sizes.shape != x0.shape or sizes.min() <= 0:
        raise ValueError(f"scale must be {wanted}; got {scale!r}")
    return sizes


def _checked_start_points(start_points: Any, x0: Any, m: Any) -> Matrix:
    points = finite_array("start_points", start_points, 2, "finite numbers of shape (m, n)")
    count, n = points.shape
    whole_number("the number of start_points", count, n + 2, most_points(n), f" for n = {n}")
    if m is not None and m != count:
        raise ValueError(f"m must be {count}, the number of start_points; got {m!r}")
    if x0 is not None and not np.array_equal(np.ravel(x0), points[0]):
        raise ValueError("x0 must be left out, or equal the first of the start_points")
    return points


def _require_usable_start(options: Options) -> None:
    """The first points must differ in floating point, and meet conditions (1) and (2)."""
    least = resolution(options.scaled(options.x0))
    if options.rho_beg < least:
        raise ValueError(
            f"rho_beg = {options.rho_beg:g} is too small to move x0 in floating point; it must be "
            f"at least {least:.2g}, or else pass scale='auto'"
        )
    if options.start_points is not None:
        points = options.scaled(options.start_points)
        require_usable_points(points)
        if options.update == "diagonal":
            _require_diagonal_fit(points)


def _require_diagonal_fit(points: Matrix) -> None:
    offsets = points - points.mean(axis=0)
    offsets /= np.abs(offsets).max()
    terms = np.column_stack([np.ones(len(points)), offsets, offsets**2])
    if np.linalg.matrix_rank(terms, TOLERANCE) < len(points):
        raise DegenerateSetError(
            "condition (1) fails: some values at the start_points fit no diagonal quadratic"
        )
