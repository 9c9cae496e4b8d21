#include "fit/plane/draft.hpp"

#include "fit/plane/judge.hpp"
#include "table/file/info_section.hpp"

namespace fluidtab::plane {

std::shared_ptr<const PlaneModel> open_draft(Explorer& explorer) {
    Job& job = explorer.job();
    job.archive.put("plane.frame", std::array{explorer.frame()});
    write_info(job.archive, job.info);
    return std::static_pointer_cast<const PlaneModel>(open_model(job.archive.finish()));
}

void finish_frame(Explorer& explorer) {
    Job& job = explorer.job();
    const double worst = edge_error(*open_draft(explorer), explorer);
    Frame frame = explorer.frame();
    frame.slack = std::min(2 * std::max(job.info.tolerance, worst), 0.1);
    job.archive.put("plane.frame", std::array{frame});
}

void write_grid_landmarks(Explorer& explorer) {
    const std::vector<Node> nodes = explorer.landmarks();
    if (nodes.empty()) {
        throw RequestError("the grid lies outside the range; give its lines in SI units");
    }
    std::vector<Pair> inverted(state_pairs.begin(), state_pairs.end());
    std::erase(inverted, explorer.layout().pair());
    write_landmarks(explorer.job().archive, explorer.layout(), nodes, inverted, true);
}

void note_limit(Job& job, std::size_t limit, const std::string& things) {
    job.info.accuracy.notes.push_back("refinement stopped at " + std::to_string(limit) + " " +
                                      things + "; the option limit allows more");
}

}  // namespace fluidtab::plane
