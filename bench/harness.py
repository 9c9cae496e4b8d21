"""Timing, and the loops of harness.cpp as functions of no arguments."""

import ctypes
import os
import re
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import CoolProp.CoolProp as CP
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
States = Mapping[str, Array]

MAX_OUTPUTS = 7
KEYS = {
    "p": CP.iP,
    "T": CP.iT,
    "rho": CP.iDmass,
    "u": CP.iUmass,
    "h": CP.iHmass,
    "s": CP.iSmass,
    "c": CP.ispeed_sound,
    "cp": CP.iCpmass,
    "cv": CP.iCvmass,
    "mu": CP.iviscosity,
    "k": CP.iconductivity,
    "Q": CP.iQ,
}


def first_states(states: States, count: int) -> States:
    return {name: values[:count] for name, values in states.items()}


class Run(NamedTuple):
    call: Callable[[], Any]
    states: int


def nanoseconds(runs: Mapping[str, Run], rounds: int) -> dict[str, float]:
    """The best CPU time per state. The runs take turns, so that a busy spell slows them all."""
    best = dict.fromkeys(runs, np.inf)
    for _ in range(rounds):
        for name, run in runs.items():
            spent = 0
            while spent < 20e6:  # a short run repeats, with warm caches
                start = time.thread_time_ns()
                run.call()
                elapsed = time.thread_time_ns() - start
                best[name] = min(best[name], elapsed / run.states)
                spent += elapsed
    return best


def data(array: Array) -> ctypes.c_void_p:
    return array.ctypes.data_as(ctypes.c_void_p)


class Harness:
    def __init__(self, library: Path, kernels: str | None = None) -> None:
        if kernels is not None:  # each copy of the library chooses its kernels once
            library = Path(shutil.copy(library, library.with_suffix(f".{kernels}.so")))
            os.environ["FLUIDTAB_KERNELS"] = kernels
        self.library = ctypes.CDLL(str(library))
        self.library.kernels_in_use.restype = ctypes.c_char_p
        self.library.open_subject.restype = ctypes.c_void_p
        self.library.make_coolprop.restype = ctypes.c_void_p
        self.kernels = self.library.kernels_in_use().decode()
        if kernels is not None:
            del os.environ["FLUIDTAB_KERNELS"]

    def open(self, path: Path) -> ctypes.c_void_p:
        return ctypes.c_void_p(self.library.open_subject(bytes(path)))

    def _run(self, function: str, leading: Sequence[object], first: Array, second: Array) -> Run:
        out = np.zeros((MAX_OUTPUTS, len(first)))
        arguments = (*leading, data(first), data(second), ctypes.c_size_t(len(first)), data(out))
        return Run(lambda: getattr(self.library, function)(*arguments), len(first))

    def ask(self, way: str, table: ctypes.c_void_p, names: str, states: States) -> Run:
        """`way` is batch, or for one state at a time at, get, flow or eval.

        `names` are the two inputs, then the outputs.
        """
        first, second, *_ = names.split()
        run = self._run(f"run_{way}", (table, names.encode()), states[first], states[second])
        if refused := run.call():
            raise RuntimeError(f"the table refused {refused} states of '{names}'")
        return run

    def batch(self, table: ctypes.c_void_p, names: str, states: States) -> Run:
        return self.ask("batch", table, names, states)

    def coolprop(self, spelling: str, names: str, states: States) -> Run:
        """`spelling` is BACKEND::FLUID. The call returns the number of states with no answer."""
        pointer = ctypes.pythonapi.PyCapsule_GetPointer
        pointer.restype = ctypes.c_void_p
        calls = ctypes.c_void_p(pointer(ctypes.py_object(CP._capi), b"CoolProp._capi"))
        state = ctypes.c_void_p(self.library.make_coolprop(calls, *spelling.encode().split(b"::")))
        first, second, *outputs = names.split()
        pair, order, _ = CP.generate_update_pair(KEYS[first], 0, KEYS[second], 1)
        keys = [len(outputs), int(pair)]
        for output in outputs:
            parts = re.split(r"/d|\|", output[1:]) if "|" in output else [output]
            keys += [*(int(KEYS[part]) for part in parts), 0, 0][:3]
        inputs = (states[first], states[second]) if order == 0 else (states[second], states[first])
        return self._run(
            "run_coolprop", (calls, state, (ctypes.c_long * len(keys))(*keys)), *inputs
        )
