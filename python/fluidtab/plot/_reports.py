"""Plots of the JSON that another command printed."""

import argparse
import json
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .._errors import FileError, RequestError

Record = Mapping[str, Any]


def add_report_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "report", nargs="?", default="-", help="its file; by default standard input"
    )


def draw_report(path: str, command: str, draw: Callable[[Record], Figure]) -> Figure:
    text = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    try:
        return draw(json.loads(text))
    except RequestError:
        raise
    except (ValueError, OverflowError, LookupError, TypeError, AttributeError, RecursionError):
        raise FileError(
            f"'{path}' is not a report that `fluidtab {command} --json` wrote"
        ) from None
