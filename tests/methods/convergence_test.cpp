// Each method's order: the power of the spacing that its error goes with.
#include "methods/subjects.hpp"

namespace fluidtab::test {
namespace {

struct Convergence {
    std::string method;
    std::string pair;
    Parameters coarse;
    Parameters fine;  // with a quarter of the spacing
    double order;
};

void PrintTo(const Convergence& subject, std::ostream* out) {
    const auto kind = subject.coarse.find("interpolation");
    *out << (kind == subject.coarse.end() ? subject.method : kind->second);
}

Convergence mesh_convergence(const std::string& kind, double order) {
    return {"mesh",
            "T,s",
            {{"interpolation", kind}, {"nodes", "150"}},
            {{"interpolation", kind}, {"nodes", "2000"}},
            order};
}

class Order : public testing::TestWithParam<Convergence> {};

TEST_P(Order, IsTheMethodsOwn) {
    const Convergence& subject = GetParam();
    const ReferenceStates reference(cubic_co2());
    const auto mean_error = [&](const Parameters& options) {
        const Table table = table_of(subject.method, subject.pair, dense_gas, 1e-2, options);
        Random random(5);
        double sum = 0;
        for (int trial = 0; trial < 250; ++trial) {
            const double T = random.uniform(340, 440);
            const State truth = reference.at_pressure(random.uniform(2.3e6, 5.5e6), T);
            sum += std::abs(look_up(table, parse_pair(subject.pair), truth).rho / truth.rho - 1);
        }
        return sum;
    };
    const double order =
        std::log(mean_error(subject.coarse) / mean_error(subject.fine)) / std::log(4);
    EXPECT_NEAR(order, subject.order, 0.35);
}

INSTANTIATE_TEST_SUITE_P(
    Methods, Order,
    testing::Values(Convergence{"uniform", "p,T", {{"nodes", "11x11"}}, {{"nodes", "41x41"}}, 2},
                    Convergence{"quadtree",
                                "p,T",
                                {{"patches", "9999"}, {"depth", "3"}},
                                {{"patches", "9999"}, {"depth", "5"}},
                                2},
                    Convergence{"bezier",
                                "p,T",
                                {{"patches", "9999"}, {"depth", "2"}},
                                {{"patches", "9999"}, {"depth", "4"}},
                                4},
                    Convergence{
                        "biquadratic", "p,h", {{"nodes", "25x25"}}, {{"nodes", "97x97"}}, 3},
                    mesh_convergence("shepard", 1), mesh_convergence("linear", 2),
                    mesh_convergence("rbf", 3), mesh_convergence("bicubic", 4)),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace fluidtab::test
