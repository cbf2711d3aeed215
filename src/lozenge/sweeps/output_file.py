"""A sweep's file while it is written: locked, and at every moment one that can be resumed."""

import errno
import os
from importlib.util import find_spec
from pathlib import Path
from typing import BinaryIO

from lozenge.base.errors import LozengeError, warn
from lozenge.base.files import FileName, draft_beside, replace_by

_HAS_LOCKS = find_spec("fcntl") is not None  # Windows has none of this kind


class OutputFile:
    """It changes in only two ways: at its end, or by an atomic replacement of the whole."""

    def __init__(self, path: FileName) -> None:
        self.name, self.path = os.fspath(path), Path(os.path.realpath(path))
        self.stream = self._open_locked(self.path)

    def _open_locked(self, path: Path) -> BinaryIO:
        stream = path.open("a+b")
        if not _HAS_LOCKS:
            return stream
        import fcntl

        try:
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # Another sweep may have replaced the file between our opening and our locking it.
            taken = not os.path.samestat(os.fstat(stream.fileno()), path.stat())
        except OSError as error:
            taken = error.errno in (errno.EAGAIN, errno.EACCES)
            if not taken and path == self.path:
                warn(f"{self.name} cannot be locked here; run only one sweep into it at a time")
        if taken:
            stream.close()
            raise LozengeError(f"another sweep is writing {self.name}; wait for it to end")
        return stream

    def read(self) -> bytes:
        self.stream.seek(0)
        return self.stream.read()

    def append(self, text: str) -> None:
        self.stream.write(text.encode())
        self.stream.flush()

    def rewrite(self, text: str) -> None:
        """Make this the whole content, by the least change."""
        old, new = self.read(), text.encode()
        if old.startswith(new):
            self.stream.truncate(len(new))
        elif new.startswith(old):
            self.stream.write(new[len(old) :])
            self.stream.flush()
        else:
            with draft_beside(self.path) as draft:
                draft.write_bytes(new)
                # The lock is taken before the new file is in place. Windows has no lock to keep,
                # and renames no open file.
                locked = self._open_locked(draft) if _HAS_LOCKS else None
                if locked is None:
                    self.close()
                replace_by(self.path, draft)
            self.close()
            self.stream = locked or self._open_locked(self.path)

    def close(self) -> None:
        self.stream.close()
