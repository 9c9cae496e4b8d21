from collections.abc import Callable

from . import Table

def build(
    fluid: str,
    columns: dict[str, list[float]],
    pair: str | None,
    tol: float | None,
    options: dict[str, str],
    molar_mass: float,
    report: Callable[[str], object] | None,
) -> Table: ...
