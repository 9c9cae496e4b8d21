// NumPy arrays through the buffer protocol, and look-ups over two that broadcast.
#pragma once

#include <span>
#include <vector>

#include "support/python.hpp"

namespace fluidtab::python {

using Shape = std::vector<Py_ssize_t>;

/// Holds an array, and keeps its memory in place. Create and destroy it with the GIL.
class Array {
public:
    /// `value` as aligned doubles, copied only if it holds another type. `label` is for errors.
    static Array of_doubles(nb::handle value, std::string_view label);
    /// A new array in C order; `type` is NumPy's name, such as "float64".
    static Array empty(const Shape& shape, const char* type);

    Array(Array&& other) noexcept;
    Array(const Array&) = delete;
    Array& operator=(const Array&) = delete;
    Array& operator=(Array&&) = delete;
    ~Array();

    nb::handle object() const { return view_.obj; }
    const Shape& shape() const { return shape_; }
    const Shape& byte_strides() const { return strides_; }
    template <class Element>
    Element* data() const {
        return static_cast<Element*>(view_.buf);
    }

private:
    explicit Array(nb::handle array);

    Py_buffer view_{};
    Shape shape_;
    Shape strides_;
};

/// Two arrays of doubles, walked together in C order by NumPy's rules of broadcasting.
class Broadcast {
public:
    /// The arrays must outlive it. Throws RequestError if their shapes do not agree.
    Broadcast(Pair pair, const Array& first, const Array& second);

    const Shape& shape() const { return shape_; }
    std::size_t size() const { return size_; }
    /// The two inputs of state `index`.
    std::pair<double, double> at(std::size_t index) const;

    /// Table::eval() over all states. It needs no GIL.
    std::size_t eval(const Table& table, std::span<const Column> columns, Status* status,
                     Options options) const;

private:
    struct Axis {
        std::size_t size;
        std::ptrdiff_t first_stride;
        std::ptrdiff_t second_stride;
    };

    std::pair<const double*, const double*> addresses(std::size_t index) const;
    void gather(std::size_t start, std::size_t count, double* first, double* second) const;

    Pair pair_;
    const double* first_;
    const double* second_;
    Shape shape_;
    std::size_t size_ = 1;
    std::vector<Axis> axes_;  ///< fastest first, merged where the strides allow; never empty
};

}  // namespace fluidtab::python
