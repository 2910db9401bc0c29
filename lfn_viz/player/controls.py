"""The ipywidgets controls that views use, in sizes that share a row."""

import math
from collections.abc import Sequence
from typing import Any

import traitlets
from ipywidgets import Button, Checkbox, Dropdown, FloatLogSlider, FloatSlider, IntSlider

from lfn_viz.solver.checks import one_of, real_number, whole_number

_LEAST_PLAIN, _MOST_PLAIN = 1e-3, 999  # A radius between these is written with no exponent.


class _RadiusSlider(FloatLogSlider):
    """It reads 0.5 or 1e-6, to three digits at most."""

    readout_format = traitlets.Unicode(".3~g").tag(sync=True)  # ipywidgets' own refuses d3's "~".

    @traitlets.observe("value")
    def _choose_format(self, change: Any) -> None:
        self.readout_format = ".3~g" if _LEAST_PLAIN <= self.value <= _MOST_PLAIN else ".2~e"


def _look(description: str, width: int, grow: int = 0) -> dict[str, Any]:
    """`grow` is the control's share of any room that is left in its row."""
    layout = {"width": f"{width}px", "flex": f"{grow} 1 auto", "margin": "1px 6px 1px 2px"}
    return {"description": description, "layout": layout}


def count_slider(description: str, value: int, least: int, most: int) -> IntSlider:
    return IntSlider(
        value,
        least,
        most,
        disabled=least == most,
        continuous_update=False,
        **_look(description, width=160, grow=1),
    )


def radius_slider(description: str, value: float, least: float, most: float) -> FloatLogSlider:
    """Logarithmic, between the powers of ten that enclose `least` and `most`."""
    return _RadiusSlider(
        value,
        min=math.floor(math.log10(least)),
        max=math.ceil(math.log10(most)),
        step=0.1,
        continuous_update=False,
        **_look(description, width=220, grow=2),
    )


def number_slider(description: str, value: float, least: float, most: float) -> FloatSlider:
    """Unlike the other sliders, it acts during a drag."""
    return FloatSlider(value, min=least, max=most, **_look(description, width=240))


def menu(
    description: str, options: Sequence[tuple[str, Any]], value: Any, width: int = 170
) -> Dropdown:
    return Dropdown(options=options, value=value, **_look(description, width))


def button(description: str, width: int, hint: str) -> Button:
    return Button(tooltip=hint, **_look(description, width))


def switch(description: str, value: bool, width: int) -> Checkbox:
    return Checkbox(value, indent=False, **_look(description, width))


def checked_value(name: str, control: Any, given: Any) -> Any:
    """A value that the control can hold. ipywidgets would move one that is out of range."""
    if isinstance(control, IntSlider):
        return whole_number(name, given, control.min, control.max)
    if isinstance(control, FloatLogSlider):
        return real_number(name, given, control.base**control.min, control.base**control.max)
    if isinstance(control, FloatSlider):
        return real_number(name, given, control.min, control.max)
    if isinstance(control, Checkbox):
        one_of(name, given, (True, False))
        return bool(given)
    if isinstance(given, bool):  # True would pass for 1.
        raise ValueError(f"{name} is a menu, and not a switch; got {given!r}")
    one_of(name, given, tuple(value for _, value in control.options))
    return given
