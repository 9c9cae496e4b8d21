// Mixtures: their Python libraries as a C++ source, and the compositions of their phases.
#include <nanobind/stl/map.h>
#include <nanobind/stl/vector.h>

#include "source/mixture_opener.hpp"
#include "support/arrays.hpp"
#include "support/call.hpp"

namespace fluidtab::python {
namespace {

template <class Type>
Type member(nb::handle record, const char* label) {
    return nb::cast<Type>(nb::getattr(record, label));
}

nb::tuple fractions_tuple(std::span<const double> fractions) {
    nb::list items;
    for (const double fraction : fractions) {
        items.append(fraction);
    }
    return nb::tuple(items);
}

nb::object split_to_python(const Split* split) {
    if (split == nullptr) {
        return nb::none();
    }
    return attribute("fluidtab.mixture._model", "Split")(
        split->p, split->T, split->Q_mole, split->rho_liquid, split->rho_vapour,
        fractions_tuple(split->liquid), fractions_tuple(split->vapour));
}

Split split_from_python(nb::handle split) {
    return {member<double>(split, "p"),
            member<double>(split, "T"),
            member<double>(split, "Q_mole"),
            member<double>(split, "rho_liquid"),
            member<double>(split, "rho_vapour"),
            member<std::vector<double>>(split, "liquid"),
            member<std::vector<double>>(split, "vapour")};
}

// Adapts a fluidtab.mixture._model.Model.
class PythonMixture final : public MixtureSource {
public:
    PythonMixture(nb::handle model, nb::handle description)
        : model_(model.inc_ref().ptr(), [](PyObject* object) {
              const nb::gil_scoped_acquire gil;
              nb::handle(object).dec_ref();
          }) {
        const auto number = [&](const char* label) { return member<double>(description, label); };
        info_ = {.fluid = member<std::string>(description, "fluid"),
                 .name = member<std::string>(description, "source"),
                 .version = member<std::string>(description, "version"),
                 .parameters = member<Parameters>(description, "parameters"),
                 .constants = {number("molar_mass"), number("gas_constant"), number("Tc"),
                               number("pc"), number("rhoc")},
                 .T = {number("T_min"), number("T_max")},
                 .p_max = number("p_max"),
                 .has_viscosity = member<bool>(description, "has_viscosity"),
                 .has_conductivity = member<bool>(description, "has_conductivity"),
                 .has_surface_tension = member<bool>(description, "has_surface_tension"),
                 .parallel = false,
                 .known_flaws = member<std::string>(description, "known_flaws")};
        for (const nb::handle component : nb::getattr(description, "components")) {
            mixture_.components.push_back({member<std::string>(component, "name"),
                                           member<double>(component, "mole_fraction"),
                                           member<double>(component, "molar_mass")});
        }
        mixture_.slow_by_fraction = member<bool>(description, "slow_by_fraction");
        mixture_.notes = member<std::vector<std::string>>(description, "notes");
    }

    SourceInfo info() const override { return info_; }
    MixtureInfo mixture() const override { return mixture_; }
    std::unique_ptr<Source> clone() const override {
        return std::make_unique<PythonMixture>(*this);
    }

    Split at_fraction(double p, double Q_mole, const Split* guess) override {
        return with_model([&](nb::handle model) {
            return split_from_python(model.attr("at_fraction")(p, Q_mole, split_to_python(guess)));
        });
    }

    std::optional<Split> at_temperature(double p, double T, const Split* guess) override {
        return with_model([&](nb::handle model) {
            const nb::object split = model.attr("at_temperature")(p, T, split_to_python(guess));
            return split.is_none() ? std::nullopt : std::optional(split_from_python(split));
        });
    }

    SourceState phase(const SourcePoint& point, std::span<const double> fractions) override {
        return with_model([&](nb::handle model) {
            const nb::object state =
                model.attr("phase")(point.rho, point.T, point.p, point.side == Side::liquid,
                                    fractions_tuple(fractions));
            const auto at = [&](const char* label) { return member<double>(state, label); };
            return SourceState{at("p"), at("T"),  at("rho"),     at("u"),
                               at("s"), at("cv"), at("dp_drho"), at("dp_dT")};
        });
    }

    Transport phase_transport(const SourceState& state,
                              std::span<const double> fractions) override {
        return with_model([&](nb::handle model) {
            const nb::object both =
                model.attr("transport")(state.rho, state.T, fractions_tuple(fractions));
            return Transport{nb::cast<double>(both[0]), nb::cast<double>(both[1])};
        });
    }

    double interface_tension(const Split& split) override {
        return with_model([&](nb::handle model) {
            return nb::cast<double>(model.attr("surface_tension")(split_to_python(&split)));
        });
    }

private:
    template <class Work>
    std::invoke_result_t<Work, nb::handle> with_model(Work work) const {
        const nb::gil_scoped_acquire gil;
        try {
            return work(model_.get());
        } catch (nb::python_error& error) {
            throw_source_error(error);
        }
    }

    std::shared_ptr<PyObject> model_;  // so that clones can come and go without the GIL
    SourceInfo info_;
    MixtureInfo mixture_;
};

std::unique_ptr<MixtureSource> open_python_mixture(std::string_view fluid, const std::string& kind,
                                                   const Parameters& parameters) {
    const nb::gil_scoped_acquire gil;
    try {
        // A file's name need not be UTF-8.
        const nb::object spelling =
            attribute("os", "fsdecode")(nb::bytes(fluid.data(), fluid.size()));
        const nb::object model =
            attribute("fluidtab.mixture._open", "open_model")(spelling, kind, parameters);
        return std::make_unique<PythonMixture>(model, model.attr("description"));
    } catch (nb::python_error& error) {
        const auto is = [&](const char* type) {
            return error.matches(attribute("fluidtab._errors", type));
        };
        const std::string message = nb::str(error.value()).c_str();
        if (is("RequestError")) {
            throw RequestError(message);
        }
        if (is("FileError")) {
            throw FileError(message);
        }
        if (is("SourceError")) {
            throw SourceError(message);
        }
        throw_source_error(error);
    }
}

nb::list component_list(const Table& table) {
    nb::list all;
    for (const Component& one : components(table)) {
        all.append(nb::make_tuple(to_text(one.name), one.mole_fraction, one.molar_mass));
    }
    return all;
}

nb::tuple composition_arrays(const Table& table, const nb::kwargs& keywords) {
    const Call call(table, keywords);
    const Array first = Array::of_doubles(call.first, name(call.pair.first));
    const Array second = Array::of_doubles(call.second, name(call.pair.second));
    const Broadcast inputs(call.pair, first, second);
    const std::size_t count = components(table).size();
    Shape shape = inputs.shape();
    shape.push_back(static_cast<Py_ssize_t>(count));
    const Array liquid = Array::empty(shape, "float64");
    const Array vapour = Array::empty(shape, "float64");
    for (std::size_t n = 0; n < inputs.size(); ++n) {
        const Value a{call.pair.first, inputs.at(n).first};
        const Value b{call.pair.second, inputs.at(n).second};
        const Status status =
            phase_compositions(table, a, b, {liquid.data<double>() + n * count, count},
                               {vapour.data<double>() + n * count, count}, call.options);
        if (call.raises && status != Status::ok) {
            raise_status(table, status, a, b);
        }
    }
    return nb::make_tuple(liquid.object(), vapour.object());
}

}  // namespace

void bind_mixture(nb::module_& module) {
    set_mixture_opener(open_python_mixture);
    module.def_submodule("mixture")
        .def("components", component_list)
        .def("compositions", composition_arrays)
        .def("covered_pressures", [](const Table& table) {
            const Interval covered = covered_pressures(table);
            return nb::make_tuple(covered.min, covered.max);
        });
}

}  // namespace fluidtab::python
