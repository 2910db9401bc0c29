"""One HTML file that holds the player and every frame."""

import json
from base64 import b64encode
from html import escape
from io import BytesIO
from pathlib import Path
from string import Template
from typing import Any

from lfn_viz.draw.palette import CLEAR, difference, with_palette
from lfn_viz.views.explorer.captions import caption, heading, question_after

from .production import Production

KEY_FRAME_GAP = 12  # The frames between are stored as their changes from the last key frame.
_BROWSER_FILES = Path(__file__).parents[2] / "player"


def write_page(production: Production, path: Path) -> None:
    def read(name: str) -> str:
        return (_BROWSER_FILES / name).read_text(encoding="utf-8")

    page = Template(read("page.html")).substitute(
        title=escape(production.title or "The least-Frobenius-norm method"),
        style=read("player.css"),
        script=read("player.js") + read("page.js"),
    )
    opening, _, ending = page.rpartition("<!-- frames -->")
    sheets, runs = production.sheets(with_words=False), []
    with path.open("w", encoding="utf-8") as file:
        file.write(opening)
        for number, (name, film) in enumerate(production.films.items()):
            for index, (frame, canvas) in zip(range(len(film)), sheets, strict=False):
                image, png = with_palette(production.image(canvas)), BytesIO()
                if index % KEY_FRAME_GAP == 0:
                    key_frame = image
                    image.save(png, "png")
                else:
                    difference(image, key_frame).save(png, "png", transparency=CLEAR)
                words = {"heading": heading(frame), "caption": caption(frame)}
                words |= {"question": question_after(frame)}
                words |= {"png": b64encode(png.getvalue()).decode()}
                file.write(_data(f"frame-{number}-{index}", words))
            look = {"width": canvas.width, "height": canvas.height, "speed": production.speed}
            runs.append({"name": name, "timeline": film.timeline() | look})
        file.write(_data("contents", {"runs": runs, "keyFrameGap": KEY_FRAME_GAP}) + ending)


def _data(name: str, content: Any) -> str:
    text = json.dumps(content, ensure_ascii=False).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>\n'
