#include "research/entropy/fit/jet_fit.hpp"

#include <algorithm>

#include "base/envelope_matrix.hpp"

namespace fluidtab::entropy {
namespace {

constexpr std::size_t cell_nodes = spline::order * spline::order;
constexpr std::size_t row_step = whole_lines(cell_nodes);
constexpr std::size_t no_unknown = static_cast<std::size_t>(-1);
constexpr int max_passes = 10;
constexpr double pin_weight = 10;  // as much as the stiffness counts at the critical box's edge

// An interval's B-splines, and their first and second derivatives.
std::array<Six, 3> basis_jets(std::span<const double> matrices, core::Coordinate<double> place) {
    const double* matrix = &matrices[place.interval * spline::basis_size];
    std::array<Six, 3> jets{};
    for (std::size_t power = spline::order; power-- > 0;) {
        for (std::size_t n = 0; n < spline::order; ++n) {
            jets[2][n] = jets[2][n] * place.offset + 2 * jets[1][n];
            jets[1][n] = jets[1][n] * place.offset + jets[0][n];
            jets[0][n] = jets[0][n] * place.offset + matrix[power * spline::row_size + n];
        }
    }
    return jets;
}

// Six weighted equations for the nodes of one cell.
struct CellEquations {
    std::size_t corner;  // the cell's first node
    alignas(64) double rows[jet_size][row_step] = {};
    Six residuals{};
};

// A weighted third difference of four nodes, which holds those that have little data.
struct Tie {
    std::array<std::size_t, 4> nodes;
    std::array<double, 4> weights;
};

class JetFit {
public:
    JetFit(TensorSpline& spline, double R, const Targets& targets,
           std::span<const SourceState> states, std::span<const Guard> pins)
        : spline_(spline),
          R_(R),
          targets_(targets),
          states_(states),
          pins_(pins),
          unknown_(spline.nodes.size(), no_unknown),
          matrix_(number_unknowns()),
          strengths_(spline.nodes.size()) {}

    void solve(const std::function<void()>& poll) {
        add_cells(poll);
        add_ties();
        matrix_.factorise(poll);
        // The normal equations are ill-conditioned, so each pass solves for what the last one left.
        double last = HUGE_VAL;
        for (int pass = 0; pass < max_passes; ++pass) {
            const double squares = improve(true, poll);
            if (squares > 0.9 * last) {
                break;
            }
            last = squares;
        }
        improve(false, poll);
    }

private:
    // Along the shorter axis first, which keeps the band narrow. Returns each row's first column.
    std::vector<std::size_t> number_unknowns() {
        const bool by_x = spline_.y_nodes() <= spline_.x_nodes();
        const std::size_t inner = std::min(spline_.x_nodes(), spline_.y_nodes());
        const auto node = [&](std::size_t n) {
            return by_x ? n : spline_.node(n % inner, n / inner);
        };
        std::vector<std::size_t> before;  // the number of unknowns before each position
        std::vector<std::size_t> first_columns;
        for (std::size_t n = 0; n < unknown_.size(); ++n) {
            before.push_back(first_columns.size());
            if (spline_.nodes[node(n)] == Node::free) {
                unknown_[node(n)] = first_columns.size();
                first_columns.push_back(before[n - std::min(n, spline::degree * (inner + 1))]);
            }
        }
        return first_columns;
    }

    std::size_t node_of(std::size_t corner, std::size_t n) const {
        return corner + spline_.node(n / spline::order, n % spline::order);
    }

    // dot(weights[k], jet) = sides[k], for the jet with its ideal gas.
    CellEquations equations(Point point, const Weights& weights, const Six& sides) const {
        const core::Coordinate<double> x = spline_.x.locate(point.rho);
        const core::Coordinate<double> y = spline_.y.locate(point.u);
        const auto along_x = basis_jets(spline_.x_basis, x);
        const auto along_y = basis_jets(spline_.y_basis, y);
        CellEquations cell{spline_.node(x.interval, y.interval)};
        const double level = spline_.coefficients[cell.corner];
        Six jet = ideal_jet(R_, point.rho);
        jet[0] += level;
        for (std::size_t n = 0; n < cell_nodes; ++n) {
            const std::size_t i = n / spline::order;
            const std::size_t j = n % spline::order;
            const Six basis{along_x[0][i] * along_y[0][j], along_x[1][i] * along_y[0][j],
                            along_x[0][i] * along_y[1][j], along_x[2][i] * along_y[0][j],
                            along_x[1][i] * along_y[1][j], along_x[0][i] * along_y[2][j]};
            const double height = spline_.coefficients[node_of(cell.corner, n)] - level;
            for (std::size_t k = 0; k < jet_size; ++k) {
                cell.rows[k][n] = dot(weights[k], basis);
                jet[k] += height * basis[k];
            }
        }
        for (std::size_t k = 0; k < jet_size; ++k) {
            cell.residuals[k] = sides[k] - dot(weights[k], jet);
        }
        return cell;
    }

    void for_all_equations(const std::function<void(const CellEquations&)>& use,
                           const std::function<void()>& poll) const {
        for (std::size_t n = 0; n < states_.size(); ++n) {
            if (n % 4096 == 0) {
                poll();
            }
            const Weights weights = targets_.weights(states_[n], spline_curvature_weight);
            const Six exact = jet_of(states_[n]);
            Six sides;
            std::ranges::transform(weights, sides.begin(),
                                   [&](const Six& row) { return dot(row, exact); });
            use(equations(point_of(states_[n]), weights, sides));
        }
        for (const Guard& guard : pins_) {
            Weights weights{};
            std::ranges::transform(guard.row, weights[0].begin(),
                                   [](double entry) { return pin_weight * entry; });
            use(equations(guard.point, weights, {pin_weight * guard.bound}));
        }
    }

    void add_entry(std::size_t node, std::size_t other, double entry) {
        const auto [column, row] = std::minmax(unknown_[node], unknown_[other]);
        matrix_.at(row, column) += entry;
    }

    // Sums each run of equations in one cell in a small dense block first.
    void add_cells(const std::function<void()>& poll) {
        alignas(64) double block[cell_nodes][row_step];
        std::size_t corner = no_unknown;
        const auto flush = [&] {
            double strength = 0;
            for (std::size_t a = 0; a < cell_nodes; ++a) {
                strength = std::max(strength, block[a][a]);
                for (std::size_t b = 0; b <= a; ++b) {
                    add_entry(node_of(corner, a), node_of(corner, b), block[a][b]);
                }
            }
            for (std::size_t a = 0; a < cell_nodes; ++a) {
                double& own = strengths_[node_of(corner, a)];
                own = std::max(own, std::sqrt(strength));
            }
        };
        for_all_equations(
            [&](const CellEquations& cell) {
                if (cell.corner != corner && corner != no_unknown) {
                    flush();
                }
                const double* rows = &cell.rows[0][0];
                best_kernels().multiply({rows, 1, row_step, rows, row_step, &block[0][0], row_step,
                                         cell_nodes, jet_size, row_step, cell.corner == corner});
                corner = cell.corner;
            },
            poll);
        flush();
    }

    void add_ties() {
        // Weak enough to move a node that has data by a small part of the tolerance.
        const double share = std::min(targets_.tolerance(), 1e-5);
        const double weakest = std::ranges::min(
            strengths_, {}, [](double strength) { return strength > 0 ? strength : HUGE_VAL; });
        const auto add = [&](std::size_t first, std::size_t step, std::array<double, 4> weights) {
            Tie tie{{first, first + step, first + 2 * step, first + 3 * step}, weights};
            double strength = HUGE_VAL;
            for (const std::size_t node : tie.nodes) {
                if (unknown_[node] == no_unknown) {
                    return;
                }
                strength = std::min(strength, std::max(strengths_[node], weakest));
            }
            for (std::size_t a = 0; a < 4; ++a) {
                tie.weights[a] *= share * strength;
                for (std::size_t b = 0; b <= a; ++b) {
                    add_entry(tie.nodes[a], tie.nodes[b], tie.weights[a] * tie.weights[b]);
                }
            }
            ties_.push_back(tie);
        };
        for (std::size_t i = 0; i < spline_.x_nodes(); ++i) {
            for (std::size_t j = 0; j < spline_.y_nodes(); ++j) {
                if (i + 3 < spline_.x_nodes()) {
                    add(spline_.node(i, j), spline_.y_nodes(), third_difference(spline_.x, i));
                }
                if (j + 3 < spline_.y_nodes()) {
                    add(spline_.node(i, j), 1, third_difference(spline_.y, j));
                }
            }
        }
    }

    // Solves for the change that the present residuals call for, and makes it. Without `ties_pull`
    // the ties only keep that change smooth, so their bias fades wherever there are data. Returns
    // the residuals' sum of squares before the change.
    double improve(bool ties_pull, const std::function<void()>& poll) {
        std::vector<EnvelopeMatrix::Sides> step(matrix_.size());
        double squares = 0;
        for_all_equations(
            [&](const CellEquations& cell) {
                squares += dot(cell.residuals, cell.residuals);
                for (std::size_t n = 0; n < cell_nodes; ++n) {
                    double& pull = step[unknown_[node_of(cell.corner, n)]][0];
                    for (std::size_t k = 0; k < jet_size; ++k) {
                        pull += cell.rows[k][n] * cell.residuals[k];
                    }
                }
            },
            poll);
        for (const Tie& tie : std::span(ties_).first(ties_pull ? ties_.size() : 0)) {
            double residual = 0;
            for (std::size_t n = 0; n < 4; ++n) {
                residual -= tie.weights[n] * spline_.coefficients[tie.nodes[n]];
            }
            for (std::size_t n = 0; n < 4; ++n) {
                step[unknown_[tie.nodes[n]]][0] += tie.weights[n] * residual;
            }
        }
        matrix_.solve(step);
        for (std::size_t node = 0; node < unknown_.size(); ++node) {
            spline_.coefficients[node] +=
                unknown_[node] == no_unknown ? 0 : step[unknown_[node]][0];
        }
        return squares;
    }

    TensorSpline& spline_;
    double R_;
    const Targets& targets_;
    std::span<const SourceState> states_;
    std::span<const Guard> pins_;
    std::vector<std::size_t> unknown_;  // each node's number
    EnvelopeMatrix matrix_;
    std::vector<double> strengths_;  // the weight of the equations around each node
    std::vector<Tie> ties_;
};

}  // namespace

void fit_jets(TensorSpline& spline, double R, const Targets& targets,
              std::span<const SourceState> states, std::span<const Guard> pins,
              const std::function<void()>& poll) {
    JetFit(spline, R, targets, states, pins).solve(poll);
}

}  // namespace fluidtab::entropy
