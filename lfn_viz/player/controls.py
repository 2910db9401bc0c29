"""The ipywidgets controls that views use, in sizes that share a row."""

import math
from collections.abc import Sequence
from typing import Any

import ipywidgets


def _look(description: str, width: int, grow: int = 0) -> dict[str, Any]:
    layout = {"width": f"{width}px", "flex": f"{grow} 1 auto", "margin": "1px 6px 1px 2px"}
    return {"description": description, "layout": layout, "style": {"description_width": "auto"}}


def count_slider(description: str, value: int, least: int, most: int) -> ipywidgets.IntSlider:
    return ipywidgets.IntSlider(
        value,
        least,
        most,
        disabled=least == most,
        continuous_update=False,
        **_look(description, 160, grow=1),
    )


def radius_slider(
    description: str, value: float, least: float, most: float
) -> ipywidgets.FloatLogSlider:
    """Logarithmic, between the powers of ten that enclose `least` and `most`."""
    return ipywidgets.FloatLogSlider(
        value=value,
        min=math.floor(math.log10(least)),
        max=math.ceil(math.log10(most)),
        step=0.1,
        readout_format=".1e",
        continuous_update=False,
        **_look(description, 220, grow=2),
    )


def number_slider(description: str, value: float, least: float, most: float) -> Any:
    return ipywidgets.FloatSlider(
        value, min=least, max=most, step=0.1, continuous_update=False, **_look(description, 240)
    )


def menu(
    description: str, options: Sequence[tuple[str, Any]], value: Any, width: int = 170
) -> ipywidgets.Dropdown:
    return ipywidgets.Dropdown(options=list(options), value=value, **_look(description, width))


def button(description: str, width: int, hint: str) -> ipywidgets.Button:
    layout = _look(description, width)["layout"]
    return ipywidgets.Button(description=description, tooltip=hint, layout=layout)


def switch(description: str, value: bool, width: int) -> ipywidgets.Checkbox:
    return ipywidgets.Checkbox(value, indent=False, **_look(description, width))
