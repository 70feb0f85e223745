"""What the book needs of Sphinx that _config.yml cannot say."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from docutils import nodes
from hatchling.builders.wheel import WheelBuilder
from jupyter_client.manager import KernelManager
from sphinx.application import Sphinx
from sphinx.config import Config

from capstruct_kit.course.setting.install_cell import INSTALLER, LATEST, LIBRARY_FOLDER, put_first

ROOT = Path(__file__).resolve().parent.parent
_ON_GITHUB = re.compile(r"https://github\.com/([^/]+)/([^/]+?)(?:\.git)?/?")


def book_address(given: str, repository: str) -> str:
    """The address in _config.yml, or else the one that GitHub Pages gives to the repository."""
    if given or not (match := _ON_GITHUB.fullmatch(repository)):
        return given.rstrip("/")
    host = f"{match[1].lower()}.github.io"
    return f"https://{host}" if match[2].lower() == host else f"https://{host}/{match[2]}"


def launch_options(options: Mapping[str, Any], environment: Mapping[str, str]) -> dict[str, Any]:
    """The theme's options, given the address in _config.yml or else the one that GitHub sets."""
    address = options.get("repository_url")
    if not address and "GITHUB_REPOSITORY" in environment:
        server = environment.get("GITHUB_SERVER_URL", "https://github.com")
        address = f"{server}/{environment['GITHUB_REPOSITORY']}"
    buttons = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    if _ON_GITHUB.fullmatch(address or ""):  # Colab opens notebooks from nowhere else
        buttons["colab_url"] = "https://colab.research.google.com"
    return {
        **options,
        "repository_url": address or "",
        "use_repository_button": bool(address),
        "launch_buttons": buttons if address else {},
    }


def encrypt_kernels() -> None:
    """Give each kernel keys. MyST-NB has no setting for it, so this changes the default."""
    KernelManager.transport_encryption.default_value = "auto"


def _configure(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    options.update(launch_options(options, os.environ))
    if config.language != "en":  # these notebooks are generated, so no repository has them
        options.update(launch_buttons={}, use_repository_button=False)


def serve_library(site: Path, address: str) -> None:
    """Put the wheel on the site, and its address in the notebooks that readers download."""
    folder = site / LIBRARY_FOLDER
    folder.mkdir(exist_ok=True)
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    (folder / LATEST).write_text(f"{Path(wheel).name}\n")
    _address_notebooks(site, address)


def _address_notebooks(site: Path, address: str) -> None:
    for path in (site / "_sources").rglob("*.ipynb") if address else ():
        if INSTALLER in (text := path.read_text(encoding="utf-8")):
            notebook = json.loads(text)
            put_first(notebook, address)
            path.write_text(json.dumps(notebook, ensure_ascii=False, indent=1), encoding="utf-8")


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name in ("html", "dirhtml"):
        repository = app.config.html_theme_options["repository_url"]
        finish = serve_library if app.config.language == "en" else _address_notebooks
        finish(Path(app.outdir), book_address(app.config.html_baseurl, repository))


def _describe_images(app: Sphinx, doctree: nodes.document) -> None:
    """MyST-NB ignores an output's own alt text, which a picture also gives as its plain text."""
    for bundle in doctree.findall(nodes.container):
        if bundle.get("nb_element") == "mime_bundle":
            for text in bundle.findall(nodes.literal_block):
                for image in bundle.findall(nodes.image):
                    image["alt"] = text.astext()


def _drop_kernel_scripts(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """No page has a kernel. Jupyter Book also adds Thebe's script twice, which is an error."""

    def needs_kernel(script: Any) -> bool:
        text = f"{script.filename} {script.attributes.get('type')} {script.attributes.get('body')}"
        return "thebe" in text or "widget-state" in text

    context["script_files"] = [each for each in context["script_files"] if not needs_kernel(each)]


def setup(app: Sphinx) -> dict[str, bool]:
    encrypt_kernels()
    app.connect("config-inited", _configure)
    app.connect("doctree-read", _describe_images)
    app.connect("html-page-context", _drop_kernel_scripts, priority=900)
    app.connect("build-finished", _finish)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
