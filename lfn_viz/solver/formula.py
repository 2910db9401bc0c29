"""A quadratic in up to three variables, written out in LaTeX for a notebook to show.

Terms can cancel, so no fixed number of digits is enough. Each form is tried at the quadratic's
own points, and the shortest that gives the values there is shown.
"""

import math
from itertools import combinations_with_replacement

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

VARIABLES = "xyz"  # since x₁, x₂ and x₃ are points
FEWEST_DIGITS, MOST_DIGITS = 4, 17
NEAR_ORIGIN = 8  # times the extent of the points
ALLOWED_ERROR = 0.005  # of the difference between the values at a point and at the centre
LEVEL = 1e-7  # A difference below this share of the greatest is none, as between the zeros of ℓ.

# The coefficients, by the axes in each term: () for the constant, (0,) for x, (0, 1) for xy.
Terms = dict[tuple[int, ...], float]


def formula(q: Quadratic, points: Matrix, rounding: float) -> str:
    """A term that is no larger than `rounding` at any point is left out."""
    extent = np.abs(points - q.centre).max(axis=0)
    about_centre = _terms(q, q.centre, extent, rounding)
    rises = _rises(about_centre, points - q.centre)
    values = about_centre.get((), 0.0) + rises
    sizes = np.abs(rises)
    differences = sizes[sizes > LEVEL * sizes.max()]
    usual = float(np.median(differences)) if differences.size else math.inf

    forms = [(q.centre, about_centre, digits) for digits in range(FEWEST_DIGITS, MOST_DIGITS + 1)]
    if np.abs(q.centre).max() <= NEAR_ORIGIN * extent.max():
        origin = np.zeros_like(q.centre)
        about_origin = _terms(q, origin, np.abs(points).max(axis=0), rounding)
        forms.insert(0, (origin, about_origin, FEWEST_DIGITS))

    for exact_centre, exact_terms, digits in forms:
        # A large constant, or a centre far from the origin, needs more digits than the rest.
        centre = [
            _rounded(x, digits, beside=size) for x, size in zip(exact_centre, extent, strict=True)
        ]
        terms = {
            axes: _rounded(coefficient, digits, beside=math.inf if axes else 10 * usual)
            for axes, coefficient in exact_terms.items()
        }
        errors = terms.get((), 0.0) + _rises(terms, points - centre) - values
        if (np.abs(errors) <= ALLOWED_ERROR * np.maximum(sizes, usual)).all():
            break
    factors = [_factor(variable, x) for variable, x in zip(VARIABLES, centre, strict=False)]
    written = [_term(terms[axes], [factors[i] for i in axes]) for axes in terms]
    return " ".join(written).removeprefix("+ ") or "0"


def _terms(q: Quadratic, centre: Vector, extent: Vector, rounding: float) -> Terms:
    terms: Terms = {(): float(q(centre))}
    for i, slope in enumerate(q.gradient(centre)):
        terms[(i,)] = slope
    for i, j in combinations_with_replacement(range(len(centre)), 2):
        terms[i, j] = q.hessian[i, j] / 2 if i == j else q.hessian[i, j]
    sizes = {axes: abs(each) * extent[list(axes)].prod() for axes, each in terms.items()}
    return {axes: terms[axes] for axes in terms if not sizes[axes] <= rounding}  # NaN shows.


def _rises(terms: Terms, offsets: Matrix) -> Vector:
    """The sum of all terms but the constant, at each offset from the centre."""
    each = (terms[axes] * offsets[:, axes].prod(axis=1) for axes in terms if axes)
    return sum(each, np.zeros(len(offsets)))


def _rounded(value: float, digits: int, beside: float) -> float:
    """With one more digit for each power of ten by which it exceeds `beside`."""
    if 0 < beside < abs(value) < math.inf:
        digits += math.ceil(math.log10(abs(value)) - math.log10(beside))
    return float(f"{value:.{digits}g}")


def _factor(variable: str, centre: float) -> str:
    """Such as x or (x - 1.00003)."""
    if centre == 0:
        return variable
    sign = "-" if centre > 0 else "+"
    return f"({variable} {sign} {_number(abs(centre))})"


def _term(coefficient: float, factors: list[str]) -> str:
    sign = "-" if coefficient < 0 else "+"
    size = _number(abs(coefficient))
    if not factors:
        return f"{sign} {size}"
    is_square = len(factors) == 2 and factors[0] == factors[1]
    product = f"{factors[0]}^2" if is_square else "".join(factors)
    return f"{sign} {product}" if size == "1" else rf"{sign} {size}\,{product}"


def _number(value: float) -> str:
    """In the fewest digits that give it exactly."""
    if value < 1e-4 or 1e6 <= value < math.inf:
        mantissa, exponent = np.format_float_scientific(value, trim="-").split("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    return np.format_float_positional(value, trim="-")
