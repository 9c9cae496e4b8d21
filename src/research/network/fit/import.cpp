// A table from networks in SU2's format.
#include <algorithm>

#include "base/text.hpp"
#include "fit/request.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "fluidtab/network.hpp"
#include "research/entropy/surface.hpp"
#include "research/network/fit/mlp_reader.hpp"
#include "research/network/fit/network_method.hpp"
#include "research/network/network_potential.hpp"
#include "table/file/info_section.hpp"

namespace fluidtab {
namespace entropy {
namespace {

constexpr std::size_t import_test_states = 3000;

// In the order of their densities.
std::vector<Network> read_files(std::span<const MlpFile> files, const Parameters& options) {
    if (files.empty() || files.size() > max_networks) {
        throw RequestError("a table holds one network, or two that meet at a density, not " +
                           std::to_string(files.size()));
    }
    std::vector<Network> networks;
    for (const MlpFile& file : files) {
        try {
            networks.push_back(read_mlp(file.text, read_box(options, {})));
        } catch (const FileError& error) {
            throw FileError("cannot import '" + file.name + "': " + error.what());
        }
    }
    std::ranges::sort(networks, {}, [](const Network& network) { return network.box.rho.min; });
    return networks;
}

Box joined_box(const Box& low, const Box& high, bool two) {
    if (two && !(high.rho.min <= low.rho.max * (1 + 1e-3) && high.rho.max > low.rho.max)) {
        throw RequestError("the second network must take over from the first, but they are for " +
                           short_text(low.rho.min) + " to " + short_text(low.rho.max) + " and " +
                           short_text(high.rho.min) + " to " + short_text(high.rho.max) + " kg/m3");
    }
    // A file may scale densities from zero, where s has no value.
    const Box box{{low.rho.min > 0 ? low.rho.min : 1e-6 * high.rho.max, high.rho.max},
                  {std::min(low.u.min, high.u.min), std::max(low.u.max, high.u.max)}};
    if (!(box.rho.min > 1e-12 && box.rho.max < 1e12 && box.u.min < box.u.max &&
          box.u.max - box.u.min < 1e12)) {
        throw RequestError("the ranges of Density and Energy hold no states, in kg/m3 and J/kg");
    }
    return box;
}

// With no source, the range is whatever the networks give.
Info evaluate_unaided(const std::vector<Network>& networks, const Region& region,
                      const BuildRequest& request) {
    using enum Property;
    if (request.p || request.T) {
        throw RequestError(
            "a range of p or T needs a fluid; without one, use the options rho and u");
    }
    Info info{.fluid = "unknown",
              .source = "network",
              .source_version = "(imported)",
              .method = "mlp",
              .tolerance = checked_tolerance(request.tolerance.value_or(default_network_tolerance),
                                             tolerance_limits),
              .rho = region.bounds().rho,
              .constants = {.condenses = false},
              .native_pairs = {native_pair},
              .properties = {p, T, rho, v, u, h, s, c, cp, cv, Gamma}};
    const NetworkPotential potential(networks, 0);
    Block block;
    const Derived<Block::Row>& rows = block.derived;
    for (const double density : region.corners()) {
        for (std::size_t n = 0; n < Block::size; ++n) {
            block.rho[n] = density;
            block.u[n] = mix(region.bounds().u.min, region.bounds().u.max,
                             static_cast<double>(n) / (Block::size - 1));
        }
        potential.evaluate(block, Block::size);
        for (std::size_t n = 0; n < Block::size; ++n) {
            if (is_stable(rows.T[n], rows.cv[n], rows.stiffness[n]) && rows.p[n] > 0 &&
                rows.p[n] + rows.T[n] + std::abs(block.jet[0][n]) < 1e100) {
                info.p = including(info.p, rows.p[n]);
                info.T = including(info.T, rows.T[n]);
                info.s = including(info.s, block.jet[0][n]);
            }
        }
    }
    if (std::isnan(info.p.min)) {
        throw RequestError("the network gives no stable state with a positive p and T");
    }
    // An extreme may lie between the states tried.
    info.p = {0.98 * info.p.min, 1.02 * info.p.max};
    info.T = {0.998 * info.T.min, 1.002 * info.T.max};
    return info;
}

Table finish_import(ArchiveWriter& archive, const Info& info) {
    write_info(archive, info);
    return Table(open_model(archive.finish()));
}

Table import_table(std::span<const MlpFile> files, const Source* source,
                   const BuildRequest& request) {
    const Method method{"mlp", default_network_tolerance, {"rho", "u"}, nullptr};
    check_options(request.options, "import", method.options);
    const std::vector<Network> networks = read_files(files, request.options);
    const Box box = joined_box(networks.front().box, networks.back().box, networks.size() > 1);
    if (source == nullptr) {
        const Region region(box, [&](double rho) {
            return (rho <= networks.front().box.rho.max ? networks.front() : networks.back()).box.u;
        });
        Info info = evaluate_unaided(networks, region, request);
        ArchiveWriter archive;
        record_networks(archive, info, region, networks, 0, {}, nullptr);
        return finish_import(archive, info);
    }

    Workers workers(*source, request.threads, request.progress);
    Job job{workers, request, describe_request(request, method, workers), {}};
    const Region region = open_region(job, box);
    const Targets targets(job);
    record_networks(job.archive, job.info, region, networks, 0,
                    draw_states(workers, region, import_test_states, 0, Draws::test), &targets);
    Accuracy& own = job.info.accuracy;
    const Accuracy measured = check(
        finish_import(job.archive, job.info), *source,
        {.states = import_test_states, .threads = request.threads, .progress = request.progress});
    own.states = measured.states;
    own.worst.insert(own.worst.end(), measured.worst.begin(), measured.worst.end());
    own.notes.insert(own.notes.end(), measured.notes.begin(), measured.notes.end());
    return finish_import(job.archive, job.info);
}

}  // namespace
}  // namespace entropy

Table import_networks(std::span<const MlpFile> files, const Source* source,
                      const BuildRequest& request) {
    const core::QuietArithmetic quiet;
    return entropy::import_table(files, source, request);
}

}  // namespace fluidtab
