// Sources: fluidtab's own by name, and a user's Python object.
#include <nanobind/stl/map.h>
#include <nanobind/stl/unique_ptr.h>

#include "fluidtab/sources.hpp"
#include "source/common_names.hpp"
#include "source/probe.hpp"
#include "support/python.hpp"

namespace fluidtab::python {
namespace {

double field(nb::handle record, const char* label) {
    return static_cast<double>(nb::float_(nb::getattr(record, label)));
}

SourceState read_state(nb::handle state) {
    return {.p = field(state, "p"),
            .T = field(state, "T"),
            .rho = field(state, "rho"),
            .u = field(state, "u"),
            .s = field(state, "s"),
            .cv = field(state, "cv"),
            .dp_drho = field(state, "dp_drho"),
            .dp_dT = field(state, "dp_dT")};
}

SourceInfo read_info(nb::handle model, const std::string& label, nb::handle info) {
    const nb::object fluid = info.attr("constants");
    return {.fluid = label,
            .name = "python",
            .version = nb::cast<std::string>(info.attr("version")),
            .parameters = nb::cast<Parameters>(info.attr("parameters")),
            .constants = {.molar_mass = field(fluid, "molar_mass"),
                          .gas_constant = field(fluid, "gas_constant"),
                          .Tc = field(fluid, "Tc"),
                          .pc = field(fluid, "pc"),
                          .rhoc = field(fluid, "rhoc"),
                          .condenses = static_cast<bool>(nb::bool_(fluid.attr("condenses")))},
            .T = {field(info, "T_min"), field(info, "T_max")},
            .p_max = field(info, "p_max"),
            .p_triple = field(info, "p_triple"),
            .has_viscosity = nb::hasattr(model, "viscosity"),
            .has_conductivity = nb::hasattr(model, "conductivity"),
            .has_surface_tension = nb::hasattr(model, "surface_tension"),
            .parallel = false};
}

// It borrows the model, so that clones can come and go without the GIL.
class ModelSource final : public MaxwellSource {
public:
    ModelSource(nb::handle model, SourceInfo info) : model_(model), info_(std::move(info)) {}

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override { return std::make_unique<ModelSource>(*this); }

    SourceState state(const SourcePoint& point) override {
        return in_python([&] {
            return read_state(
                model_.attr("state")(point_class_(point.rho, point.T, point.p, text(point.side))));
        });
    }

    SourceState saturated(double T, Side side) override {
        if (!knows_saturation_) {
            return MaxwellSource::saturated(T, side);
        }
        return in_python([&] { return read_state(model_.attr("saturated")(T, text(side))); });
    }

    Transport transport(const SourceState& state) override {
        return {info_.has_viscosity ? number("viscosity", state.rho, state.T) : no_value,
                info_.has_conductivity ? number("conductivity", state.rho, state.T) : no_value};
    }

    double surface_tension(double T) override { return number("surface_tension", T); }

private:
    static const char* text(Side side) { return side == Side::liquid ? "liquid" : "vapour"; }

    template <class Work>
    static std::invoke_result_t<Work> in_python(Work work) {
        const nb::gil_scoped_acquire gil;
        try {
            return work();
        } catch (nb::python_error& error) {
            throw_source_error(error);
        }
    }

    template <class... Arguments>
    double number(const char* method, Arguments... arguments) const {
        return in_python(
            [&] { return static_cast<double>(nb::float_(model_.attr(method)(arguments...))); });
    }

    nb::handle model_;
    nb::handle point_class_ = imported("fluidtab._source", "SourcePoint");
    bool knows_saturation_ = nb::hasattr(model_, "saturated");
    SourceInfo info_;
};

}  // namespace

void bind_source(nb::module_& module) {
    // NOLINTNEXTLINE(bugprone-unused-raii): constructing it registers the class.
    nb::class_<Source>(module, "Source");
    module.def("open_source",
               [](std::string_view fluid, const std::string& kind, const Parameters& parameters) {
                   return open_source(fluid, {kind, parameters});
               });
    module.def("probe", [](Source& source) {
        return nb::make_tuple(to_text(source.info().fluid), to_text(probe(source)));
    });
    module.def("common_names", common_names);
    module.def("source_of", [](const Table& table) { return open_source(table.info()); });
    module.def(
        "adapt_model",
        [](nb::handle model, const std::string& fluid, nb::handle info) -> std::unique_ptr<Source> {
            return std::make_unique<ModelSource>(model, read_info(model, fluid, info));
        },
        nb::keep_alive<0, 1>());
}

}  // namespace fluidtab::python
