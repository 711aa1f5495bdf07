// The VCD format, as tools really write it.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "replay/wave_reader.hpp"
#include "replay/words.hpp"

namespace veriflash::replay {

/// Numbers the nets by their identifier codes, from 0.
class NetCodes {
 public:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  std::uint32_t add(std::string_view code);
  std::uint32_t find(std::string_view code) const {
    if (code.size() <= 2) return short_[slot_of(code)];
    const auto found = long_.find(code);
    return found == long_.end() ? kNone : found->second;
  }
  /// By net.
  const std::vector<std::string>& all() const { return all_; }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the library's name
  };

  static std::size_t slot_of(std::string_view code) {
    const std::size_t second = code.size() == 2 ? static_cast<unsigned char>(code[1]) : 0;
    return second << 8 | static_cast<unsigned char>(code[0]);
  }

  std::vector<std::uint32_t> short_ = std::vector<std::uint32_t>(1 << 16, kNone);
  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> long_;
  std::vector<std::string> all_;
};

struct VcdHeader {
  std::vector<Signal> signals;
  NetCodes codes;
  std::uint64_t tick_fs = 0;
  std::uint64_t unit_fs = 1'000'000;
  Time sample_period;
};

/// A `tick` other than zero replaces the timescale.
VcdHeader read_vcd_header(Words& words, Time tick);
void read_vcd_changes(Words& words, const VcdHeader& header, std::span<const std::uint32_t> nets,
                      WaveListener& listener);

}  // namespace veriflash::replay
