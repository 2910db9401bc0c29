"""Drawing beside another thread. Each waits for the other, so that they are sure to overlap."""

import logging
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import matplotlib.style
import numpy as np
import pytest

import lfn_viz as lfn

PATIENCE = 60  # seconds


def shared_state():
    style = matplotlib.rcParams["lines.linewidth"]
    return sys.stdout, sys.stderr, logging.root.manager.disable, list(warnings.filters), style


def draws():
    return np.random.rand(), random.random()  # noqa: NPY002


def seed():
    np.random.seed(0)  # noqa: NPY002
    random.seed(0)


@pytest.mark.parametrize("drawing_thread", ["main", "other"])
def test_a_thread_that_runs_beside_a_drawing_is_untouched(drawing_thread, capsys, caplog):
    is_ready, is_in_f, has_finished = Event(), Event(), Event()
    seen = []

    def fun(x):
        if is_ready.is_set():
            is_in_f.set()
            assert has_finished.wait(PATIENCE)
        return x @ x

    def draw():
        assert is_ready.wait(PATIENCE)
        lfn.plot_iteration(run, 1)

    def cell():
        is_ready.set()
        assert is_in_f.wait(PATIENCE)
        print("from the cell")
        logging.getLogger("theirs").warning("from the cell")
        seen.extend([shared_state(), draws()])
        matplotlib.rcParams["axes.titlepad"] = 11
        has_finished.set()

    run = lfn.minimize(fun, [1, 2])
    lfn.plot_iteration(run, 1)  # Imports may add warning filters.
    seed()
    expected = [draws(), draws()]
    seed()
    here, there = (draw, cell) if drawing_thread == "main" else (cell, draw)
    with matplotlib.rc_context({"lines.linewidth": 9}), ThreadPoolExecutor(1) as pool:
        before = shared_state()
        other = pool.submit(there)
        here()
        other.result()
        assert seen[0] == before == shared_state()
        assert matplotlib.rcParams["axes.titlepad"] == 11
    assert [seen[1], draws()] == expected
    assert capsys.readouterr().out == "from the cell\n"
    assert caplog.messages == ["from the cell"]


def test_an_idle_thread_does_not_stop_f_from_being_silenced(capsys):
    run = lfn.minimize(lambda x: print(x) or x @ x, [1, 2])
    capsys.readouterr()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        lfn.plot_iteration(run, 1)
    assert capsys.readouterr().out == ""


STYLES = {
    "stock": ["bmh", "ggplot", "seaborn-v0_8", "seaborn-v0_8-talk", "dark_background"],
    "paper": {
        "text.usetex": True,
        "font.family": "serif",
        "font.weight": "bold",
        "lines.marker": "o",
        "xtick.direction": "in",
        "xtick.minor.visible": True,
        "ytick.right": True,
        "path.sketch": (1, 100, 2),
    },
}


def frames_of_views(run):
    views = lfn.explore(run, k=3, phase="update"), lfn.compare(run, run), lfn.sandbox()
    return [view._player.showing["png"] for view in views]


@pytest.mark.parametrize("name", STYLES)
def test_views_on_another_thread_ignore_the_users_style(name, solved):
    run = solved("quadratic_2d")
    usual = frames_of_views(run)
    with matplotlib.style.context(STYLES[name]), ThreadPoolExecutor(1) as pool:
        styled = pool.submit(frames_of_views, run).result()
    assert [a == b for a, b in zip(styled, usual, strict=True)] == [True] * 3
