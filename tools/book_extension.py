"""A Sphinx extension: launch buttons that appear only when they have somewhere to go."""

import os
from collections.abc import Mapping
from typing import Any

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


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
