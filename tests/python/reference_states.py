"""States from CoolProp's Python interface, and the accuracy promise, with nothing of fluidtab's."""

import functools
from dataclasses import dataclass

import CoolProp.CoolProp as CP
import numpy as np

KEYS = {
    "p": CP.iP,
    "T": CP.iT,
    "rho": CP.iDmass,
    "u": CP.iUmass,
    "h": CP.iHmass,
    "s": CP.iSmass,
}
SECOND_ORDER = {"c": CP.ispeed_sound, "cp": CP.iCpmass, "cv": CP.iCvmass}
TRANSPORT = {"mu": CP.iviscosity, "k": CP.iconductivity}
FACTORS = dict.fromkeys(KEYS, 1) | dict.fromkeys(SECOND_ORDER, 100) | dict.fromkeys(TRANSPORT, 1000)


@dataclass
class States:
    """Values by name, and slopes by two coordinates of which every derivative is a ratio."""

    fluid: "Fluid"
    values: dict
    slopes: dict

    def __getitem__(self, name):
        return self.values[name]

    def where(self, chosen):
        values = {name: column[chosen] for name, column in self.values.items()}
        slopes = {name: pair[:, chosen] for name, pair in self.slopes.items()}
        return States(self.fluid, values, slopes)

    def inputs(self, pair):
        return {name: self[name] for name in pair.split(",")}

    def derivative(self, of, by, constant):
        a, b, c = self.slopes[of], self.slopes[by], self.slopes[constant]
        return (a[0] * c[1] - a[1] * c[0]) / (b[0] * c[1] - b[1] * c[0])

    def in_critical_box(self):
        fluid = self.fluid
        return (abs(self["T"] / fluid.Tc - 1) <= 0.002) & (abs(self["p"] / fluid.pc - 1) <= 0.02)

    def scale(self, name):
        R, Tc = self.fluid.R, self.fluid.Tc
        floors = {
            "p": 0.01 * self["rho"] * self["c"] ** 2,
            "h": R * Tc,
            "u": R * Tc,
            "s": R,
            "Q": 1,
        }
        return np.maximum(abs(self[name]), floors.get(name, 0))

    def limit(self, name, tol, conditioned_on=None):
        """The largest error allowed. With a pair, plus what an error of tol in it would cause."""
        box = self.in_critical_box()
        allowed = FACTORS.get(name, 1) * self.scale(name)
        if conditioned_on:
            a, b = conditioned_on.split(",")
            for by, constant in [(a, b), (b, a)]:
                size = self["p"] if by == "p" else self.scale(by)
                allowed = allowed + abs(self.derivative(name, by, constant)) * size
        return tol * allowed * np.where(box, 1000 if FACTORS.get(name, 1) == 1 else np.inf, 1)

    def assert_within(self, label, found, expected, limit):
        excess = np.where(np.isfinite(found), abs(found - expected) / limit, np.inf)
        worst = np.argmax(excess)
        place = ", ".join(f"{name}={float(self[name][worst])!r}" for name in ("p", "T", "Q"))
        assert excess[worst] <= 1, (
            f"{self.fluid.name}: {label} misses on {np.sum(~(excess <= 1))} of {excess.size}; "
            f"at {place} it is {found[worst]} for {expected[worst]}, {excess[worst]:.3g} limits off"
        )


class Fluid:
    def __init__(self, name):
        self.name = name
        self.state = state = CP.AbstractState("HEOS", name)
        self.Tc, self.pc = state.T_critical(), state.p_critical()
        self.R = state.gas_constant() / state.molar_mass()

    def p_sat(self, T):
        return self._each_saturated(CP.QT_INPUTS, 0, T, CP.iP)

    def T_sat(self, p):
        return self._each_saturated(CP.PQ_INPUTS, p, 0, CP.iT)

    def _each_saturated(self, pair, first, second, key):
        def one(a, b):
            self.state.update(pair, a, b)
            return self.state.keyed_output(key)

        return np.vectorize(one, otypes=[float])(first, second)

    def single_phase(self, p, T, transport=False):
        p, T = (np.ravel(x).astype(float) for x in np.broadcast_arrays(p, T))
        keys = KEYS | SECOND_ORDER | (TRANSPORT if transport else {})
        rows = np.array([self._homogeneous(*at, keys.values()) for at in zip(p, T, strict=True)]).T
        values = dict(zip(keys, rows, strict=False)) | {"p": p, "Q": np.full(p.size, np.nan)}
        return States(
            self, values, dict(zip(KEYS, rows[len(keys) :].reshape(6, 2, -1), strict=True))
        )

    def _homogeneous(self, p, T, keys):
        state = self.state
        rho = self._first_density(p, T)
        state.specify_phase(CP.iphase_gas)  # which only stops the test for two phases
        try:
            for _ in range(100):  # Newton's method
                state.update(CP.DmassT_INPUTS, rho, T)
                step = (p - state.p()) / state.first_partial_deriv(CP.iP, CP.iDmass, CP.iT)
                if abs(step) < 1e-11 * rho:
                    break
                rho += min(step, 0.1 * rho)
            else:
                raise ArithmeticError(f"no density for {self.name} at {p} Pa, {T} K")
            return [
                *map(state.keyed_output, keys),
                *(
                    state.first_partial_deriv(key, by, constant)
                    for key in KEYS.values()
                    for by, constant in [(CP.iDmass, CP.iT), (CP.iT, CP.iDmass)]
                ),
            ]
        finally:
            state.unspecify_phase()

    def _first_density(self, p, T):
        """A start on the right side of the dome. CoolProp's (p,T) solver fails beside it."""
        state = self.state
        if T >= self.Tc:
            state.update(CP.PT_INPUTS, p, T)
            # Just above oxygen's critical point it finds a false root, at six times the density.
            false_root = T < 1.01 * self.Tc and state.rhomass() > 4 * state.rhomass_critical()
            return state.rhomass_critical() if false_root else state.rhomass()
        state.update(CP.QT_INPUTS, 0, T)
        return state.rhomass() if p > state.p() else p / (self.R * T)

    def two_phase(self, T, Q):
        """By the lever rule from the saturated phases, with slopes by T and Q."""
        T, Q = (np.ravel(x).astype(float) for x in np.broadcast_arrays(T, Q))
        liquid, vapour = (np.array([self._saturated(at, side) for at in T]).T for side in (0, 1))
        mixed = liquid + Q * (vapour - liquid)
        values = dict(zip(["p", "v", "u", "h", "s"], mixed[0], strict=True))
        slopes = {
            name: np.array([mixed[1, n], vapour[0, n] - liquid[0, n]])
            for n, name in enumerate(values)
        }
        values |= {"T": T, "Q": Q, "rho": 1 / values["v"]}
        slopes["p"][1] = 0
        slopes["rho"] = -slopes["v"] * values["rho"] ** 2
        slopes["T"], slopes["Q"] = np.eye(2)[:, :, None] * np.ones(T.size)
        states = States(self, values, slopes)
        values["c"] = np.sqrt(states.derivative("p", "rho", "s"))
        return states

    def _saturated(self, T, Q):
        state = self.state
        state.update(CP.QT_INPUTS, Q, T)
        keys = [CP.iP, CP.iDmass, CP.iUmass, CP.iHmass, CP.iSmass]
        rows = [[state.keyed_output(key), state.first_saturation_deriv(key, CP.iT)] for key in keys]
        rho, slope = rows[1]
        rows[1] = [1 / rho, -slope / rho**2]
        return rows

    def dome(self, info):
        """The lowest and highest temperature of saturation within a table's range."""
        low = self.T_sat(info.p[0]) if info.p[0] > self.p_sat(info.T[0]) else info.T[0]
        high = self.T_sat(info.p[1]) if info.p[1] < self.pc else self.Tc * (1 - 1e-6)
        return float(low), min(float(high), info.T[1])


fluid = functools.cache(Fluid)


def log_uniform(random, low, high, count):
    return np.clip(np.exp(random.uniform(np.log(low), np.log(high), count)), low, high)


def spread(table, count, seed=2024):
    """One-phase states over a table's range: inside, on edges and corners, and near the dome."""
    info, random = table.info, np.random.default_rng(seed)
    source = fluid(info.fluid)
    few = count // 10

    def anywhere(n):
        return log_uniform(random, *info.p, n), log_uniform(random, *info.T, n)

    def either_side(n):
        return random.choice([-1, 1], n)

    T_line = random.uniform(*source.dome(info), 2 * few)
    parts = [
        anywhere(4 * few),
        (random.uniform(*info.p, few), random.uniform(*info.T, few)),
        (random.choice(info.p, few), anywhere(few)[1]),
        (anywhere(few)[0], random.choice(info.T, few)),
        (np.repeat(info.p, 2), np.tile(info.T, 2)),
        (
            source.p_sat(T_line)
            * (1 + either_side(2 * few) * log_uniform(random, 1e3 * info.tol, 0.3, 2 * few)),
            T_line,
        ),
        (
            source.pc * (1 + either_side(2 * few) * log_uniform(random, 2e-3, 0.3, 2 * few)),
            source.Tc * (1 + either_side(2 * few) * log_uniform(random, 2e-4, 0.05, 2 * few)),
        ),
    ]
    p, T = np.concatenate(parts, axis=1)
    inside = (p >= info.p[0]) & (p <= info.p[1]) & (T >= info.T[0]) & (T <= info.T[1])
    return source.single_phase(p[inside], T[inside], transport="mu" in info.properties)


def spread_in_dome(table, count, seed=2025):
    """Two-phase states, a quarter of them on the saturation line and a quarter beside it."""
    random = np.random.default_rng(seed)
    source = fluid(table.info.fluid)
    low, high = source.dome(table.info)
    few = count // 4
    near_top = high - (high - low) * log_uniform(random, 1e-5, 1, few)
    T = np.concatenate([random.uniform(low, high, 3 * few - 40), near_top, [low, high] * 20])
    beside = abs(random.integers(2, size=few) - log_uniform(random, 1e-8, 1e-2, few))
    Q = np.concatenate([random.uniform(0, 1, 2 * few), random.integers(2, size=few), beside])
    return source.two_phase(T, random.permutation(Q))
