import compileall
import functools
import gc
import os
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from scipy.ndimage import maximum_filter, minimum_filter

import lfn_viz as lfn

matplotlib.use("Agg")  # On a desktop, pyplot would open windows.


def pytest_sessionstart():
    """Dozens of kernels import the package, and some environments let none of them save this."""
    compileall.compile_dir(Path(lfn.__file__).parent, quiet=2)


def pytest_collection_finish():
    """Figures make much garbage. The modules and the tests need not be searched for it."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_collection_modifyitems(config, items):
    if not os.environ.get("CI"):
        repeating = [item for item in items if item.get_closest_marker("repeats")]
        config.hook.pytest_deselected(items=repeating)
        items[:] = [item for item in items if item not in repeating]


@pytest.fixture(scope="module", autouse=True)
def pyplot_figures_are_closed():
    """Jupyter closes those of a lesson after each cell. Here later tests would see them."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="session", autouse=True)
def jupyter_keeps_its_signatures_here(tmp_path_factory):
    """So that no test changes which notebooks the developer's own Jupyter trusts."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))
        yield


@pytest.fixture(scope="session")
def solved():
    """The run of a named problem, solved once for all the tests."""
    return functools.cache(
        lambda name, **options: lfn.minimize(lfn.problems.named()[name], **options)
    )


def _rosenbrock_with_a_wall(x):
    return lfn.problems.rosenbrock(x) if x[1] > x[0] ** 2 - 0.05 else np.nan


AWKWARD = {
    "valley": lambda: lfn.minimize(lfn.problems.rosenbrock),
    "large constant": lambda: lfn.minimize(lambda x: 2000 + lfn.problems.himmelblau(x), (1, 1)),
    "scaled": lambda: lfn.minimize(
        lambda x: lfn.problems.beale(x / (1e5, 1e-4)), (2e5, 1e-5), scale="auto"
    ),
    "failing": lambda: lfn.minimize(_rosenbrock_with_a_wall, (-1.2, 1.5), max_evals=90),
    "noisy": lambda: lfn.minimize(lfn.problems.noisy(lfn.problems.himmelblau, 1e-3), m=6),
    "one variable": lambda: lfn.minimize(lambda x: np.exp(-x[0]) + x[0] / 2, [-1.5]),
    "three variables": lambda: lfn.minimize(lfn.problems.helical_valley, max_evals=120),
}


@pytest.fixture(scope="session", params=AWKWARD)
def awkward_run(request):
    """For sweeps over whole runs."""
    return AWKWARD[request.param]()


@pytest.fixture(scope="session")
def drawn():
    """What a figure shows under a name such as "close-up/best": a list of visible artists."""
    return lambda figure, name: figure.findobj(lambda a: a.get_gid() == name and a.get_visible())


@pytest.fixture(scope="session")
def ask():
    """Sends a view a message as the browser would. Returns the frame in the answer, if any."""

    def send(view, kind, **content):
        answers = []
        view._player.send = lambda answer, buffers: answers.append((answer["frame"], *buffers))

        def note_answer(change):
            if change["new"]["to"] == "test":
                answers.append(({}, b""))

        view._player.observe(note_answer, "showing")
        view._player._handle_custom_msg({"type": kind, "name": "test", **content}, [])
        view._player.unobserve(note_answer, "showing")
        assert len(answers) == (kind in ("frame", "pointer")), "every request has one answer"
        return next((frame | {"png": png} for frame, png in answers if png), None)

    return send


@pytest.fixture(scope="session")
def assert_same_colours():
    """Flat areas keep their colour. Only the blends at edges may move to one near by."""

    def compare(shown, drawn):
        shown, drawn = (np.asarray(image.convert("RGB"), int) for image in (shown, drawn))
        errors = np.abs(shown - drawn).max(axis=2)
        is_flat = (maximum_filter(drawn, (5, 5, 1)) == minimum_filter(drawn, (5, 5, 1))).all(axis=2)
        assert errors[is_flat].max() <= 3
        assert errors.mean() < 1 and errors.max() < 90

    return compare
