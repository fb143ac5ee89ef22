"""Writes a file so that a failure leaves what was there."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from seebeck_tools.errors import UserError


@contextlib.contextmanager
def draft_of(target: Path, source: Path | None = None) -> Iterator[Path]:
    """A path to write to, which replaces `target` if all goes well."""
    if source and target.exists() and target.samefile(source):
        raise UserError(f"That would overwrite {source}. Give the output another name.")
    if target.exists() and not (target.is_file() or target.is_dir()):  # a device or a pipe
        yield target
        return
    draft = target.absolute().with_name(f".{target.name}.{os.getpid()}.part")
    try:
        yield draft
        draft.replace(target)
    except OSError as error:
        raise UserError(f"Cannot write {target}: {error.strerror}. Check the path.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
