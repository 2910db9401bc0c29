"""A student's week with lesson 1, as the lesson and docs/setting-up.md tell it."""

import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from jupyter_driver import KERNEL, server
from playwright.sync_api import expect
from pypdf import PdfReader

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons

expect.set_options(timeout=60_000)

BOOK = "jupyterapp.shell.currentWidget.content"


@pytest.fixture(autouse=True)
def only_in_jupyterlab(lab):
    if lab.app != "lab":
        pytest.skip("`lfn-viz lab` starts JupyterLab")


def click_cell(page, index):
    """Returns the cell, which is now the selected one."""
    page.evaluate(f"{BOOK}.activeCellIndex = {index}; {BOOK}.scrollToItem({index})")
    cell = page.locator(".jp-Cell.jp-mod-active")
    cell.locator(".jp-InputPrompt").click()
    return cell


def run_selected_cell(page, index):
    count = f"{BOOK}.widgets[{index}].model.executionCount"
    page.evaluate(f"{count} = null")
    page.keyboard.press("Control+Enter")
    page.wait_for_function(f"{count} > 0 && {KERNEL}.status === 'idle'")


def choose(page, *items):
    page.locator(".lm-MenuBar-itemLabel").get_by_text(items[0], exact=True).click()
    for item in items[1:]:
        page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def test_from_the_core_to_handing_in(lab, browser, tmp_path):
    cells = nbformat.read(lessons()[0], 4).cells
    code = [i for i, cell in enumerate(cells) if cell.cell_type == "code"]
    summary = next(i for i, cell in enumerate(cells) if "## What to remember" in cell.source)
    core = [i for i in code if i < summary]
    last_player = max(i for i in core if "lfn.explore(" in cells[i].source)

    with lab.notebook(browser, path=lessons()[0], runs=False) as notebook:
        page = notebook.page
        for index in core:
            click_cell(page, index)
            run_selected_cell(page, index)
        notebook.save()
        notebook.reopen()
        expect(click_cell(page, last_player).get_by_text("Play", exact=True)).to_be_visible()

        notebook.reopen_next_day()
        cell = click_cell(page, last_player)
        expect(cell.locator(".lfn-stand-in img")).to_be_visible()
        cell.get_by_text("click here, choose Run ▸ Run All Above Selected Cell, and press").click()
        choose(page, "Run", "Run All Above Selected Cell")
        page.keyboard.press("Control+Enter")
        cell.get_by_text("»").click()
        expect(cell.locator(".lfn-heading")).to_contain_text("Iteration 26 of")

        for index in (i for i in code if i > last_player):
            click_cell(page, index)
            run_selected_cell(page, index)
        saved = nbformat.read(lab.folder / notebook.save(), 4)
        choose(page, "File", "Save and Export Notebook As", "HTML")
        page.get_by_label("Sanitize HTML output").uncheck()
        with page.context.expect_event("download") as download:
            page.locator(".jp-Dialog .jp-mod-accept").click()
        download.value.save_as(tmp_path / "homework.html")

    outputs = [output for cell in saved.cells for output in cell.get("outputs", ())]
    assert not [output for output in outputs if output.output_type == "error"]
    pictures = sum(str(output.get("data")).count("iVBORw0KGgo") for output in outputs)
    teacher = browser.new_page(offline=True)
    teacher.goto((tmp_path / "homework.html").as_uri())
    widths = teacher.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == pictures > 10 and min(widths) > 200
    teacher.pdf(path=tmp_path / "homework.pdf")
    printed = "".join(each.extract_text() for each in PdfReader(tmp_path / "homework.pdf").pages)
    assert "ρ" in printed and "≈" in printed
    teacher.close()


def git(folder, *words):
    command = ["git", "-c", "user.name=test", "-c", "user.email=", *words]
    return subprocess.check_output(command, cwd=folder, text=True)


def play_the_first_player(page, cells):
    index = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
    cell = click_cell(page, index)
    run_selected_cell(page, index)
    cell.get_by_text("›").click()
    expect(cell.locator(".lfn-player")).to_have_attribute("data-index", "1")
    return index


def test_after_a_pull_she_has_her_answers_and_the_new_lesson(browser, tmp_path):
    root, lesson = Path(__file__).parents[2], lessons()[0]
    lecturer, student = tmp_path / "lecturer", tmp_path / "student"
    for folder in ("lfn_viz", "notebooks"):
        shutil.copytree(root / folder, lecturer / folder)
    shutil.copy(root / ".gitignore", lecturer)
    git(lecturer, "init")
    git(lecturer, "add", ".")
    git(lecturer, "commit", "-m", "Begin")
    git(tmp_path, "clone", lecturer, student)
    book = nbformat.read(lesson, 4)
    exercises = [i for i, cell in enumerate(book.cells) if "**Exercise" in cell.source][:2]

    with server(tmp_path, clone=student) as lab, lab.opened(browser, lesson.stem) as notebook:
        page = notebook.page
        player = play_the_first_player(page, book.cells)
        for index in reversed(exercises):
            click_cell(page, index)
            for key in ("b", "Enter"):
                page.keyboard.press(key)
            expect(page.locator(".jp-mod-active .cm-content")).to_be_focused()
            page.keyboard.type(f"answer = {index}")
        notebook.save()
    answered = (student / "lfn-lessons" / lesson.name).read_bytes()
    assert answered.count(b'"answer = ') == 2

    book.cells[0].source += "\n\nThe lab is on Friday."
    nbformat.write(book, lecturer / "notebooks" / lesson.name)
    git(lecturer, "commit", "--all", "-m", "Edit one sentence")
    assert git(student, "status", "--porcelain") == ""
    git(student, "pull")

    new = f"{lesson.stem}-new"
    with server(tmp_path, clone=student) as lab:
        assert f"beside it, as {new}.ipynb" in (tmp_path / ".server.log").read_text("utf-8")
        assert (student / "lfn-lessons" / lesson.name).read_bytes() == answered
        with lab.opened(browser, lesson.stem) as notebook:
            page = notebook.page
            for name in (lesson.stem, new):
                expect(page.locator(f".jp-DirListing-item[title*='{name}.ipynb']")).to_be_visible()
            expect(click_cell(page, player).locator(".lfn-stand-in img")).to_be_visible()
            play_the_first_player(page, book.cells)
        with lab.opened(browser, new) as notebook:
            page = notebook.page
            expect(page.locator("p", has_text="The lab is on Friday.")).to_be_attached()
            play_the_first_player(page, book.cells)
            notebook.save()
            notebook.reopen()  # Only in a notebook that is trusted does the player come back.
            expect(click_cell(page, player).get_by_text("Play", exact=True)).to_be_visible()


def test_an_exported_page_in_jupyterlab_says_how_to_start_it(lab, browser):
    lfn.animate(lfn.minimize(lfn.problems.beale, max_evals=8), lab.folder / "film.html")
    page = browser.new_page()
    page.goto(f"{lab.address}/lab/workspaces/film/tree/film.html?token={lab.token}")
    film = page.frame_locator(".jp-HTMLViewer iframe")
    assert "press Trust HTML" in film.locator("noscript").inner_text(timeout=60_000)
    page.get_by_text("Trust HTML").click()
    expect(film.locator(".lfn-player")).to_have_attribute("data-index", "0")
    page.close()
