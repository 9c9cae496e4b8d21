#include "cli/csv/basis.hpp"

#include <algorithm>
#include <initializer_list>

#include "cli/words.hpp"

namespace fluidtab::cli {

std::string_view basis_name(Basis basis) {
    switch (basis) {
        case Basis::mole: return "mole";
        case Basis::mass: return "mass";
        case Basis::volume: return "volume";
        default: return "";
    }
}

Basis combined(Basis a, Basis b) {
    if (a == Basis::unstated || b == Basis::unstated) {
        return std::max(a, b);
    }
    return a == b ? a : Basis::several;
}

std::vector<std::string> words_in(std::string_view text) {
    std::string spaced;
    char before = ' ';
    for (const char letter : text) {
        const bool capital = letter >= 'A' && letter <= 'Z';
        if (capital && before >= 'a' && before <= 'z') {
            spaced += ' ';
        }
        const bool accented = static_cast<unsigned char>(letter) >= 0x80;
        spaced += capital || accented || (letter >= 'a' && letter <= 'z') ? letter : ' ';
        before = letter;
    }
    return split(lower_case(replaced(spaced, "\u00a0", " ")), " ");
}

Basis basis_in(std::string_view text) {
    std::string line = " " + join(words_in(text), " ") + " ";
    for (const char* other :
         {" molar mass ", " mol mass ", " mole mass ", " molecular weight ", " molecular mass ",
          " molecul", " mol wt ", " mole wt ", " mol weight ", " mole weight ", " molar weight ",
          " molar volume ", " g mol ", " kg mol ", " kg kmol ", " lb lbmol ", " mass spec"}) {
        line = replaced(line, other, " ");
    }
    const auto has = [&](std::initializer_list<const char*> parts) {
        return std::ranges::any_of(
            parts, [&](const char* part) { return line.find(part) != std::string::npos; });
    };
    Basis basis = Basis::unstated;
    if (has({" mol", " kmol", " lbmol", " n n ", " stoffmenge"})) {
        basis = Basis::mole;
    }
    if (has({" mass", " weight", " wt", " wgt ", " w w ", " m m ", " kg kg ", " g g ", " g kg ",
             " mg kg ", " lb lb ", " ppmw ", " gew ", " gewicht", " gravimetric"}) ||
        line == " w " || line == " w i " || line == " wi ") {
        basis = combined(basis, Basis::mass);
    }
    if (has({" vol ", " volum", " volfrac", " v v ", " ppmv ", " lv "})) {
        basis = combined(basis, Basis::volume);
    }
    return basis;
}

}  // namespace fluidtab::cli
