import ctypes
import io
import json
import os
import re
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import matplotlib.style
import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz import cli, experiments
from lfn_viz.experiments import ALL_ROWS, read_table1, table1

TINY = [(5, 2), (7, 3)]
FORMAT_1 = Path(__file__).with_name("format_1.json")


def outcomes(table):
    return [(r.m, r.n, r.seed, r.nfev, r.fun) for r in table.results]


def assert_within_powells_ranges(table):
    for row in table.rows():
        assert row["runs"] == row["successes"] == 5
        assert row["nfev_median"] <= 1.25 * row["powell_nfev_max"]
        assert row["fun_median"] <= 20 * row["powell_fun_max"]


@pytest.fixture(scope="module")
def tiny():
    return table1(TINY, progress=False)


def test_a_result_is_a_real_run(tiny):
    run = lfn.minimize(lfn.problems.trigonometric(3, seed=4), m=7)
    assert outcomes(tiny)[-1] == (7, 3, 4, run.nfev, run.fun)
    assert tiny.rows()[1]["nfev_median"] == np.median([r.nfev for r in tiny.results[5:]])


def test_the_command_reproduces_the_small_rows(tmp_path, capsys):
    results, plot = tmp_path / "results.json", tmp_path / "plot.svg"
    assert cli.main(["table1", "--results", str(results), "--plot", str(plot)]) == 0
    printed = capsys.readouterr()
    assert "334 to 494" in printed.out and "compare ranges" in printed.out
    assert "20/20" in printed.err
    assert "<svg" in plot.read_text()
    assert_within_powells_ranges(read_table1(results))


def test_the_stored_table_is_whole_and_meets_the_targets():
    table = read_table1()
    assert [(row["m"], row["n"]) for row in table.rows()] == list(ALL_ROWS)
    assert_within_powells_ranges(table)
    assert max(result.nfev for result in table.results if result.m == 861) <= 3000
    assert table._repr_html_().count("<tr>") == 13
    assert repr(table).isascii()


def test_the_safeguards_hold_where_rounding_cost_powell_most():
    run = lfn.minimize(lfn.problems.trigonometric(40), m=861)
    assert run.success and run.nfev <= 3000


def test_the_plot_shows_the_table():
    table = read_table1()
    axes = table.plot().axes[0]
    drawn = {artist.get_label(): artist for artist in axes.get_children()}
    rows = [row for row in table.rows() if row["m"] == 2 * row["n"] + 1]
    x, y = drawn["m = 2n+1"].get_data()
    assert x.tolist() == [10, 20, 40, 80, 160]
    assert y.tolist() == [row["nfev_median"] for row in rows]
    bars = [segment[:, 1].tolist() for segment in drawn["Powell's ranges"].get_segments()]
    assert (len(bars), bars[0], bars[-1]) == (12, [334, 494], [7621, 8150])


def test_the_plot_says_when_rows_are_moved_sideways(tiny):
    axes = read_table1().plot().axes[0]
    places = [segment[0, 0] for segment in axes.collections[-1].get_segments()]
    assert np.all(np.diff(places) > 0)
    assert "side by side" in axes.texts[0].get_text()

    axes = tiny.plot().axes[0]
    assert axes.lines[0].get_xdata().tolist() == [2, 3]
    assert not axes.texts


@pytest.mark.parametrize("style", ["dark_background", {"text.usetex": True}])
def test_the_plot_ignores_the_users_style(style):
    def saved():
        read_table1().plot().savefig(file := io.BytesIO(), format="png")
        return file.getvalue()

    usual = saved()
    with matplotlib.style.context(style):
        assert saved() == usual


def test_a_process_pool_gives_the_same_table(tiny):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert outcomes(table1(TINY, executor=pool, progress=False)) == outcomes(tiny)


@pytest.mark.skipif(
    os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version"),
    reason="Dask waits for five equal readings of Windows' coarse clock, and Wine's is too fine",
)
def test_a_dask_cluster_gives_the_same_table(tiny):
    from distributed import Client, LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with LocalCluster(dashboard_address=None, **settings) as cluster, Client(cluster) as client:
        table = table1(TINY, executor=client.get_executor(pure=False), progress=False)
        with pytest.raises(TypeError, match="get_executor"):
            table1(TINY, executor=client)
    assert outcomes(table) == outcomes(tiny)


def test_an_interrupted_sweep_keeps_its_runs_and_resumes(tiny, tmp_path, monkeypatch):
    path, calls = tmp_path / "sweep.json", []

    def interrupted_once(*args, **options):
        calls.append(options["m"])
        if len(calls) == 7:
            raise KeyboardInterrupt
        return lfn.minimize(*args, **options)

    monkeypatch.setattr(experiments, "minimize", interrupted_once)
    with pytest.raises(KeyboardInterrupt) as caught:
        table1(TINY, path=path, progress=False)
    assert outcomes(caught.value.partial_table) == outcomes(read_table1(path)) == outcomes(tiny)[:6]
    assert outcomes(table1(TINY, path=path, progress=False)) == outcomes(tiny)
    assert len(calls) == 11
    table1([(4, 2)], path=path, progress=False)
    assert len(read_table1(path).rows()) == 3
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_of_format_1_opens_whole():
    """Version 0.4.0 wrote it."""
    table = read_table1(FORMAT_1)
    assert table.subproblem == "cg"
    assert [result.nfev for result in table.results] == [34, 36, 42, 35, 37]
    assert table.results[2] == (5, 2, 2, 42, 1.3854938589743849e-13, 0.02, True)


def test_notes_stay_at_any_level_of_a_resumed_file(tmp_path):
    content = json.loads(FORMAT_1.read_text())
    content |= {"note": "lab B", "who": {"names": ["Zoë"]}}
    content["results"][1]["note"] = "slow laptop"
    (path := tmp_path / "noted.json").write_text(json.dumps(content, indent=2))
    table1(TINY, subproblem="cg", path=path, progress=False)
    resumed = json.loads(path.read_bytes())
    assert len(resumed["results"]) == 10
    assert resumed | {"results": resumed["results"][:5]} == content


def test_a_write_protected_file_is_read_but_never_added_to(tmp_path):
    (path := tmp_path / "kept.json").write_bytes(FORMAT_1.read_bytes())
    path.chmod(0o444)
    assert table1([(5, 2)], subproblem="cg", path=path, progress=False) == read_table1(FORMAT_1)
    with pytest.raises(PermissionError, match="write-protected"):
        table1(TINY, subproblem="cg", path=path)
    assert path.read_bytes() == FORMAT_1.read_bytes()


def test_a_full_disk_leaves_the_old_plot(tiny, tmp_path, monkeypatch):
    def fill_the_disk(figure, path, **options):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(experiments, "table1", lambda *_, **__: tiny)
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", fill_the_disk)
    (plot := tmp_path / "plot.png").write_text("old")
    assert cli.main(["table1", "--plot", str(plot)]) == 1
    assert list(tmp_path.iterdir()) == [plot] and plot.read_text() == "old"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_saved_again_by_an_editor_opens(encoding, tmp_path):
    text = Path(experiments.__file__).with_name("table1.json").read_text()
    text = re.sub(r'("nfev": \d+)', r"\1.0", text)
    (tmp_path / "again.json").write_text(text, encoding, newline="\r\n")
    assert read_table1(tmp_path / "again.json") == read_table1()
    assert repr(read_table1(tmp_path / "again.json")) == repr(read_table1())


def test_a_failure_cancels_the_waiting_runs():
    futures = []

    class Failing(Executor):
        def submit(self, *args):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(MemoryError())
            return futures[-1]

    with pytest.raises(MemoryError):
        table1(TINY, executor=Failing(), progress=False)
    assert [future.cancelled() for future in futures] == [False] + [True] * 9


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("my thesis", "not a file of Table 1"),
        ("[]", "not a file of Table 1"),
        (json.dumps({"format": 2}), "format is 2"),
        (json.dumps({"format": 1, "results": []}), "lacks 'subproblem'"),
        (json.dumps({"format": 1, "results": [{"m": 5.5}]}), "m = 5.5"),
        (json.dumps({"format": 1, "subproblem": "cg", "results": []}), "subproblem 'cg'"),
    ],
)
def test_another_file_is_never_overwritten(content, message, tmp_path):
    path = tmp_path / "precious.json"
    path.write_text(content)
    with pytest.raises(ValueError, match=message):
        table1(TINY, path=path)
    assert path.read_text() == content


@pytest.mark.parametrize(("rows", "message"), [((21, 10), "pairs"), ([(10, 21)], "m must be")])
def test_bad_rows(rows, message):
    with pytest.raises(ValueError, match=message):
        table1(rows)


@pytest.mark.parametrize(
    "flags", [["--jobs", "0"], ["--plot", "a.doc"], ["--plot", "no/a.png"], ["--results", "no/a"]]
)
def test_a_mistake_in_the_command_costs_no_work(flags, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["table1", *flags]) == 1
    assert capsys.readouterr().err.count("\n") == 1
