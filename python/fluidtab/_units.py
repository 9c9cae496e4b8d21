"""Inputs that carry a unit, which NumPy would drop. No library of units is imported."""

from typing import Any

from . import _core
from ._errors import RequestError


def in_si(value: Any, name: str) -> Any:
    """The plain numbers of `value` in the SI unit of the property `name`."""
    if isinstance(value, list | tuple):
        kinds = set(map(type, value))
        return value if kinds <= {float, int} else [in_si(item, name) for item in value]
    if hasattr(value, "dims") and hasattr(getattr(value, "data", None), "m_as"):  # pint in xarray
        value = value.data
    elif hasattr(getattr(value, "dtype", None), "units"):  # pint in pandas
        value = value.values.quantity

    si = _core.unit(name).replace("m3", "m**3").replace(" ", "*")
    if hasattr(value, "m_as"):
        try:
            return value.m_as(si or "dimensionless")
        except TypeError as error:  # pint's DimensionalityError
            raise RequestError(f"{name} needs a unit like {si or '%'}: {error}") from None
    if hasattr(value, "attrs"):
        _refuse_other_unit(value.attrs.get("units"), name)
    elif isinstance(unit := getattr(value, "unit", getattr(value, "units", None)), str):
        _refuse_other_unit(unit, name)
    elif unit is not None:
        raise RequestError(
            f"{name} is a {type(value).__name__} with a unit that fluidtab cannot convert; give "
            f"plain numbers{f' in {si}' if si else ''}, or a pint quantity"
        )
    return value


def _refuse_other_unit(unit: object, name: str) -> None:
    """An attribute outlives arithmetic, so it may be stale, and converting by it is not safe."""
    if not isinstance(unit, str):
        return
    unit = unit.replace("degrees_", "").replace("degree_", "")
    try:
        is_si = _core.parse_interval(f"1 {unit}:2 {unit}", name) == (1, 2)
    except RequestError:
        return
    if not is_si:
        raise RequestError(
            f"{name} has the attribute units={unit!r}; convert it to SI units "
            f"({_core.unit(name) or '1'}), and correct or remove the attribute"
        )
