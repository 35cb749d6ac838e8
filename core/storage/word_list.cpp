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

// Appends that overlap in time fill different blocks, so that none waits for a copy or a write.
void WordList::append(std::span<const Word> words) {
  Block open = take_open(words.size());
  while (!words.empty()) {
    open.size += take_words(words, {open.data + open.size, store_.block_size() - open.size});
    if (open.size < store_.block_size()) break;
    const Block full = store_.commit(open.data, std::exchange(open.size, 0));
    const std::scoped_lock lock(mutex_);
    blocks_.push_back(full);
  }
  if (open.data == nullptr) return;
  const std::scoped_lock lock(mutex_);
  open_.push_back(open);
}

Block WordList::take_open(Count coming) {
  if (coming == 0) return {};
  const std::scoped_lock lock(mutex_);
  size_ += coming;
  if (open_.empty()) return {store_.acquire(), {}, 0};
  const Block open = open_.back();
  open_.pop_back();
  return open;
}

void WordList::seal() {
  const std::scoped_lock lock(mutex_);
  for (Block& open : open_) open.size > 0 ? blocks_.push_back(open) : store_.free(open);
  open_.clear();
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

void WordList::shorten(FunctionRef<std::size_t(std::span<Word>)> keep) {
  seal();
  store_.shorten_all(blocks_, keep);
  std::erase_if(blocks_, [](const Block& block) { return block.size == 0; });
  size_ = 0;
  for (const Block& block : blocks_) size_ += block.size;
}

void WordList::copy(Count begin, std::span<Word> out) {
  seal();
  while (!out.empty()) {
    const std::size_t within = begin % store_.block_size();
    const std::size_t size = std::min(out.size(), store_.block_size() - within);
    store_.copy(blocks_[begin / store_.block_size()], within, out.first(size));
    begin += size;
    out = out.subspan(size);
  }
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

WordStream WordList::stretch(Count begin, Count size) {
  struct Source final : WordSource {
    Source(WordList& its_list, Count its_at, Count its_end)
        : list(its_list), at(its_at), end(its_end) {}

    std::size_t read(std::span<Word> out) override {
      out = out.first(std::min<Count>(out.size(), end - at));
      list.copy(std::exchange(at, at + out.size()), out);
      return out.size();
    }

    WordList& list;
    Count at;
    Count end;
  };
  return {std::make_unique<Source>(*this, begin, begin + size), size};
}

WordStream WordList::stream() { return {std::make_unique<Reader>(*this, nullptr), size_}; }

WordStream stream_of(std::unique_ptr<WordList> list) {
  WordList& words = *list;
  return {std::make_unique<WordList::Reader>(words, std::move(list)), words.size()};
}

}  // namespace lfrgen
