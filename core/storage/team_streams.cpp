#include "core/storage/team_streams.hpp"

#include <numeric>

namespace lfrgen {
namespace {

constexpr std::size_t kPieceWords = 4 * kHandOver;

class Stretch final : public WordSource {
 public:
  Stretch(WordStream whole, Team::Range range)
      : whole_(std::move(whole)), before_(range.begin), left_(range.end - range.begin) {}

  std::size_t read(std::span<Word> out) override {
    whole_.skip(std::exchange(before_, 0));
    const std::size_t size = whole_.read(out.first(std::min<Count>(out.size(), left_)));
    left_ -= size;
    return size;
  }
  std::size_t held() const override { return whole_.held(); }

 private:
  WordStream whole_;
  Count before_;
  Count left_;
};

class Funnel final : public WordSource {
 public:
  Funnel(WordStream part, Team& team)
      : part_(std::move(part)), team_(team), left_(team.each(part_.size())) {}

  Count size() const { return std::accumulate(left_.begin(), left_.end(), Count{0}); }

  /// Collective. Returns false at the end.
  bool pass_piece() {
    while (sender_ < left_.size() && left_[sender_] == 0) ++sender_;
    if (sender_ == left_.size()) return false;
    const std::size_t size = std::min<Count>(left_[sender_], kPieceWords);
    left_[sender_] -= size;
    Buffer<Word> own(sender_ == team_.own() ? size : 0);
    part_.read(own);
    ready_ = piece_ = team_.gather(std::move(own), 0);
    return true;
  }

  std::size_t read(std::span<Word> out) override {
    if (ready_.empty()) pass_piece();
    return take_words(ready_, out);
  }
  std::size_t held() const override { return part_.held(); }

 private:
  WordStream part_;
  Team& team_;
  std::vector<Count> left_;
  Index sender_ = 0;
  Buffer<Word> piece_;
  std::span<const Word> ready_;
};

}  // namespace

WordStream part_of(WordStream whole, const Team& team) {
  if (team.is_alone()) return whole;
  const Team::Range range = team.part_of(whole.size());
  return {std::make_unique<Stretch>(std::move(whole), range), range.end - range.begin};
}

WordStream funnelled(WordStream part, Team& team) {
  if (team.is_alone()) return part;
  auto funnel = std::make_unique<Funnel>(std::move(part), team);
  const Count size = funnel->size();
  if (team.is_first()) return {std::move(funnel), size};
  while (funnel->pass_piece()) {
  }
  return {};
}

void show_to_all(WordStream part, Team& team, WordVisitor visit) {
  for (Count left = team.sum(part.size()); left > 0;) {
    Buffer<Word> piece(std::min(part.size(), divide_up(kPieceWords, team.size())));
    part.read(piece);
    piece = team.gather(std::move(piece));
    visit(piece);
    left -= piece.size();
  }
}

void add_up(std::span<std::uint32_t> values, Team& team) {
  for (std::size_t at = 0; !team.is_alone() && at < values.size(); at += kHandOver) {
    const auto own = values.subspan(at, std::min(kHandOver, values.size() - at));
    std::vector<Count> sums(own.begin(), own.end());
    team.sum(sums);
    std::copy(sums.begin(), sums.end(), own.begin());
  }
}

}  // namespace lfrgen
