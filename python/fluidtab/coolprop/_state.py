"""AbstractState."""

import functools
import math
import re
from collections.abc import Callable
from typing import Any

from .._core import State, Status, Table
from .._errors import MissingPropertyError, UnsupportedPairError
from .._identity import coolprop
from ._quantities import PHASES, QUANTITIES, Quantity, find_derivative, find_input
from ._tables import table_for

# CoolProp's own tables give way to these.
_EQUATION_BACKENDS = {"BICUBIC&HEOS": "HEOS", "TTSE&HEOS": "HEOS", "SVDSBTL&HEOS": "HEOS"}

# CoolProp's methods by what they do to the state. All others read it.
_CONSTANT = re.compile(
    r".*_(critical|reducing|triple)|T(min|max|triple)|pmax|molar_mass|gas_constant|name"
    r"|acentric_factor|fluid_.*|backend_name|trivial_keyed_output|.*melting_line|get_.*_fractions"
)
_MOVES = re.compile(r"update.*|clear|set_T")
_CHANGES_EQUATION = re.compile(r"change_EOS|set_(fluid|binary|cubic).*|apply_simple_mixing_rule")


@functools.cache
def _short_name(key: int) -> str:
    module = coolprop()
    return str(module.get_parameter_information(module.parameters(key), "short"))


@functools.cache
def _is_constant(key: int) -> bool:
    return bool(coolprop().is_trivial_parameter(key))


@functools.cache
def _read_pair(pair: int) -> tuple[str, int, str, int] | None:
    """The table's two properties for a pair such as HmolarP_INPUTS, each with its molar power."""
    name = coolprop().input_pairs(pair).name
    parts = re.fullmatch(r"([A-Z][a-z]*)([A-Z][a-z]*)_INPUTS", name)
    first, second = (find_input(part) for part in parts.groups()) if parts else (None, None)
    # (rho,T) is what the equation takes, so CoolProp is as quick there, and exact.
    if not first or not second or (first[0], second[0]) == ("rho", "T"):
        return None
    return *first, *second


def _output(method: str, name: str | None = None) -> Callable[["AbstractState"], float]:
    """The method that gives a quantity, whose short name may differ from the method's."""
    quantity = QUANTITIES[name or method]

    def read(self: "AbstractState") -> float:
        value = self._from_table(quantity, self._state)
        return value if math.isfinite(value) else getattr(self._equation_here(), method)()

    def read_directly(self: "AbstractState") -> float:
        if (state := self._state) is not None:
            return getattr(state, quantity.needs[0])  # type: ignore[no-any-return]
        return read(self)

    is_direct = quantity.formula is None and quantity.molar == 0 and method != "Qmass"
    function = read_directly if is_direct else read
    function.__name__ = method
    return function


class AbstractState:
    """CoolProp's AbstractState. A table answers where it can, and CoolProp elsewhere.

    `table` replaces the fluid's default table. As in CoolProp, an instance serves one thread.
    """

    def __init__(self, backend: str, fluids: str, *, table: Table | None = None) -> None:
        self._given_table = table
        if "&" not in fluids:
            backend = _EQUATION_BACKENDS.get(backend, backend)
        self._equation = coolprop().AbstractState(backend, fluids)
        self._spelling: str | None = f"{backend}::{fluids}"  # None once the table is settled
        self._table: Table | None = None
        self._state: State | None = None  # None where CoolProp answers
        # An update that CoolProp has not seen, and the phase that was imposed at the time.
        self._pending: tuple[int, float, float, int | None] | None = None
        self._phase: int | None = None  # as imposed, and its name:
        self._imposed: str | None = None

    def update(self, pair: int, first: float, second: float) -> None:
        self._state = self._pending = None
        inputs = _read_pair(pair)
        if inputs and self._spelling:
            self._settle_table(self._spelling)
        if inputs and self._table:
            first_name, first_molar, second_name, second_molar = inputs
            M = self._fluid.molar_mass
            keywords: dict[str, Any] = {
                first_name: first * M**-first_molar if first_molar else first,
                second_name: second * M**-second_molar if second_molar else second,
            }
            if self._imposed:
                keywords["_phase"] = "liquid" if self._imposed.endswith("liquid") else "vapour"
            try:
                state = self._table.state(outside="nan", **keywords)
            except UnsupportedPairError:
                pass
            else:
                if state.status is Status.ok and (not self._imposed or self._is_imposed(state)):
                    self._state, self._pending = state, (pair, first, second, self._phase)
                    return
        self._equation.update(pair, first, second)

    T = _output("T")
    p = _output("p", "P")
    Q = _output("Q")
    Qmass = _output("Qmass")
    rhomass = _output("rhomass", "Dmass")
    rhomolar = _output("rhomolar", "Dmolar")
    hmass = _output("hmass", "Hmass")
    hmolar = _output("hmolar", "Hmolar")
    smass = _output("smass", "Smass")
    smolar = _output("smolar", "Smolar")
    umass = _output("umass", "Umass")
    umolar = _output("umolar", "Umolar")
    gibbsmass = _output("gibbsmass", "Gmass")
    gibbsmolar = _output("gibbsmolar", "Gmolar")
    helmholtzmass = _output("helmholtzmass", "Helmholtzmass")
    helmholtzmolar = _output("helmholtzmolar", "Helmholtzmolar")
    cpmass = _output("cpmass", "Cpmass")
    cpmolar = _output("cpmolar", "Cpmolar")
    cvmass = _output("cvmass", "Cvmass")
    cvmolar = _output("cvmolar", "Cvmolar")
    speed_sound = _output("speed_sound", "speed_of_sound")
    viscosity = _output("viscosity")
    conductivity = _output("conductivity")
    surface_tension = _output("surface_tension")
    Prandtl = _output("Prandtl")
    compressibility_factor = _output("compressibility_factor", "Z")
    isothermal_compressibility = _output("isothermal_compressibility")
    isobaric_expansion_coefficient = _output("isobaric_expansion_coefficient")
    fundamental_derivative_of_gas_dynamics = _output("fundamental_derivative_of_gas_dynamics")

    def phase(self) -> Any:
        number = self._from_table(QUANTITIES["Phase"], self._state)
        return coolprop().phases(int(number)) if number >= 0 else self._equation_here().phase()

    def keyed_output(self, key: int) -> float:
        if _is_constant(key):
            return float(self._equation.keyed_output(key))
        return self._answer(QUANTITIES.get(_short_name(key)), self._state, "keyed_output", key)

    def saturated_liquid_keyed_output(self, key: int) -> float:
        quantity = QUANTITIES.get(_short_name(key))
        return self._answer(quantity, self._saturated(0), "saturated_liquid_keyed_output", key)

    def saturated_vapor_keyed_output(self, key: int) -> float:
        quantity = QUANTITIES.get(_short_name(key))
        return self._answer(quantity, self._saturated(1), "saturated_vapor_keyed_output", key)

    def first_partial_deriv(self, of: int, by: int, constant: int) -> float:
        quantity = find_derivative(_short_name(of), _short_name(by), _short_name(constant))
        return self._answer(quantity, self._state, "first_partial_deriv", of, by, constant)

    def first_two_phase_deriv(self, of: int, by: int, constant: int) -> float:
        quantity = find_derivative(_short_name(of), _short_name(by), _short_name(constant))
        # At Q = 0 and 1 the table gives the saturated phase's own derivative.
        state = self._state if self._state is not None and 0 < self._state.Q < 1 else None
        return self._answer(quantity, state, "first_two_phase_deriv", of, by, constant)

    def first_saturation_deriv(self, of: int, by: int) -> float:
        quantity = find_derivative(_short_name(of), _short_name(by), "sigma")
        return self._answer(quantity, self._state, "first_saturation_deriv", of, by)

    def specify_phase(self, phase: int) -> None:
        self._equation.specify_phase(phase)  # so that a bad number raises here
        self._imposed = PHASES[phase] if phase < len(PHASES) else None
        self._phase = phase

    def unspecify_phase(self) -> None:
        self._equation.unspecify_phase()
        self._imposed = self._phase = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"'AbstractState' object has no attribute {name!r}")
        method = getattr(self._equation, name)

        def call(*arguments: Any, **keywords: Any) -> Any:
            if _CHANGES_EQUATION.fullmatch(name):
                self._equation_here()
                self._spelling = self._table = self._state = None
            elif _MOVES.fullmatch(name):
                self._state = self._pending = None
            else:
                self._equation_here()
            return method(*arguments, **keywords)

        found = method if _CONSTANT.fullmatch(name) else call
        setattr(self, name, found)
        return found

    def _settle_table(self, spelling: str) -> None:
        self._table = self._given_table or table_for(spelling)
        self._spelling = None
        if self._table:
            self._fluid = self._table.info.constants

    def _is_imposed(self, state: State) -> bool:
        """False where the imposed phase asks for a metastable state, which only CoolProp has."""
        found = PHASES[int(self._from_table(QUANTITIES["Phase"], state))]
        return found.split("_")[-1] == (self._imposed or "").split("_")[-1]

    def _saturated(self, Q: float) -> State | None:
        if self._table and self._state is not None and self._state.Q >= 0:
            return self._table.state(p=self._state.p, Q=Q, outside="nan")
        return None

    def _from_table(self, quantity: Quantity | None, state: State | None) -> float:
        if quantity is None or state is None:
            return math.nan
        try:
            values = [state[name] for name in quantity.needs]
        except MissingPropertyError:
            return math.nan
        value: float = quantity.formula(self._fluid, *values) if quantity.formula else values[0]
        return value * math.pow(self._fluid.molar_mass, quantity.molar)

    def _answer(
        self, quantity: Quantity | None, state: State | None, method: str, *keys: int
    ) -> float:
        value = self._from_table(quantity, state)
        return value if math.isfinite(value) else getattr(self._equation_here(), method)(*keys)

    def _equation_here(self) -> Any:
        """CoolProp's own state, moved to where the last update led."""
        if self._pending:
            *inputs, phase = self._pending
            self._impose(phase)
            try:
                self._equation.update(*inputs)
            finally:
                self._impose(self._phase)
            self._pending = None
        return self._equation

    def _impose(self, phase: int | None) -> None:
        if phase is None:
            self._equation.unspecify_phase()
        else:
            self._equation.specify_phase(phase)
