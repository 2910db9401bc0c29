"""One HTML file that holds the player and every frame."""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from io import BytesIO
from pathlib import Path
from string import Template
from typing import Any

from PIL import Image

from lfn_viz.draw.palette import CLEAR, OWN_COLOURS, changes, compacted
from lfn_viz.player import browser_text, player_script
from lfn_viz.views.film import Film

KEY_FRAME_GAP = 12  # The frames between are stored as their changes from the last key frame.
_WEBP_EFFORT = {"method": 1, "quality": 25}  # More effort is slower, and saves no more.


def write_page(films: dict[str, Film], title: str | None, path: Path) -> None:
    page = Template(browser_text("page.html")).substitute(
        title=escape(title or "The least-Frobenius-norm method"),
        style=browser_text("player.css"),
        script=player_script("page.js"),
    )
    opening, _, ending = page.rpartition("<!-- frames -->")
    runs = []
    with path.open("w", encoding="utf-8") as file:
        file.write(opening)
        for number, (name, film) in enumerate(films.items()):
            timeline = film.timeline()
            # The pictures are fixed, so those with Predict first are always drawn for it.
            predicting = replace(film, predicts=bool(timeline["phases"]))
            for index, webp in enumerate(_webps(predicting.images())):
                frame = film.words(index).for_browser(with_tables=True) | {"webp": webp}
                file.write(_data_element(f"frame-{number}-{index}", frame))
                if film.plain:  # Its captions are too short to answer the questions.
                    answer = predicting.words(index).for_browser(with_tables=True)
                    file.write(_data_element(f"answer-{number}-{index}", answer))
            runs.append({"name": name, "timeline": timeline})
        file.write(_data_element("contents", {"runs": runs, "keyFrameGap": KEY_FRAME_GAP}))
        file.write(ending)


def _webps(images: Iterable[Image.Image]) -> Iterator[str]:
    """Lossless WebP, which is a quarter smaller than PNG, in base 64."""
    for index, image in enumerate(images):
        if index % KEY_FRAME_GAP == 0 or image.info[OWN_COLOURS]:  # Changes have only 256 colours.
            key_frame = image
            layer = compacted(image)
        else:
            layer = changes(image, key_frame)
            layer.info["transparency"] = CLEAR
        webp = BytesIO()
        layer.convert("RGBA").save(webp, "webp", lossless=True, **_WEBP_EFFORT)
        yield b64encode(webp.getvalue()).decode()


def _data_element(name: str, content: Any) -> str:
    """With no "<" inside, so that a user's text cannot end it."""
    text = json.dumps(content, ensure_ascii=False).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>\n'
