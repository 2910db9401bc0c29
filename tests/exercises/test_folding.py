import base64
import re

import pytest
from matplotlib.figure import Figure

import lfn_viz as lfn


def test_parts_keep_their_order_and_text_stays_text():
    figure = lfn.figures.chart({"F": [3, 2, 1]})
    result = lfn.exercises.folded("<b>Δ & ρ</b>", figure, 0.25)
    before, picture, after = re.split('base64,(.*?)"', result._repr_html_())
    assert before.startswith("<details><summary>Result</summary><pre>&lt;b&gt;Δ &amp; ρ&lt;/b&gt;")
    assert base64.b64decode(picture) == figure._repr_png_()
    assert after.endswith("<pre>0.25</pre></details>")
    assert "0.25" not in repr(result)


@pytest.mark.parametrize("make", [lfn.sandbox, Figure])
def test_what_cannot_be_folded_is_refused(make):
    with pytest.raises(TypeError, match=r"cannot fold .*plot_iteration"):
        lfn.exercises.folded(make())
