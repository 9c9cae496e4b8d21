// Sources in shared libraries: plug-ins, and CoolProp's.
#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>

#include "fluidtab/plugin.h"
#include "source/checks.hpp"

namespace fluidtab::testing_sources {
namespace {

std::unique_ptr<Source> plugin(const std::string& library, Parameters parameters = {}) {
    parameters["library"] = library;
    return open_source("CO2", {"plugin", parameters});
}

std::string failure_to_load(const std::string& library) {
    return refusal<SourceError>([&] { plugin(library); });
}

TEST(Plugin, TheExampleIsAConsistentEquationWithItsOwnCriticalPoint) {
    const auto source = plugin(CLAUSIUS_PLUGIN, {{"cv", "700"}});
    EXPECT_NEAR(at(*source, 1e-9, 300).cv, 700, 1e-6);
    EXPECT_NEAR(at(*source, 467.6, 304.1282).p, 7.3773e6, 1e-3);
    EXPECT_NEAR(source->saturated(304.128, Side::liquid).rho, 467.6, 2);
    expect_identities(*source, 30, 400);
    expect_identities(*source, 1000, 260);
    EXPECT_NEAR(maxwell_imbalance(*source, 250), 0, 1e-9);
}

TEST(Plugin, TheExampleBuildsTheSameTableOnAnyNumberOfThreads) {
    const auto source = plugin(CLAUSIUS_PLUGIN, {{"cv", "700"}});
    BuildRequest request = small_request();
    request.T = {217, 400};
    const Table table = build(*source, request);
    EXPECT_TRUE(table.info().accuracy.met());
    EXPECT_EQ(table.info().source_version, "Clausius 1.0");
    EXPECT_EQ(table.info().source_parameters.at("cv"), "700");
    EXPECT_NEAR(table.at(Pressure{3e5}, Temperature{273}).mu / 1.37e-5, 1, 1e-3);
    request.threads = 2;
    EXPECT_TRUE(std::ranges::equal(build(*source, request).bytes(), table.bytes()));
}

TEST(Plugin, ABareNameIsSoughtInTheWorkingDirectory) {
    const std::filesystem::path before = std::filesystem::current_path();
    const std::filesystem::path file = CLAUSIUS_PLUGIN;
    std::filesystem::current_path(file.parent_path());
    EXPECT_EQ(failure_to_load(file.filename()), "nothing was thrown");
    std::filesystem::current_path(before);
}

TEST(Plugin, RefusalsNameTheCause) {
    EXPECT_THAT(refusal([] { open_source("CO2", {"plugin", {}}); }), HasSubstr("library"));
    EXPECT_THAT(refusal([] {
                    plugin(CLAUSIUS_PLUGIN, {{"cp", "1"}});
                }),
                HasSubstr("its only parameter is cv"));
    EXPECT_THAT(failure_to_load(""), HasSubstr("library is empty"));
    EXPECT_THAT(failure_to_load("absent.so"), HasSubstr("cannot load 'absent.so'"));
    EXPECT_THAT(failure_to_load(FLUIDTAB_SOURCE_DIR "/LICENSE"), HasSubstr("cannot load"));
    EXPECT_THAT(failure_to_load(COOLPROP_STAND_IN), HasSubstr("fluidtab_plugin_entry"));
}

class GasPlugin : public ::testing::Test {
protected:
    template <class Type>
    Type& variable(const char* name) {
        return *static_cast<Type*>(dlsym(library_.get(), name));
    }

private:
    std::shared_ptr<void> library_{dlopen(GAS_PLUGIN, RTLD_NOW), dlclose};
};

TEST_F(GasPlugin, AnEquationInPressureBuildsAndClosesEveryModel) {
    {
        const auto source = plugin(GAS_PLUGIN);
        BuildRequest request = small_request();
        request.T.reset();
        request.pairs.clear();
        const Table table = build(*source, request);
        EXPECT_TRUE(table.info().accuracy.met());
        const State state = table.at(Density{5}, InternalEnergy{2.5 * 287 * 400});
        EXPECT_NEAR(state.p / (5 * 287 * 400), 1, 1e-4);
        EXPECT_NEAR(state.k, 0.04, 1e-4);
        EXPECT_TRUE(std::isnan(state.mu));
        EXPECT_EQ(refusal<SourceError>([&] { at(*source, 1, 800); }), "too hot");
        EXPECT_EQ(variable<int>("gas_plugin_open_models"), 1);
    }
    EXPECT_EQ(variable<int>("gas_plugin_open_models"), 0);
}

TEST_F(GasPlugin, ItsOwnSaturationLineIsUsedAndADamagedOneIsRefused) {
    auto& table = variable<fluidtab_plugin>("gas_plugin");
    const fluidtab_plugin whole = table;
    table.saturated = [](void* /*model*/, int side, fluidtab_plugin_state* state) -> const char* {
        state->rho = side == FLUIDTAB_PLUGIN_LIQUID ? state->T : 1;
        return nullptr;
    };
    EXPECT_EQ(plugin(GAS_PLUGIN)->saturated(250, Side::liquid).rho, 250);
    EXPECT_EQ(plugin(GAS_PLUGIN)->saturated(250, Side::vapour).rho, 1);
    table.state = nullptr;
    EXPECT_THAT(failure_to_load(GAS_PLUGIN), HasSubstr("open or state"));
    table.interface_version = 2;
    EXPECT_THAT(failure_to_load(GAS_PLUGIN), HasSubstr("interface_version 2"));
    table = whole;
}

std::unique_ptr<Source> stand_in(const char* fluid, const char* library = COOLPROP_STAND_IN) {
    return open_source(fluid, {"coolprop", {{"library", library}}});
}

TEST(CoolPropLibrary, BuildsATableThatDoesNotNameTheLibrary) {
    BuildRequest request = small_request();
    request.threads = 2;
    const Table table = build(*stand_in("O2"), request);
    EXPECT_EQ(table.info().fluid, "Oxygen");
    EXPECT_EQ(table.info().source_version, "stand-in");
    EXPECT_TRUE(table.info().source_parameters.empty());
    EXPECT_FALSE(table.info().properties.contains(Property::mu));
    EXPECT_TRUE(check(table, *make_source(Equation::pr, oxygen()), {.states = 2000}).met());
}

TEST(CoolPropLibrary, KnowsAliasesAndPassesErrorsOn) {
    EXPECT_EQ(stand_in("1,2-dioxygen")->info().fluid, "Oxygen");
    EXPECT_EQ(stand_in("R732")->info().fluid, "Oxygen");
    EXPECT_THAT(refusal([] { stand_in("Oxigen"); }), HasSubstr("did you mean Oxygen"));
    EXPECT_THAT(refusal([] { stand_in("SRK::O2"); }), HasSubstr("no backend SRK here"));
    EXPECT_THAT(refusal<SourceError>([] { stand_in("O2")->saturated(200, Side::liquid); }),
                HasSubstr("no saturated state"));
    EXPECT_THAT(refusal<SourceError>([] { stand_in("O2", GAS_PLUGIN); }),
                HasSubstr("AbstractState_factory"));
}

// NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs.
TEST(CoolPropLibrary, TheEnvironmentMayNameIt) {
    unsetenv("FLUIDTAB_COOLPROP_LIBRARY");
    EXPECT_THAT(refusal<SourceError>([] { open_source("O2"); }),
                HasSubstr("FLUIDTAB_COOLPROP_LIBRARY"));
    setenv("FLUIDTAB_COOLPROP_LIBRARY", COOLPROP_STAND_IN, 1);
    EXPECT_EQ(open_source("O2")->info().version, "stand-in");
    const SourceInfo cubic = open_source("O2", {"srk", {{"Tc", "150"}}})->info();
    unsetenv("FLUIDTAB_COOLPROP_LIBRARY");
    EXPECT_EQ(cubic.parameters.at("Tc"), "150");
    EXPECT_EQ(cubic.parameters.at("omega"), "0.022");
    EXPECT_EQ(cubic.parameters.at("cp"), "coolprop");
}
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace fluidtab::testing_sources
