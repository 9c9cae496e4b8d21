#pragma once

#include <cstddef>
#include <fluidtab/state.hpp>
#include <vector>

/// `image` is from Table::image(). Throws if there is no device.
std::vector<fluidtab::FlowState> flow_on_device(const std::vector<std::byte>& image,
                                                const std::vector<double>& rho,
                                                const std::vector<double>& u);
