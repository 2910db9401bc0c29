"""What the writers and the player need of a film, be it of a run or of a race."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from PIL import Image
from tqdm import tqdm

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player.words import Words
from lfn_viz.views.explorer.layout.page import SLIDE_SIZE, Layout


@dataclass(frozen=True, kw_only=True)
class Film:
    """It only says what each frame is. A frame is drawn when it is played or written.

    Subclasses fill in the four methods at the end.
    """

    steps: Sequence[int]  # the iterations, or the counts of values, that it shows
    speed: float = 5  # frames a second
    width: int | None = None  # pixels
    title: str | None = None
    projector: bool = False
    plain: bool = False
    has_caption: bool = True
    is_played: bool = True  # by our player, which shows the caption as text beneath the picture
    predicts: bool = False  # as in Viewpoint
    moves: int = 0  # frames from one still picture to the next. Only a smooth film has any.

    def __len__(self) -> int:
        return len(self.steps)

    @property
    def seconds(self) -> list[float]:
        """How long each frame shows."""
        return [1 / self.speed] * len(self)

    def words(self, index: int) -> Words:
        """A caption that is left out becomes part of the picture's description."""
        words = self._words(index)
        if self.has_caption:
            return words
        return words._replace(caption="", description=f"{words.caption} {words.description}")

    def timeline(self) -> dict[str, Any]:
        """What the player is told, as player/__init__.py describes."""
        size = {"width": self.layout.width, "height": self.layout.height}
        return self._timeline() | size | {"speed": self.speed, "plain": self.plain}

    def canvases(self) -> Iterator[Canvas]:
        """Each frame in turn. A progress bar appears if they take more than a second."""
        canvas = Canvas()
        for index in tqdm(range(len(self)), file=_bar_file(), unit="frame", delay=1, leave=False):
            self.draw(canvas, index)
            yield canvas

    def images(self) -> Iterator[Image.Image]:
        usual_width = SLIDE_SIZE[0] if self.layout.is_slide or self.plain else self.layout.width
        scale = (self.width or usual_width) / self.layout.width
        return (canvas.image(scale) for canvas in self.canvases())

    def draw(self, canvas: Canvas, index: int) -> None:
        raise NotImplementedError

    @property
    def layout(self) -> Layout:
        raise NotImplementedError

    def _words(self, index: int) -> Words:
        raise NotImplementedError

    def _timeline(self) -> dict[str, Any]:
        raise NotImplementedError


def _bar_file() -> Any:
    """In a notebook, what is written to stderr stays as a pink band. A display can be emptied."""
    if not type(sys.stderr).__module__.startswith("ipykernel"):
        return sys.stderr
    from IPython.display import display

    place = display({}, raw=True, display_id=True)

    def write(text: str) -> None:
        place.update({"text/plain": text.strip()} if text.strip() else {}, raw=True)

    return SimpleNamespace(write=write)
