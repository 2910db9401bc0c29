"""The method of the paper, and nothing else. Equation numbers refer to

    M. J. D. Powell, "On the use of quadratic models in unconstrained minimization without
    derivatives", DAMTP, University of Cambridge, March 2003.

Read the files in this order:

    iteration.py      the two kinds of iteration of Section 2
    rules.py          the radii, and Rules 1 to 4
    choice_of_t.py    the point that leaves, (2.3) and (2.23)
    update.py         the new point and the new model, (1.18) and (1.19)
    matrices.py       W and the update of its inverse H, (2.16) to (2.20)
    subproblems.py    the steps (1.2) and (2.4)
    start.py          the first points
    interpolation.py  a set of points with its H and its Lagrange functions

`lfn_viz.solver` calls `iterate` in a loop, and adds all that makes it safe to use.
"""
