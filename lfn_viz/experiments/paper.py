"""Table 1 as the paper prints it."""

from typing import NamedTuple


class Ranges(NamedTuple):
    """The least and the greatest of each quantity in five runs."""

    nfev: tuple[int, int]
    fun: tuple[float, float]
    seconds: tuple[float, float]


POWELL = {  # for each (m, n)
    (21, 10): Ranges((334, 494), (1e-10, 4e-10), (0.37, 0.55)),
    (37, 10): Ranges((276, 361), (3e-11, 7e-11), (0.50, 0.66)),
    (66, 10): Ranges((209, 281), (1e-12, 7e-11), (0.67, 0.91)),
    (41, 20): Ranges((1018, 1290), (2e-9, 3e-9), (5.4, 6.8)),
    (97, 20): Ranges((907, 1148), (2e-10, 3e-9), (10.7, 13.3)),
    (231, 20): Ranges((606, 792), (2e-12, 3e-10), (18.7, 25.6)),
    (81, 40): Ranges((2071, 2408), (9e-9, 6e-8), (57, 65)),
    (264, 40): Ranges((2103, 2741), (2e-9, 3e-8), (198, 264)),
    (861, 40): Ranges((3652, 12222), (1e-10, 6e-9), (1998, 7340)),
    (161, 80): Ranges((3922, 4254), (2e-8, 2e-7), (667, 735)),
    (731, 80): Ranges((4794, 4989), (2e-8, 3e-8), (4869, 5264)),
    (321, 160): Ranges((7621, 8150), (1e-7, 3e-6), (9284, 10046)),
}
CAVEAT = (
    "Powell's random problems are not ours, so compare ranges, not single runs. "
    "His times are from a Sun Ultra 10."
)
