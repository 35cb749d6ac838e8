#include "analysis/row_scan.hpp"

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kArcsATask = 4 * kHandOver;

}  // namespace

void scan_rows(EdgeStream arcs, const Progress& progress, EdgeVisitor visit) {
  std::vector<Buffer<Edge>> tasks(2 * worker_count());
  const auto take_rows = [&](std::size_t token) {
    progress.check();
    Buffer<Edge>& rows = tasks[token];
    rows.resize(std::min<Count>(kArcsATask, arcs.size()));
    arcs.read(rows);
    for (; !arcs.empty() && first(*arcs) == first(rows.back()); ++arcs) rows.push_back(*arcs);
    return !rows.empty();
  };
  ordered_pipeline(
      tasks.size(), take_rows, [&](std::size_t token) { visit(tasks[token]); },
      [](std::size_t /*token*/) {});
}

std::size_t memory_for_row_scan(Count longest_row) {
  return worker_count() * 4 * sizeof(Edge) * (kArcsATask + longest_row);
}

RowPart::RowPart(EdgeStream& arcs, Node nodes, std::size_t memory) : first_(first(*arcs)) {
  const std::size_t room = std::clamp<std::size_t>(memory / sizeof(Node), kHandOver, kNoNode - 1);
  starts_.reserve(std::min<std::size_t>(room, nodes) + 2);
  heads_.reserve(std::min<Count>(room, arcs.size()) + 1);
  for (Edge last = kNoEdge; !arcs.empty(); last = *arcs, ++arcs) {
    if (heads_.size() + (first(*arcs) - first_) >= room && (*arcs ^ last) != 1) break;
    while (first_ + starts_.size() <= first(*arcs))
      starts_.push_back(static_cast<Index>(heads_.size()));
    heads_.push_back(second(*arcs));
  }
  tails_ = static_cast<Node>(starts_.size());
  starts_.insert(starts_.end(), 2, static_cast<Index>(heads_.size()));
}

void scan_against_parts(EdgeList& arcs, Node nodes, Context context,
                        FunctionRef<void(std::span<const Edge>, const RowPart&)> visit) {
  for (EdgeStream rest = arcs.stream(); !rest.empty();) {
    const RowPart part(rest, nodes, context.memory);
    scan_rows(arcs.stream(), context.progress,
              [&](std::span<const Edge> rows) { visit(rows, part); });
  }
}

}  // namespace lfrgen
