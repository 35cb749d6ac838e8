#include "randomization/schedule.hpp"

#include "graph/parallel.hpp"

namespace lfrgen {

Round Round::global(const DegreeSequence& degrees, Seed seed) {
  Round round(Kind::kGlobal, degrees.connected());
  round.map_ = LinearMap(round.nodes_, seed);
  round.positions_ = round.map_.modulus();
  return round;
}

Round Round::last(const DegreeSequence& degrees) { return {Kind::kLast, degrees.connected()}; }

Round Round::hub(const DegreeSequence& degrees, Seed seed) {
  Round round(Kind::kHub, degrees.connected());
  Count heavy_ends = 0;
  for (const DegreeGroup group : degrees.groups()) {
    if (heavy_ends >= degrees.edges()) break;
    const Count wanted = divide_up(degrees.edges() - heavy_ends, group.degree);
    const Count taken = std::min<Count>({wanted, group.count, round.nodes_ / 2 - round.heavy_});
    round.heavy_ += static_cast<Node>(taken);
    heavy_ends += taken * group.degree;
    if (taken < group.count) break;
  }
  round.heavy_order_ = Shuffle(round.heavy_, seed.split(0));
  round.map_ = LinearMap::spreading(round.nodes_ - round.heavy_, seed.split(1));
  round.positions_ = round.heavy_ + round.map_.modulus();
  round.deal_partners(degrees, heavy_ends);
  return round;
}

// Every hub gets one partner. The other light nodes are dealt out in proportion to how far a hub's
// degree exceeds their mean.
void Round::deal_partners(const DegreeSequence& degrees, Count heavy_ends) {
  starts_.resize(Count{heavy_} + 1);
  parallel_ranges(heavy_, 1U << 15, [&](std::size_t begin, std::size_t end) {
    for (auto i = static_cast<Node>(begin); i < end; ++i)
      starts_[i] = degrees[heavy_order_.inverse(i)];
  });
  const Node light = map_.modulus();
  const double base = static_cast<double>(degrees.ends() - heavy_ends) / light - 0.01;
  const Node spare = light - heavy_;
  const double rate = spare / (static_cast<double>(heavy_ends) - base * heavy_);
  light_words_.assign(light / 32 + 1, {0, 0});
  double excess = 0;
  for (Node group = 0; group < heavy_; ++group) {
    const Node first_partner = group + std::min(spare, static_cast<Node>(excess * rate));
    excess += starts_[group] - base;
    starts_[group] = group + first_partner;
    light_words_[first_partner / 32].group_starts |= 1U << first_partner % 32;
  }
  starts_[heavy_] = positions_;
  Name groups = 0;
  for (LightWord& word : light_words_) {
    word.groups_before = groups;
    groups += count_bits(word.group_starts);
  }
}

void Round::nodes(Name begin, Name end, Node* out) const {
  if (kind_ == Kind::kGlobal) {
    Node rank = map_.inverse(start(begin) % positions_);
    for (Name count = start(end) - start(begin); count > 0; --count) {
      *out++ = rank < nodes_ ? rank : kNoNode;
      rank = map_.inverse_after(rank);
    }
    return;
  }
  Node light = map_.inverse((starts_[begin] - begin) % map_.modulus());
  for (Name group = begin; group < end; ++group) {
    *out++ = heavy_order_.inverse(group);
    for (Name count = starts_[group + 1] - starts_[group] - 1; count > 0; --count) {
      *out++ = light < nodes_ - heavy_ ? heavy_ + light : kNoNode;
      light = map_.inverse_after(light);
    }
  }
}

Round Schedule::round(std::uint32_t index) const {
  if (index == rounds) return Round::last(degrees);
  const Seed own = seed.split(0).split(index);
  const bool hub = trades == Trades::kBalanced && index % 2 == 0;
  return hub ? Round::hub(degrees, own) : Round::global(degrees, own);
}

}  // namespace lfrgen
