#include "support/arrays.hpp"

#include <algorithm>
#include <array>

namespace fluidtab::python {
namespace {

nb::tuple shape_tuple(const Shape& shape) {
    nb::list sizes;
    for (const Py_ssize_t size : shape) {
        sizes.append(size);
    }
    return nb::tuple(sizes);
}

// The size and stride in doubles of an axis counted from the last. A size of 1 repeats its value.
std::pair<Py_ssize_t, std::ptrdiff_t> axis_from_end(const Array& array, std::size_t back) {
    const std::size_t rank = array.shape().size();
    if (back >= rank || array.shape()[rank - 1 - back] == 1) {
        return {1, 0};
    }
    return {array.shape()[rank - 1 - back],
            array.byte_strides()[rank - 1 - back] / std::ptrdiff_t{sizeof(double)}};
}

}  // namespace

Array::Array(nb::handle array) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_STRIDES) != 0) {
        throw nb::python_error();
    }
    shape_.assign(view_.shape, view_.shape + view_.ndim);
    strides_.assign(view_.strides, view_.strides + view_.ndim);
}

Array::Array(Array&& other) noexcept
    : view_(std::exchange(other.view_, {})),
      shape_(std::move(other.shape_)),
      strides_(std::move(other.strides_)) {}

Array::~Array() { PyBuffer_Release(&view_); }

Array Array::of_doubles(nb::handle value, std::string_view label) {
    return Array(attribute("fluidtab._arrays", "as_doubles")(value, label));
}

Array Array::empty(const Shape& shape, const char* type) {
    return Array(attribute("numpy", "empty")(shape_tuple(shape), type));
}

Broadcast::Broadcast(Pair pair, const Array& first, const Array& second)
    : pair_(pair),
      first_(first.data<const double>()),
      second_(second.data<const double>()),
      shape_(std::max(first.shape().size(), second.shape().size())) {
    for (std::size_t back = 0; back < shape_.size(); ++back) {
        const auto [first_size, first_stride] = axis_from_end(first, back);
        const auto [second_size, second_stride] = axis_from_end(second, back);
        if (first_size != second_size && first_size != 1 && second_size != 1) {
            throw RequestError(nb::str("{} of shape {} and {} of shape {} cannot be broadcast")
                                   .format(name(pair.first), shape_tuple(first.shape()),
                                           name(pair.second), shape_tuple(second.shape()))
                                   .c_str());
        }
        const Py_ssize_t size = first_size == 1 ? second_size : first_size;
        shape_[shape_.size() - 1 - back] = size;
        size_ *= static_cast<std::size_t>(size);

        const auto continues = [&, a = first_stride, b = second_stride](const Axis& inner) {
            const auto length = static_cast<std::ptrdiff_t>(inner.size);
            return a == length * inner.first_stride && b == length * inner.second_stride;
        };
        if (!axes_.empty() && continues(axes_.back())) {
            axes_.back().size *= static_cast<std::size_t>(size);
        } else if (size != 1) {
            axes_.push_back({static_cast<std::size_t>(size), first_stride, second_stride});
        }
    }
    if (axes_.empty()) {
        axes_.push_back({1, 0, 0});
    }
}

std::pair<const double*, const double*> Broadcast::addresses(std::size_t index) const {
    const double* first = first_;
    const double* second = second_;
    for (const Axis& axis : axes_) {
        const auto position = static_cast<std::ptrdiff_t>(index % axis.size);
        first += position * axis.first_stride;
        second += position * axis.second_stride;
        index /= axis.size;
    }
    return {first, second};
}

std::pair<double, double> Broadcast::at(std::size_t index) const {
    const auto [first, second] = addresses(index);
    return {*first, *second};
}

void Broadcast::gather(std::size_t start, std::size_t count, double* first, double* second) const {
    const Axis& row = axes_.front();
    for (std::size_t done = 0; done < count;) {
        const auto [a, b] = addresses(start + done);
        const std::size_t run = std::min(count - done, row.size - (start + done) % row.size);
        for (std::ptrdiff_t n = 0; n < static_cast<std::ptrdiff_t>(run); ++n, ++done) {
            first[done] = a[n * row.first_stride];
            second[done] = b[n * row.second_stride];
        }
    }
}

std::size_t Broadcast::eval(const Table& table, std::span<const Column> columns, Status* status,
                            Options options) const {
    if (axes_.size() == 1) {
        return table.eval(size_, {pair_.first, first_, axes_[0].first_stride},
                          {pair_.second, second_, axes_[0].second_stride}, columns, status,
                          options);
    }

    // Rows may be too short for the vector kernels, so join them in blocks that stay in cache.
    constexpr std::size_t block = 1024;
    std::array<double, block> first{};
    std::array<double, block> second{};
    std::vector<Column> shifted(columns.begin(), columns.end());
    std::size_t flagged = 0;
    for (std::size_t start = 0; start < size_; start += block) {
        const std::size_t count = std::min(block, size_ - start);
        gather(start, count, first.data(), second.data());
        for (std::size_t n = 0; n < columns.size(); ++n) {
            shifted[n].values = columns[n].values + start;
        }
        flagged += table.eval(count, {pair_.first, first.data()}, {pair_.second, second.data()},
                              shifted, status + start, options);
    }
    return flagged;
}

}  // namespace fluidtab::python
