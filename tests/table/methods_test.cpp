// The shared identities on the papers' methods, and on mixtures.
#include "methods/subjects.hpp"
#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

constexpr Range above_the_dome{{8e6, 2e7}, {250, 450}};  // for a method of one phase

Subject of_method(const std::string& method, const std::string& pair, Range range, double tolerance,
                  const Parameters& options = {}) {
    return {method, [] { return cubic_co2().clone(); },
            request_of(method, pair, range, tolerance, options)};
}

Subject of_mixture(const std::string& label, const Parameters& options) {
    return {label,
            [] { return std::make_unique<IdealMixture>(); },
            {.p = Interval{5e5, 2e6}, .T = Interval{200, 400}, .options = options, .threads = 1}};
}

INSTANTIATE_TEST_SUITE_P(
    Methods, Identities,
    testing::Values(of_method("uniform", "p,h", across_the_dome, 1e-3),
                    of_method("quadtree", "p,h", across_the_dome, 1e-3),
                    of_method("bezier", "rho,u", round_the_dome, 1e-4),
                    of_method("biquadratic", "p,h", round_the_dome, 1e-4),
                    of_method("mesh", "p,h", round_the_dome, 1e-4),
                    of_method("entropy", "rho,u", above_the_dome, 1e-4),
                    of_method("mlp", "rho,u", dense_gas, 1e-3,
                              {{"layers", "8"}, {"samples", "120"}, {"epochs", "80"}}),
                    of_mixture("mixture", {}),
                    of_mixture("stretched_mixture", {{"grid", "12"}, {"stretch", "both"}})),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace fluidtab::test
