"""Files that are made once and shared by all processes."""

import fcntl
import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import platformdirs

Value = TypeVar("Value")


def main_folder() -> Path:
    chosen = os.environ.get("FLUIDTAB_CACHE")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("fluidtab")


def _spare_folder() -> Path | None:
    """A private folder among the temporary files, for when the cache cannot be written."""
    with suppress(OSError):
        folder = Path(tempfile.gettempdir(), f"fluidtab-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        is_private = found.st_uid == os.getuid() and not found.st_mode & 0o022
        if stat.S_ISDIR(found.st_mode) and is_private:
            return folder
    return None


def _folders() -> Iterator[Path]:
    yield main_folder()
    if spare := _spare_folder():
        yield spare


@contextmanager
def _lock(path: Path) -> Iterator[bool]:
    """Waits for the other processes that make `path`. Gives False if its folder is read-only."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(f"{path}.lock", os.O_RDWR | os.O_CREAT, 0o666)
    except OSError:
        descriptor = None
    if descriptor is None:
        yield False
        return
    try:
        # Some network file systems have no locks. Work is then repeated, but no file is torn.
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield True
    finally:
        os.close(descriptor)  # as does a crash, so no lock outlives its process


def fetch(
    name: str,
    read: Callable[[Path], Value],
    make: Callable[[], Value],
    write: Callable[[Value, Path], None],
) -> Value:
    """The cached file `name`, made first if it is missing or damaged.

    `read` raises OSError or ValueError for a bad file. `write` replaces the file in one step.
    """
    for folder in _folders():
        path = folder / name
        with suppress(OSError, ValueError):
            return read(path)
        with _lock(path) as writable:
            if not writable:
                continue
            with suppress(OSError, ValueError):
                return read(path)
            value = make()
            with suppress(OSError):  # a full disk costs the next run time, not this one its result
                write(value, path)
                return read(path)
            return value
    return make()
