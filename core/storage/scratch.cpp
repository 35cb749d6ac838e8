#include "core/storage/scratch.hpp"

#include <cerrno>

#include "core/storage/scratch_file.hpp"
#include "core/support/error_text.hpp"
#include "core/support/file_descriptor.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

// File systems let one thread at a time write to a file, so workers get files of their own.
constexpr std::size_t kMostFilesInFolder = 8;

}  // namespace

void ScratchSpace::grow(Count bytes) {
  const Count held = held_ += bytes;
  Count peak = peak_;
  while (peak < held && !peak_.compare_exchange_weak(peak, held)) {
  }
}

Scratch::Scratch(ScratchSpace& space) : space_(space) {}
Scratch::~Scratch() = default;

ScratchFile* Scratch::next_file() {
  const std::scoped_lock lock(mutex_);
  const std::size_t disks = space_.folders().size();
  files_.resize(disks * kMostFilesInFolder);
  const std::size_t disk = next_disk_++ % disks;
  auto& file = files_[disk * kMostFilesInFolder + worker_index() % kMostFilesInFolder];
  if (!file) {
    const std::string& folder = space_.folders()[disk];
    std::string name;
    const FileDescriptor unnamed = create_unnamed(folder, name);
    if (!unnamed) {
      fail("cannot create a scratch file in {}: {}. Choose another folder with --scratch", folder,
           system_message(errno));
    }
    file = std::make_unique<ScratchFile>(name.empty() ? unnamed.path() : name, disk, *this);
    if (!name.empty()) unlink(name.c_str());
  }
  return file.get();
}

void Scratch::open() {
  for (std::size_t disk = 0; disk < space_.folders().size(); ++disk) next_file();
}

ScratchBlock Scratch::allocate(std::size_t bytes) {
  ScratchFile* file = next_file();
  return {file, file->allocate(bytes)};
}

void Scratch::free(ScratchBlock block, std::size_t bytes) { block.file->free(block.offset, bytes); }

void Scratch::write(ScratchBlock block, const void* data, std::size_t bytes) {
  block.file->serve(const_cast<void*>(data), block.offset, bytes, stxxl::request::WRITE);
  check();
}

void Scratch::read(ScratchBlock block, void* data, std::size_t bytes) {
  block.file->serve(data, block.offset, bytes, stxxl::request::READ);
  check();
}

void Scratch::prefetch(ScratchBlock block, std::size_t bytes) {
  block.file->prefetch(block.offset, bytes);
}

void Scratch::close() { files_.clear(); }

void Scratch::record_failure(const std::string& folder, int code) {
  const std::scoped_lock lock(mutex_);
  if (failed_) return;
  failure_ = fmt::format(
      "cannot use scratch space in {}: {}. Free some space, choose another folder with --scratch, "
      "or raise --memory",
      folder, system_message(code));
  failed_.store(true, std::memory_order_release);
}

void Scratch::throw_failure() const {
  const std::scoped_lock lock(mutex_);
  throw RunError(failure_);
}

}  // namespace lfrgen
