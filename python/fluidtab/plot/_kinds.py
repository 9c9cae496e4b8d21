"""The kinds of plot that the command offers."""

import argparse
import importlib
import pkgutil
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from .. import _core
from .._errors import RequestError
from ._figure import DEFAULT_DPI

Draw = Callable[[argparse.Namespace], Figure]


class Kinds:
    """The command's parser, to which each public module of this package adds its kinds."""

    def __init__(self, parser: argparse.ArgumentParser) -> None:
        self._kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
        for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
            if not found.name.startswith("_"):
                importlib.import_module(f"{__package__}.{found.name}").add_kinds(self)

    def __contains__(self, name: str) -> bool:
        return name in self._kinds.choices

    def add(self, name: str, summary: str, draw: Draw, *aliases: str) -> argparse.ArgumentParser:
        """A kind with -o and --dpi. Add its inputs to the result; `draw` gets their values."""
        parser = self._kinds.add_parser(name, aliases=aliases, help=summary, description=summary)
        parser.add_argument(
            "-o", "--output", default=f"{name}.png", help="a .png, .svg or .pdf file (%(default)s)"
        )
        parser.add_argument("--dpi", type=float, default=DEFAULT_DPI, help="dots per inch")
        parser.set_defaults(draw=draw)
        return parser

    def add_for_table(
        self, name: str, summary: str, draw: Draw, *aliases: str
    ) -> argparse.ArgumentParser:
        """The same, with a table's file and the ranges -p and -T to show."""
        parser = self.add(name, summary, draw, *aliases)
        parser.add_argument("table", help="a table's file")
        parser.add_argument(
            "-p", type=_interval("p"), help="the range to show, such as 1bar:200bar"
        )
        parser.add_argument("-T", type=_interval("T"), help="the range to show, such as 250K:400K")
        return parser


def _interval(name: str) -> Callable[[str], tuple[float, float]]:
    def parse(text: str) -> tuple[float, float]:
        try:
            return _core.parse_interval(text, name)
        except RequestError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse
