// A multi-layer perceptron over (rho,u). With one output it is s, which is then differentiated
// analytically. With six it gives each member of the jet by itself.
#pragma once

#include <new>
#include <span>
#include <string_view>
#include <vector>

#include "research/entropy/potential.hpp"
#include "table/file/archive.hpp"

namespace fluidtab::entropy {

inline constexpr std::size_t max_layer_width = 200;
inline constexpr std::size_t max_hidden_layers = 16;
inline constexpr std::size_t max_networks = 2;  ///< in one table

/// By Activation, as SU2 spells them.
inline constexpr std::array<std::string_view, 9> activation_names{
    "linear", "relu", "elu", "selu", "gelu", "sigmoid", "swish", "tanh", "exponential"};
inline std::string_view name_of(Activation activation) {
    return activation_names[static_cast<std::size_t>(activation)];
}

/// The members of a jet, as SU2 names them.
inline constexpr std::array<std::string_view, jet_size> jet_names{
    "s", "dsdrho_e", "dsde_rho", "d2sdrho2", "d2sdedrho", "d2sde2"};
/// Where ds/du is among those, and what SU2 calls it from version 8.5.
inline constexpr std::size_t by_energy = 2;
inline constexpr std::string_view newer_by_energy_name = "dsde";

/// Allocates whole cache lines, so that no vector load straddles two.
template <class Element>
struct LineAllocator {
    using value_type = Element;
    static constexpr std::align_val_t alignment{64};

    LineAllocator() = default;
    template <class Other>
    explicit LineAllocator(const LineAllocator<Other>& /*other*/) {}
    Element* allocate(std::size_t count) {
        return static_cast<Element*>(::operator new(count * sizeof(Element), alignment));
    }
    void deallocate(Element* first, std::size_t /*count*/) { ::operator delete(first, alignment); }
    friend bool operator==(LineAllocator, LineAllocator) = default;
};
using Numbers = std::vector<double, LineAllocator<double>>;

struct LayerShape {
    std::size_t width;
    Activation activation;
};

/// Its weights are a row for each input, then a row of biases.
struct Layer : LayerShape {
    std::size_t inputs;
    std::size_t input_step;  ///< doubles from one state's inputs to the next one's
    std::size_t step;        ///< the same for its outputs, and for rows of weights
    std::size_t offset;      ///< among the network's weights
};

/// What an output y stands for: range.min + y (range.max - range.min), or sign e^that.
struct Label {
    Interval range;
    double sign = 0;  ///< 0 for no logarithm

    Dual decode(Dual output) const {
        const Dual plain = (range.max - range.min) * output + constant(range.min);
        return sign == 0 ? plain : sign * exp(plain);
    }
};

struct Network {
    /// All weights are zero. The last of `shapes` has one neuron for each of `output_labels`, which
    /// are 1 or 6, and the others respect the limits above.
    Network(Box input_box, std::span<const LayerShape> shapes, std::vector<Label> output_labels);

    bool consistent() const { return labels.size() == 1; }
    /// The order of the streams that give the jet.
    std::size_t order() const { return consistent() ? 2 : 0; }
    /// "2-16-16-1 tanh"
    std::string description() const;

    /// Where each weight and bias is in `weights`, whose rows are padded.
    std::vector<std::size_t> places() const;

    /// Writes the first layer's inputs, [stream][state][2], which run from 0 to 1 over the box.
    void seed(std::span<const Point> points, std::size_t order, double* inputs) const noexcept;
    /// Sums a layer's inputs, then activates the sums.
    void pass(const Layer& layer, const double* inputs, std::size_t order, std::size_t states,
              double* sums, double* out, double* slopes = nullptr) const noexcept;

    /// The jet from the outputs, or from their streams, which are by the scaled inputs.
    double jet_member(std::size_t member, double output) const noexcept;
    /// Writes jets[member * step + n].
    void jets(std::span<const Point> points, double* jets, std::size_t step) const noexcept;
    /// The streams of the outputs at one point, by rho and u and before decoding.
    std::array<Streams, jet_size> streams(Point point, std::size_t order) const noexcept;

    Box box;
    std::vector<Layer> layers;
    std::vector<Label> labels;
    Numbers weights;
    const Kernels* kernels = &best_kernels();
};

/// The sections "network.*". With two networks, the second takes over above the first one's box.
void write_networks(ArchiveWriter& archive, std::span<const Network> networks);
/// Throws FileError.
std::vector<Network> read_networks(const Archive& archive);

}  // namespace fluidtab::entropy
