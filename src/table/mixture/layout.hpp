// What a mixture's table stores. Its pressures are cut into bands. A band has up to three patches:
// the liquid, the dome and the vapour. Each is a rectangle over the pressure coordinate and a
// fraction, which runs from 0 on the patch's cold edge to 1 on its hot one. The patches of a band
// share their knots in pressure, so neighbours hold the very same bubble and dew lines.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "fluidtab/source.hpp"
#include "table/outputs.hpp"

namespace fluidtab::mixtures {

inline constexpr std::string_view method_name = "mixture";

enum class Region : std::uint8_t { liquid, dome, vapour };
inline constexpr std::array regions{Region::liquid, Region::dome, Region::vapour};
inline constexpr std::array sides{Side::liquid, Side::vapour};

template <class Enum>
constexpr std::size_t index(Enum value) {
    return static_cast<std::size_t>(value);
}

constexpr Region region_of(Side side) {
    return side == Side::liquid ? Region::liquid : Region::vapour;
}
constexpr Side side_of(Region region) {
    return region == Region::liquid ? Side::liquid : Side::vapour;
}

/// A band has one set of patches for the state, and a coarser one for transport.
enum class Layer : std::uint8_t { state, transport };

/// The coldest region of a band. The lowest temperature may cut the dome, or pass above it.
struct BandOutline {
    Interval p;  ///< Pa
    Region first;

    bool has(Region region) const { return region >= first; }
};

/// -ln(1/Pr - 1) with Pr = p/pc: logarithmic at low pressure, and ever finer towards pc.
inline double pressure_coordinate(double p, double pc) { return std::log(p / (pc - p)); }
inline double pressure_at(double coordinate, double pc) { return pc / (1 + std::exp(-coordinate)); }

namespace channel {

inline constexpr std::size_t T = 0;
inline constexpr std::size_t h = 1;
inline constexpr std::size_t s = 2;

// A single phase goes on with ln rho and its responses: ln c, ln cp, ln cv and mu_JT.
inline constexpr std::size_t ln_rho = 3;
inline constexpr std::size_t responses = 4;
inline constexpr std::size_t single_phase_count = 8;

// The dome goes on with these; then each phase's responses, h, s and M; then each phase's
// ln(mole fraction + fraction_floor).
inline constexpr std::size_t Q = 3;
inline constexpr std::size_t ln_rho_liquid = 4;
inline constexpr std::size_t ln_rho_vapour = 5;
inline constexpr std::size_t Q_mole = 6;
inline constexpr std::size_t per_phase = 7;

constexpr std::size_t phase(Side side) { return Q_mole + 1 + per_phase * index(side); }
constexpr std::size_t fractions(Side side, std::size_t components) {
    return phase(Side::vapour) + per_phase + components * index(side);
}

// Transport holds ln mu and ln k: in the dome for each phase, and then ln sigma.
constexpr std::size_t transport(Side side) { return 2 * index(side); }
inline constexpr std::size_t ln_sigma = 4;

constexpr std::size_t count(Layer layer, Region region, std::size_t components) {
    if (layer == Layer::transport) {
        return region == Region::dome ? ln_sigma + 1 : 2;
    }
    return region == Region::dome ? fractions(Side::vapour, components) + components
                                  : single_phase_count;
}

}  // namespace channel

/// Keeps the logarithm of a mole fraction clear of a source's round-off.
inline constexpr double fraction_floor = 1e-10;

/// "band0.state", which the names of that layer's sections start with.
inline std::string section_name(std::size_t band, Layer layer) {
    return "band" + std::to_string(band) + (layer == Layer::state ? ".state" : ".transport");
}

inline std::string region_name(Region region) {
    return region == Region::liquid ? "liquid" : region == Region::dome ? "dome" : "vapour";
}

}  // namespace fluidtab::mixtures
