#include "havel_hakimi/configuration_model.hpp"

#include "core/storage/sorter.hpp"
#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

constexpr Count kKeys = Count{1} << 31;

/// Gives each edge end of some nodes a random key, so that sorting shuffles them.
template <class Push>
void keyed_ends(const DegreeSequence& degrees, Count begin, Count end, Seed seed, Push push) {
  for (auto rank = static_cast<Node>(begin); rank < end; ++rank) {
    Random random(seed.split(rank));
    for (Degree i = degrees[rank]; i > 0; --i) {
      push(make_arc(static_cast<Node>(random.below(kKeys)), rank));
    }
  }
}

void pair_ends(const DegreeSequence& degrees, Seed seed, EdgeList& out, Context context) {
  Sorter sorter(kKeys, degrees.ends(), Sorter::Shape::kEven, context);
  const auto push = sorter.pusher();
  parallel_ranges(degrees.connected(), 1024, [&](std::size_t begin, std::size_t end) {
    EdgeBatcher ends(push);
    keyed_ends(degrees, begin, end, seed, [&](Edge keyed) { ends.push(keyed); });
    ends.flush();
  });
  const auto append = out.appender();
  EdgeBatcher edges(append);
  for (EdgeStream ends(sorter); !ends.empty(); ++ends) {
    const Node one = second(*ends);
    edges.push(make_edge(one, second(*++ends)));
  }
  edges.flush();
}

}  // namespace

bool configuration_model(const DegreeSequence& degrees, Seed seed, EdgeVisitor out,
                         Context context) {
  Rewirer rewirer(degrees.connected(), {}, context);
  pair_ends(degrees, seed.split(0), rewirer.graph(), context.share(0.8));
  if (rewirer.run(false, seed.split(1)).illegal > 0) return false;
  rewirer.graph().drain(out);
  return true;
}

bool configuration_model(const DegreeSequence& degrees, Seed seed, Buffer<Edge>& edges) {
  edges.clear();
  keyed_ends(degrees, 0, degrees.connected(), seed.split(0),
             [&](Edge keyed) { edges.push_back(keyed); });
  vector_sort(edges);
  for (Count i = 0; i < degrees.edges(); ++i) {
    edges[i] = make_edge(second(edges[2 * i]), second(edges[2 * i + 1]));
  }
  edges.resize(degrees.edges());
  return rewire_in_memory(edges, {}, seed.split(1)).illegal == 0;
}

}  // namespace lfrgen
