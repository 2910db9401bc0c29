"""The measures that all columns share, in pixels."""

from .canvas import FOOTER, TITLE

BODY = 380
HEIGHT = TITLE + BODY + FOOTER
