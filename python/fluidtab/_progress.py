"""A line on the terminal that says what a long call is doing."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Report = Callable[[str], object]
Progress = bool | Report | None


@contextmanager
def reporter(progress: Progress, title: str) -> Iterator[Report | None]:
    """What to call with each stage. None shows progress only if standard error is a terminal."""
    stream = sys.stderr
    on_terminal = stream is not None and stream.isatty()
    if callable(progress):
        yield progress
    elif on_terminal and progress in (None, True):
        width = shutil.get_terminal_size().columns - 1

        def show(line: str) -> None:
            print(f"\r\x1b[K{line[:width]}", end="", file=stream, flush=True)

        try:
            yield lambda stage: show(f"{title}: {stage}")
        finally:
            show("")
    elif progress:
        yield lambda stage: print(f"{title}: {stage}", file=stream, flush=True)
    else:
        yield None
