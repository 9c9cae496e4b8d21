#include "source/coolprop_library.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <string_view>
#include <vector>

#include "fluidtab/error.hpp"
#include "source/coolprop_library_functions.hpp"
#include "source/shared_library.hpp"

namespace fluidtab {
namespace {

using Functions = CoolPropLibraryFunctions;

struct LibraryError {
    long code = 0;
    std::array<char, 2000> message{};
};
thread_local LibraryError library_error;

// Calls an AbstractState function, and keeps its error for last_library_error().
template <class Function, class... Arguments>
auto call_library(Function function, Arguments... arguments) {
    LibraryError& error = library_error;
    error.code = 0;
    error.message[0] = '\0';
    return function(arguments..., &error.code, error.message.data(), std::ssize(error.message));
}

const char* last_library_error() {
    if (library_error.code == 0) {
        return nullptr;
    }
    return library_error.message[0] == '\0' ? "CoolProp failed, and gave no reason"
                                            : library_error.message.data();
}

struct LibraryHandle {
    Functions functions;
    long number;
};

// The member of CoolPropCalls that passes its arguments straight on to this function.
template <auto Member, class... Arguments>
auto forward_call(void* handle, Arguments... arguments) {
    const auto& [functions, number] = *static_cast<const LibraryHandle*>(handle);
    return call_library(functions.*Member, number, arguments...);
}

// The library takes phases by name, so their numbers are ours.
constexpr std::array<const char*, 2> phase_names{"phase_liquid", "phase_gas"};

constexpr CoolPropCalls library_calls{
    .make = nullptr,
    .destroy =
        [](void* handle) {
            const std::unique_ptr<LibraryHandle> owner(static_cast<LibraryHandle*>(handle));
            forward_call<&Functions::AbstractState_free>(handle);
        },
    .update = forward_call<&Functions::AbstractState_update, long, double, double>,
    .keyed_output = forward_call<&Functions::AbstractState_keyed_output, long>,
    .first_partial_deriv =
        forward_call<&Functions::AbstractState_first_partial_deriv, long, long, long>,
    .last_error = last_library_error,
    .set_mole_fractions =
        forward_call<&Functions::AbstractState_set_fractions, const double*, long>,
    .specify_phase =
        [](void* handle, long phase) {
            forward_call<&Functions::AbstractState_specify_phase>(handle, phase_names.at(phase));
        },
    .unspecify_phase = forward_call<&Functions::AbstractState_unspecify_phase>};

Functions bind_functions(const SharedLibrary& library) {
    Functions f{};
    library.bind(f.AbstractState_factory, "AbstractState_factory");
    library.bind(f.AbstractState_free, "AbstractState_free");
    library.bind(f.AbstractState_update, "AbstractState_update");
    library.bind(f.AbstractState_keyed_output, "AbstractState_keyed_output");
    library.bind(f.AbstractState_first_partial_deriv, "AbstractState_first_partial_deriv");
    library.bind(f.AbstractState_set_fractions, "AbstractState_set_fractions");
    library.bind(f.AbstractState_specify_phase, "AbstractState_specify_phase");
    library.bind(f.AbstractState_unspecify_phase, "AbstractState_unspecify_phase");
    library.bind(f.get_param_index, "get_param_index");
    library.bind(f.get_input_pair_index, "get_input_pair_index");
    library.bind(f.get_global_param_string, "get_global_param_string");
    library.bind(f.get_fluid_param_string, "get_fluid_param_string");
    return f;
}

// The library knows "iDmass" as "Dmass", but for a few exceptions.
long enumerator_number(const Functions& functions, const std::string& enumerator) {
    const std::map<std::string, std::string> exceptions{{"ispeed_sound", "speed_of_sound"},
                                                        {"iP_critical", "p_critical"},
                                                        {"iP_triple", "p_triple"},
                                                        {"iacentric_factor", "acentric"}};
    const auto exception = exceptions.find(enumerator);
    const std::string name =
        exception == exceptions.end() ? enumerator.substr(1) : exception->second;
    if (const auto* phase = std::find(phase_names.begin(), phase_names.end(), name);
        phase != phase_names.end()) {
        return phase - phase_names.begin();
    }
    const long number = enumerator.ends_with("_INPUTS")
                            ? functions.get_input_pair_index(enumerator.c_str())
                            : functions.get_param_index(name.c_str());
    if (number < 0) {
        throw SourceError("CoolProp's shared library does not know " + enumerator +
                          "; use a newer one");
    }
    return number;
}

// Empty if the library has no such text.
template <class Function, class... Names>
std::string library_text(Function function, Names... names) {
    std::vector<char> text(1 << 15);
    return function(names..., text.data(), static_cast<int>(text.size())) == 1 ? text.data() : "";
}

// Commas separate names, but one between locants belongs to its name: "trans-1,2-dichloroethene".
std::vector<std::string> split_names(const std::string& list) {
    const auto is_digit = [&](std::size_t n) { return list[n] >= '0' && list[n] <= '9'; };
    const auto follows_locant = [&](std::size_t n) {
        return n > 0 && is_digit(n - 1) && (n == 1 || list[n - 2] == ',' || list[n - 2] == '-');
    };
    std::vector<std::string> names(1);
    for (std::size_t n = 0; n < list.size(); ++n) {
        if (list[n] == ',' && !(follows_locant(n) && is_digit(n + 1))) {
            names.emplace_back();
        } else if (list[n] != ' ' || !names.back().empty()) {
            names.back() += list[n];
        }
    }
    std::erase(names, "");
    return names;
}

CoolPropBinding load_library(const std::string& path) {
    const SharedLibrary library(path, "CoolProp's shared library");
    const Functions functions = bind_functions(library);
    CoolPropBinding binding{
        .calls = library_calls,
        .keys = CoolPropKeys(
            [&](const std::string& name) { return enumerator_number(functions, name); }),
        .version = library_text(functions.get_global_param_string, "version"),
        .factory = [library, functions](const char* backend, const char* fluids) -> void* {
            const long number = call_library(functions.AbstractState_factory, backend, fluids);
            return library_error.code == 0 ? new LibraryHandle{functions, number} : nullptr;
        }};

    for (const std::string& fluid :
         split_names(library_text(functions.get_global_param_string, "FluidsList"))) {
        binding.fluids[fluid] = fluid;
        for (const char* kind : {"aliases", "CAS"}) {
            for (const std::string& alias :
                 split_names(library_text(functions.get_fluid_param_string, fluid.c_str(), kind))) {
                binding.fluids.emplace(alias, fluid);
            }
        }
    }
    return binding;
}

}  // namespace

std::shared_ptr<const CoolPropBinding> coolprop_library(const std::string& path) {
    static std::mutex mutex;
    static std::map<std::string, std::shared_ptr<const CoolPropBinding>> loaded;
    const std::scoped_lock lock(mutex);
    std::shared_ptr<const CoolPropBinding>& binding = loaded[path];
    if (!binding) {
        binding = proven(load_library(path));
    }
    return binding;
}

}  // namespace fluidtab
