#include "research/plane/fit/draft.hpp"

#include "research/plane/fit/error_estimator.hpp"
#include "table/file/info_section.hpp"

namespace fluidtab::plane {

std::shared_ptr<const PlaneModel> open_draft(DomainSampler& domain) {
    Job& job = domain.job();
    job.archive.put("plane.frame", std::array{domain.frame()});
    write_info(job.archive, job.info);
    return std::static_pointer_cast<const PlaneModel>(open_model(job.archive.finish()));
}

void finish_frame(DomainSampler& domain) {
    Job& job = domain.job();
    const double worst = edge_error(*open_draft(domain), domain);
    Frame frame = domain.frame();
    frame.slack = std::min(2 * std::max(job.info.tolerance, worst), 0.1);
    job.archive.put("plane.frame", std::array{frame});
}

void write_grid_seed_points(DomainSampler& domain) {
    const std::vector<Node> nodes = domain.seed_points();
    if (nodes.empty()) {
        throw RequestError("the grid lies outside the range; give its lines in SI units");
    }
    std::vector<Pair> inverted(state_pairs.begin(), state_pairs.end());
    std::erase(inverted, domain.layout().pair());
    write_seed_points(domain.job().archive, domain.layout(), nodes, inverted, true);
}

void note_limit(Job& job, std::size_t limit, const std::string& things) {
    job.info.accuracy.notes.push_back("refinement stopped at " + std::to_string(limit) + " " +
                                      things + "; the option limit allows more");
}

}  // namespace fluidtab::plane
