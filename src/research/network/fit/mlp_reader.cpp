#include "research/network/fit/mlp_reader.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "fluidtab/network.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::entropy {
namespace {

constexpr std::string_view blanks = " \t";
constexpr std::size_t max_mlp_lines = 20'000;

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string quoted(std::string_view text) {
    std::string shown(text.substr(0, 40));
    std::ranges::replace_if(
        shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return "'" + shown + "'";
}

struct TextLine {
    std::size_t number;
    std::string_view text;

    [[noreturn]] void refuse(const std::string& cause) const {
        throw FileError("line " + std::to_string(number) + ": " + cause);
    }

    std::vector<double> numbers(std::size_t count) const {
        std::vector<double> values;
        for (std::string_view rest = text; !rest.empty() && values.size() <= count;) {
            const std::string_view word = rest.substr(0, rest.find_first_of(blanks));
            const bool plus = word.starts_with('+') && !word.starts_with("+-");
            if (!std::isfinite(values.emplace_back(number_in(word.substr(plus ? 1 : 0))))) {
                refuse(quoted(word) + " is not a finite number");
            }
            rest = trimmed(rest.substr(word.size()));
        }
        if (values.size() != count) {
            refuse("it should have " + std::to_string(count) +
                   (count == 1 ? " number" : " numbers"));
        }
        return values;
    }

    std::size_t count(std::size_t least, std::size_t most, const std::string& what) const {
        const double value = numbers(1)[0];
        if (!plane::is_count(value, least, most)) {
            refuse(what + " must be from " + std::to_string(least) + " to " + std::to_string(most));
        }
        return static_cast<std::size_t>(value);
    }
};

// The lines under each [key], without empty ones and <tags>.
class Sections {
public:
    explicit Sections(std::string_view text) {
        if (text.size() > max_mlp_bytes) {
            throw FileError("it is larger than 32 MiB, the limit for a network");
        }
        if (text.find('\0') != std::string_view::npos) {
            throw FileError("it is binary, or UTF-16; save it as plain ASCII or UTF-8 text");
        }
        text.remove_prefix(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
        Section* open = nullptr;
        for (std::size_t number = 1; !text.empty(); ++number) {
            const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
            const TextLine line{number, trimmed(text.substr(0, end))};
            text.remove_prefix(
                std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
            if (number > max_mlp_lines) {
                line.refuse("no network within the limits has so many lines");
            }
            if (line.text.starts_with('[') && line.text.ends_with(']')) {
                const auto [entry, is_new] = sections_.emplace(line.text, Section{line, {}});
                if (!is_new) {
                    line.refuse(quoted(line.text) + " appears twice");
                }
                open = &entry->second;
            } else if (open != nullptr && !line.text.empty() && !line.text.starts_with('<')) {
                open->lines.push_back(line);
            }
        }
    }

    bool has(std::string_view key) const { return sections_.contains(key); }

    const std::vector<TextLine>& lines(std::string_view key, std::size_t count) const {
        if (!has(key)) {
            throw FileError("it has no " + std::string(key) +
                            ", so it is not a whole network in SU2's format");
        }
        const auto& [heading, own] = sections_.at(key);
        if (own.size() != count) {
            heading.refuse(std::string(key) + " should be followed by " + std::to_string(count) +
                           (count == 1 ? " line" : " lines") + ", not " +
                           std::to_string(own.size()));
        }
        return own;
    }

private:
    struct Section {
        TextLine heading;
        std::vector<TextLine> lines;
    };

    std::map<std::string_view, Section> sections_;
};

// The inputs or the outputs.
struct Variables {
    Variables(const Sections& file, const std::string& side, std::size_t count)
        : names(file.lines("[" + side + " names]", count)), ranges(count, {0, 1}) {
        if (const std::string key = "[" + side + " regularization method]"; file.has(key)) {
            const TextLine& method = file.lines(key, 1)[0];
            minmax = method.text == "minmax";
            if (!minmax && method.text != "standard" && method.text != "robust") {
                method.refuse(quoted(method.text) + " is none of minmax, standard and robust");
            }
        }
        const std::string key = "[" + side + " normalization]";
        for (std::size_t n = 0; n < count && file.has(key); ++n) {
            const TextLine& line = file.lines(key, count)[n];
            const std::vector<double> ends = line.numbers(2);
            ranges[n] = {ends[0], minmax ? ends[1] : ends[0] + ends[1]};
            if (!std::isfinite(ranges[n].max - ranges[n].min) ||
                (side == "input" && !(ranges[n].min < ranges[n].max))) {
                line.refuse("this range is empty, reversed or too large");
            }
        }
        limits = minmax && file.has(key);
    }

    // The number of variables if there is no such name.
    std::size_t find(std::string_view name) const {
        return static_cast<std::size_t>(std::ranges::find(names, name, &TextLine::text) -
                                        names.begin());
    }

    const std::vector<TextLine>& names;
    std::vector<Interval> ranges;  // the values that are scaled to 0 and 1
    bool minmax = true;
    bool limits;  // whether those are the ends of the domain
};

std::vector<LayerShape> read_shapes(const Sections& file) {
    const std::size_t count = file.lines("[number of layers]", 1)[0].count(2, max_hidden_layers + 2,
                                                                           "the number of layers");
    const std::vector<TextLine>& widths = file.lines("[neurons per layer]", count);
    if (widths[0].numbers(1)[0] != 2) {
        widths[0].refuse("a network for the entropy has 2 inputs, Density and Energy");
    }
    std::vector<LayerShape> shapes;
    for (std::size_t n = 1; n < count; ++n) {
        const TextLine& word = file.lines("[activation function]", count)[n];
        const auto* known = std::ranges::find(activation_names, word.text);
        if (known == activation_names.end()) {
            word.refuse(word.text == "none"
                            ? "versions of SU2 disagree on the activation 'none'; write linear"
                            : quoted(word.text) + " is not an activation that SU2 knows");
        }
        shapes.push_back({widths[n].count(1, max_layer_width, "a layer's width"),
                          static_cast<Activation>(known - activation_names.begin())});
    }
    return shapes;
}

// Where the members of the jet are among the outputs.
std::vector<std::size_t> used_outputs(const Variables& outputs) {
    std::vector<std::size_t> columns(jet_size);
    std::ranges::transform(jet_names, columns.begin(),
                           [&](std::string_view name) { return outputs.find(name); });
    columns[by_energy] = std::min(columns[by_energy], outputs.find(newer_by_energy_name));
    if (columns[0] == outputs.names.size()) {
        outputs.names[0].refuse("no output is named s, so this is no network for the entropy");
    }
    columns.resize(std::ranges::max(columns) < outputs.names.size() ? jet_size : 1);
    return columns;
}

// Makes the first layer take an input that runs from 0 to 1 over `wanted` instead of `own`.
void rescale_input(Network& network, std::size_t input, Interval own, Interval wanted) {
    const Layer& first = network.layers.front();
    for (std::size_t n = 0; n < first.width; ++n) {
        double& weight = network.weights[input * first.step + n];
        network.weights[2 * first.step + n] +=
            weight * ((wanted.min - own.min) / (own.max - own.min));
        weight *= (wanted.max - wanted.min) / (own.max - own.min);
    }
}

Interval domain_of(const Variables& inputs, std::size_t input, Interval asked) {
    const Interval own = inputs.ranges[input];
    if (!inputs.limits && std::isnan(asked.min)) {
        inputs.names[input].refuse(
            "the file does not give this input's least and greatest values; give them as the "
            "options rho and u");
    }
    const Interval both =
        inputs.limits ? Interval{std::fmax(own.min, asked.min), std::fmin(own.max, asked.max)}
                      : asked;
    if (!(both.min < both.max)) {
        inputs.names[input].refuse("the option for this input lies outside the file's range");
    }
    return both;
}

}  // namespace

Network read_mlp(std::string_view text, Box box) {
    const Sections file(text);
    const std::vector<LayerShape> written = read_shapes(file);
    const Variables inputs(file, "input", 2);
    const Variables outputs(file, "output", written.back().width);
    const std::size_t density = inputs.find("Density");
    const std::size_t energy = inputs.find("Energy");
    if (density + energy != 1) {
        inputs.names[0].refuse("the inputs must be named Density and Energy");
    }
    const std::vector<std::size_t> columns = used_outputs(outputs);

    std::vector<LayerShape> shapes = written;
    shapes.back().width = columns.size();
    std::vector<Label> labels(columns.size());
    std::ranges::transform(columns, labels.begin(),
                           [&](std::size_t column) { return Label{outputs.ranges[column]}; });
    box = {domain_of(inputs, density, box.rho), domain_of(inputs, energy, box.u)};
    Network network(box, shapes, labels);

    std::size_t row_count = 0;
    for (const Layer& layer : network.layers) {
        row_count += layer.inputs;
    }
    const TextLine* rows = file.lines("[weights per layer]", row_count).data();
    // The input layer has a line of biases too, which nothing uses.
    const std::vector<TextLine>& biases = file.lines("[biases per layer]", shapes.size() + 1);
    for (std::size_t n = 0; n < shapes.size(); rows += network.layers[n++].inputs) {
        const Layer& layer = network.layers[n];
        for (std::size_t row = 0; row <= layer.inputs; ++row) {
            const TextLine& line = row == layer.inputs ? biases[n + 1]
                                   : n > 0             ? rows[row]
                                                       : rows[row == 0 ? density : energy];
            const std::vector<double> values = line.numbers(written[n].width);
            for (std::size_t neuron = 0; neuron < layer.width; ++neuron) {
                network.weights[layer.offset + row * layer.step + neuron] =
                    values[n + 1 < shapes.size() ? neuron : columns[neuron]];
            }
        }
    }
    rescale_input(network, 0, inputs.ranges[density], box.rho);
    rescale_input(network, 1, inputs.ranges[energy], box.u);
    return network;
}

}  // namespace fluidtab::entropy
