"""What fluidtab raises, and the messages for look-ups that have no answer."""

from collections.abc import Sequence

from ._core import Status, Table


class Error(Exception):
    """The base of every fluidtab exception."""


class RequestError(Error, ValueError):
    """A fluid, range, tolerance, name or option that cannot be used."""


class FileError(Error, OSError):
    """A file that cannot be read or written, or that is not a whole table."""


class MissingFileError(FileError, FileNotFoundError):
    """A table file that does not exist."""


class SourceError(Error, RuntimeError):
    """The equation of state is missing, or has no answer where one is needed."""


class StateError(Error, ValueError):
    """A look-up with no answer. For arrays, `index` is the first such state of `count`."""

    status: Status
    index: tuple[int, ...] = ()
    count: int = 1


class OutsideRangeError(StateError):
    """No state in the table's range has these inputs."""

    status = Status.outside_range


class InvalidInputError(StateError):
    """An input is NaN or infinite."""

    status = Status.invalid_input


class UnsupportedPairError(StateError):
    """The table cannot be asked by these two properties."""

    status = Status.unsupported_pair


class MissingPropertyError(StateError):
    """The table lacks a requested output."""

    status = Status.missing_property


class NotCoveredError(StateError):
    """The state is inside the range, in a region that the table's method leaves out."""

    status = Status.not_covered


class UnverifiedError(StateError):
    """With strict=True: the outputs are not known to keep their limits at this state."""

    status = Status.unverified


class AccuracyWarning(UserWarning):
    """A table misses its tolerance somewhere. `table.info.accuracy` has the details."""


class PhaseWarning(UserWarning):
    """A look-up gave the stable phase, which is not the one that `phase=` named."""


_BY_STATUS = {kind.status: kind for kind in StateError.__subclasses__()}


def unsupported_pair(table: Table, pair: str) -> StateError:
    known = " ".join(f"({known})" for known in table.pairs)
    return UnsupportedPairError(
        f"the table of {table.info.fluid} cannot be asked by ({pair}); it takes {known}"
    )


def missing_property(table: Table, name: str, description: str) -> StateError:
    info = table.info
    return MissingPropertyError(
        f"the table of {info.fluid} has no {name}: its source ({info.source}) or its method "
        f"({info.method}) gives no {description}. It has {', '.join(info.properties)}"
    )


def refused_state(
    table: Table,
    status: Status,
    cause: str,
    inputs: Sequence[tuple[str, float, str]],
    shape: tuple[int, ...] | None,
    flat_index: int,
    count: int,
    unit_hint: str,
) -> StateError:
    info = table.info
    place = ", ".join(f"{name} = {value:.10g} {unit}".strip() for name, value, unit in inputs)
    index = _unravel(flat_index, shape or ())
    if shape:
        place += f" (index {', '.join(map(str, index))}"
        place += f", and {count - 1} more without an answer)" if count > 1 else ")"
    remedy = "Pass outside='nan' to get NaN"
    if status == Status.unverified:
        remedy = "Leave strict out, or pass outside='nan', to get the values all the same"
    if status == Status.outside_range:
        cause += f" of {info.p[0]:g} to {info.p[1]:g} Pa and {info.T[0]:g} to {info.T[1]:g} K"
        cause += f"; {unit_hint}" if unit_hint else ""
        remedy = "Build a wider table, or pass outside='nan', 'clamp' or 'extrapolate'"

    error = _BY_STATUS.get(status, StateError)(f"{info.fluid} at {place}: {cause}. {remedy}")
    error.status, error.index, error.count = status, index, count
    return error


def _unravel(flat_index: int, shape: tuple[int, ...]) -> tuple[int, ...]:
    index = []
    for size in reversed(shape):
        flat_index, position = divmod(flat_index, size)
        index.append(position)
    return tuple(reversed(index))
