"""The fluidtab command: the C++ command line, with CoolProp and the commands in _commands."""

import os
import sys
from collections.abc import Sequence

from . import _commands, _core


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command line, and returns its exit status."""
    words = [os.fsencode(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    return _core.run_command_line(words, _commands.find_all())


if __name__ == "__main__":
    sys.exit(main())
