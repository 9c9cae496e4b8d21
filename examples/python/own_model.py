"""Tabulates your own equation of state: here hydrogen as an Abel-Noble gas, p (v - b) = R T."""

import math

import fluidtab


class AbelNobleGas:
    R = 4124.2  # J/(kg K)
    b = 7.691e-3  # covolume, m3/kg
    cv = 10183.0  # J/(kg K)

    def info(self) -> fluidtab.SourceInfo:
        # This gas never condenses, so its critical constants only set scales.
        constants = fluidtab.FluidConstants(
            molar_mass=2.016e-3, gas_constant=self.R, Tc=33, pc=1.3e6, rhoc=31, condenses=False
        )
        return fluidtab.SourceInfo(constants=constants, T_min=200, T_max=600, p_max=1e8)

    def state(self, point: fluidtab.SourcePoint) -> fluidtab.SourceState:
        rho, T = point.rho, point.T
        free = 1 - self.b * rho  # the share of the volume that the molecules leave free
        return fluidtab.SourceState(
            p=rho * self.R * T / free,
            T=T,
            rho=rho,
            u=self.cv * T,
            s=self.cv * math.log(T) + self.R * math.log(free / rho),
            cv=self.cv,
            dp_drho=self.R * T / free**2,
            dp_dT=rho * self.R / free,
        )

    def viscosity(self, rho: float, T: float) -> float:
        return 8.9e-6 * math.pow(T / 300, 0.68)


if __name__ == "__main__":
    hydrogen = fluidtab.build("hydrogen", p=(1e6, 9e7), T=(220, 400), source=AbelNobleGas())
    tank = hydrogen.state(p=7e7, T=288.15)
    print(f"a tank at 700 bar holds {tank.rho:.3f} kg/m3")
    print(f"throttled to 20 bar, the gas is at {hydrogen.state(p=2e6, h=tank.h).T:.2f} K")
