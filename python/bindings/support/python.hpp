// What every binding file needs.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "fluidtab/build.hpp"

namespace fluidtab::python {

namespace nb = nanobind;
using namespace nb::literals;  // NOLINT(google-build-using-namespace)

/// An attribute of a Python module. The reference is never given back, so the handle may be kept
/// in a static, which outlives the interpreter.
inline nb::handle imported(const char* module, const char* name) {
    return nb::getattr(nb::module_::import_(module), name).release();
}

/// An attribute of a Python module, for a single use.
inline nb::object attribute(const char* module, const char* name) {
    return nb::getattr(nb::module_::import_(module), name);
}

/// The Python class of Table, to add methods to.
inline nb::class_<Table> table_class() { return nb::borrow<nb::class_<Table>>(nb::type<Table>()); }

/// For work that runs on this thread with the GIL released: watches for Ctrl-C, and passes each
/// new stage to `report` unless that is None. `report` must outlive the result. If Python raises,
/// the work throws Cancelled, and the caller sees Python's exception.
Progress watch(nb::handle report);

/// Throws SourceError with the text of `error`. For Ctrl-C and SystemExit it throws Cancelled, and
/// leaves the exception pending. Needs the GIL.
[[noreturn]] void throw_source_error(nb::python_error& error, const std::string& context = {});

/// As fluidtab.Accuracy and fluidtab.Info.
nb::object to_python(const Accuracy& accuracy);
nb::object to_python(const Info& info);

/// Text that may not be valid UTF-8, such as a file's name or contents.
nb::str to_text(std::string_view text);

}  // namespace fluidtab::python
