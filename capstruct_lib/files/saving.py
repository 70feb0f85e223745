"""Writing files whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from ..errors import InputError


def save(contents: Mapping[str | os.PathLike[str], bytes]) -> None:
    """Write every file beside its place first, and move them in only once all are written."""
    with ExitStack() as drafts:
        ready = {}
        try:
            for name, content in contents.items():
                path = Path(name).expanduser().resolve()
                if path.exists() and not path.is_file():
                    raise InputError(f"Cannot write {name}: it is not a file. Give a file's name.")
                folder = drafts.enter_context(tempfile.TemporaryDirectory(dir=path.parent))
                draft = Path(folder, path.name)
                draft.write_bytes(content)
                if path.exists():
                    shutil.copymode(path, draft)
                ready[name] = draft, path
            for name, (draft, path) in ready.items():  # noqa: B007 (the message names it)
                draft.replace(path)
        except OSError as error:
            raise InputError(
                f"Cannot write {name}: {error.strerror}. Check that the folder exists, and that "
                "no other program has the file open."
            ) from error
