"""Writing a file so that a crash leaves either the old one or the new one, never a part."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from vine.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target, and take its place in one step. A link's target is what changes."""
    try:
        target = Path(path)
        if target.exists() and not target.is_file():
            # A pipe or a device, such as /dev/stdout, is written to and never replaced.
            target.write_bytes(content)
        else:
            _replace(target.resolve(), content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from None


def require_writable(path: Path, sources: Iterable[Path]) -> None:
    """Refuse a hopeless target, or one of its own sources, before the long work that fills it."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path} cannot be written, so name a file in a folder that exists.")
    if path.is_file() and any(map(path.samefile, sources)):
        raise InputError(f"The result would overwrite {path}, which it is made from.")


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".vinelab-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
