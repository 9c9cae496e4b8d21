"""Draw diagrams, property maps, knots or errors, as PNG, SVG or PDF."""

import argparse
from pathlib import Path

from .._errors import RequestError


def run(arguments: list[str]) -> int:
    try:
        from ..plot._figure import format_of, save
        from ..plot._kinds import Kinds
    except ImportError as error:
        raise RequestError(str(error)) from None

    parser = argparse.ArgumentParser(
        "fluidtab plot",
        description=__doc__,
        epilog="example: fluidtab plot ph co2.ftab -o co2.png",
    )
    kinds = Kinds(parser)
    if arguments and arguments[0] not in kinds and Path(arguments[0]).is_file():
        arguments = ["ph", *arguments]
    request = parser.parse_args(arguments)
    format_of(request.output)
    save(request.draw(request), request.output, request.dpi)
    print(f"wrote {request.output}")
    return 0
