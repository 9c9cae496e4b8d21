"""What a source answers in this process, as a key for the cache.

set_reference_state(), apply_simple_mixing_rule() and the like change CoolProp for the whole
process, so sources are told apart by their values at some states. Importing CoolProp takes seconds.
A process that has not imported it cannot have changed it, and takes those values from the disk.
"""

import functools
import hashlib
import importlib
import json
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from . import _cache_folder, _core
from ._errors import Error
from ._source import coolprop_fluids, open_source, simplified

_MODULE = "CoolProp.CoolProp"


class Fingerprint(NamedTuple):
    fluid: str  # as the source spells it, so that aliases share a table
    values: str  # a digest


def coolprop() -> ModuleType:
    """CoolProp's module. The first call takes seconds."""
    return sys.modules.get(_MODULE) or importlib.import_module(_MODULE)


def digest(*parts: object) -> str:
    """A key for `parts` with these versions, and the environment that configures CoolProp."""
    environment = sorted(item for item in os.environ.items() if "COOLPROP_" in item[0])
    text = json.dumps([_core.version, _coolprop_version(), environment, parts], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def own_name(alias: str) -> str | None:
    """A pure fluid's own name; None for any other name."""
    return (coolprop_fluids(coolprop()) if _MODULE in sys.modules else _index().aliases).get(alias)


def fingerprint(fluid: str, source: str, parameters: dict[str, str]) -> Fingerprint:
    if _MODULE in sys.modules or _needs_more_than_coolprop(fluid, source, parameters):
        return _probe(fluid, source, parameters)
    if simplified(source) == "coolprop" and not parameters and re.fullmatch(r"[^:\[.]+", fluid):
        index = _index()
        aliases = {simplified(alias): name for alias, name in index.aliases.items()} | index.aliases
        name = aliases.get(fluid) or aliases.get(simplified(fluid), "")
        if name in index.values:
            return Fingerprint(name, index.values[name])
    key = digest(fluid, source, parameters)
    return Fingerprint(*_remembered(f"probe-{key}", lambda: _probe(fluid, source, parameters)))


def _probe(fluid: str, source: str, parameters: dict[str, str]) -> Fingerprint:
    name, values = _core.probe(open_source(fluid, source, parameters))
    return Fingerprint(name, digest(values))


def _needs_more_than_coolprop(fluid: str, source: str, parameters: dict[str, str]) -> bool:
    """Whether a file or another library has a say, which only the source itself can show."""
    return (
        simplified(source) in ("thermo", "plugin")
        or not parameters.keys().isdisjoint({"library", "transport"})
        or bool(os.environ.get("FLUIDTAB_COOLPROP_LIBRARY"))
        or "refprop" in simplified(fluid)
        or simplified(fluid).endswith(".csv")
    )


@functools.cache
def _coolprop_version() -> str:
    from importlib import metadata

    try:
        return metadata.version("coolprop")
    except metadata.PackageNotFoundError:
        return ""


class _Index(NamedTuple):
    """The pure fluids as CoolProp ships them."""

    aliases: dict[str, str]
    values: dict[str, str]


@functools.cache
def _index() -> _Index:
    return _Index(*_remembered(f"fluids-{digest()}", _make_index))


def _make_index() -> _Index:
    aliases = coolprop_fluids(coolprop())
    values = {}
    for fluid in set(aliases.values()):
        with suppress(Error):  # it is reported when that fluid is asked for
            values[fluid] = _probe(fluid, "coolprop", {}).values
    return _Index(aliases, values)


def _remembered(name: str, make: Callable[[], Any]) -> Any:
    """What `make` gives in a process that has not changed CoolProp, as this one has not."""

    def write(value: Any, path: Path) -> None:
        _core.write_file(path, json.dumps([digest(value), value]).encode())

    def read(path: Path) -> Any:
        match json.loads(path.read_bytes()):
            case [checksum, value] if checksum == digest(value):
                return value
        raise ValueError(f"{path} is damaged")

    return _cache_folder.fetch(f"{name}.json", read, make, write)
