import re

import pytest

from lfn_viz.draw.spoken import spoken
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.panels import panels_for
from lfn_viz.views.explorer.phases import PHASES
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.words.description import words

# espeak-ng drops these, or gives their code.
UNREAD = re.compile(r"[ℓ∇|‖<⁺⁻⁰¹²³⁴-⁹₀-₉]|\de[-+]\d")


@pytest.mark.parametrize(
    ("text", "heard"),
    [
        ("1.35×10⁻⁵", "1.35 times 10 to the minus 5"),
        ("−10¹² and 10²", "minus 10 to the 12 and 10 to the 2"),
        ("2×10²⁵", "2 times 10 to the 25"),
        ("1.2e+03Δ, 1e-06", "1.2 times 10 to the 3Δ, 1 times 10 to the minus 6"),
        ("Q₁₂ at (−1, 0.5)", "Q 12 at (minus 1, 0.5)"),
        ("ω²|σ| = 3 (2.23)", "ω squared times the size of σ = 3 (equation 2.23)"),
        ("‖∇²ℓ₄⁺‖", "the norm of the Hessian of ell 4 plus"),
        ("The largest |ℓ| is |η|", "The largest size of ell is the size of η"),
        ("5.13² ≈ 10² + 3.1²", "5.13 squared ≈ 10 to the 2 + 3.1 squared"),
        ("‖d‖ < ρ/2", "the norm of d is less than ρ over 2"),
        ("<b>my $run$</b>", "<b>my $run$</b>"),
    ],
)
def test_forms(text, heard):
    assert spoken(text) == heard


def test_nothing_that_a_frame_says_is_lost_on_a_listener(awkward_run):
    replay = Replay(awkward_run, False)
    layout = lay_out(replay.n, list(panels_for(replay.n)))
    for k in range(1, awkward_run.nit + 1, 3):
        said = words(Frame(replay, k, PHASES[k % 4]), layout).for_browser(with_tables=True)
        tables = re.sub(r'<span aria-hidden="true">.*?</span>|<.*?>', " ", said["tables"])
        heard = " ".join([said["speech"], said["spokenQuestion"], said["description"], tables])
        assert not UNREAD.search(heard), heard
