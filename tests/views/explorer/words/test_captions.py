import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.draw.text import number, point_name
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption
from lfn_viz.views.explorer.words.description import words


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0, "0"),
        (-0.0, "0"),
        (-1.2345, "−1.23"),
        (12345.6, "12300"),
        (0.00099999, "0.001"),
        (1e-6, "10⁻⁶"),
        (-2.5e-12, "−2.5×10⁻¹²"),
        (9.9999e7, "10⁸"),
        (float("nan"), "NaN"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text


def test_captions_carry_the_numbers_and_rules_of_their_iteration(solved):
    replay = Replay(solved("rosenbrock"))
    for it in replay.run.iterations:
        said = {p: caption(Frame(replay, it.k, p, Viewpoint())) for p in (*PHASES, WHOLE)}
        assert max(map(len, said.values())) <= LONGEST_CAPTION
        best = [
            f"best is {point_name(it.best)}, with F = {number(it.best_value, digits)},"
            for digits in range(3, 9)
        ]
        assert any(phrase in said["model"] for phrase in best)
        assert f"Δ = {number(it.delta)} and ρ = {number(it.rho)}" in said["model"]
        assert it.reason in said["update"]
        assert it.reason in said[WHOLE]
        if it.trial_value is None:
            assert "(2.2)" in said["step"]
            assert "none has to leave" in said["choose"]
            continue
        direction = "falls" if it.trial_value < it.best_value else "rises"
        assert f"F {direction} by {number(abs(it.trial_value - it.best_value))}" in said["step"]
        assert said["choose"].startswith(f"{point_name(it.dropped)} leaves")
        step, choice = ("(2.4)", "(2.3)") if it.kind == "model" else ("(1.2)", "(2.23)")
        assert step in said["step"]
        assert choice in said["choose"]
        assert number(it.eta) in said["update"] or it.repairs


def test_the_collinear_update_is_said_to_change_nothing(solved):
    frame = Frame(Replay(solved("collinear")), 2, "update", Viewpoint())
    assert "leaves the Hessian unchanged" in caption(frame)


@pytest.mark.parametrize(("constant", "digits"), [(1000, "1000074"), (1e6, "1000000074")])
@pytest.mark.parametrize("plain", [False, True])
def test_f_keeps_the_digits_in_which_it_has_moved(constant, digits, plain):
    def fun(x):
        return constant + (x[0] - 1) ** 2 + 3 * (x[1] - 2) ** 2 + 0.1 * x[0] ** 4

    replay = Replay(lfn.minimize(fun, [0, 0], rho_end=1e-3))
    layout = lay_out(2, "history")
    last = words(Frame(replay, -1, WHOLE, Viewpoint(plain=plain)), layout).caption
    assert f"F = {digits}" in last.replace(".", "")
    said = words(Frame(replay, -1, "model"), layout)
    for text in (said.caption, said.description, " ".join(said.tables()[0].rows[0])):
        assert digits[:-1] in text.replace(".", "")


def test_failed_points_are_counted_and_do_not_read_as_a_place():
    run = lfn.minimize(lambda x: x @ x if x[0] > 0.2 else np.nan, [1.1, 1.1])
    assert "F failed at 1 of them" in caption(Frame(Replay(run), 1, "model"))


def test_the_repair_forget_is_named():
    run = lfn.minimize(lambda x: np.cosh(20 * x[0]) + np.cosh(x[0] + x[1]), [0.9, 1])
    replay = Replay(run)
    assert any("forget" in it.repairs for it in run.iterations)
    for it in run.iterations:
        for phase in ("update", WHOLE):
            said = caption(Frame(replay, it.k, phase)).split(";")[:2]
            assert it.k == run.nit or ('"forget"' in "".join(said)) == ("forget" in it.repairs)
