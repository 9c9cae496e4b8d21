"""CoolProp's interface, answered from tables: change a script's import, and nothing else.

    from fluidtab.coolprop import PropsSI
    import fluidtab.coolprop as CP

A pure fluid's table is built on first use, and cached. Whatever the table cannot answer goes to
CoolProp, as does every name that this module does not define.
"""

import functools
import sys
from typing import Any

from .._identity import coolprop
from ._props import PhaseSI as PhaseSI
from ._props import PropsSI as PropsSI
from ._state import AbstractState as AbstractState
from ._tables import forget_tables
from ._tables import use_table as use_table

_OWN = {"AbstractState", "PhaseSI", "PropsSI", "use_table"}
_CHANGES_FLUIDS = ("set_reference_state", "add_fluids_as_JSON")


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return sorted(_OWN | {known for known in dir(coolprop()) if not known.startswith("_")})
    if name == "CoolProp":  # as in CoolProp.CoolProp.PropsSI
        return sys.modules[__name__]
    if name.startswith("__"):  # tools probe for these, and must not set off the import
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = coolprop()
    found = getattr(module if hasattr(module, name) else sys.modules["CoolProp"], name)
    if name.startswith(_CHANGES_FLUIDS):
        found = _then_forget_tables(found)
    globals()[name] = found
    return found


def _then_forget_tables(function: Any) -> Any:
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        result = function(*arguments, **keywords)
        forget_tables()
        return result

    return call
