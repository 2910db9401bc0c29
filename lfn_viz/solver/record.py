"""What a run leaves behind. Every picture is drawn from these records."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from html import escape
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lfn_viz.html_table import html_table
from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Mask, Matrix, Vector, norm, read_only, with_row
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.quadratic import Quadratic

from .checks import NO_LIMIT, row_number
from .digits import as_found
from .fitted import Fitted, fitted
from .options import LARGEST_FULL_RECORD, Options
from .status import Check, Status


class Arrays(NamedTuple):
    """The arrays of an iteration, which large runs leave out. H is never among them."""

    points: Matrix
    values: Vector
    failed: Mask
    model: Quadratic
    new_model: Quadratic
    distances: Vector
    alpha: Vector | None = None
    tau: Vector | None = None
    sigma: Vector | None = None
    set_type: type[PointSet] | None = None


class _FromArrays:
    """An attribute of an Iteration that lives in its Arrays."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, iteration: "Iteration | None", owner: type) -> Any:
        return self if iteration is None else getattr(iteration._all_arrays(), self.name)


@dataclass(frozen=True, eq=False, repr=False, slots=True, kw_only=True)
class Iteration:
    """One iteration. docs/symbols.md gives the paper's symbol for each attribute."""

    # The state at its start
    k: int
    kind: rules.Kind
    rho: float
    delta: float
    best: int
    best_point: Vector
    best_value: float
    points = _FromArrays()
    values = _FromArrays()
    failed = _FromArrays()

    # What it did. After a short step there is no new point, and what depends on one is None.
    step: Vector
    predicted: float
    epsilon: float | None = None
    trial_value: float | None
    trial_failed: bool
    ratio: float | None
    eta: float | None
    beta: float | None = None
    alpha = _FromArrays()
    tau = _FromArrays()
    sigma = _FromArrays()
    dropped: int | None = None
    frobenius_change: float
    drift: float | None = None
    repairs: tuple[str, ...] = ()

    # What the rules looked at. The last two are None on a model iteration.
    recent: tuple[rules.Miss, ...] = ()
    accurate: bool = False
    furthest: float | None = None
    revised_delta: float | None = None

    # What follows, and the result so far
    next_action: rules.Action
    rule: str
    reason: str
    new_rho: float
    new_delta: float
    x: Vector
    fun: float
    nfev: int

    arrays: Arrays | None

    @property
    def model(self) -> Quadratic:
        return _with_formula(self._all_arrays().model, self.points)

    @property
    def new_model(self) -> Quadratic:
        return _with_formula(self._all_arrays().new_model, self._new_points)

    @property
    def trial_point(self) -> Vector:
        """x* + d, whether or not F was evaluated there."""
        return read_only(self.best_point + self.step)

    @property
    def omega(self) -> Vector:
        """The weights (2.22)."""
        distances = self._all_arrays().distances
        return read_only(choice_of_t.replacement_weights(distances, self.delta, self.rho))

    @property
    def scores(self) -> Vector | None:
        """The products (2.23)."""
        if self.sigma is None:
            return None
        return choice_of_t.replacement_scores(self.omega, self.sigma)

    def lagrange(self, j: int) -> Quadratic:
        """The Lagrange function of row j of `points`."""
        return self._lagrange(j, self.points, self.best_point)

    def new_lagrange(self, j: int) -> Quadratic:
        """The same after the new point has come in: ℓ_t⁺ of (1.19) when j is `dropped`."""
        return self._lagrange(j, self._new_points, self.x)

    @property
    def _new_points(self) -> Matrix:
        if self.dropped is None:
            return self.points
        return with_row(self.points, self.dropped, self.trial_point)

    def _lagrange(self, j: int, points: Matrix, origin: Vector) -> Quadratic:
        set_type = self._all_arrays().set_type
        if set_type is None:
            raise ValueError("the symmetric Broyden method has no Lagrange functions")
        return fitted(set_type.of(points, origin).lagrange(row_number("j", j, points)), points)

    def _all_arrays(self) -> Arrays:
        if self.arrays is None:
            raise AttributeError(
                "this run kept only scalars and steps, as is the default above "
                f"n = {LARGEST_FULL_RECORD}; pass record=True to keep points and models"
            )
        return self.arrays

    def __repr__(self) -> str:
        return f"<Iteration {self.k}: {self.kind}, rho = {self.rho:.3g}, delta = {self.delta:.3g}>"


# Made on first use, which spares the solver, and kept, so that a model is always the same object.
_fitted_models: "WeakKeyDictionary[Quadratic, Fitted]" = WeakKeyDictionary()


def _with_formula(model: Quadratic, points: Matrix) -> Fitted:
    if isinstance(model, Fitted):
        return model
    return _fitted_models.get(model) or _fitted_models.setdefault(model, fitted(model, points))


Receiver = Callable[[Iteration], object]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Run:
    """The result, named as in SciPy, with every iteration and every value that the method took.

    x and fun are the method's own, unless `check` refutes them. Then they are its better ones.
    """

    x: Vector
    fun: float
    status: Status
    message: str
    iterations: tuple[Iteration, ...]
    evaluated_points: Matrix
    evaluated_values: Vector
    objective: Any  # F, or None in a run that was pickled
    options: Options
    check: Check | None = None
    maxiter: int = NO_LIMIT  # SciPy's limit, which the explorer keeps when it solves again

    @property
    def scale(self) -> Vector:
        """The user's x is this times the x of an Iteration. All ones, unless the run is scaled."""
        return read_only(self.options.unscaled(np.ones(len(self.x))))

    @property
    def success(self) -> bool:
        return self.status in (Status.CONVERGED, Status.ROUNDING)

    @property
    def nfev(self) -> int:
        return len(self.evaluated_values)

    @property
    def nit(self) -> int:
        return len(self.iterations)

    def table(self) -> list[dict[str, Any]]:
        """One row for each iteration, ready for `pandas.DataFrame`."""
        return [self._row(it) for it in self.iterations]

    def _row(self, it: Iteration) -> dict[str, Any]:
        row = {name: getattr(it, name) for name in _COLUMNS}
        row["step_length"] = norm(it.step)
        if len(self.x) <= _MOST_IN_TABLE:
            for j, component in enumerate(self.options.unscaled(it.x), 1):
                row[f"x{j}"] = float(component)
        return row

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the record, but neither F nor its args, so any process can load it."""
        return vars(self) | {"objective": None, "options": replace(self.options, args=())}

    def __copy__(self, memo: object = None) -> "Run":
        """A copy keeps F. Nothing else but x can change, so a deep copy is no different."""
        return replace(self, x=self.x.copy())

    __deepcopy__ = __copy__

    def _summary(self) -> dict[str, str]:
        shown = list(map(as_found, self.x[:_MOST_SHOWN], self.evaluated_points.T))
        if len(self.x) > _MOST_SHOWN:
            shown.append("...")
        more = f", and {self.check.nfev} more in the check" if self.check else ""
        return {
            "x": f"({', '.join(shown)})",
            "fun": as_found(self.fun, self.evaluated_values),
            "nfev": f"{self.nfev}{more}",
            "nit": str(self.nit),
            "success": str(self.success),
            "message": self.message,
        }

    def __repr__(self) -> str:
        return "\n".join(f"{name:>8}: {text}" for name, text in self._summary().items())

    def _repr_html_(self) -> str:
        left = '<div style="text-align:left">{}</div>'
        return html_table(self._summary().items(), cell=lambda text: left.format(escape(text)))


def unwrapped(result: Any) -> Any:
    """The Run inside a result of `scipy_method`. Anything else is returned as it is."""
    if isinstance(result, dict) and isinstance(getattr(result, "run", None), Run):
        return result["run"]
    return result


_MOST_SHOWN = 6  # components of x, when a Run is printed
_MOST_IN_TABLE = 10  # variables, for the table to give x
_COLUMNS = (
    "k",
    "kind",
    "nfev",
    "fun",
    "rho",
    "delta",
    "trial_value",
    "predicted",
    "ratio",
    "eta",
    "epsilon",
    "dropped",
    "frobenius_change",
    "drift",
    "rule",
    "next_action",
    "reason",
)
