"""Pictures of tables. They need `pip install fluidtab[plot]`.

Each function returns a matplotlib Figure. Axes are in bar, K, kJ/kg and kJ/(kg K).

A module here whose name has no leading underscore adds to `fluidtab plot` through a function
`add_kinds(kinds: Kinds)`.
"""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError("plots need matplotlib; run pip install 'fluidtab[plot]'")

from ._figure import save
from .diagrams import diagram
from .envelopes import envelope
from .errors import error_histogram, error_map
from .grid import knots
from .maps import property_map

__all__ = ["diagram", "envelope", "error_histogram", "error_map", "knots", "property_map", "save"]
