"""List the fluids and blends that CoolProp can build."""

import argparse
import json
from types import ModuleType
from typing import Any

from .. import _core
from .._errors import RequestError
from .._source import coolprop_fluids, simplified


def _pure(coolprop: ModuleType, word: str) -> list[dict[str, Any]]:
    aliases: dict[str, list[str]] = {}
    for alias, fluid in (coolprop_fluids(coolprop) | _core.common_names()).items():
        aliases.setdefault(fluid, []).append(alias)
    found = []
    for fluid in sorted(aliases, key=str.lower):
        if any(word in simplified(alias) for alias in aliases[fluid]):
            state = coolprop.AbstractState("HEOS", fluid)
            cas = coolprop.get_fluid_param_string(fluid, "CAS")
            others = {simplified(alias): alias for alias in sorted(aliases[fluid]) if alias != cas}
            others.pop(simplified(fluid), None)
            found.append(
                {
                    "name": fluid,
                    "aliases": list(others.values()),
                    "Tc": state.T_critical(),
                    "pc": state.p_critical(),
                    "T_min": state.Tmin(),
                    "T_max": state.Tmax(),
                }
            )
    return found


def _blends(coolprop: ModuleType, word: str, fluids: set[str]) -> list[dict[str, Any]]:
    """Those whose name has the word, or that hold one of `fluids`."""
    found = []
    for name in sorted(coolprop.get_global_param_string("predefined_mixtures").split(",")):
        if not name.endswith(".mix"):  # each is listed again in capitals
            continue
        try:
            components = list(coolprop.AbstractState("HEOS", name).fluid_names())
        except ValueError:  # CoolProp lacks a component, or interaction data
            continue
        if word in simplified(name) or fluids.intersection(components):
            found.append({"name": name, "components": components})
    return found


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "fluidtab fluids", description=__doc__, epilog="example: fluidtab fluids butane"
    )
    parser.add_argument(
        "word", nargs="?", default="", metavar="WORD", help="a part of a name, alias or CAS number"
    )
    parser.add_argument("--json", action="store_true", help="print a JSON object, in SI units")
    request = parser.parse_args(arguments)

    from .._identity import coolprop

    word = simplified(request.word)
    pure = _pure(coolprop(), word)
    blends = _blends(coolprop(), word, {one["name"] for one in pure})
    if not pure and not blends:
        raise RequestError(
            f"CoolProp can build no fluid or blend with {request.word!r} in its name; a cubic "
            "equation (--source pr) takes any fluid's constants"
        )
    if request.json:
        print(json.dumps({"fluids": pure, "blends": blends}, indent=2))
        return 0
    if pure:
        print(f"{'fluid':<22}{'Tc, K':>8}{'pc, bar':>9}  {'T, K':<17}also called")
    for one in pure:
        span = f"{one['T_min']:.5g} to {one['T_max']:.5g}"
        line = f"{one['name']:<22}{one['Tc']:8.2f}{one['pc'] / 1e5:9.2f}  {span:<17}"
        print((line + "; ".join(one["aliases"])).rstrip())
    if blends:
        print("\n" * bool(pure) + f"{'blend':<22}components")
    for one in blends:
        print(f"{one['name']:<21} {', '.join(one['components'])}")
    return 0
