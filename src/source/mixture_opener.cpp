#include "source/mixture_opener.hpp"

#include <utility>

#include "base/near_names.hpp"

namespace fluidtab {
namespace {

MixtureOpener& mixture_opener() {
    static MixtureOpener opener;
    return opener;
}

}  // namespace

void set_mixture_opener(MixtureOpener opener) { mixture_opener() = std::move(opener); }

bool names_mixture(std::string_view fluid, std::string_view kind) {
    const std::size_t dot = fluid.rfind('.');
    const std::string ending =
        dot == std::string_view::npos ? "" : simplified(fluid.substr(dot + 1));
    return kind == "thermo" ||
           (kind == "coolprop" && (fluid.find_first_of("&[") != std::string_view::npos ||
                                   ending == "mix" || ending == "csv"));
}

std::unique_ptr<Source> open_mixture(std::string_view fluid, const std::string& kind,
                                     const Parameters& parameters) {
    if (!mixture_opener()) {
        throw SourceError("mixtures such as '" + std::string(fluid) +
                          "' are sampled through Python; install fluidtab's Python package and "
                          "use its command, or derive a source from fluidtab::MixtureSource");
    }
    return mixture_opener()(fluid, kind, parameters);
}

}  // namespace fluidtab
