"""Runs as a kernel starts, and moves the start of every run in its last bit."""

import numpy as np

from lfn_viz.solver import options

checked_array = options.finite_array


def nudged_array(name, *arguments):
    array = checked_array(name, *arguments)
    if name == "x0":
        array = np.nextafter(array, np.inf)
        array.flags.writeable = False
    return array


options.finite_array = nudged_array
