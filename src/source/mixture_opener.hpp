// Mixtures by name. Their libraries are reached through Python, which hands an opener in.
#pragma once

#include <functional>

#include "fluidtab/mixture_source.hpp"
#include "fluidtab/sources.hpp"

namespace fluidtab {

/// Takes the fluid as spelled, the kind of source ("coolprop" or "thermo") and its parameters.
using MixtureOpener = std::function<std::unique_ptr<MixtureSource>(
    std::string_view fluid, const std::string& kind, const Parameters& parameters)>;

/// Call it before any thread opens a source.
void set_mixture_opener(MixtureOpener opener);

/// True for "A[0.5]&B[0.5]", "R407C.mix" and "gas.csv" from CoolProp, and for all from thermo.
bool names_mixture(std::string_view fluid, std::string_view kind);

/// Throws SourceError if there is no opener, and whatever the opener throws.
std::unique_ptr<Source> open_mixture(std::string_view fluid, const std::string& kind,
                                     const Parameters& parameters);

}  // namespace fluidtab
