"""PropsSI and PhaseSI."""

import math
from typing import Any

from .._core import Table
from .._identity import coolprop
from . import _tables
from ._quantities import PHASES, Quantity, find_input, find_output


class _Plan:
    """How a table answers one combination of output, inputs and fluid."""

    def __init__(
        self, table: Table, output: Quantity, first: tuple[str, int], second: tuple[str, int]
    ) -> None:
        self.table = table
        self.fluid = table.info.constants
        self.needs, self.formula = output.needs, output.formula
        self.first, self.second = first[0], second[0]
        self.first_scale = self.fluid.molar_mass ** -first[1]
        self.second_scale = self.fluid.molar_mass ** -second[1]
        self.scale = self.fluid.molar_mass**output.molar

    def answer(self, first: Any, second: Any) -> Any:
        """A number or an array, not finite where CoolProp must answer."""
        inputs = {self.first: first * self.first_scale, self.second: second * self.second_scale}
        values = self.table.eval(self.needs, outside="nan", **inputs)
        return self.scale * (self.formula(self.fluid, *values) if self.formula else values[0])


_plans: dict[tuple[str, str, str, str], _Plan | None] = {}
_tables.on_change.append(_plans.clear)


def _make_plan(output: str, first: str, second: str, fluid: str) -> _Plan | None:
    quantity, a, b = find_output(output), find_input(first), find_input(second)
    table = _tables.table_for(fluid) if quantity and a and b else None
    if not (table and quantity and a and b and _can_answer(table, quantity)):
        return None
    accepted = {f"{a[0]},{b[0]}", f"{b[0]},{a[0]}"} & set(table.pairs)
    return _Plan(table, quantity, a, b) if accepted else None


def _can_answer(table: Table, quantity: Quantity) -> bool:
    return all("/" in name or name in table.info.properties for name in quantity.needs)


def _plan_for(*key: Any) -> _Plan | None:
    if key not in _plans:
        _plans[key] = _make_plan(*key) if all(isinstance(part, str) for part in key) else None
    return _plans[key]


def PropsSI(*arguments: Any) -> Any:
    """CoolProp's PropsSI(output, name1, value1, name2, value2, fluid), for numbers or arrays."""
    if len(arguments) == 6:
        output, first_name, first, second_name, second, fluid = arguments
        try:
            plan = _plans[output, first_name, second_name, fluid]
        except (KeyError, TypeError):
            if not isinstance(output, str):
                return _several_outputs(*arguments)
            plan = _plan_for(output, first_name, second_name, fluid)
        if plan is not None:
            if not (isinstance(first, (float, int)) and isinstance(second, (float, int))):
                return _for_arrays(plan, *arguments)
            value = plan.answer(first, second)
            if math.isfinite(value):
                return value
    return coolprop().PropsSI(*arguments)


def _for_arrays(
    plan: _Plan, output: str, first_name: str, first: Any, second_name: str, second: Any, fluid: str
) -> Any:
    import numpy as np

    def by_coolprop(a: Any, b: Any) -> Any:
        return coolprop().PropsSI(output, first_name, a, second_name, b, fluid)

    try:
        a, b = np.broadcast_arrays(np.asarray(first), np.asarray(second))
        a, b = (x.astype(float, casting="same_kind", copy=False) for x in (a, b))
    except (TypeError, ValueError):
        return by_coolprop(first, second)  # for its own error
    if a.ndim == 0:
        return PropsSI(output, first_name, float(a), second_name, float(b), fluid)

    values = plan.answer(a, b)
    left = ~np.isfinite(values)
    if left.any():
        try:
            values[left] = by_coolprop(a[left], b[left])
        except ValueError:  # CoolProp gives infinity for a failed state, but raises if all fail
            if left.all():
                raise
            values[left] = math.inf
    return values


def _several_outputs(outputs: Any, *inputs: Any) -> Any:
    import numpy as np

    first_name, _, second_name, _, fluid = inputs
    if isinstance(outputs, list | tuple) and outputs:
        try:
            if all(_plan_for(output, first_name, second_name, fluid) for output in outputs):
                columns = np.stack([PropsSI(output, *inputs) for output in outputs], axis=-1)
                return np.atleast_1d(columns.squeeze())
        except (TypeError, ValueError):
            pass  # CoolProp decides between infinity and an error
    return coolprop().PropsSI(outputs, *inputs)


def PhaseSI(first_name: str, first: float, second_name: str, second: float, fluid: str) -> str:
    """CoolProp's PhaseSI: the phase's name, such as "twophase"."""
    plan = _plan_for("Phase", first_name, second_name, fluid)
    if plan and math.isfinite(number := plan.answer(first, second)):
        return PHASES[int(number)]
    return str(coolprop().PhaseSI(first_name, first, second_name, second, fluid))
