"""The time of each question that solvers ask, in units of the commonest one."""

from collections.abc import Mapping
from ctypes import c_void_p
from typing import NamedTuple

import numpy as np
from harness import Harness, Run, States, first_states, nanoseconds
from pages import markdown_table, shown

UNIT = "p h T rho s c"
PEERS = ["TTSE", "BICUBIC", "SVDSBTL"]
PEER_STATES = 2_000
SINGLE_STATES = 30_000
ROUNDS = 9


class Question(NamedTuple):
    label: str
    names: str  # the two inputs, then the outputs
    wet: bool
    limits: tuple[float, float]  # on the time of a batch and of one state, in units

    def ways(self) -> list[str]:
        """The functions that can ask it of one state."""
        if "|" not in self.names:
            return ["eval", "get", "at"]
        return ["eval", "get", "flow"] if self.names.startswith("rho u") else ["eval", "get"]


def by_pair(pair: str, wet: bool, limits: tuple[float, float]) -> Question:
    inputs = pair.split(",")
    outputs = [name for name in ("p", "T", "rho", "s", "h", "u") if name not in inputs][:3]
    return Question(f"({pair})", " ".join([*inputs, *outputs, "c"]), wet, limits)


SLOPES = f"{UNIT} drho/dp|h drho/dh|p"
JACOBIAN = "rho u p T c dp/drho|u dp/du|rho dT/drho|u dT/du|rho"
CFD = "p h T rho cp cv mu k drho/dp|h"
INVERTED = ["p,s", "p,u", "h,s", "rho,T", "rho,p", "rho,h", "rho,s"]
QUESTIONS = [
    by_pair("p,h", False, (1, 1.5)),
    by_pair("rho,u", False, (1, 1.5)),
    Question("(p,h) with rho's two slopes", SLOPES, False, (1.6, 3)),
    Question("(rho,u), the flow Jacobian", JACOBIAN, False, (1.6, 3)),
    Question("(p,h), the CFD set", CFD, False, (2.8, 5)),
    *(by_pair(pair, False, (2.5, 6)) for pair in ["p,T", *INVERTED]),
    by_pair("T,s", False, (12, 12)),
    by_pair("p,h", True, (1.3, 3)),
    Question("(p,h) with rho's two slopes", SLOPES, True, (4, 6)),
    Question("(p,h), the CFD set", CFD, True, (4, 6)),
    by_pair("rho,u", True, (4, 10)),
    Question("(rho,u), the flow Jacobian", JACOBIAN, True, (4, 10)),
    *(by_pair(pair, True, (2, 4)) for pair in ["p,Q", "T,Q"]),
    *(by_pair(pair, True, (8, 12)) for pair in [*INVERTED, "T,s"]),
]


class Times(NamedTuple):
    """In units. `single` is the slowest way's, and `peer` the quickest of CoolProp's tables."""

    batch: float
    single: float
    peer: float


def peer_runs(harness: Harness, fluid: str, question: Question, states: States) -> dict[str, Run]:
    """Those that answer nine states in ten. Each is let off c, which none has in two phases."""
    names = " ".join(name for name in question.names.split() if name != "c")
    few = first_states(states, PEER_STATES)
    runs = {peer: harness.coolprop(f"{peer}&HEOS::{fluid}", names, few) for peer in PEERS}
    return {peer: run for peer, run in runs.items() if run.call() < PEER_STATES / 10}


def time_questions(
    harness: Harness, table: c_void_p, fluid: str, dry: States, wet: States
) -> list[Times]:
    runs = {"unit": harness.batch(table, UNIT, dry)}
    peers: dict[str, Run] = {}
    for n, question in enumerate(QUESTIONS):
        states = wet if question.wet else dry
        runs[f"{n} batch"] = harness.batch(table, question.names, states)
        few = first_states(states, SINGLE_STATES)
        runs |= {
            f"{n} {way}": harness.ask(way, table, question.names, few) for way in question.ways()
        }
        peers |= {
            f"{n} {peer}": run for peer, run in peer_runs(harness, fluid, question, states).items()
        }
    times = nanoseconds(runs, ROUNDS) | nanoseconds(peers, 2)
    unit = min(times["unit"], times["0 batch"])
    return [
        Times(
            times[f"{n} batch"] / unit if n > 0 else 1,
            max(times[f"{n} {way}"] for way in question.ways()) / unit,
            min((times[key] for peer in PEERS if (key := f"{n} {peer}") in times), default=np.nan)
            / unit,
        )
        for n, question in enumerate(QUESTIONS)
    ]


def matrix(results: Mapping[str, list[Times]], wet: bool) -> str:
    rows = [
        [f"{'Two phases' if wet else 'One phase'}, in B", *results, "CoolProp's quickest table"]
    ]
    for question, *times in zip(QUESTIONS, *results.values(), strict=True):
        peers = " / ".join(shown(round(own.peer, 0)) or "none" for own in times)
        if question.wet == wet:
            cells = [f"{own.batch:.1f} / {own.single:.1f}" for own in times]
            rows.append([question.label, *cells, peers])
    return markdown_table(rows)


def over_limits(results: Mapping[str, list[Times]]) -> list[str]:
    return [
        f"{fluid}, {'two phases' if question.wet else 'one phase'}, {question.label}, "
        f"{kind}: {time:.2f} B, over {limit} B"
        for fluid, times in results.items()
        for question, own in zip(QUESTIONS, times, strict=True)
        for kind, time, limit in zip(("batch", "one state"), own[:2], question.limits, strict=True)
        if round(time, 1) > limit
    ]
