"""What a CoolProp fluid's name stands for in this process, found without importing CoolProp.

Aliases share a table. And set_reference_state() shifts h and s for the whole process, so a table
fitted after it must not be served to a process that never called it.
"""

import functools
import hashlib
import importlib
import json
import os
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from . import _cache_folder, _core
from ._source import coolprop_fluids

_MODULE = "CoolProp.CoolProp"


def coolprop() -> ModuleType:
    """CoolProp's module. The first call takes seconds."""
    return sys.modules.get(_MODULE) or importlib.import_module(_MODULE)


def digest(*parts: object) -> str:
    """A key for `parts` with this CoolProp and the environment that configures it."""
    environment = sorted(item for item in os.environ.items() if "COOLPROP_" in item[0])
    text = json.dumps([_coolprop_version(), environment, parts], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def own_name(alias: str) -> str | None:
    """A pure fluid's own name; None for any other name."""
    return _aliases().get(alias)


def resolve(spelling: str) -> tuple[str, list[str]]:
    """A spelling such as PR::CH4[0.5]&R170[0.5] with the fluids' own names, and their marks."""
    aliases = {_simplified(alias): fluid for alias, fluid in _aliases().items()} | _aliases()
    marks = []

    def rename(word: re.Match[str]) -> str:
        fluid = aliases.get(word[0]) or aliases.get(_simplified(word[0]))
        if fluid:
            marks.append(_mark(fluid) if _MODULE in sys.modules else _index().marks[fluid])
        return fluid or word[0]

    return re.sub(r"[^&:\[\]]+", rename, spelling), marks


def _simplified(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def _aliases() -> dict[str, str]:
    return coolprop_fluids(coolprop()) if _MODULE in sys.modules else _index().aliases


@functools.cache
def _coolprop_version() -> str:
    from importlib import metadata

    try:
        return metadata.version("coolprop")
    except metadata.PackageNotFoundError:
        return ""


def _mark(fluid: str) -> str:
    """Text that changes with the fluid's equation and reference state."""
    module = coolprop()
    state = module.AbstractState("HEOS", fluid)
    state.specify_phase(module.iphase_gas)
    state.update(module.DmolarT_INPUTS, 100.0, 1.2 * state.T_critical())
    return f"{state.p():.9g} {state.hmass():.9g} {state.smass():.9g}"


class _Index(NamedTuple):
    """The fluids as CoolProp ships them."""

    aliases: dict[str, str]
    marks: dict[str, str]


@functools.cache
def _index() -> _Index:
    return _cache_folder.fetch(f"fluids-{digest()}.json", _read_index, _make_index, _write_index)


def _make_index() -> _Index:
    # This is the process's first import of CoolProp, so nothing has changed a fluid yet.
    aliases = coolprop_fluids(coolprop())
    return _Index(aliases, {fluid: _mark(fluid) for fluid in set(aliases.values())})


def _write_index(index: _Index, path: Path) -> None:
    _core.write_file(path, json.dumps([digest(index), index]).encode())


def _read_index(path: Path) -> _Index:
    match json.loads(path.read_bytes()):
        case [checksum, index] if checksum == digest(index):
            return _Index(*index)
    raise ValueError(f"{path} is damaged")
