"""Timing, and the loops of harness.cpp as functions of no arguments."""

import ctypes
import os
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Run(NamedTuple):
    call: Callable[[], object]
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
        out = np.zeros((4, len(first)))
        arguments = (*leading, data(first), data(second), ctypes.c_size_t(len(first)), data(out))
        return Run(lambda: getattr(self.library, function)(*arguments), len(first))

    def batch(self, table: ctypes.c_void_p, names: str, states: Mapping[str, Array]) -> Run:
        """`names` are the two inputs, then four outputs."""
        words = names.split()
        texts = (ctypes.c_char_p * len(words))(*(word.encode() for word in words))
        run = self._run("run_batch", (table, texts), states[words[0]], states[words[1]])
        if refused := run.call():
            raise RuntimeError(f"the table refused {refused} states of '{names}'")
        return run

    def one_by_one(self, table: ctypes.c_void_p, p: Array, h: Array) -> Run:
        return self._run("run_one_by_one", (table,), p, h)

    def bare_kernel(self, table: ctypes.c_void_p, p: Array, h: Array) -> Run:
        self.library.locate_cells(table, data(p), data(h), ctypes.c_size_t(len(p)))
        out = data(np.zeros((4, len(p))))
        return Run(lambda: self.library.run_bare_kernel(table, out), len(p))

    def coolprop(
        self, capsule: object, spelling: str, keys: Sequence[int], first: Array, second: Array
    ) -> Run:
        """`spelling` is BACKEND::FLUID; `keys` are the input pair, then four outputs."""
        pointer = ctypes.pythonapi.PyCapsule_GetPointer
        pointer.restype = ctypes.c_void_p
        calls = ctypes.c_void_p(pointer(ctypes.py_object(capsule), b"CoolProp._capi"))
        state = ctypes.c_void_p(self.library.make_coolprop(calls, *spelling.encode().split(b"::")))
        numbers = (ctypes.c_long * len(keys))(*map(int, keys))
        return self._run("run_coolprop", (calls, state, numbers), first, second)
