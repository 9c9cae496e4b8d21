#include "cli/flow/case_file.hpp"

#include <fstream>
#include <sstream>

#include "support/matchers.hpp"
#include "support/scratch_folder.hpp"

namespace fluidtab::cli::flows {
namespace {

using test::message_of;
using testing::ElementsAre;
using testing::HasSubstr;

OptionList case_options() {
    return {case_argument(),
            option("--mass-flow", "M", ""),
            option("--table,--on", "MODEL", ""),
            repeated(option("--area", "X,A", "")),
            repeated(option("--param", "KEY=VALUE", "")),
            flag("--compare", ""),
            option("-o,--output", "FILE", "")};
}

std::vector<std::string> entries_of(const std::string& text) {
    std::istringstream stream(text);
    std::vector<std::string> lines;
    for (const CaseEntry& entry : read_case(stream, case_options())) {
        lines.push_back(std::to_string(entry.line) + " " + entry.option + " " + entry.value);
    }
    return lines;
}

TEST(CaseFile, TakesWhatEditorsAndPeopleWrite) {
    EXPECT_THAT(entries_of("\xEF\xBB\xBF# a title\r\n\r\n  Mass_Flow : 2 kg/s  # a remark\r\n"
                           "table = \"run #2.ftab\"\r\ncompare = True"),
                ElementsAre("3 --mass-flow 2 kg/s", "4 --on run #2.ftab", "5 --compare yes"));
}

TEST(CaseFile, NamesTheLineAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"\nmass-flwo = 1", "line 2: unknown key 'mass-flwo'"},
        {"mass-flow 1", "as KEY = VALUE"},
        {"mass-flow =", "has no value"},
        {"on = a\ntable = b", "also given on line 1"},
        {"compare = perhaps", "yes or no"},
        {"output = notes.txt", "does not name outputs"},
        {"param = library=./model.so", "may not load code"},
        {"on = " + std::string(max_case_line_bytes, 'x'), "at most 4096 bytes"},
        {std::string(max_case_lines + 1, '\n'), "at most 20000 lines"}};
    for (const auto& bad : cases) {
        EXPECT_THAT(message_of<FileError>([&] { entries_of(bad.first); }), HasSubstr(bad.second));
    }
}

TEST(CaseFile, FillsInWhatTheCommandLineLeavesOut) {
    const test::ScratchFolder folder;
    std::ofstream(folder / "a.case") << "on = gas.ftab\nmass-flow = much\narea = 0,1\n"
                                        "param = R=287\nparam = gamma=1.4\n";
    std::optional<Arguments> seen;
    const Command command =
        with_case_file({"duct", "", case_options(), {}, [&](const Arguments& arguments) {
                            seen = arguments;
                            return arguments.number("--mass-flow") ? 1 : 0;
                        }});
    const auto run = [&](std::vector<std::string> words) {
        words.push_back(folder / "a.case");
        return command.run(parse_arguments(command, words).value());
    };
    EXPECT_EQ(run({"--mass-flow", "none", "--area", "5,6", "--param", "gamma=1.3"}), 0);
    EXPECT_EQ(seen->text("--on"), folder / "gas.ftab");
    EXPECT_THAT(seen->all("--area"), ElementsAre("5,6"));
    EXPECT_EQ(seen->settings("--param"), (Parameters{{"R", "287"}, {"gamma", "1.3"}}));
    EXPECT_THAT(message_of<RequestError>([&] { run({}); }), HasSubstr("line 2: mass-flow"));
}

}  // namespace
}  // namespace fluidtab::cli::flows
