// Hands CoolProp's C functions to the builder, importing CoolProp only when a source needs it.
#include "source/coolprop_binding.hpp"
#include "support/python.hpp"

namespace fluidtab::python {
namespace {

CoolPropBinding read_coolprop(const nb::module_& coolprop) {
    const auto* calls = static_cast<const CoolPropCalls*>(
        PyCapsule_GetPointer(nb::getattr(coolprop, "_capi").ptr(), "CoolProp._capi"));
    if (calls == nullptr) {
        throw nb::python_error();
    }
    const auto number = [&](const std::string& key) {
        return nb::cast<long>(nb::int_(coolprop.attr(key.c_str())));
    };
    const nb::object setting = coolprop.attr("get_global_param_string");
    CoolPropBinding binding{.calls = *calls,
                            .keys = CoolPropKeys(number),
                            .version = nb::cast<std::string>(setting("version"))};
    const auto names =
        nb::cast<nb::dict>(attribute("fluidtab._source", "coolprop_fluids")(coolprop));
    for (const auto [alias, fluid] : names) {
        binding.fluids[nb::cast<std::string>(alias)] = nb::cast<std::string>(fluid);
    }
    for (const nb::handle blend : setting("predefined_mixtures").attr("split")(",")) {
        binding.blends.push_back(nb::cast<std::string>(blend));
    }
    return binding;
}

// C++ keeps this function past the interpreter's end, so it holds no Python object.
CoolPropBinding load_coolprop() {
    const nb::gil_scoped_acquire gil;
    try {
        return read_coolprop(nb::module_::import_("CoolProp.CoolProp"));
    } catch (nb::python_error& error) {
        throw_source_error(error, "cannot load CoolProp 8; run pip install 'coolprop>=8,<9'. ");
    }
}

}  // namespace

void bind_coolprop_loader(nb::module_& /*module*/) { set_coolprop_loader(load_coolprop); }

}  // namespace fluidtab::python
