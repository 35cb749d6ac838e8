// An STXXL pipeline with two stages from lfrgen. It keeps a benchmark in an external vector,
// randomises that, and counts the edges that the two graphs share. The vector lives on the disks of
// this program's own `.stxxl` file; lfrgen has its own budget and scratch space.

#include <iostream>
#include <lfrgen/stream.hpp>
#include <stxxl/stream>
#include <stxxl/vector>

namespace {

/// Both streams are sorted.
template <class One, class Other>
std::uint64_t count_common(One& one, Other& other) {
  const lfrgen::stream::Lexicographic less;
  std::uint64_t common = 0;
  for (; !one.empty(); ++one) {
    while (!other.empty() && less(*other, *one)) ++other;
    common += !other.empty() && *other == *one ? 1 : 0;
  }
  return common;
}

void run() {
  auto generated = lfrgen::stream::generate({{"nodes", 100'000},
                                             {"average-degree", 20},
                                             {"mixing", 0.3},
                                             {"seed", 1},
                                             {"memory", "64MiB"}});
  stxxl::vector<lfrgen::NodePair> benchmark(generated.size());
  stxxl::stream::materialize(generated, benchmark.begin(), benchmark.end());
  std::cout << "benchmark: " << benchmark.size() << " edges\n";

  auto input = stxxl::stream::streamify(benchmark.cbegin(), benchmark.cend());
  auto null_model = lfrgen::stream::randomize(input, {{"seed", 2}, {"memory", "64MiB"}});
  std::cout << "null model: " << null_model.size() << " edges\n";

  auto original = stxxl::stream::streamify(benchmark.cbegin(), benchmark.cend());
  std::cout << "in both: " << count_common(null_model, original) << " edges\n";
}

}  // namespace

int main() {
  try {
    run();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
