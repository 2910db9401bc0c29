"""An extension of Jupyter's server, by which a saved notebook reopens with its players' pictures.

A widget lives in its kernel. If that has gone, Jupyter looks for the widget in the notebook's
metadata. So at each save this puts a stand-in there for every player: a picture and a line of text.

JupyterLab's own "Save Widget State" would not do. It stores every view that the kernel still
holds, on show or not, and at the next save it drops those that have lost their kernel.
"""

from html import escape
from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
CAPTION = "lfn_caption"  # a key in the metadata of a player's output, and of no other

_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
# The cell may use names from those above it. player.css has the same line.
_LINE = (
    "To use the player, click here, choose Run ▸ Run All Above Selected Cell, and press Ctrl+Enter."
)
_OPENING = '<div class="lfn-stand-in">'


def _jupyter_server_extension_points() -> list[dict]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(store_stand_ins)
    server.web_app.settings["config"].HTMLExporter.preprocessors.append(with_pictures_only)


def store_stand_ins(model: dict, **_: Any) -> None:
    """Renew those of a notebook that is about to be saved. All else that is stored stays."""
    if model.get("type") != "notebook":
        return
    notebook = model["content"]
    others = _remove_stand_ins(notebook)
    stand_ins = {
        output["data"][WIDGET_VIEW]["model_id"]: _stand_in(output)
        for output in _rich_outputs(notebook)
        if CAPTION in output["metadata"] and WIDGET_VIEW in output["data"]
    }
    if stand_ins:
        stored = notebook["metadata"].setdefault("widgets", {}).setdefault(_WIDGET_STATE, {})
        stored.update(version_major=2, version_minor=0, state=stand_ins | others)


def with_pictures_only(notebook: Any, resources: Any) -> tuple:
    """An export to HTML would fetch widgets from the web, and drop each picture's description."""
    if not _remove_stand_ins(notebook):
        notebook.metadata.pop("widgets", None)
    for output in _rich_outputs(notebook):
        if CAPTION in output.metadata:
            output.data.pop(WIDGET_VIEW, None)
        # Sanitizing would take the picture out of the HTML.
        if (picture := _picture_in(output)) and not resources.get("should_sanitize_html"):
            output.data.setdefault("text/html", picture)
    return notebook, resources


def _remove_stand_ins(notebook: dict) -> dict:
    """Returns the widgets that are left."""
    state = notebook["metadata"].get("widgets", {}).get(_WIDGET_STATE, {}).get("state", {})
    for name in list(state):
        if _OPENING in str(state[name]):
            del state[name]
    return state


def _rich_outputs(notebook: dict) -> list:
    return [out for cell in notebook["cells"] for out in cell.get("outputs", ()) if "data" in out]


def _stand_in(output: dict) -> dict:
    """The state of an HTML widget."""
    return {
        "model_name": "HTMLModel",
        "model_module": "@jupyter-widgets/controls",
        "model_module_version": "*",
        "state": {"value": f"{_OPENING}<b>{_LINE}</b><br>{_picture_in(output)}</div>"},
    }


def _picture_in(output: dict) -> str:
    """A picture that has a description, as HTML, with any caption. Otherwise nothing."""
    png = "".join(output["data"].get("image/png", ""))
    about = output["metadata"].get("image/png", {})
    if not png or "alt" not in about:
        return ""
    alt = escape(about["alt"])
    width = escape(str(about.get("width", "")))
    caption = escape(output["metadata"].get(CAPTION, ""))  # A listener has it in the description.
    return (
        f'<img src="data:image/png;base64,{escape(png)}" alt="{alt}" width="{width}" '
        'style="max-width: 100%"><div aria-hidden="true" class="tex2jax_ignore mathjax_ignore" '
        f'style="line-height: 1.3">{caption}</div>'
    )
