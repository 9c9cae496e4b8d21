"""From a mixture's spelling to the model of a library."""

import math
import re
from collections.abc import Callable, Sequence

from .._errors import RequestError, SourceError
from ._composition import Composition, is_plus_fraction, parse_inline, read_csv
from ._model import Model, Recipe, Substance

_EQUATIONS = {"coolprop": ("HEOS", "PR", "SRK"), "thermo": ("PR", "SRK")}  # the default first

Identify = Callable[[Sequence[str]], list[Substance]]


def open_model(spelling: str, kind: str, parameters: dict[str, str]) -> Model:
    """`kind` is "coolprop" or "thermo". What needs no library is checked before one is loaded."""
    lumps = {key: value for key, value in parameters.items() if is_plus_fraction(key)}
    parameters = {key: value for key, value in parameters.items() if key not in lumps}
    for key in parameters.keys() - {"basis", "kij", "transport"}:
        raise RequestError(f"a mixture has no parameter {key!r}; it has basis, kij and transport")
    prefix, _, body = spelling.strip().rpartition("::")
    equation = _one_of("equation of state", prefix.upper() or None, _EQUATIONS[kind])
    transports = (kind, "thermo") if kind == "coolprop" else (kind,)
    transport = _one_of("transport", parameters.get("transport"), transports)
    if kind == "thermo" and not re.search(r"[\[&.]", body):
        from . import _coolprop

        body += ".mix" * _coolprop.is_blend(f"{body}.mix")
    is_blend = body.lower().endswith(".mix")
    if is_blend and "basis" in parameters:
        raise RequestError(f"{body} has its own composition; leave the parameter basis out")
    written = None if is_blend else _composition(body, parameters.get("basis"))

    identify, make_model = _library(kind, needs_thermo=transport == "thermo")
    if written is None:
        from ._coolprop import blend

        body, written = blend(body)
    written = _name_lumps(written, lumps)
    substances = identify(written.names)
    _refuse_repeats(written.names, substances)
    fractions = written.fractions
    if written.basis == "mass":
        moles = [share / one.M for share, one in zip(fractions, substances, strict=True)]
        fractions = [amount / math.fsum(moles) for amount in moles]
    if not is_blend:
        # thermo's own names do not all lead back to their substance.
        names = written.names if kind == "thermo" else [one.name for one in substances]
        body = "&".join(f"{name}[{x:.12g}]" for name, x in zip(names, fractions, strict=True))

    recipe = Recipe(
        fluid=body if equation == "HEOS" else f"{equation}::{body}",
        equation=equation,
        substances=substances,
        fractions=tuple(fractions),
        kij=_interactions(parameters.get("kij", ""), equation, substances, identify),
        correlations=transport == "thermo",
        parameters={key: value for key, value in parameters.items() if key != "basis"},
    )
    model = make_model(recipe)
    model.description.notes.extend(written.notes)
    return model


def _one_of(what: str, given: str | None, choices: Sequence[str]) -> str:
    if given is not None and given not in choices:
        raise RequestError(
            f"this mixture has no {what} {given!r}; choose from {', '.join(choices)}"
        )
    return given or choices[0]


def _composition(body: str, basis: str | None) -> Composition:
    _one_of("basis", basis, ("mole", "mass"))
    return (read_csv if body.lower().endswith(".csv") else parse_inline)(body, basis)


def _name_lumps(written: Composition, lumps: dict[str, str]) -> Composition:
    """Puts the component that the user chose in the place of each lump, such as C6+."""
    for key in lumps.keys() - set(written.names):
        raise RequestError(f"the parameter {key!r} names no part of the composition")
    for name in written.names:
        if is_plus_fraction(name) and name not in lumps:
            raise RequestError(
                f"{name!r} is a lump of heavier components; say which one stands for it, with a "
                f"parameter such as '{name}=n-Heptane', or list them in its place"
            )
    return written._replace(
        names=[lumps.get(name, name) for name in written.names],
        notes=[*written.notes, *(f"{value} stands for {key}" for key, value in lumps.items())],
    )


def _library(kind: str, needs_thermo: bool) -> tuple[Identify, Callable[[Recipe], Model]]:
    try:
        if needs_thermo:
            import thermo  # noqa: F401
    except ImportError:
        raise SourceError("this needs the package thermo; run pip install thermo") from None
    if kind == "thermo":
        from . import _thermo

        return _thermo.identify, _thermo.ThermoMixture
    from . import _coolprop

    return _coolprop.identify, _coolprop.CoolPropMixture


def _refuse_repeats(names: Sequence[str], substances: Sequence[Substance]) -> None:
    seen: dict[str, str] = {}
    for name, substance in zip(names, substances, strict=True):
        if substance.cas in seen:
            raise RequestError(
                f"{substance.name} is listed twice, as {seen[substance.cas]!r} and as {name!r}; "
                "add the two fractions up, or correct one of the names"
            )
        seen[substance.cas] = name


def _interactions(
    text: str, equation: str, substances: Sequence[Substance], identify: Identify
) -> dict[tuple[int, int], float]:
    """Reads "CO2&Nitrogen:-0.017;CO2&Methane:0.09"."""
    if text and equation == "HEOS":
        raise RequestError("kij is for a cubic equation; put PR:: or SRK:: before the mixture")
    places = {substance.cas: n for n, substance in enumerate(substances)}
    kij = {}
    for item in filter(str.strip, text.split(";")):
        pair, _, number = item.rpartition(":")
        try:
            value = float(number)
        except ValueError:
            value = math.nan
        names = [name.strip() for name in pair.split("&")]
        found = {places.get(one.cas, -1) for one in identify(names)} if len(names) == 2 else set()
        if len(found) != 2 or -1 in found or not -1 < value < 1:
            raise RequestError(
                f"{item!r} in kij is not two of the mixture's components and a number between -1 "
                "and 1; write it like CO2&Nitrogen:-0.017, with ; between pairs"
            )
        kij[min(found), max(found)] = value
    return kij
