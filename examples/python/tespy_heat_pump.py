"""Solves one TESPy heat pump with CoolProp and with fluidtab, and compares results and time."""

import time
from typing import Any

from tespy.components import Compressor, CycleCloser, HeatExchanger, SimpleHeatExchanger, Valve
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.fluid_properties.wrappers import CoolPropWrapper

from fluidtab.tespy import FluidtabWrapper


class HeatPump:
    """A transcritical CO2 cycle of 10 kW with an internal heat exchanger. SI units."""

    def __init__(self, engine: Any) -> None:
        closer, valve = CycleCloser("closer"), Valve("valve")
        evaporator = SimpleHeatExchanger("evaporator", pr=0.98)
        recuperator = HeatExchanger("recuperator", pr1=0.99, pr2=0.99, ttd_u=15)
        self.cooler = SimpleHeatExchanger("gas cooler", pr=0.98, Q=-1e4)
        self.compressor = Compressor("compressor", eta_s=0.75)
        self.lines = [
            Connection(closer, "out1", evaporator, "in1"),
            Connection(evaporator, "out1", recuperator, "in2", x=1, T=273.15),
            Connection(recuperator, "out2", self.compressor, "in1"),
            Connection(self.compressor, "out1", self.cooler, "in1", p=1e7),
            Connection(self.cooler, "out1", recuperator, "in1", T=308.15),
            Connection(recuperator, "out1", valve, "in1"),
            Connection(valve, "out1", closer, "in1"),
        ]
        self.lines[1].set_attr(fluid={"CO2": 1}, fluid_engines={"CO2": engine})
        self.network = Network(iterinfo=False)
        self.network.add_conns(*self.lines)

    def solve(self, high_pressure: float) -> list[float]:
        """The coefficient of performance, then each line's temperature."""
        self.lines[3].set_attr(p=high_pressure)
        self.network.solve("design")
        self.network.assert_convergence()
        performance = -self.cooler.Q.val_SI / self.compressor.P.val_SI
        return [performance, *(line.T.val_SI for line in self.lines)]


def sweep(engine: Any, points: int) -> tuple[list[float], float]:
    """All results from 85 to 120 bar, and the processor time per solution."""
    pump = HeatPump(engine)
    pump.solve(1e7)  # the first solution also loads the table, or builds it
    start = time.process_time()
    results = [x for n in range(points) for x in pump.solve(8.5e6 + 3.5e6 * n / (points - 1))]
    return results, (time.process_time() - start) / points


if __name__ == "__main__":
    expected, slow = sweep(CoolPropWrapper, 20)
    found, quick = sweep(FluidtabWrapper, 20)
    difference = max(abs(a / b - 1) for a, b in zip(found, expected, strict=True))
    print(f"largest relative difference in performance and temperatures: {difference:.1e}")
    print(f"per solution: CoolProp {1e3 * slow:.1f} ms, fluidtab {1e3 * quick:.1f} ms")
