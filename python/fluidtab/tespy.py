"""A property engine for TESPy. It needs `pip install fluidtab[tespy]`.

connection.set_attr(fluid={"R134a": 1}, fluid_engines={"R134a": FluidtabWrapper})
"""

from typing import Any

from ._core import Table
from .coolprop import AbstractState

try:
    from tespy.tools.fluid_properties.wrappers import CoolPropWrapper, wrapper_registry
except ImportError as error:
    raise ImportError("fluidtab.tespy needs TESPy; run pip install 'fluidtab[tespy]'") from error


class FluidtabWrapper(CoolPropWrapper):  # type: ignore[misc]
    """TESPy's CoolProp engine, with a table in front of the equation of state.

    The fluid's default table is built on first use, and cached. To give another, pass
    `fluid_wrapper_kwargs={"R134a": {"table": table}}` or call fluidtab.coolprop.use_table().
    """

    def __init__(
        self, fluid: str, back_end: str | None = None, table: Table | None = None, **kwargs: Any
    ) -> None:
        super().__init__(fluid, back_end, **kwargs)
        self._arguments = fluid, back_end, table
        self.AS = AbstractState(self.back_end, self.fluid, table=table)
        self._set_mixture_fractions()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments


wrapper_registry(FluidtabWrapper)  # so that a saved network can name it
