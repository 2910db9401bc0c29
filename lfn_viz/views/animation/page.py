"""One HTML file that holds the player and every frame."""

import json
from base64 import b64encode
from html import escape
from io import BytesIO
from pathlib import Path
from string import Template
from typing import Any

from lfn_viz.draw.palette import CLEAR, changes, in_256_colours
from lfn_viz.player import browser_text
from lfn_viz.views.explorer.captions import words

from .frames import Animation

KEY_FRAME_GAP = 12  # The frames between are stored as their changes from the last key frame.


def write_page(animations: dict[str, Animation], title: str | None, path: Path) -> None:
    page = Template(browser_text("page.html")).substitute(
        title=escape(title or "The least-Frobenius-norm method"),
        style=browser_text("player.css"),
        script=browser_text("player.js", "page.js"),
    )
    opening, _, ending = page.rpartition("<!-- frames -->")
    runs = []
    with path.open("w", encoding="utf-8") as file:
        file.write(opening)
        for number, (name, animation) in enumerate(animations.items()):
            layout = animation.layout(with_words=False)
            for index, image in enumerate(animation.images(layout)):
                png = BytesIO()
                if index % KEY_FRAME_GAP == 0:
                    in_256_colours(key_frame := image).save(png, "png")
                else:
                    changes(image, key_frame).save(png, "png", transparency=CLEAR)
                parts = *words(animation.frame(index)), b64encode(png.getvalue()).decode()
                frame = dict(zip(("heading", "caption", "question", "png"), parts, strict=True))
                file.write(_data(f"frame-{number}-{index}", frame))
            runs.append({"name": name, "timeline": animation.timeline(layout)})
        file.write(_data("contents", {"runs": runs, "keyFrameGap": KEY_FRAME_GAP}) + ending)


def _data(name: str, content: Any) -> str:
    text = json.dumps(content, ensure_ascii=False).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>\n'
