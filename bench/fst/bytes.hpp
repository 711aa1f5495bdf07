// Takes FST's numbers and texts from memory, and never reads beyond it.
#pragma once

#include <cstdint>
#include <string_view>

#include "veriflash/finding.hpp"

namespace veriflash::fst {

/// The inside of a block contradicts itself. The caller knows which file it is, and how far it got.
class Damage : public Error {
 public:
  Damage() : Error("a compressed block is damaged") {}
};

inline void require_sound(bool sound) {
  if (!sound) [[unlikely]] {
    throw Damage();
  }
}

/// Each member throws Damage if there is too little left.
class Bytes {
 public:
  Bytes() = default;
  explicit Bytes(std::string_view bytes) : rest_(bytes) {}

  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  std::string_view take(std::uint64_t count) {
    require_sound(count <= rest_.size());
    const std::string_view taken(rest_.data(), count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint8_t peek() const { return Bytes(*this).byte(); }
  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }

  /// Eight bytes, the highest first.
  std::uint64_t word() {
    std::uint64_t value = 0;
    for (const char c : take(8)) value = value << 8 | static_cast<std::uint8_t>(c);
    return value;
  }

  /// Seven bits to a byte, the lowest first. The top bit says that another byte follows.
  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      require_sound(shift < 64);
      const std::uint64_t next = byte();
      value |= (next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
  }

  /// Its highest bit is the sign.
  std::int64_t signed_varint() {
    const std::size_t before = rest_.size();
    std::uint64_t value = varint();
    const std::size_t bits = 7 * (before - rest_.size());
    if (bits < 64 && value >> (bits - 1) != 0) value |= UINT64_MAX << bits;
    return static_cast<std::int64_t>(value);
  }

  /// Up to a NUL, which is taken too.
  std::string_view text() {
    const std::string_view taken = take(rest_.find('\0'));
    byte();
    return taken;
  }

 private:
  std::string_view rest_;
};

}  // namespace veriflash::fst
