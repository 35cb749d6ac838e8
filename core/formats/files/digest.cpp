#include "core/formats/files/digest.hpp"

// This interface links the hash alone. The newer one would put all of OpenSSL into the wheel, and
// read the system's configuration.
#define OPENSSL_API_COMPAT 10101
#include <fmt/format.h>
#include <openssl/sha.h>

#include <array>

namespace lfrgen {

struct Digest::State : SHA256_CTX {};

Digest::Digest() : state_(std::make_unique<State>()) { SHA256_Init(state_.get()); }

Digest::~Digest() = default;

void Digest::add(std::span<const std::byte> bytes) {
  SHA256_Update(state_.get(), bytes.data(), bytes.size());
}

// A terminal must not be asked again after its end.
std::size_t Digest::read(std::span<char> out) {
  const std::size_t size = source_ ? source_->read(out) : 0;
  if (size == 0) source_.reset();
  add(std::as_bytes(out.first(size)));
  return size;
}

std::unique_ptr<ByteSource> Digest::tap(std::unique_ptr<ByteSource> source) {
  struct Tap final : ByteSource {
    explicit Tap(Digest& its_digest) : digest(its_digest) {}
    std::size_t read(std::span<char> out) override { return digest.read(out); }
    Digest& digest;
  };
  source_ = std::move(source);
  return std::make_unique<Tap>(*this);
}

std::string Digest::finish() {
  for (std::array<char, 4096> rest; source_;) read(rest);
  std::array<std::uint8_t, SHA256_DIGEST_LENGTH> bytes;
  SHA256_Final(bytes.data(), state_.get());
  std::string text;
  for (const std::uint8_t byte : bytes) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace lfrgen
