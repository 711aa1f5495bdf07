// Random numbers that are the same on every machine (SplitMix64).
#pragma once

#include <cstdint>
#include <string_view>

namespace veriflash {

class Random {
 public:
  /// Each `purpose` and `index` has a stream of its own, so that one use never shifts another.
  constexpr Random(std::uint64_t seed, std::string_view purpose, std::uint64_t index = 0)
      : state_(seed) {
    for (const char c : purpose) state_ = next() ^ static_cast<unsigned char>(c);
    state_ = next() ^ index;
    state_ = next();
  }

  constexpr std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  /// From 0 to `bound` - 1.
  constexpr std::uint64_t below(std::uint64_t bound) { return next() % bound; }
  /// From `low` to `high`, both included.
  constexpr std::uint64_t between(std::uint64_t low, std::uint64_t high) {
    return low + below(high - low + 1);
  }
  constexpr bool chance(double probability) {
    return static_cast<double>(next() >> 11) < probability * 0x1p53;
  }

 private:
  std::uint64_t state_;
};

}  // namespace veriflash
