#include <iostream>
#include <lfrgen/lfrgen.hpp>

int main() {
  try {
    std::size_t edges = 0;
    const lfrgen::Report report =
        lfrgen::generate({{"nodes", 1000}, {"average-degree", 10}, {"mixing", 0.3}},
                         [&](auto block) { edges += block.size(); });
    std::cout << edges << " edges, " << report.communities.size() << " memberships\n";
    lfrgen::generate({{"nodes", 1000}, {"mixing", 7}, {"output", "never"}});
  } catch (const lfrgen::InputError& error) {
    std::cout << error.what() << '\n';
  }
}
