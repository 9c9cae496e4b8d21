#include "source/common_names.hpp"

namespace fluidtab {

const std::map<std::string, std::string>& common_names() {
    static const auto names = [] {
        std::map<std::string, std::string> all{{"steam", "Water"},
                                               {"watervapour", "Water"},
                                               {"watervapor", "Water"},
                                               {"sco2", "CarbonDioxide"},
                                               {"dryair", "Air"},
                                               {"ic4", "IsoButane"},
                                               {"ibutane", "IsoButane"},
                                               {"ic5", "Isopentane"},
                                               {"ipentane", "Isopentane"},
                                               {"neoc5", "Neopentane"},
                                               {"ic6", "Isohexane"},
                                               {"ihexane", "Isohexane"},
                                               {"hydrogensulphide", "HydrogenSulfide"}};
        // A gas analysis names the normal alkanes by their number of carbon atoms.
        int carbons = 0;
        for (const char* alkane :
             {"Methane", "Ethane", "n-Propane", "n-Butane", "n-Pentane", "n-Hexane", "n-Heptane",
              "n-Octane", "n-Nonane", "n-Decane", "n-Undecane", "n-Dodecane"}) {
            const std::string number = std::to_string(++carbons);
            all.emplace("c" + number, alkane);
            all.emplace("nc" + number, alkane);
        }
        return all;
    }();
    return names;
}

}  // namespace fluidtab
