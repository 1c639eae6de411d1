# SPDX-License-Identifier: GPL-2.0-only
"""Changes several files together: all of them, or none."""

import contextlib
import errno
import os
import stat
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from .. import Failure

ADVICE = {errno.EACCES: " Run this with sudo.",
          errno.EROFS: " Make that file system writable, and try again.",
          errno.ENOSPC: " Free some space there, and try again."}


@contextlib.contextmanager
def explained(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Failure(f"cannot {action} {path}: {error.strerror}. Nothing was changed."
                      f"{ADVICE.get(error.errno or 0, '')}") from None


def contents(path: Path) -> bytes | None:
    """None if there is no such file. One that cannot be read is an error, lest it be replaced."""
    with explained("read", path), contextlib.suppress(FileNotFoundError):
        if not stat.S_ISREG(path.stat().st_mode):
            raise Failure(f"{path} is not an ordinary file. Nothing was changed.")
        return path.read_bytes()
    return None


def stage(stack: contextlib.ExitStack, path: Path, data: bytes) -> Path:
    """Writes a file beside `path`, with a name that udev ignores. The stack deletes it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    fd, name = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)
    stack.callback(Path(name).unlink, missing_ok=True)
    with open(fd, "wb") as file:
        file.write(data)
        file.flush()
        os.fchmod(fd, 0o644)
        os.fsync(fd)
    return Path(name)


def check_writable(paths: Iterable[Path]) -> None:
    with contextlib.ExitStack() as stack:
        for path in paths:
            with explained("write", path):
                stage(stack, path.resolve(), b"\n")


def put(path: Path, staged: Path | None) -> None:
    if staged:
        staged.replace(path)
    else:
        path.unlink(missing_ok=True)


def change(files: dict[Path, bytes | None]) -> None:
    """In this order. None deletes a file. A symbolic link stays, and its target changes."""
    files = {path.resolve(): data for path, data in files.items()}
    before = {path: contents(path) for path in files}
    with contextlib.ExitStack() as stack, contextlib.ExitStack() as undo:
        def staged(path: Path, data: bytes | None) -> Path | None:
            with explained("write", path):
                return None if data is None else stage(stack, path, data)

        new = {path: staged(path, data) for path, data in files.items()}
        for path in files:
            with explained("write", path):
                put(path, new[path])
            undo.callback(lambda path: put(path, staged(path, before[path])), path)
        undo.pop_all()
    os.sync()
