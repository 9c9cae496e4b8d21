"""The commands written in Python.

Each module here is a command. Its docstring is its summary, and it has `run(arguments) -> int`.
Every start of the program imports them all, so they import NumPy and the like inside run().
"""

import importlib
import os
import pkgutil
import sys
import traceback

from .._errors import Error, SourceError

# The exit statuses of the C++ commands.
_REQUEST, _FILE, _SOURCE, _OTHER, _CANCELLED = 2, 3, 4, 5, 130


class Command:
    def __init__(self, name: str) -> None:
        self.name = name
        self._module = importlib.import_module(f"{__name__}.{name}")
        self.summary = (self._module.__doc__ or "").partition("\n")[0].rstrip(".")

    def run(self, words: list[bytes]) -> int:
        try:
            try:
                return int(self._module.run([os.fsdecode(word) for word in words]))
            finally:
                sys.stdout.flush()
        except SystemExit as request:  # argparse has printed the help or the fault
            return _REQUEST if request.code else 0
        except KeyboardInterrupt:
            return _fail("cancelled", _CANCELLED)
        except OSError as error:
            return _fail(str(error), _FILE)
        except Error as error:
            return _fail(str(error), _SOURCE if isinstance(error, SourceError) else _REQUEST)
        except Exception:
            traceback.print_exc()
            return _OTHER


def _fail(message: str, status: int) -> int:
    printable = "".join(letter if letter.isprintable() else "?" for letter in message)
    print(f"fluidtab: {printable}", file=sys.stderr)
    return status


def find_all() -> list[Command]:
    return [Command(module.name) for module in pkgutil.iter_modules(__path__)]
