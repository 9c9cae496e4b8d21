#include "cli/command.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/report.hpp"
#include "cli/shared_options.hpp"

namespace fluidtab::cli {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Arguments build_arguments(const std::vector<std::string>& words) {
    const Command command{
        "build", "", OptionList{fluid_argument()} + build_options() + source_options(), {}, {}};
    return parse_arguments(command, words).value();
}

TEST(Options, GiveABuildRequest) {
    const Arguments arguments =
        build_arguments({"--pairs", "p,h", "CO2", "-T", "-50degC:500K", "--tol=1e-4", "--pairs",
                         "rho,u", "--option", "a=1=2", "--threads", "3"});
    const BuildRequest request = read_build_request(arguments);
    EXPECT_EQ(arguments.text("FLUID"), "CO2");
    EXPECT_FALSE(request.p);
    EXPECT_EQ(request.T->min, 223.15);
    EXPECT_EQ(request.tolerance, 1e-4);
    EXPECT_THAT(request.pairs,
                ElementsAre(Pair{Property::p, Property::h}, Pair{Property::rho, Property::u}));
    EXPECT_EQ(request.options, (Parameters{{"a", "1=2"}}));
    EXPECT_EQ(request.threads, 3U);
}

TEST(Options, ParametersLoseTheirUnitsAndKeepTheirLists) {
    const SourceOptions options = read_source_options(
        build_arguments({"x", "--source", "pr", "--param", "pc=73.8bar", "--param", "M=44 g/mol",
                         "--param", "cp=[500,1.2]", "--param", "library=1 bar"}));
    EXPECT_EQ(options.source, "pr");
    EXPECT_EQ(
        options.parameters,
        (Parameters{{"pc", "7380000"}, {"M", "0.044"}, {"cp", "[500,1.2]"}, {"library", "1 bar"}}));
}

TEST(Options, ErrorsNameTheOption) {
    for (const auto& c : std::initializer_list<std::pair<std::vector<std::string>, const char*>>{
             {{}, "FLUID is required"},
             {{"CO2", "N2"}, "unexpected argument 'N2'"},
             {{"CO2", "--tool", "1"}, "did you mean --tol"},
             {{"CO2", "--tol", "1", "--tol", "2"}, "--tol is given more than once"},
             {{"CO2", "--tol"}, "--tol needs a value"},
             {{"CO2", "-p", "1K:2K"}, "--pressure: 'K' is not a unit"},
             {{"CO2", "--threads", "-1"}, "--threads: '-1' is not a whole number"},
             {{"CO2", "--threads", "1.5"}, "not a whole number"},
             {{"CO2", "--pairs", "p"}, "--pairs: 'p' is not a pair"},
             {{"CO2", "--option", "a"}, "KEY=VALUE"},
             {{"CO2", "--option", "a=1", "--option", "a=2"}, "given twice"}}) {
        EXPECT_THAT([&] { read_build_request(build_arguments(c.first)); },
                    ThrowsMessage<RequestError>(HasSubstr(c.second)));
    }
}

TEST(Reports, JsonIsValidForAnyValue) {
    const Datum values =
        Datum::list({no_value, HUGE_VAL, 0.1, -3, true, "a\"\\\n\xff", Datum::record({})});
    std::string text = json_text(values);
    std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\n'; });
    EXPECT_EQ(text, "[null,null,0.1,-3,true,\"a\\\"\\\\\\n\ufffd\",{}]");
}

TEST(Reports, TextIsAlignedAndCannotSteerATerminal) {
    Report report;
    report.add("fluid", "fluid", "a\x1b[2Jb");
    report.add("hidden", "", 1);
    report.add("p", "pressure", Datum::range({1, 2}, "Pa"));
    report.add_table("rows", "Title", {{"name", "name"}, {"n", "n"}}, {{"é", 100}, {"long", 2}});
    EXPECT_EQ(report.text(),
              "fluid     a [2Jb\npressure  1 to 2 Pa\n\nTitle\n"
              "  name    n\n  é     100\n  long    2\n");
}

}  // namespace
}  // namespace fluidtab::cli
