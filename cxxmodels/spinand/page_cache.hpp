// The one page that the host reads and loads, and where each of its bytes came from.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace veriflash::spinand {

struct OutputByte {
  std::uint8_t value = 0;
  bool defined = true;
};

/// A two-state simulator shows its complement, DEh, which passes neither for erased nor for zero.
constexpr OutputByte kUndefinedByte{0x21, false};

class PageCache {
 public:
  explicit PageCache(std::uint32_t size) : bytes_(size, 0xFF), origins_(size, Origin::chip) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(bytes_.size()); }
  std::span<const std::uint8_t> bytes() const { return bytes_; }
  OutputByte at(std::uint32_t column) const {
    return {bytes_[column], origins_[column] != Origin::undefined};
  }
  bool loaded(std::uint32_t column) const { return origins_[column] == Origin::host; }
  std::size_t loaded_bytes() const { return std::ranges::count(origins_, Origin::host); }
  std::size_t undefined_bytes() const { return std::ranges::count(origins_, Origin::undefined); }

  /// The bytes, for the chip to overwrite them all.
  std::span<std::uint8_t> refill() {
    std::ranges::fill(origins_, Origin::chip);
    return bytes_;
  }
  void clear() { std::ranges::fill(refill(), 0xFF); }
  void load(std::uint32_t column, std::uint8_t value) {
    bytes_[column] = value;
    origins_[column] = Origin::host;
  }
  /// The bytes stay, but the host may no longer rely on them.
  void invalidate(std::string_view cause) {
    std::ranges::fill(origins_, Origin::undefined);
    undefined_since_ = cause;
  }
  /// Why bytes are undefined. Empty if that has had its own finding.
  std::string_view undefined_since() const { return undefined_since_; }

 private:
  enum class Origin : std::uint8_t { chip, host, undefined };

  std::vector<std::uint8_t> bytes_;
  std::vector<Origin> origins_;
  std::string_view undefined_since_;
};

}  // namespace veriflash::spinand
