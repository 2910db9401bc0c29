"""An extension of Jupyter's server, by which a saved notebook reopens with its players' pictures.

A widget lives in its kernel. If that has gone, Jupyter looks for the widget in the notebook's
metadata. So at each save this puts a stand-in there for every player: a picture and a line of text.

JupyterLab's own "Save Widget State" would not do. It stores every view that the kernel still
holds, on show or not, and at the next save it drops those that have lost their kernel.
"""

from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from lfn_viz.draw.spoken import IS_OURS

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# Keys in the metadata of a player's output
IS_PLAYER = "is_lfn_player"
CAPTION = "lfn_caption"

_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
_WIDGET_SETTINGS = "@jupyter-widgets/jupyterlab-manager/plugin.jupyterlab-settings"
_VERSION = {"version_major": 2, "version_minor": 0}  # of the format of that state
_OPENING = '<div class="lfn-stand-in">'
# The cell may use names from those above it. player.css has the same line.
_LINE = (
    "To use the player, click here, choose Run ▸ Run All Above Selected Cell, and press Ctrl+Enter."
)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(store_stand_ins)
    server.web_app.settings["config"].HTMLExporter.preprocessors.append(with_pictures_only)


def store_stand_ins(model: dict[str, Any], **_: Any) -> None:
    """Renew the stand-ins of a notebook that is about to be saved."""
    if model.get("type") == "notebook":
        stand_ins = {} if _user_refuses_widget_state() else dict(_stand_ins(model["content"]))
        _replace_stand_ins(model["content"]["metadata"], stand_ins)


def with_pictures_only(notebook: Any, resources: Any) -> tuple[Any, Any]:
    """For an export to HTML, which would put a widget from the web in place of each picture."""
    _replace_stand_ins(notebook["metadata"], {})
    for output in _outputs_of_players(notebook):
        del output["data"][WIDGET_VIEW]
    is_sanitized = resources.get("should_sanitize_html", False)
    for cell in notebook["cells"]:
        if outputs := cell.get("outputs"):
            cell["outputs"] = [new for old in outputs for new in _with_words(old, is_sanitized)]
    return notebook, resources


def _with_words(output: Any, is_sanitized: bool) -> list[Any]:
    """The export would drop the description of our picture. Other outputs stay as they are."""
    from nbformat.v4 import new_output  # Imported here, as a kernel may not have it.

    about = output.get("metadata", {})
    is_ours = about.get(IS_PLAYER) or about.get("image/png", {}).get(IS_OURS)
    if not is_ours or "image/png" not in output["data"]:
        return [output]
    if is_sanitized:  # A picture within HTML would be lost, so its description follows it.
        return [output, new_output("display_data", {"text/plain": _description_in(output)})]
    output["data"] = {"text/html": _picture_in(output)}
    return [output]


def _replace_stand_ins(metadata: dict[str, Any], stand_ins: dict[str, Any]) -> None:
    """All else that is stored stays: other widgets, and keys of other hosts, such as Colab's."""
    widgets = metadata.get("widgets", {})
    whole = widgets.get(_WIDGET_STATE, {})
    stored = whole.get("state", {})
    others = {name: widget for name, widget in stored.items() if not _is_stand_in(widget)}
    if state := stand_ins | others:
        metadata["widgets"] = widgets | {_WIDGET_STATE: _VERSION | whole | {"state": state}}
    elif stored:
        for key in ("state", *_VERSION):
            whole.pop(key, None)
        if not whole:
            del widgets[_WIDGET_STATE]
        if not widgets:
            del metadata["widgets"]


def _outputs_of_players(notebook: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if WIDGET_VIEW in output.get("data", {}) and output["metadata"].get(IS_PLAYER):
                yield output


def _stand_ins(notebook: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """For each player, the name of its widget and the state of an HTML widget."""
    for output in _outputs_of_players(notebook):
        widget = {
            "model_name": "HTMLModel",
            "model_module": "@jupyter-widgets/controls",
            "model_module_version": "*",
            "state": {"value": f"{_OPENING}<b>{_LINE}</b><br>{_picture_in(output)}</div>"},
        }
        yield output["data"][WIDGET_VIEW]["model_id"], widget


def _picture_in(output: dict[str, Any]) -> str:
    """As HTML, with its caption. There is none if the player's first frame failed."""
    if "image/png" not in output["data"]:
        return ""
    png = escape("".join(output["data"]["image/png"]))
    description = escape(_description_in(output))
    picture = f'<img src="data:image/png;base64,{png}" alt="{description}" style="max-width: 100%">'
    if not output["metadata"].get(IS_PLAYER):
        return picture
    caption = escape(output["metadata"].get(CAPTION, _description_in(output)))  # Old ones lack it.
    look = 'class="tex2jax_ignore mathjax_ignore" style="line-height: 1.3"'
    return f'{picture}<div aria-hidden="true" {look}>{caption}</div>'  # The description holds it.


def _description_in(output: dict[str, Any]) -> str:
    return output["metadata"].get("image/png", {}).get("alt", "")


def _is_stand_in(widget: dict[str, Any]) -> bool:
    return str(widget.get("state", {}).get("value")).startswith(_OPENING)


def _user_refuses_widget_state() -> bool:
    """Has "Save Widget State" been switched off in the user's own settings?"""
    import json5  # Imported here, as a kernel may have neither of these.
    from jupyterlab.commands import get_user_settings_dir

    path = Path(get_user_settings_dir(), _WIDGET_SETTINGS)
    try:
        return json5.loads(path.read_text(encoding="utf-8")).get("saveState") is False
    except (OSError, ValueError):
        return False
