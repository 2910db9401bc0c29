"""Drawing beside another thread. Each waits for the other, so that they are sure to overlap."""

import logging
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Event, Thread

import matplotlib
import nbclient
import nbformat
import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.draw.threads import leaving_no_trace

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


@pytest.mark.parametrize("drawing_thread", ["main", "other"])
def test_f_is_silenced_on_every_thread(drawing_thread, capsys, caplog):
    def loud(x):
        print(x)
        print(x, file=sys.stderr)
        logging.getLogger("theirs").warning(x)
        return x @ x

    run = lfn.minimize(loud, [1, 2])
    capsys.readouterr(), caplog.clear()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()  # The pool now has a thread, even if it is idle.
        if drawing_thread == "main":
            lfn.plot_iteration(run, 1, panels="close-up")
        else:
            pool.submit(lfn.plot_iteration, run, 1, panels="close-up").result()
        pool.submit(print, "afterwards").result()
    assert capsys.readouterr() == ("afterwards\n", "") and not caplog.records


@pytest.mark.parametrize("begins", ["before", "during"])
@pytest.mark.parametrize("kind", ["daemon", "pool"])
def test_no_thread_of_the_users_is_rewound(kind, begins):
    has_begun, may_draw, has_drawn, may_end = Event(), Event(), Event(), Event()
    seen = []

    def work():
        has_begun.set()
        assert may_draw.wait(PATIENCE)
        seen.append(draws())
        has_drawn.set()
        assert may_end.wait(PATIENCE)

    def begin():
        daemon.start() if kind == "daemon" else pool.submit(work)
        assert has_begun.wait(PATIENCE)

    seed()
    expected = [draws(), draws()]
    seed()
    daemon = Thread(target=work, daemon=True)
    with ThreadPoolExecutor(1) as pool:
        if begins == "before":
            begin()
        with leaving_no_trace():
            if begins == "during":
                begin()
            may_draw.set()
            assert has_drawn.wait(PATIENCE)
        may_end.set()
    if kind == "daemon":
        daemon.join()
    assert [*seen, draws()] == expected


def test_the_random_states_are_put_back_in_a_kernel_that_has_shown_a_progress_bar():
    program = """
import random, numpy as np, tqdm
from lfn_viz.draw.threads import leaving_no_trace

list(tqdm.tqdm(range(3)))
with leaving_no_trace():
    first = np.random.rand(), random.random()
assert (np.random.rand(), random.random()) == first
"""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(program)])
    assert nbclient.execute(notebook, kernel_name="python3").cells[0].execution_count == 1


def test_a_cell_that_begins_during_a_drawing_keeps_its_own_wrapper_of_write(capsys):
    with leaving_no_trace():
        ours = sys.stdout.write
        sys.stdout.write = theirs = lambda text: ours(text)  # as IPython does
    assert sys.stdout.write is theirs
    print("heard")
    del sys.stdout.write
    assert capsys.readouterr().out == "heard\n"
