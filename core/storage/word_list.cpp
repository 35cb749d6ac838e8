#include "core/storage/word_list.hpp"

#include "core/support/parallel.hpp"

namespace lfrgen {

// A little of the share is kept for the buffers that spilled blocks are read into.
WordList::WordList(Context context)
    : store_(BlockStore::block_bytes_for(context.memory, 8 * worker_count()), context.share(0.85)) {
}

WordList::~WordList() {
  for (Block& block : blocks_) store_.free(block);
}

void WordList::append(std::span<const Word> words) {
  const std::scoped_lock lock(mutex_);
  size_ += words.size();
  while (!words.empty()) {
    if (open_ == nullptr) open_ = store_.acquire();
    const std::size_t size = std::min(words.size(), store_.block_size() - open_size_);
    std::copy_n(words.begin(), size, open_ + open_size_);
    words = words.subspan(size);
    open_size_ += size;
    if (open_size_ == store_.block_size()) {
      blocks_.push_back(store_.commit(open_, std::exchange(open_size_, 0)));
    }
  }
}

void WordList::seal() {
  const std::scoped_lock lock(mutex_);
  if (open_size_ == 0) return;
  blocks_.push_back({std::exchange(open_, nullptr), {}, std::exchange(open_size_, 0)});
}

void WordList::visit(WordVisitor visitor) {
  seal();
  store_.visit_all(blocks_, false, visitor);
}

void WordList::drain(WordVisitor visitor) {
  seal();
  store_.visit_all(blocks_, true, visitor);
  blocks_.clear();
  size_ = 0;
}

class WordList::Reader final : public WordSource {
 public:
  Reader(WordList& list, std::unique_ptr<WordList> owner) : list_(list), owner_(std::move(owner)) {
    list.seal();
  }

  std::size_t read(std::span<Word> out) override {
    constexpr std::size_t kAhead = 8;
    const auto& blocks = list_.blocks_;
    if (current_.empty() && next_block_ < blocks.size()) {
      if (next_block_ + kAhead < blocks.size()) list_.store_.prefetch(blocks[next_block_ + kAhead]);
      current_ = list_.store_.view(blocks[next_block_++], spare_);
    }
    return take_words(current_, out);
  }
  void drain(WordVisitor visit) override { owner_ ? list_.drain(visit) : list_.visit(visit); }
  std::size_t held() const override { return owner_ ? list_.store_.held() : 0; }

 private:
  WordList& list_;
  std::unique_ptr<WordList> owner_;
  std::size_t next_block_ = 0;
  std::span<const Word> current_;
  Buffer<Word> spare_;
};

WordStream WordList::stream() { return {std::make_unique<Reader>(*this, nullptr), size_}; }

WordStream stream_of(std::unique_ptr<WordList> list) {
  WordList& words = *list;
  return {std::make_unique<WordList::Reader>(words, std::move(list)), words.size()};
}

}  // namespace lfrgen
