// The arguments that all look-ups share, and how a status becomes an exception.
#pragma once

#include <optional>
#include <span>

#include "support/python.hpp"

namespace fluidtab::python {

/// The keywords of a look-up: two inputs, `outside`, `phase` and `strict`.
struct Call {
    /// `keywords` must outlive the call. Throws if the table cannot be asked this way.
    Call(const Table& table, const nb::kwargs& keywords);

    Pair pair{};
    nb::handle first;
    nb::handle second;
    Options options;
    bool raises = true;  ///< whether a status other than ok is an error
    bool warns = true;   ///< whether a hint that was not used gives a warning
};

/// The value of a Python float or int; nothing for any other type.
inline std::optional<double> plain_number(nb::handle value) {
    if (PyFloat_Check(value.ptr())) {
        return PyFloat_AS_DOUBLE(value.ptr());
    }
    if (PyLong_CheckExact(value.ptr())) {
        const double number = PyLong_AsDouble(value.ptr());
        if (PyErr_Occurred() != nullptr) {
            throw nb::python_error();
        }
        return number;
    }
    return std::nullopt;
}

/// A symbol, a property in words, or a derivative. Throws RequestError.
Output output_named(std::string_view text);

/// Gives a PhaseWarning if a state is liquid where the hint is vapour, or the reverse. `phases` are
/// values of the output `phase`.
void warn_of_unused_hint(const Call& call, std::span<const double> phases);

/// Raises MissingPropertyError unless the table has all that `output` needs.
void require(const Table& table, Output output);

/// Calls a function of fluidtab._errors that makes an exception, and raises that.
template <class... Arguments>
[[noreturn]] void raise_error(const char* maker, const Table& table, const Arguments&... details) {
    const nb::object error =
        attribute("fluidtab._errors", maker)(nb::cast(table, nb::rv_policy::reference), details...);
    PyErr_SetObject(error.type().ptr(), error.ptr());
    throw nb::python_error();
}

/// Raises the error for `status`. In an array of `shape`, the state is at `index` in C order, and
/// is the first of `count` without an answer.
[[noreturn]] void raise_status(const Table& table, Status status, Value first, Value second,
                               nb::handle shape = nb::none(), std::size_t index = 0,
                               std::size_t count = 1);

/// A float, or a fluidtab.Phase for the phase.
nb::object to_python(Output output, double value);

}  // namespace fluidtab::python
