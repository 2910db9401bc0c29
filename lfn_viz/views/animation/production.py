"""All that a writer needs: the films, how they should look, and their frames in turn."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from PIL import Image
from tqdm import tqdm

from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import LONGEST_CAPTION, Painter
from lfn_viz.views.explorer.frame import Frame

from .film import Film


@dataclass(frozen=True)
class Production:
    films: dict[str, Film]
    title: str | None
    panels: Any
    speed: float  # frames a second
    width: int | None  # pixels

    def sheets(self, with_words: bool = True) -> Iterator[tuple[Frame, Canvas]]:
        """Every frame of every film. A progress bar appears if they take more than a second."""
        total = sum(map(len, self.films.values()))
        with tqdm(total=total, unit="frame", delay=1, leave=False) as bar:
            for film in self.films.values():
                title = self.title if with_words else None
                painter = Painter(film.replay.n, self.panels, title, LONGEST_CAPTION * with_words)
                for frame in film:
                    yield frame, painter.draw(frame)
                    bar.update()

    def image(self, canvas: Canvas) -> Image.Image:
        return canvas.image((self.width or canvas.width) / canvas.width)
