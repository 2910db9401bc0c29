"""Predict first: each question can be reasoned out, is still open, and is answered next."""

import re
import unicodedata
from itertools import chain, pairwise

import numpy as np
import pytest
from matplotlib.text import Text

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.spoken import spoken
from lfn_viz.draw.text import point_name
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, lay_out
from lfn_viz.views.explorer.panels import panels_for
from lfn_viz.views.explorer.phases import PHASES
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption
from lfn_viz.views.explorer.words.description import words
from lfn_viz.views.explorer.words.questions import question_after

NUMBER = r"(−?(?:[\d.]+×)?10[⁻⁰¹²³⁴-⁹]+|−?\d+(?:\.\d+)?|inf)"
POINT = r"(x[₀-₉]+)"
CLOSE = 1.02  # With three digits, nearer numbers than this cannot be told apart.


def value(text):
    text = re.sub(r"^(−?)10(?=[⁻⁰¹²³⁴-⁹])", r"\g<1>1×10", text).replace("×10", "e")
    return float(unicodedata.normalize("NFKC", text).replace("−", "-"))


def after(opening, text):
    found = re.search(re.escape(opening) + NUMBER, text)
    return found and value(found[1])


def above(a, b):
    """What a student may conclude: one of True and False, or either in a near tie."""
    return {a > b} if abs(a - b) > (CLOSE - 1) * max(abs(a), abs(b)) else {True, False}


def highest(sizes):
    return [name for name, size in sizes.items() if CLOSE**3 * size >= max(sizes.values())]


# Each of these works from the question alone, and says whether the next caption agrees.


def where(question, answer):
    distance = after("distance of ", question)
    distance = np.inf if distance is None else distance
    ends = {"to the edge" if far else "inside" for far in above(distance, after("Δ = ", question))}
    if (least := after("ρ/2 = ", question)) is not None:
        is_tried = above(distance, least)
        ends = (ends if True in is_tried else set()) | (
            {"too short"} if False in is_tried else set()
        )
    return any(end in answer for end in ends)


def which_moves(question, answer):
    distances = {name: value(d) for name, d in re.findall(f"{POINT} is {NUMBER} away", question)}
    return any(f"remote {x}, the step goes where |ℓ{x[1:]}|" in answer for x in highest(distances))


def which_leaves(question, answer):
    facts = re.findall(f"{POINT} has ω = {NUMBER} and σ = {NUMBER}", question)
    scores = {name: value(omega) ** 2 * abs(value(sigma)) for name, omega, sigma in facts}
    return any(answer.startswith(f"{name} leaves") for name in highest(scores))


def what_multiple(question, answer):
    of_q, of_f = (value(each) for each in re.findall(f" by {NUMBER}", question))
    return after("η = ", answer) == pytest.approx(of_f - of_q, abs=0.01 * (abs(of_f) + abs(of_q)))


def what_follows(question, answer):
    ratio, furthest = after("ratio is ", question), after("will be ", question)
    delta, rho = after("with Δ = ", question), after("and ρ = ", question)
    is_good = {False} if ratio is None else above(ratio, 0.5)
    is_far = {False} if furthest is None else above(furthest, 2 * delta)
    longest = max(delta, after("‖d‖ = ", question) or 0)
    has_room = above(longest, rho)
    if "passes the test" in question:
        return bool(re.search("ρ falls|stops", answer))
    if "model iteration follows" in answer:
        return False in is_good and True in is_far
    if "trust-region iteration follows" in answer:
        return True in is_good or (False in is_far and True in has_room)
    return False in is_good & is_far & has_room


def next_delta(question, answer):
    ratio, length = after("ratio is ", question) or 0, after("step of ", question)
    delta = after("or below ", question)
    choices = [length / 2, max(delta / 2, length), max(delta, 2 * length)]  # (1.4)
    rows = {low + high for low in above(ratio, 0.1) for high in above(ratio, 0.7)}
    return any(after("Δ = ", answer) == pytest.approx(choices[row], rel=0.02) for row in rows)


LEAVES = r"x[₀-₉ \d]+ leaves|leaves because|too far|makes? room|To replace|to move|Scores|Distances"
FOLLOWS = r"follows,|follows since|ρ falls|stops|are cut|Δ (grows|shrinks|stays):|Rule \d, "
# By words of the question: how to reason it out, and the words that would give it away
QUESTIONS = {
    "Where will the step": (where, r"F (fell|rose|falls|rises)|oo short|actual|edge of|step ends"),
    "Which point will this": (which_moves, LEAVES),
    "Which point will leave": (which_leaves, LEAVES),
    "Will one leave": (lambda _, answer: "none has to leave" in answer, r"none (has|leaves)"),
    "Must any point": (lambda _, answer: "none has to leave" in answer, r"none (has|leaves)"),
    "What multiple": (what_multiple, r"η =|F is (above|below)"),
    "Can the Hessian": (lambda _, answer: "the Hessian" in answer, r"(changes|leaves) the Hessian"),
    "What follows": (what_follows, FOLLOWS),
    "Will the next Δ": (next_delta, r"Δ (grows|shrinks|stays|becomes)"),
}
VARIANTS = {
    "gradients": lambda: lfn.symmetric_broyden(lfn.problems.himmelblau),
    "afresh": lambda: lfn.minimize(lfn.problems.beale, update="least-norm", max_evals=60),
    "no mending": lambda: lfn.minimize(lfn.problems.beale, model_iterations=False, max_evals=90),
    "five variables": lambda: lfn.minimize(lfn.problems.trigonometric(5), max_evals=90),
}


def entry_for(question):
    (entry,) = [each for part, each in QUESTIONS.items() if part in question]
    return entry


def assert_all_are_reasoned_out(run):
    replay = Replay(run, False)
    for it in run.iterations:
        for phase, following in pairwise(PHASES):
            question = question_after(Frame(replay, it.k, phase))
            if not question:
                is_told = (it.kind, phase) == ("model", "step")  # which point leaves
                assert is_told or it.rule == "Restart" or (replay.has_gradients and it.k == run.nit)
                continue
            answer = caption(Frame(replay, it.k, following))
            assert entry_for(question)[0](question, answer), (question, answer)
            assert len(question) <= LONGEST_CAPTION
        assert not question_after(Frame(replay, it.k, "update"))


def assert_none_is_answered(run, iterations, labelled):
    replay, canvas = Replay(run, False), Canvas()
    layout = lay_out(replay.n, list(panels_for(replay.n)))
    for it in iterations:
        for phase in PHASES[:3]:
            frame = Frame(replay, it.k, phase, Viewpoint(predicts=True))
            said = words(frame, layout)
            if not said.question:
                continue
            labelled.clear()
            figure = draw_frame(canvas, layout, frame).figure
            # The unlit boxes of the rules are the same in every frame.
            texts = [
                each.get_text()
                for each in figure.findobj(Text)
                if each.get_visible() and not re.match("rules/(?!lit)|legend", each.get_gid() or "")
            ]
            tables = [" ".join([table.title, *chain(*table.rows)]) for table in said.tables()]
            shown = "\n".join([said.in_full, spoken(said.in_full), *labelled, *texts, *tables])
            assert not re.search(entry_for(said.question)[1], shown), (said.question, shown)
            if "Which point" in said.question:  # The class must be able to name any point.
                assert all(point_name(j) in " ".join(labelled) for j in range(len(it.points)))


def test_each_question_can_be_reasoned_out_and_the_next_caption_answers_it(awkward_run):
    assert_all_are_reasoned_out(awkward_run)


def test_no_panel_and_no_spoken_word_answers_it(awkward_run, each_sort_of_iteration, labelled):
    assert_none_is_answered(awkward_run, each_sort_of_iteration(awkward_run), labelled)


@pytest.mark.parametrize("name", VARIANTS)
def test_the_same_for_the_papers_alternatives(name, each_sort_of_iteration, labelled):
    run = VARIANTS[name]()
    assert_all_are_reasoned_out(run)
    assert_none_is_answered(run, each_sort_of_iteration(run), labelled)


def test_nothing_in_the_two_frames_before_gives_the_multiple_away(solved, drawn):
    run = solved("rosenbrock")
    it = next(it for it in run.iterations if it.kind == "model")
    for phase in ("step", "choose"):
        figure = lfn.plot_iteration(run, it.k, phase, panels="surface")
        (title,) = drawn(figure, "surface/title")
        assert not re.search(QUESTIONS["What multiple"][1], title.get_text() + figure.get_label())


def test_the_words_of_the_history_know_nothing_of_the_future(solved):
    whole = solved("rosenbrock")
    cut = solved("rosenbrock", max_evals=whole.iterations[9].nfev + 1)
    layout = lay_out(2, ["history", "rules"])
    for phase in PHASES:
        first, second = (words(Frame(Replay(run), 9, phase), layout) for run in (whole, cut))
        assert first.description == second.description
