#include "sbm/corrected/block_counts.hpp"

#include <cmath>

#include "sbm/corrected/planted_counts.hpp"
#include "sbm/corrected/scaling.hpp"
#include "sbm/detectability.hpp"

namespace lfrgen {
namespace {

/// The branches of a plan's seed.
enum Branch : Count { kSizes, kDegrees, kRounding };

bool has_no_exits(const BlockLaws& laws) {
  return laws.mixing == 0.0 || (laws.planted && laws.planted->p_out == 0);
}

/// Null for a planted partition that has edges between its blocks.
std::optional<Buffer<Cell>> proportions_of(const BlockLaws& laws, const BlockSizes& sizes) {
  Buffer<Cell> cells;
  if (laws.matrix) {
    cells = laws.matrix->cells;
    for (Cell& cell : cells)
      cell.value *=
          laws.has_counts ? 1 : static_cast<double>(sizes.pairs(cell.row, cell.column, laws.kind));
    std::erase_if(cells, [](Cell cell) { return cell.value == 0; });
    return cells;
  }
  if (!has_no_exits(laws) && (sizes.count() > 1 || laws.mixing)) return std::nullopt;
  if (laws.planted && laws.planted->p_in == 0) {
    refuse("{} 0 and {} {} allow no edge, but the nodes have degrees. Raise {}", laws.names("p-in"),
           sizes.count() == 1 ? laws.names("block-count") : laws.names("p-out"),
           sizes.count() == 1 ? 1 : 0, laws.names("p-in"));
  }
  for (Community block = 0; block < sizes.count(); ++block) cells.push_back({block, block, 1});
  return cells;
}

void require_room(const BlockPlan& plan, const BlockLaws& laws) {
  const BlockMatrix unnamed{.name = "", .is_list = true};
  for (const Cell cell : plan.counts.cells) {
    const Count pairs = plan.sizes->pairs(cell.row, cell.column, laws.kind);
    if (cell.value <= static_cast<double>(pairs)) continue;
    throw BadDraw{fmt::format("{} have room for {} edges, and the degrees call for {}",
                              (laws.matrix ? *laws.matrix : unnamed).describe(cell, laws.kind),
                              pairs, cell.value)};
  }
}

}  // namespace

double BlockCounts::inside() const {
  double edges = 0;
  for (const Cell cell : cells) edges += cell.is_inside() ? cell.value : 0;
  return edges;
}

Count BlockPlan::edges() const {
  double ends = 0;
  for (Index port = 0; port < ports.size(); ++port) ends += ports[port].ends;
  return static_cast<Count>(ends) / 2;
}

void check_sums(const BlockLaws& laws, const DegreeLaw& degrees) {
  const BlockSizes& sizes = laws.typical_sizes();
  const bool is_directed = has_arcs(laws.kind);
  std::vector<double> ends(sizes.count(), 0);
  for (const Cell cell : laws.matrix->cells) {
    ends[cell.column] += cell.value;
    ends[cell.row] += is_directed ? 0 : cell.value;
  }
  for (Community block = 0; block < sizes.count(); ++block) {
    double given = 0;
    for (const Degree degree :
         std::span(degrees.given->values).subspan(sizes.first(block), sizes[block]))
      given += degree;
    if (given == ends[block]) continue;
    refuse(
        "{} contradicts --degrees: {} {} gives block {} {} edge ends, and the degrees of its nodes "
        "{} to {} add up to {}. {}",
        laws.matrix->name, is_directed ? "column" : "row", block + 1, block, ends[block],
        sizes.first(block), sizes.first(block + 1) - 1, given,
        is_directed
            ? "The degrees are in-degrees"
            : "An edge on the diagonal has two ends, so halve that of a matrix from graph-tool");
  }
}

BlockCounts expected_counts(const BlockLaws& laws, const BlockSizes& sizes, const Ports& ports) {
  std::optional<Buffer<Cell>> cells = proportions_of(laws, sizes);
  if (!cells) return expected_planted_counts(laws, sizes, ports);
  scale_to_ends(*cells, ports);
  return {std::move(*cells)};
}

std::optional<std::string> warning_of_scaling(const BlockLaws& laws, const BlockCounts& scaled) {
  if (!laws.matrix) return std::nullopt;
  const auto mixing_of = [](const BlockCounts& counts) {
    double edges = 0;
    for (const Cell cell : counts.cells) edges += cell.value;
    return 1 - counts.inside() / edges;
  };
  const double given = mixing_of({proportions_of(laws, laws.typical_sizes()).value()});
  if (std::abs(mixing_of(scaled) - given) > 0.05) {
    return fmt::format(
        "{} has a mixing of {:.2f}, but of {:.2f} once it is scaled to the blocks' degrees. To "
        "give some blocks more edges a node than others, list the degrees with --degrees",
        laws.matrix->name, given, mixing_of(scaled));
  }
  return std::nullopt;
}

BlockPlan draw_plan(const BlockLaws& laws, const DegreeLaw& degrees, Seed seed,
                    const Progress& progress) {
  const std::shared_ptr<const BlockSizes> sizes = laws.sizes(seed.split(kSizes));
  const auto table =
      std::make_shared<DegreeTable>(draw_degree_table(degrees, seed.split(kDegrees)));
  BlockPlan plan{sizes, table, Ports(*table, *sizes), {}};
  progress.check();
  Random random(seed.split(kRounding));
  if (std::optional<Buffer<Cell>> cells = proportions_of(laws, *sizes)) {
    plan.counts.cells = std::move(*cells);
    if (!has_exact_counts(laws, degrees)) round_to_ends(plan, random, progress);
    fit_degrees_to_counts(plan, degrees, random);
  } else {
    plan.counts = draw_planted_counts(laws, plan, random);
  }
  require_room(plan, laws);
  return plan;
}

}  // namespace lfrgen
