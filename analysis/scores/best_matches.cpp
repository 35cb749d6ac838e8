#include "analysis/scores/best_matches.hpp"

#include <cmath>
#include <numeric>

namespace lfrgen {

MeanF1::MeanF1(const Clustering& truth, const Clustering& found)
    : truth_(truth), found_(found), best_of_columns_(found.sizes().size(), 0.0) {}

void MeanF1::see(Community row, std::span<const Cell> cells) {
  const double size = truth_.sizes()[row];
  double best = 0;
  for (const auto [column, nodes] : cells) {
    const double f1 = 2.0 * nodes / (size + found_.sizes()[column]);
    best = std::max(best, f1);
    best_of_columns_[column] = std::max(best_of_columns_[column], f1);
  }
  of_rows_ += best;
}

double MeanF1::value() const {
  const Community rows = truth_.communities();
  const Community columns = found_.communities();
  if (rows == 0 || columns == 0) return rows == columns ? 1 : 0;
  const long double of_columns =
      std::accumulate(best_of_columns_.begin(), best_of_columns_.end(), 0.0L);
  return static_cast<double>((of_rows_ / rows + of_columns / columns) / 2);
}

OverlappingNmi::OverlappingNmi(const Clustering& truth, const Clustering& found)
    : truth_(truth), found_(found), columns_(found.sizes().size()) {
  for (Community column = 0; column < columns_.size(); ++column) {
    columns_[column] = unmatched(found.sizes()[column]);
    if (is_large(found.sizes()[column])) large_columns_.push_back(column);
  }
}

double OverlappingNmi::term(Count nodes) const {
  const double share = static_cast<double>(nodes) / truth_.nodes();
  return nodes == 0 ? 0 : -share * std::log2(share);
}

OverlappingNmi::Entropies OverlappingNmi::unmatched(Count size) const {
  const double own = term(size) + term(truth_.nodes() - size);
  return {own, own};
}

// A community that is more like the complement of the other is no match.
void OverlappingNmi::match(Count size, Entropies& of_row, Cell cell) {
  const Count only_found = found_.sizes()[cell.found] - cell.nodes;
  const double agreeing = term(cell.nodes) + term(truth_.nodes() - size - only_found);
  const double differing = term(size - cell.nodes) + term(only_found);
  if (agreeing <= differing) return;
  Entropies& of_column = columns_[cell.found];
  of_row.left = std::min(of_row.left, agreeing + differing - of_column.own);
  of_column.left = std::min(of_column.left, agreeing + differing - of_row.own);
}

// Two disjoint communities can match, but only if they have over half of the nodes. So one of them
// is large, and few are.
void OverlappingNmi::see(Community row, std::span<const Cell> cells) {
  const Count size = truth_.sizes()[row];
  Entropies of_row = unmatched(size);
  for (const Cell cell : cells) match(size, of_row, cell);
  auto next = cells.begin();
  const auto match_if_disjoint = [&](Community column) {
    while (next != cells.end() && next->found < column) ++next;
    if ((next == cells.end() || next->found > column) &&
        2 * (size + found_.sizes()[column]) > truth_.nodes())
      match(size, of_row, {column, 0});
  };
  if (is_large(size)) {
    for (Community column = 0; column < columns_.size(); ++column) match_if_disjoint(column);
  } else {
    std::for_each(large_columns_.begin(), large_columns_.end(), match_if_disjoint);
  }
  of_rows_.add(of_row);
}

void OverlappingNmi::Sums::add(Entropies entropies) {
  own += entropies.own;
  left += entropies.left;
  shares_left += entropies.own > 0 ? entropies.left / entropies.own : 1;
  ++communities;
}

OverlappingNmi::Sums OverlappingNmi::of_columns() const {
  Sums sums;
  for (Community column = 0; column < columns_.size(); ++column) {
    if (found_.sizes()[column] > 0) sums.add(columns_[column]);
  }
  return sums;
}

std::optional<double> OverlappingNmi::by_mcdaid() const {
  const Sums columns = of_columns();
  const long double larger = std::max(of_rows_.own, columns.own);
  const long double mutual = (of_rows_.own - of_rows_.left + columns.own - columns.left) / 2;
  return larger > 0 ? std::optional(static_cast<double>(mutual / larger)) : std::nullopt;
}

double OverlappingNmi::by_lancichinetti() const {
  const Sums columns = of_columns();
  if (of_rows_.communities == 0 || columns.communities == 0) return 0;
  return static_cast<double>(1 - (of_rows_.shares_left / of_rows_.communities +
                                  columns.shares_left / columns.communities) /
                                     2);
}

}  // namespace lfrgen
