#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "core/support/assertions.hpp"
#include "core/support/fork_join.hpp"

namespace lfrgen {

/// TBB copies items, and ours can only be moved. Exactly one copy of a parcel is opened.
template <class T>
class Parcel {
 public:
  Parcel() = default;
  /// A sequencer passes parcels on by their `number`.
  explicit Parcel(T content, std::size_t number = 0)
      : box_(new Box{std::move(content), {}}), number_(number) {
    box_->packed.release();
  }

  std::size_t number() const { return number_; }
  T open() const {
    Box& box = *box_;
    box.packed.acquire();
    LFRGEN_ALWAYS_ASSERT(box.content.has_value());
    return *std::exchange(box.content, std::nullopt);
  }

 private:
  struct Box {
    std::optional<T> content;
    Ordering packed;
  };

  std::shared_ptr<Box> box_;
  std::size_t number_ = 0;
};

}  // namespace lfrgen
