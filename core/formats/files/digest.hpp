#pragma once

#include "core/formats/files/input_file.hpp"

namespace lfrgen {

/// The SHA-256 of an input. It is taken from the bytes as they are read, so it works for pipes and
/// cannot be that of a later state of the file.
class Digest {
 public:
  Digest();
  ~Digest();

  void add(std::span<const std::byte> bytes);
  /// The same bytes, which are added on their way. It must not outlive this object.
  std::unique_ptr<ByteSource> tap(std::unique_ptr<ByteSource> source);
  /// As `sha256sum` prints it. It includes what a reader has left of the tapped source.
  std::string finish();

 private:
  struct State;

  std::size_t read(std::span<char> out);

  std::unique_ptr<State> state_;
  std::unique_ptr<ByteSource> source_;
};

}  // namespace lfrgen
