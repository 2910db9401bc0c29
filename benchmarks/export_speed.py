"""`animate` beside FuncAnimation, and its memory on a long run.

    python benchmarks/export_speed.py

FuncAnimation redraws the whole of the same figure for each frame, in two ways: cleared and built
anew, as is usual, or with the axes kept and only their contents replaced.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from unittest.mock import patch

import matplotlib
from imageio_ffmpeg import get_ffmpeg_exe
from matplotlib.animation import FuncAnimation
from peak_memory import own_peak_megabytes

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, lay_out
from lfn_viz.views.explorer.phases import WHOLE
from lfn_viz.views.explorer.replay import Replay


def seconds(work, *arguments):
    started = perf_counter()
    work(*arguments)
    return perf_counter() - started


def func_animation(run, path, anew):
    replay, kept = Replay(run), Canvas()
    layout = lay_out(replay.n, caption_length=LONGEST_CAPTION)
    figure = draw_frame(kept, layout, Frame(replay, 1, WHOLE)).figure

    def draw(k):
        if anew:
            figure.clear()
        with patch("lfn_viz.draw.canvas.PixelFigure", lambda *size: figure):
            draw_frame(Canvas() if anew else kept, layout, Frame(replay, k, WHOLE))

    writer = "pillow" if path.suffix == ".gif" else "ffmpeg"
    FuncAnimation(figure, draw, range(1, run.nit + 1)).save(path, writer, fps=2)


def peak_megabytes(path, frames):
    command = [sys.executable, __file__, path, str(frames)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def main(folder):
    matplotlib.rcParams["animation.ffmpeg_path"] = get_ffmpeg_exe()
    run = lfn.minimize(lfn.problems.rosenbrock)
    print(f"Rosenbrock's function, {run.nit} frames")
    for kind in ("gif", "mp4", "html", "pdf"):
        path = folder / f"out.{kind}"
        ours = seconds(lfn.animate, run, path)
        line = f"{kind:4} {ours:5.1f} s {path.stat().st_size / 1e6:5.1f} MB"
        if kind in ("gif", "mp4"):
            anew, kept = (seconds(func_animation, run, path, way) / ours for way in (True, False))
            line += f", {anew:.1f} times as fast as FuncAnimation ({kept:.1f} with the axes kept)"
        short, long = (peak_megabytes(path, frames) for frames in (150, 1500))
        print(
            f"{line}; peak memory {short:.0f} MB for 150 frames, {long:.0f} MB for 1500", flush=True
        )


if __name__ == "__main__":
    if sys.argv[1:]:
        slow = lfn.minimize(lfn.problems.rosenbrock, update="least-norm", m=4, max_evals=2000)
        assert slow.nit >= 1500
        lfn.animate(slow, sys.argv[1], last=int(sys.argv[2]))
        print(own_peak_megabytes())
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))
