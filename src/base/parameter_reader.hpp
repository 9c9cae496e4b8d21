// Reads the parameters of a source, with errors that name the one at fault.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fluidtab/info.hpp"

namespace fluidtab {

/// A number that a source takes, and the values that make sense for it.
struct NumberParameter {
    std::string_view key;
    std::string_view meaning;
    std::string_view unit;
    Interval allowed;

    /// "Tc (critical temperature, K)"
    std::string label() const;
};

/// Every method throws RequestError.
class ParameterReader {
public:
    /// Refuses any parameter that is not among `keys`.
    ParameterReader(std::string_view source, Parameters given,
                    const std::vector<std::string_view>& keys);

    std::optional<std::string> text(std::string_view key) const;
    std::optional<double> number(const NumberParameter& parameter) const;
    /// Finite numbers between commas or spaces, perhaps in brackets. Empty if the key is absent.
    std::vector<double> numbers(std::string_view key) const;
    void refuse_both(std::string_view first, std::string_view second) const;

private:
    Parameters given_;
};

}  // namespace fluidtab
