// C++ exceptions as the classes of fluidtab._errors.
#include "support/python.hpp"

namespace fluidtab::python {
namespace {

void set_error(const char* type, const Error& error) {
    PyErr_SetObject(attribute("fluidtab._errors", type).ptr(), to_text(error.what()).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Cancelled&) {
        if (PyErr_Occurred() == nullptr) {  // or else that exception is what cancelled the work
            PyErr_SetNone(PyExc_KeyboardInterrupt);
        }
    } catch (const RequestError& error) {
        set_error("RequestError", error);
    } catch (const FileError& error) {
        set_error("FileError", error);
    } catch (const SourceError& error) {
        set_error("SourceError", error);
    } catch (const Error& error) {
        set_error("Error", error);
    }
}

}  // namespace

void bind_errors(nb::module_& /*module*/) { nb::register_exception_translator(translate); }

}  // namespace fluidtab::python
