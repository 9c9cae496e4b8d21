// The inner loops of a Cholesky factorisation. They are most of a large build's arithmetic, so
// they use the widest vectors that the look-up kernels use.
#pragma once

#include <cstddef>

namespace fluidtab {

struct VectorProducts {
    static constexpr std::size_t long_size = 16;
    static constexpr std::size_t short_size = 8;
    static constexpr std::size_t group = 4;

    /// targets[n] -= the sum over k < count of factors[n][k] vectors[k].
    using Reduce = void (*)(double* targets, const double* const* factors, const double* vectors,
                            std::size_t count);
    Reduce reduce_group;  ///< `group` targets of `long_size` doubles
    Reduce reduce_long;   ///< one target
    Reduce reduce_short;  ///< one target of `short_size` doubles
    /// targets[k] -= factors[k] vector, for k < count and vectors of `short_size` doubles.
    void (*spread_short)(double* targets, const double* factors, const double* vector,
                         std::size_t count);
};

const VectorProducts& vector_products();

}  // namespace fluidtab
