"""What the server stores with a notebook, and what it exports, without a browser."""

import re
from base64 import b64encode
from copy import deepcopy

import nbformat
import pytest
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter
from nbconvert import HTMLExporter

import lfn_viz as lfn
from lfn_viz.draw.spoken import spoken
from lfn_viz.player import browser_text
from lfn_viz.player.saving import store_stand_ins, with_pictures_only

STATE = "application/vnd.jupyter.widget-state+json"
VIEW = "application/vnd.jupyter.widget-view+json"
SLIDER = {"model_name": "IntSliderModel", "model_module": "controls", "state": {"value": 3}}
JUPYTERS = {STATE: {"version_major": 2, "version_minor": 0, "state": {"slider": SLIDER}}}
OWN = {"alt": "my plot", "width": "300"}
COLABS = {STATE: {"slider": SLIDER}}  # with no level named "state"


def notebook_of(*views, **metadata):
    outputs = []
    for view in views:
        data, about = view._repr_mimebundle_()
        outputs.append(nbformat.v4.new_output("display_data", data, metadata=about))
    cell = nbformat.v4.new_code_cell(outputs=outputs)
    return nbformat.v4.new_notebook(cells=[cell], metadata=deepcopy(metadata))


def save(notebook):
    """Returns the HTML of each stand-in."""
    store_stand_ins({"type": "notebook", "content": notebook})
    state = notebook.metadata.get("widgets", {}).get(STATE, {}).get("state", {})
    return [each["state"]["value"] for each in state.values() if each != SLIDER]


@pytest.mark.parametrize("widgets", [JUPYTERS, COLABS, {"host": 1}, COLABS | {"host": 1}])
def test_what_others_have_stored_stays(widgets):
    notebook = notebook_of(lfn.sandbox(), widgets=widgets)
    assert len(save(notebook)) == len(save(notebook)) == 1
    notebook.cells.clear()
    assert save(notebook) == []
    empty = {"version_major": 2, "version_minor": 0, "state": {}}
    assert notebook.metadata == {"widgets": widgets | {STATE: empty | widgets.get(STATE, {})}}


def test_a_player_whose_first_frame_failed_gets_the_line_alone():
    failed = lfn.explore(lfn.problems.beale, max_evals=9, panels=[lambda ax, it: 1 / 0])
    without, whole = save(notebook_of(failed, lfn.sandbox()))
    line = without.partition("<b>")[2].partition("</b>")[0]
    assert "Run All Above" in line
    assert "<img" not in without
    assert line in whole and "<img" in whole
    assert f'content: "{line}"' in browser_text("player.css")


def test_an_export_has_the_players_picture_and_the_users_other_widgets():
    notebook = notebook_of(lfn.sandbox(), widgets=JUPYTERS)
    slider = nbformat.v4.new_output("display_data", {VIEW: {"model_id": "slider"}})
    notebook.cells[0].outputs.append(slider)
    save(notebook)
    page, _ = HTMLExporter(preprocessors=[with_pictures_only]).from_notebook_node(notebook)
    assert len(re.findall('src=.?"data:image/png', page)) == 1
    assert page.count(f'<script type="{VIEW}">') == 1


def exported(notebook, **options):
    exporter = HTMLExporter(preprocessors=[with_pictures_only], **options)
    return BeautifulSoup(exporter.from_notebook_node(notebook)[0], "html.parser")


def test_a_handed_in_page_keeps_each_description_and_leaves_other_pictures_as_they_are(solved):
    typed = '"><script>$a$'
    race = lfn.compare(solved("beale"), solved("beale", m=6), labels=[typed, "b"], sample=False)
    notebook = notebook_of(race)
    data, about = DisplayFormatter().format(lfn.figures.chart({typed: [3, 2]}))
    data["image/png"] = b64encode(lfn.figures.chart({"a": [1, 2]})._repr_png_()).decode()
    notebook.cells[0].outputs += [
        nbformat.v4.new_output("display_data", data, metadata=about),
        nbformat.v4.new_output("display_data", data, metadata={"image/png": OWN}),
        theirs := nbformat.v4.new_output("display_data", data),
    ]
    (stand_in,) = save(notebook)

    page = exported(notebook)
    player, still, own, _ = page.select(".jp-OutputArea-output img")
    for picture in (player, BeautifulSoup(stand_in, "html.parser").img):
        assert spoken(race.caption) in picture["alt"] and "ρ has gone" in picture["alt"]
        assert picture.find_next_sibling().text.endswith(race.caption)
    assert f"{typed}: 3 at 1, 2 at 2" in still["alt"]
    assert not page.select(".jp-OutputArea-output script")
    assert with_pictures_only(deepcopy(notebook), {})[0].cells[0].outputs[3] == theirs
    assert {name: own[name] for name in OWN} == OWN
    assert "widget-state" not in str(page)

    page = exported(notebook, sanitize_html=True)
    assert len(page.select(".jp-OutputArea-output img[src]")) == 4
