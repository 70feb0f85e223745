"""What the book needs of Sphinx that _config.yml cannot say."""

import os
from collections.abc import Mapping
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config


def launch_options(options: Mapping[str, Any], environment: Mapping[str, str]) -> dict[str, Any]:
    """The theme's options, given the address in _config.yml or else the one that GitHub sets."""
    address = options.get("repository_url")
    if not address and "GITHUB_REPOSITORY" in environment:
        server = environment.get("GITHUB_SERVER_URL", "https://github.com")
        address = f"{server}/{environment['GITHUB_REPOSITORY']}"
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    return {
        **options,
        "repository_url": address or "",
        "use_repository_button": bool(address),
        "launch_buttons": binder if address else {},
    }


def _configure(app: Sphinx, config: Config) -> None:
    config.html_theme_options.update(launch_options(config.html_theme_options, os.environ))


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
    app.connect("config-inited", _configure)
    app.connect("doctree-read", _describe_images)
    app.connect("html-page-context", _drop_kernel_scripts, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
