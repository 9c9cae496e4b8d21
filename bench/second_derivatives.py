"""Measures second derivatives against CoolProp's, and writes the figures into docs/accuracy.md.

python bench/second_derivatives.py FOLDER

FOLDER keeps the tables between runs.
"""

import sys
from itertools import combinations_with_replacement
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
from builds import RANGES, built
from harness import KEYS, Array
from pages import markdown_table, replace_figures

import fluidtab

STATES = 20_000
NAMES = ["p", "T", "rho", "u", "h", "s"]
PAIRS = [("p", "h"), ("rho", "u")]


def errors(table: fluidtab.Table, fluid: str, pair: tuple[str, str]) -> Array:
    """For each single-phase state outside the critical box, the largest scaled error."""
    random = np.random.default_rng(3)
    fixed = table.info.constants
    lowest, highest = table.info.p
    p = lowest * (highest / lowest) ** random.random(STATES)
    T = random.uniform(*table.info.T, STATES)
    outside = (abs(T / fixed.Tc - 1) > 0.002) | (abs(p / fixed.pc - 1) > 0.02)
    slopes = list(combinations_with_replacement([pair, pair[::-1]], 2))
    outputs = [(of, *a, *b) for of in NAMES if of not in pair for a, b in slopes]

    source = CP.AbstractState("HEOS", fluid)
    rows = []
    for rho, temperature in zip(
        table.eval("rho", p=p[outside], T=T[outside]), T[outside], strict=True
    ):
        source.update(CP.DmassT_INPUTS, rho, temperature)
        if source.phase() != CP.iphase_twophase:
            values = [source.keyed_output(KEYS[name]) for name in [*NAMES, "c"]]
            rows.append(
                values + [source.second_partial_deriv(*(KEYS[n] for n in o)) for o in outputs]
            )
    columns = np.array(rows).T
    state = dict(zip([*NAMES, "c"], columns, strict=False))
    floors = {"p": 0.01 * state["rho"] * state["c"] ** 2, "s": fixed.gas_constant}
    floors |= dict.fromkeys("uh", fixed.gas_constant * fixed.Tc)
    scale = {name: np.maximum(abs(state[name]), floors.get(name, 0)) for name in NAMES}

    names = ["d(d{}/d{}|{})/d{}|{}".format(*output) for output in outputs]
    found = table.eval(names, **{name: state[name] for name in pair}, outside="clamp")
    largest: Array = np.max(
        [
            abs(answer - exact) / np.maximum(abs(exact), scale[of] / (scale[by] * scale[then_by]))
            for (of, by, _, then_by, _), answer, exact in zip(
                outputs, found, columns[len(state) :], strict=True
            )
        ],
        axis=0,
    )
    return largest


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = [["Error of second derivatives", "Median", "99 % of states", "Largest"]]
    for fluid in RANGES:
        table = fluidtab.load(built(folder, fluid, "both").path)
        for pair in PAIRS:
            shares = np.quantile(errors(table, fluid, pair), [0.5, 0.99, 1])
            rows.append(
                [
                    f"{fluid}, by ({','.join(pair)})",
                    *(f"{share:.0e}".replace("e-0", "e-") for share in shares),
                ]
            )
    print(markdown_table(rows))
    replace_figures("accuracy.md", markdown_table(rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
