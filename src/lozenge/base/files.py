"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lozenge.base.errors import LozengeError, warn
from lozenge.base.progress import watcher

FileName = str | os.PathLike[str]

_NEVER_TEXT = (
    *(".png", ".svg", ".pdf", ".eps", ".ps", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff"),
    *(".bmp", ".html", ".xlsx", ".xls", ".ods", ".npy", ".npz", ".mat", ".gz", ".zip"),
)
_TEXT_FORMATS = (".json", ".jsonl", ".csv", ".vax", ".tex", ".tikz", ".obj", ".stl")


def check_writable(path: FileName) -> None:
    """Refuse a path that cannot be written, before any long work is spent on it."""
    target = Path(path)
    if os.path.isdir(target):
        raise LozengeError(f"cannot write {target}: it is a folder; give a file name")
    if not os.path.isdir(target.parent):
        raise LozengeError(
            f"cannot write {target}: there is no folder {target.parent}; create it first"
        )


def check_ending(path: FileName, format: str) -> None:
    """Refuse, or warn of, a file name whose ending does not suit text in this `format`."""
    ending = Path(path).suffix.lower()
    if ending[1:] == format or ending not in _NEVER_TEXT + _TEXT_FORMATS:
        return
    if ending in _NEVER_TEXT:
        raise LozengeError(
            f"this writes {format} text, which does not belong in a {ending} file; choose another "
            "ending, or for a picture use draw"
        )
    warn(f"{Path(path).name} is written as {format}, which its ending does not say")


@contextmanager
def draft_beside(target: Path) -> Iterator[Path]:
    """A file to write and then rename to `target`. Whatever happens, it is not left behind."""
    draft = target.with_name(f".lozenge-{os.urandom(6).hex()}.tmp")
    watcher.get().draft(str(draft))
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def replace_by(target: Path, draft: Path) -> None:
    """Rename a finished draft, and keep the permissions of the file that it replaces."""
    if target.exists():
        draft.chmod(target.stat().st_mode)
    draft.replace(target)


def write_whole(path: FileName, content: str | bytes) -> None:
    """Write beside `path`, then rename, so that an interruption leaves the old file intact."""
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            Path(path).write_bytes(data)
            return
        with draft_beside(target) as draft:
            draft.write_bytes(data)
            replace_by(target, draft)
    except OSError as error:
        raise LozengeError(f"cannot write {path}: {error.strerror}; choose another place") from None
