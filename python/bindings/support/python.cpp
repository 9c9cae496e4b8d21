#include "support/python.hpp"

#include <chrono>

namespace fluidtab::python {

nb::str to_text(std::string_view text) {
    return nb::steal<nb::str>(
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

Progress watch(nb::handle report) {
    using Clock = std::chrono::steady_clock;
    // Taking the GIL from a busy thread takes milliseconds, so do it seldom.
    constexpr auto interval = std::chrono::milliseconds(50);
    return [report, interval, shown = std::string(),
            due = Clock::time_point()](std::string_view stage) mutable {
        const bool is_news = !report.is_none() && stage != shown;
        if (!is_news && Clock::now() < due) {
            return true;
        }
        const nb::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) {
            return false;
        }
        if (is_news) {
            shown = stage;
            try {
                report(to_text(stage));
            } catch (nb::python_error& error) {
                error.restore();
                return false;
            }
        }
        due = Clock::now() + interval;
        return true;
    };
}

void throw_source_error(nb::python_error& error, const std::string& context) {
    if (!error.matches(PyExc_Exception)) {
        error.restore();
        throw Cancelled();
    }
    throw SourceError(context + nb::str(error.type().attr("__name__")).c_str() + ": " +
                      nb::str(error.value()).c_str());
}

}  // namespace fluidtab::python
