"""Run the lessons and store their outputs: `python run.py refresh [notebook ...]`."""

import sys
from pathlib import Path
from time import perf_counter

import nbformat
from nbclient import NotebookClient

from lfn_viz.commands.shipped import ORIGINALS, trust

WIDGET = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> None:
    notebook, started = nbformat.read(path, 4), perf_counter()
    options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
    NotebookClient(notebook, kernel_name="python3", **options).execute(cwd=str(path.parent))
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)  # Its picture shows until the cell is run.
    nbformat.write(notebook, path)
    trust(path, published=path.read_bytes())  # Its outputs have just been made here.
    print(f"{path.name}: {perf_counter() - started:.1f} s, {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    for lesson in map(Path, sys.argv[1:] or sorted(ORIGINALS.glob("*.ipynb"))):
        refresh(lesson)
