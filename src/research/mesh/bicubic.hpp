// The inner loops of a bicubic mesh.
#pragma once

#include "research/plane/layout.hpp"

namespace fluidtab::plane {

/// Reads the polynomial whose coefficients of x^i y^j are at patch[4 i + j].
using BicubicReader = void (*)(const Channels* patch, double x, double y, std::size_t channels,
                               Reading& reading);

/// The widest that the processor runs and FLUIDTAB_KERNELS allows.
BicubicReader bicubic_reader() noexcept;

/// The y, close to `start`, at which one channel of that polynomial has this value.
double bicubic_root(const Channels* patch, std::size_t channel, double value, double x,
                    double start) noexcept;

}  // namespace fluidtab::plane
