"""Writing a file so that a crash leaves either the old one or the new one, never a part."""

import os
import secrets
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


def require_writable(path: Path) -> None:
    """Refuse a hopeless target before the long work whose result it is to hold."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path} cannot be written, so name a file in a folder that exists.")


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
