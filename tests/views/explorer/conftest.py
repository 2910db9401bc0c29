import numpy as np
import pytest

from lfn_viz.draw.labels import Labels


@pytest.fixture
def labelled(monkeypatch):
    """Fills with the text and the anchors of each label, which are drawn as mere outlines."""
    found, add = {}, Labels.add

    def noting(self, text, anchors, *colour):
        found[text] = np.reshape(anchors, (-1, 2))
        add(self, text, anchors, *colour)

    monkeypatch.setattr(Labels, "add", noting)
    return found


@pytest.fixture(scope="session")
def each_sort_of_iteration():
    """One of each sort, from anywhere in a run."""

    def choose(run):
        sorts = {}
        for place in np.random.default_rng(0).permutation(run.nit):
            it = run.iterations[place]
            result = (it.trial_value is None, it.trial_failed, it.fun < it.best_value)
            sorts[it.kind, *result, it.failed.any(), it.new_rho < it.rho] = it
        return sorts.values()

    return choose
