"""Run chapters and store their outputs: all of them, or the notebooks named as arguments."""

import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

CHAPTERS = Path(__file__).resolve().parent.parent / "chapters"
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    # An empty folder, because a reader's download has no files beside it.
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, store_widget_state=False, record_timing=False)
        client.coalesce_streams = True
        client.execute(cwd=folder)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            # Without its kernel a widget shows an error, where its HTML shows the first frame.
            output.get("data", {}).pop(WIDGET, None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for chapter in [Path(name) for name in sys.argv[1:]] or sorted(CHAPTERS.glob("*.ipynb")):
        print(f"Running {chapter.name}", flush=True)
        refresh(chapter)
