# SPDX-License-Identifier: GPL-2.0-only
"""Reads files with their owner's rights, and writes several so that all change or none."""

import contextlib
import errno
import os
import pwd
import signal
import stat
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import Failure
from ..system import System

NEW, OLD = ".winstar-tft.new", ".winstar-tft.old"
INTERRUPTIONS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT}


class Damage(Failure):
    """Unlike after any other failure, some files have changed."""


@dataclass
class File:
    """None stands for no file. `user` is set for a file in a home folder."""

    path: Path
    user: str | None
    now: bytes | None
    new: bytes | None
    # If it has to be created.
    mode: int = 0o644


@contextlib.contextmanager
def acting_as(user: str | None) -> Iterator[None]:
    """What is created belongs to the user, and a link in a home folder gains no rights."""
    if user is None or os.geteuid():
        yield
        return
    account, group, groups = pwd.getpwnam(user), os.getegid(), os.getgroups()
    try:
        os.setgroups(os.getgrouplist(user, account.pw_gid))
        os.setegid(account.pw_gid)
        os.seteuid(account.pw_uid)
        yield
    finally:
        os.seteuid(0)
        os.setegid(group)
        os.setgroups(groups)


def mount_point(path: Path) -> Path:
    return next(folder for folder in path.absolute().parents if os.path.ismount(folder))


def explain(system: System, verb: str, file: File, error: OSError) -> Failure:
    advice = ""
    if error.errno == errno.EROFS:
        advice = f" Run 'sudo mount -o remount,rw {mount_point(file.path)}', and try again."
    elif error.errno in (errno.ENOSPC, errno.EDQUOT):
        advice = f" Delete something from {mount_point(file.path)}, and try again."
    elif isinstance(error, PermissionError) and os.geteuid():
        advice = " Run this with sudo."
    elif isinstance(error, PermissionError) and file.user:
        advice = f" The file and its folders must belong to {file.user}."
    return Failure(f"cannot {verb} {system.name(file.path)}: {error.strerror}.{advice}")


def load(system: System, path: Path, user: str | None = None) -> File:
    file = File(path, user, None, None)
    try:
        with acting_as(user):
            if not stat.S_ISREG(os.stat(path).st_mode):
                raise Failure(f"{system.name(path)} is not a regular file.")
            file.now = file.new = path.read_bytes()
    except FileNotFoundError:
        pass
    except OSError as error:
        raise explain(system, "read", file, error) from error
    return file


def missing_folders(file: File) -> list[Path]:
    """The outermost comes first."""
    with acting_as(file.user):
        return [folder for folder in reversed(file.path.parents) if not os.path.exists(folder)]


def check_writable(system: System, file: File) -> None:
    """Finds the usual obstacles before the user is asked."""
    with acting_as(file.user):
        folder = next(one for one in file.path.resolve().parents if os.path.exists(one))
        is_read_only = os.statvfs(folder).f_flag & os.ST_RDONLY
        if not is_read_only and os.access(folder, os.W_OK, effective_ids=True):
            return
    code = errno.EROFS if is_read_only else errno.EACCES
    raise explain(system, "write", file, OSError(code, os.strerror(code)))


def quietly_remove(path: Path, user: str | None) -> None:
    """A file, or a folder if it is empty."""
    with acting_as(user), contextlib.suppress(OSError):
        os.rmdir(path) if os.path.isdir(path) else os.unlink(path)


def write(path: str, data: bytes, like: os.stat_result | None, mode: int) -> None:
    with contextlib.suppress(FileNotFoundError):
        os.unlink(path)
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as stream:
        stream.write(data)
        stream.flush()
        # FAT has neither owners nor modes, and a user cannot give a file away.
        with contextlib.suppress(PermissionError):
            if like:
                os.fchown(stream.fileno(), like.st_uid, like.st_gid)
        with contextlib.suppress(PermissionError):
            os.fchmod(stream.fileno(), stat.S_IMODE(like.st_mode) if like else mode)
        os.fsync(stream.fileno())


def stage(file: File, cleanup: contextlib.ExitStack) -> str:
    """Writes the new and the old contents beside the file, and returns the file's real path."""
    for folder in missing_folders(file):
        with acting_as(file.user):
            folder.mkdir()
            folder.chmod(0o755)
        cleanup.callback(quietly_remove, folder, file.user)

    with acting_as(file.user):
        target = os.path.realpath(file.path)
        like = None if file.now is None else os.stat(target)
        for suffix, data in ((NEW, file.new), (OLD, file.now)):
            if data is not None:
                cleanup.callback(quietly_remove, Path(target + suffix), file.user)
                write(target + suffix, data, like, file.mode)
    return target


def switch(target: str, user: str | None, suffix: str, exists: bool) -> None:
    with acting_as(user):
        os.replace(target + suffix, target) if exists else os.unlink(target)


def sync_folder(target: str, user: str | None) -> None:
    with acting_as(user):
        folder = os.open(os.path.dirname(target), os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def commit(system: System, files: list[File]) -> None:
    """Only renames follow the first change, and to go back needs no free space either."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTIONS)
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        for file in files:
            if load(system, file.path, file.user).now != file.now:
                raise Failure(f"{system.name(file.path)} has just changed. Run this again.")

        targets, done = [], []
        try:
            for file in files:
                targets.append(stage(file, cleanup))
            for file, target in zip(files, targets):
                switch(target, file.user, NEW, file.new is not None)
                done.append((file, target))
                sync_folder(target, file.user)
        except OSError as error:
            failure = explain(system, "write", file, error)
            stuck = []
            for other, target in reversed(done):
                try:
                    switch(target, other.user, OLD, other.now is not None)
                except OSError:
                    stuck.append(system.name(other.path))
            if stuck:
                raise Damage(f"{failure}\nThese could not be changed back, so check them before "
                             f"you reboot: {', '.join(stuck)}") from error
            raise failure from error
