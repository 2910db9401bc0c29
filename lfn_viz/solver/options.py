"""The arguments of a run, checked before F is ever called."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector, read_only
from lfn_viz.method.degeneracy import TOLERANCE, DegenerateSetError, most_points, require_conditions

from .checks import finite_array, limit, one_of, real_number, whole_number
from .problem import Problem

LARGEST_SYSTEM = 6000
LARGEST_FULL_RECORD = 10  # variables


class Default(float):
    """A default radius, which gives way to that of a Problem, and to what the user gives."""


RHO_BEG, RHO_END = Default(1.0), Default(1e-6)
_LEFT_OUT: dict[str, Any] = {
    **dict.fromkeys(["x0", "m", "max_evals", "record", "start_points", "scale"]),
    **{"rho_beg": RHO_BEG, "rho_end": RHO_END, "args": (), "rules": "full", "subproblem": "exact"},
    **{"model_iterations": True, "safeguards": True, "update": "least-change"},
}
_OTHER_NAMES = {  # for our arguments, in other solvers
    "rho_beg": "rhobeg radius_init initial_tr_radius initial_simplex step sigma0",
    "rho_end": "rhoend radius_final final_tr_radius tol xtol ftol gtol xatol fatol",
    "max_evals": "maxiter max_iter maxfun maxfev max_nfev maxeval maxevals budget",
    "m": "npt nb_points",
    "scale": "x_scale",
}


@dataclass(frozen=True, eq=False)
class Options:
    """The settings of a run, with every default filled in. `minimize` describes them."""

    x0: Vector
    m: int
    rho_beg: float
    rho_end: float
    max_evals: int
    args: tuple[Any, ...]
    record: bool
    rules: str
    model_iterations: bool
    safeguards: bool
    update: str
    subproblem: str
    start_points: Matrix | None
    scale: Vector | None

    def scaled(self, x: Matrix) -> Matrix:
        """The user's points in the method's units."""
        return x if self.scale is None else read_only(x / self.scale)

    def unscaled(self, x: Matrix) -> Matrix:
        """The method's points in the user's units, as a new array."""
        return x.copy() if self.scale is None else x * self.scale


def resolution(x: Vector) -> float:
    """The least ρ worth using near x: shorter steps are mostly rounding error."""
    return max(64 * sys.float_info.epsilon * float(np.abs(x).max()), 1e-100)


def advice_on(name: str) -> str:
    """What to do in place of passing an argument that belongs to another solver."""
    if name in ("bounds", "constraints", "lb", "ub", "lower", "upper"):
        return "This method cannot keep to bounds or constraints; SciPy's method='COBYQA' can."
    for ours, theirs in _OTHER_NAMES.items():
        if name in theirs.split():
            return f"Use {ours}."
    return f"The options are {', '.join(_LEFT_OUT)} and callback."


def checked_options(fun: Any, **given: Any) -> Options:
    """Fill in the defaults, and refuse any argument outside its range."""
    if not callable(fun):
        raise TypeError(f"fun must be a function of one point; got {type(fun).__name__}")
    given = _LEFT_OUT | given
    one_of("rules", given["rules"], ("full", "simple"))
    one_of("update", given["update"], ("least-change", "least-norm", "diagonal"))
    one_of("subproblem", given["subproblem"], ("exact", "cg"))
    one_of("record", given["record"], (None, True, False))
    for switch in ("model_iterations", "safeguards"):
        one_of(switch, given[switch], (True, False))
    if given["start_points"] is not None:
        given |= _own_start(given["start_points"], given["x0"], given["m"])
    if isinstance(fun, Problem):
        given |= _problem_defaults(fun, given)
    if given["scale"] is not None and isinstance(given["rho_beg"], Default):
        given["rho_beg"] = 0.1

    x0 = finite_array("x0", given["x0"], 1, "a point: one or more finite numbers in a flat list")
    n = len(x0)
    if isinstance(fun, Problem) and n != np.size(fun.x0):
        raise ValueError(f"x0 must have {np.size(fun.x0)} components for {fun.name}; got {n}")
    rho_beg = real_number("rho_beg", given["rho_beg"], 1e-100, 1e100)
    if isinstance(given["rho_end"], Default) and given["rho_end"] > rho_beg:
        given["rho_end"] = RHO_END * rho_beg
    rho_end = real_number("rho_end", given["rho_end"], 1e-300, rho_beg, " (which is rho_beg)")
    scale = _sizes(given["scale"], x0)
    least = resolution(x0 if scale is None else x0 / scale)
    if rho_beg < least:
        raise ValueError(
            f"rho_beg = {rho_beg:g} is too small to move x0 in floating point; it must be at "
            f"least {least:.2g}, or else pass scale='auto'"
        )
    budget = 500 * (n + 1) if given["max_evals"] is None else given["max_evals"]
    checked: dict[str, Any] = {
        "x0": x0,
        "scale": scale,
        "m": _point_count(given["m"], n, given["update"]),
        "rho_beg": rho_beg,
        "rho_end": rho_end,
        "max_evals": limit("max_evals", budget),
        "args": given["args"] if isinstance(given["args"], tuple) else (given["args"],),
        "record": n <= LARGEST_FULL_RECORD if given["record"] is None else given["record"],
    }
    options = Options(**(given | checked))
    if options.start_points is not None:
        require_conditions(options.scaled(options.start_points))
        if options.update == "diagonal":
            _require_diagonal_fit(options.scaled(options.start_points))
    return options


def _sizes(scale: Any, x0: Vector) -> Vector | None:
    if scale is None:
        return None
    if isinstance(scale, str) and scale == "auto":
        return read_only(np.where(x0 == 0, 1.0, np.abs(x0)))
    wanted = f"'auto', or a positive size for each of the {len(x0)} variables"
    sizes = finite_array("scale", scale, 1, wanted)
    if sizes.shape != x0.shape or sizes.min() <= 0:
        raise ValueError(f"scale must be {wanted}; got {scale!r}")
    return sizes


def _require_diagonal_fit(points: Matrix) -> None:
    offsets = points - points.mean(axis=0)
    offsets /= np.abs(offsets).max()
    terms = np.column_stack([np.ones(len(points)), offsets, offsets**2])
    if np.linalg.matrix_rank(terms, TOLERANCE) < len(points):
        raise DegenerateSetError(
            "condition (1) fails: some values at the start_points fit no diagonal quadratic"
        )


def _own_start(start_points: Any, x0: Any, m: Any) -> dict[str, Any]:
    points = finite_array("start_points", start_points, 2, "finite numbers of shape (m, n)")
    count, n = points.shape
    whole_number("the number of start_points", count, n + 2, most_points(n), f" for n = {n}")
    if m is not None and m != count:
        raise ValueError(f"m must be {count}, the number of start_points; got {m!r}")
    if x0 is not None and not np.array_equal(np.ravel(x0), points[0]):
        raise ValueError("x0 must be left out, or equal the first of the start_points")
    return {"start_points": points, "x0": points[0], "m": count}


def _problem_defaults(problem: Problem, given: dict[str, Any]) -> dict[str, Any]:
    names = ["x0"] + ([] if given["update"] == "diagonal" else ["m"])
    if given["scale"] is None:  # A problem's radii are in its own units.
        names += ["rho_beg", "rho_end"]
    left_out = [name for name in names if given[name] is None or isinstance(given[name], Default)]
    found = {name: getattr(problem, name) for name in left_out}
    if "rho_end" in found and "rho_beg" not in found:
        found["rho_end"] = Default(found["rho_end"])  # It may yet give way to that rho_beg.
    return found


def _point_count(given: Any, n: int, update: str) -> int:
    m = whole_number(
        "m", 2 * n + 1 if given is None else given, n + 2, most_points(n), f" for {n = }"
    )
    if update == "diagonal" and m != 2 * n + 1:
        raise ValueError(f"m must be 2n+1 = {2 * n + 1} when update is 'diagonal'; got {m}")
    order = m + n + 1
    if order > LARGEST_SYSTEM:
        raise ValueError(
            f"m + n + 1 must be at most {LARGEST_SYSTEM}; got {order}, for which W, H and two "
            f"working copies would take {4 * 8 * order**2 / 1e9:.3g} GB of memory"
        )
    return m
