#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <sstream>

#include "cli/csv/state_reader.hpp"
#include "cli/csv/writer.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

using namespace std::string_literals;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

struct Contents {
    std::vector<double> values;       // of the good rows
    std::vector<std::string> faults;  // "3: cause"
    std::vector<Cells> rows;
    std::vector<std::string> notes;
};

Contents read_all(const std::string& bytes, StateLayout layout = {}) {
    using enum Property;
    if (layout.candidates.empty()) {
        layout.candidates = {p, T, rho, v, u, h, s, Q};
    }
    std::istringstream stream(bytes);
    StateReader reader(stream, layout);
    Contents contents;
    CsvRow row;
    for (std::vector<double> values; reader.next(row, values);) {
        contents.rows.push_back(row.cells);
        if (row.fault.empty()) {
            contents.values.insert(contents.values.end(), values.begin(), values.end());
        } else {
            contents.faults.push_back(std::to_string(row.line) + ": " + row.fault);
        }
    }
    contents.notes = reader.notes();
    return contents;
}

std::string utf16(std::u16string_view text, bool little_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(little_endian ? unit & 0xff : unit >> 8);
        bytes += static_cast<char>(little_endian ? unit >> 8 : unit & 0xff);
    }
    return bytes;
}

TEST(Csv, EveryDialectGivesTheSameStates) {
    for (const std::string& file : {
             "p,T\n8050000,313.15\n150000,263.65\n"s,
             "\ufeffp [bar],T [°C]\r\n80.5,40\r\n1.5,-9.5"s,
             "p [bar],T [°C]\r80.5,40\r1.5,−9.5\r\x1a"s,
             "P (BAR);t (\xb0"
             "C)\n80,5;40\n1,5;-9,5\n"s,
             utf16(u"\ufeffp [bar]\tT (°C)\r\n80.5\t40\r\n1.5\t-9.5\r\n", true),
             utf16(u"\ufeffp [bar]\tT (°C)\r\n80.5\t40\r\n1.5\t-9.5\r\n", false),
             utf16(u"p [bar];T (°C)\n80,5;40\n1,5;-9,5\n", true),
             "sep=|\nPressure / MPa|Temperature in K\n8.05|313.15\n0.15|263.65\n"s,
             "Run 3, p, T\n\n,,\nid,p_bar,T_C\n,,\na,80.5,40\n\nb,1.5,-9.5,,\n"s,
             "\"p, bar\",\"T\n[K]\"\n\"80,5\",\"313,15\"\n \"1,5\" ,\"263,65\"\n"s,
             "p,T\n[bar],°C\n80.5,40\n1.5,-9.5\n"s,
             "p,T\n80.5 bar,40°C\n150kPa,263.65\n"s,
             "p,T\n\"8,050,000\",313.15\n\"150,000\",263.65\n"s,
             "p;T\n8.050.000;313,15\n150.000;263,65\n"s,
             "p;T\n8\u00a0050\u00a0000;313,15\n150'000;263,65\n"s,
             "# Values of p and T\n# p T\n 8.05D+06   313.15\n1.5e5\t263.65 \n"s,
             "p [bar]  T [K]\n80.5  313.15\n1.5  263.65\n"s,
             "p,T\n8050000,313.15\np,T\n150000,263.65\n"s,
             "```csv\np,T\n8050000,313.15\n150000,263.65\n```\n"s,
         }) {
        SCOPED_TRACE(file);
        const Contents contents = read_all(file);
        EXPECT_THAT(contents.faults, IsEmpty());
        EXPECT_THAT(contents.values, ElementsAre(DoubleEq(8.05e6), DoubleEq(313.15),
                                                 DoubleEq(1.5e5), DoubleEq(263.65)));
    }
}

TEST(Csv, AFileInDoubtIsRefusedWithTheCause) {
    for (const auto& c : std::initializer_list<std::pair<std::string, const char*>>{
             {"", "it is empty"},
             {"PK\3\4 p,T", "workbook"},
             {"\x7f"
              "ELF\0\1\2\3\4\5\6\7\1\1\1\1\1\1\1"s,
              "not text"},
             {"1,2\n3,4\n", "no line is a header"},
             {std::string(max_line_bytes + 1, '1'), "line 1 is longer than"},
             {"p;T\n1.234;300\n", "line 2, '1.234' may be 1.234 or 1234; give --decimal"},
             {"p;T\n1,234;300\n", "may be 1234 or 1.234"},
             {"p;T\n1,234;300.5\n1,5;300\n", "may be 1234 or 1.234"},
             {"p,T,h\n1,2,3\n", "choose with --pair"},
             {"p,p [bar],T\n1,2,3\n", "both 'p' and 'p [bar]'"},
             {"p [barr],T\n1,2\n", "'barr' is not a unit of pressure"},
             {"p,T\nbar,Cel\n1,2\n", "line 2, 'Cel' is not a unit"},
             {"p [bar],T\nMPa,K\n1,2\n", "not the unit in the header"},
             {"p,T [\xa1\xe3"
              "C]\n1,2\n",
              "--encoding"}}) {
        EXPECT_THAT([&] { read_all(c.first); }, ThrowsMessage<FileError>(HasSubstr(c.second)));
    }
}

TEST(Csv, OptionsSettleDoubts) {
    const std::string file = "p;T\n1.234;300\n";
    EXPECT_THAT(read_all(file, {{.decimal = '.'}}).values, ElementsAre(1.234, 300));
    EXPECT_THAT(read_all(file, {{.decimal = ','}}).values, ElementsAre(1234, 300));
    EXPECT_THAT(read_all("p;T\n1.5;300\n", {{.decimal = ','}}).faults,
                ElementsAre(HasSubstr("not a number with a decimal comma")));
    EXPECT_THAT(read_all("p,T,h\n1,2,3\n", {.candidates = {Property::p, Property::h}}).values,
                ElementsAre(1, 3));
    EXPECT_THAT(read_all("p,Druck [bar],out\n1,2,3\n",
                         {.names = {{Property::p, "druck", ""}, {Property::h, "out", "kJ/kg"}}})
                    .values,
                ElementsAre(2e5, 3e3));
    EXPECT_EQ(read_all("p,T,x\n1,2,\xc4\xe0\n", {{.encoding = "windows-1251"}}).rows[0][2], "Да");
    EXPECT_THAT(read_all("T\n300,5\n", {.count = 1}).values, ElementsAre(300.5));
}

TEST(Csv, AssumptionsAreNoted) {
    const Contents legacy = read_all("p,T,x\n1,2,ü \xfc\x80\n");
    EXPECT_EQ(legacy.rows[0][2], "ü ü€");
    EXPECT_THAT(legacy.notes, ElementsAre(HasSubstr("line 2 is not UTF-8")));
    EXPECT_THAT(read_all("p\tT\n1.234\t300\n").notes, ElementsAre(HasSubstr("took the point")));
    EXPECT_THAT(read_all("t [s],p,h\n0,1,2\n").notes, ElementsAre(HasSubstr("'t [s]' is not T")));
    EXPECT_THAT(read_all("t,p,T\n0,1,2\n").notes, ElementsAre("T is the column 'T', not 't'"));
    EXPECT_THAT(read_all("p,T\n1.234,300\n").notes, IsEmpty());
}

TEST(Csv, ABadRowCostsNoOther) {
    const Contents contents = read_all(
        "p [bar],T,note\n1,n/a,\n1,5,300,5\n1,300,\"open\n2,301,\"two\nlines\"\n1\n" +
        std::string(max_line_bytes + 1, 'x') + "\n1e999,300\n1 MPa,300\n3,302\nT,p\n4,5\n");
    EXPECT_THAT(contents.values, ElementsAre(2e5, 301, 3e5, 302));
    EXPECT_THAT(
        contents.faults,
        ElementsAre("2: T = 'n/a' is not a number", HasSubstr("3: the row has 4 cells"),
                    "4: a quote is never closed", "7: T is empty",
                    HasSubstr("8: the line is longer"), "9: p = '1e999' is too large",
                    HasSubstr("10: p = '1 MPa' has another unit"),
                    HasSubstr("12: the header changes"), HasSubstr("13: the header changes")));
    EXPECT_EQ(contents.rows[3][2], "two\nlines");
}

TEST(Csv, ADoubtBeyondTheLookAheadSpoilsItsRowOnly) {
    std::string file = "p;T\n";
    for (std::size_t n = 0; n < CsvReader::look_ahead_lines; ++n) {
        file += "1;2\n";
    }
    const Contents contents = read_all(file + "1,234;2\n1,5;2\n");
    EXPECT_THAT(contents.faults, ElementsAre(HasSubstr("1002: p = '1,234' may be")));
    EXPECT_EQ(contents.values.end()[-2], 1.5);
}

TEST(Csv, CharactersSurviveTheEdgesOfBlocks) {
    std::u16string file = u"\ufeffp,T,x\r\n";
    for (int n = 0; n < 12'000; ++n) {
        file += n % 2 == 0 ? u"1,2,😀😀😀\r\n" : u"1,22,😀😀😀\r\n";
    }
    const Contents contents = read_all(utf16(file, true));
    ASSERT_EQ(contents.rows.size(), 12'000U);
    for (const Cells& row : contents.rows) {
        ASSERT_EQ(row[2], "😀😀😀");
    }
}

TEST(Csv, WhatIsWrittenReadsBack) {
    std::mt19937_64 random(2);
    for (const char separator : {',', ';', '\t'}) {
        for (const char decimal : {'.', ','}) {
            CsvWriter writer(separator, decimal);
            for (const char* heading : {"p", "T", "note"}) {
                writer.text(heading);
            }
            writer.end_row();
            std::vector<double> numbers;
            std::vector<std::string> notes(100);
            for (std::string& note : notes) {
                for (int n = 0; n < 2; ++n) {
                    numbers.push_back(std::exp(std::uniform_real_distribution(-30., 30.)(random)));
                    writer.number(numbers.back());
                }
                while (random() % 6 != 0) {
                    note += "a ,;\t\"\n"[random() % 7];
                }
                writer.text(note);
                writer.end_row();
            }
            const Contents contents = read_all(writer.take());
            ASSERT_EQ(contents.values, numbers);
            for (std::size_t n = 0; n < notes.size(); ++n) {
                ASSERT_EQ(contents.rows[n][2], notes[n]);
            }
        }
    }
}

TEST(Csv, FormulasStayText) {
    CsvWriter writer;
    for (const char* cell : {"=1+1", "@SUM(A1)", "-2+3", "+A1", "-1.5e-3", "-5 °C", "-", "a=b"}) {
        writer.text(cell);
    }
    EXPECT_EQ(writer.take(), "'=1+1,'@SUM(A1),'-2+3,'+A1,-1.5e-3,-5 °C,-,a=b");
}

TEST(Csv, DamagedFilesGiveRowsOrAFileError) {
    const std::string sample = "title\np [bar];T;\"a\nb\"\n[bar];°C;\n1.234,5;-3e1 K;\"x\"\"\"\r\n";
    std::mt19937_64 random(3);
    int read = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        std::string file = sample;
        for (int change = 0; change < 3; ++change) {
            const char letter =
                trial % 2 == 0 ? static_cast<char>(random()) : "\"\n\r,; \t[(#.e-"[random() % 14];
            file[random() % file.size()] = letter;
        }
        try {
            for (const double value : read_all(file).values) {
                ASSERT_FALSE(std::isnan(value)) << file;
            }
            ++read;
        } catch (const FileError& error) {
            ASSERT_STRNE(error.what(), "");
        }
    }
    EXPECT_GT(read, 100);
}

}  // namespace
}  // namespace fluidtab::cli
