// Neural networks for the entropy, beyond what build() does with the method "mlp". Link
// libfluidtab_fit. See docs/entropy.md.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "fluidtab/build.hpp"

namespace fluidtab {

inline constexpr std::size_t max_mlp_bytes = std::size_t{32} << 20;

/// A network in SU2's format.
struct MlpFile {
    std::string name;  ///< for messages
    std::string text;
};

/// A table of one network, or of two that meet at a density. With a `source` it is verified, and
/// knows where the dome is; without one (null) it answers wherever the networks are stable. Of
/// `request`, the method is ignored and the options are rho and u. Throws FileError with the name
/// and the line, RequestError, SourceError or Cancelled.
Table import_networks(std::span<const MlpFile> files, const Source* source,
                      const BuildRequest& request = {});

inline constexpr std::size_t max_search_trials = 1000;

/// What a search varies, besides the activation.
struct SearchSpace {
    std::size_t trials = 24;    ///< for each network of the form
    Interval depth{1, 3};       ///< hidden layers
    Interval width{8, 100};     ///< neurons, drawn for each layer
    Interval rate{1e-4, 3e-2};  ///< of Adam; even in the logarithm
    Interval batch{16, 512};    ///< even in the logarithm
};

struct Trial {
    Interval rho;        ///< the densities that the network is for, kg/m3
    Parameters options;  ///< layers, activation, rate and batch, as build() takes them
    std::size_t weights = 0;
    double nanoseconds = no_value;  ///< processor time per state of a batch
    double loss = no_value;         ///< on the development set, after the last epoch
    bool on_front = false;          ///< no trial for these densities is both quicker and better
};

struct Search {
    std::vector<Trial> trials;  ///< by density, then by loss
    std::size_t skipped = 0;    ///< trials that the time budget left unfinished
};

/// Trains a network at each point of a Latin hypercube. Of `request`, the method is ignored and
/// the options are those of "mlp" that the search does not vary. Throws as build() does.
Search search_networks(const Source& source, const BuildRequest& request,
                       const SearchSpace& space = {});

}  // namespace fluidtab
