"""A picture at another size, as for a report."""

import io
import pickle

import numpy as np
import pytest
from PIL import Image, ImageFilter
from pypdf import PdfReader

import lfn_viz as lfn


def pixels(figure, dpi):
    figure.savefig(file := io.BytesIO(), format="png", dpi=dpi)
    return Image.open(file).convert("L")


def difference(image, other):
    """The largest, after a blur that hides how letters are fitted to the pixels."""
    a, b = (np.asarray(each.filter(ImageFilter.GaussianBlur(4)), int) for each in (image, other))
    return np.abs(a - b).max()


@pytest.mark.parametrize("room", [(1, 1.5), (1.5, 1)])
def test_the_picture_scales_as_a_whole_and_keeps_its_shape(room, solved):
    figure = lfn.plot_iteration(solved("rosenbrock"), 5, title="A title")
    natural, whole = figure.get_size_inches(), pixels(figure, dpi=144)
    figure.set_size_inches(natural / 2 * room)
    small = pixels(figure, dpi=288)
    left, top = (np.array(small.size) - whole.size) // 2
    assert small.size == pytest.approx(np.multiply(whole.size, room), abs=1)
    assert difference(small.crop((left, top, left + whole.width, top + whole.height)), whole) < 30
    figure.set_size_inches(natural)
    assert difference(pixels(figure, dpi=144), whole) < 10


def test_a_resized_figure_saves_at_that_size_and_pickles(solved):
    figure = lfn.plot_iteration(solved("rosenbrock"), 5, panels="close-up")
    figure.set_size_inches(7, 3)
    pickle.loads(pickle.dumps(figure)).savefig(file := io.BytesIO(), format="pdf")
    assert list(PdfReader(file).pages[0].mediabox) == [0, 0, 7 * 72, 3 * 72]
    with pytest.raises(ValueError, match="positive"):
        figure.set_size_inches(7, 0)
