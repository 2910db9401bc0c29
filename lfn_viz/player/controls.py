"""The ipywidgets controls that views use, in sizes that share a row."""

import math
from collections.abc import Sequence
from typing import Any

from ipywidgets import Button, Checkbox, Dropdown, FloatLogSlider, FloatSlider, IntSlider

_ON_RELEASE = {"continuous_update": False}


def _layout(width: int, grow: int = 0) -> dict[str, str]:
    """`grow` is the control's share of any room that is left in its row."""
    return {"width": f"{width}px", "flex": f"{grow} 1 auto", "margin": "1px 6px 1px 2px"}


def _look(description: str, width: int, grow: int = 0) -> dict[str, Any]:
    layout = _layout(width, grow)
    return {"description": description, "layout": layout, "style": {"description_width": "auto"}}


def count_slider(description: str, value: int, least: int, most: int) -> IntSlider:
    look = _look(description, width=160, grow=1) | _ON_RELEASE
    return IntSlider(value, least, most, disabled=least == most, **look)


def radius_slider(description: str, value: float, least: float, most: float) -> FloatLogSlider:
    """Logarithmic, between the powers of ten that enclose `least` and `most`."""
    powers = {"min": math.floor(math.log10(least)), "max": math.ceil(math.log10(most)), "step": 0.1}
    look = _look(description, width=220, grow=2) | _ON_RELEASE
    return FloatLogSlider(value, readout_format=".1e", **powers, **look)


def number_slider(description: str, value: float, least: float, most: float) -> FloatSlider:
    look = _look(description, width=240) | _ON_RELEASE
    return FloatSlider(value, min=least, max=most, **look)


def menu(description: str, options: Sequence[Any], value: Any, width: int = 170) -> Dropdown:
    return Dropdown(options=list(options), value=value, **_look(description, width))


def button(description: str, width: int, hint: str) -> Button:
    return Button(description=description, tooltip=hint, layout=_layout(width))


def switch(description: str, value: bool, width: int) -> Checkbox:
    return Checkbox(value, indent=False, **_look(description, width))
