#include "research/entropy/potential.hpp"

namespace fluidtab::entropy {

void Potential::evaluate(Block& block, std::size_t count) const noexcept {
    fill_jets(block, count);
    for (; count % spline::row_size != 0; ++count) {
        block.rho[count] = block.rho[0];
        block.u[count] = block.u[0];
        for (Block::Row& row : block.jet) {
            row[count] = row[0];
        }
    }
    kernels_.complete(block, count, R_);
}

Jet<Dual> Potential::at(Point point, Slopes slopes) const noexcept {
    Jet<Dual> jet = fitted_at(point, slopes);
    if (R_ != 0) {
        add_ideal_gas<Dual>(R_, {point.rho, 1, 0}, {std::log(point.rho), 1 / point.rho, 0}, jet);
    }
    return jet;
}

Jet<Dual> Potential::nested(const Streams& streams, Slopes slopes) noexcept {
    const auto second = [&](std::size_t n) {
        return slopes == Slopes::all ? Dual{streams[n], streams[n + 3], streams[n + 4]}
                                     : Dual{streams[n]};
    };
    return {{streams[0], streams[1], streams[2]},
            {streams[1], streams[3], streams[4]},
            {streams[2], streams[4], streams[5]},
            second(3),
            second(4),
            second(5)};
}

}  // namespace fluidtab::entropy
