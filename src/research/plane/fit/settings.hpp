// Reads a method's options. Everything here throws RequestError, naming the option.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "fluidtab/info.hpp"

namespace fluidtab::plane {

class Settings {
public:
    /// `options` must outlive it.
    explicit Settings(const Parameters& options) : options_(options) {}

    bool has(const std::string& key) const { return options_.contains(key); }
    /// The position of the option's value among `words`.
    std::optional<std::size_t> choice(const std::string& key,
                                      std::initializer_list<std::string_view> words) const;
    /// Finite numbers with any of ":,;x " between them. Empty if the option is absent.
    std::vector<double> numbers(const std::string& key, const std::string& expected) const;
    std::optional<double> number(const std::string& key, Interval allowed) const;
    std::optional<std::size_t> count(const std::string& key, std::size_t least,
                                     std::size_t most) const;
    /// The option `axes`.
    bool logarithmic(bool fallback) const {
        return choice("axes", {"linear", "log"}).value_or(fallback ? 1 : 0) == 1;
    }

    [[noreturn]] void refuse(const std::string& key, const std::string& expected) const;
    /// Refuses `key` if it is given though it does not apply: "it is for `purpose`".
    void refuse_unless(bool applies, const std::string& key, const std::string& purpose) const;

private:
    const Parameters& options_;
};

bool is_count(double number, std::size_t least, std::size_t most);

/// The one pair that was `asked` for, or else the first of `planes`.
Pair choose_plane(const std::vector<Pair>& asked, const std::vector<Pair>& planes,
                  const std::string& method);

}  // namespace fluidtab::plane
