// Seeded stalls for the AXI channels.
#pragma once

#include <algorithm>
#include <cstdint>

namespace veriflash::bench {

enum class Channel : unsigned { Aw, W, B, Ar, R, Source, Sink, OwnRequest, OwnResponse };

// Whether a channel stalls is a function of the clock's number alone. It does not depend on how
// often it was asked before, so skipping idle clocks cannot change a run.
struct Stalls {
  unsigned percent = 0;  // Of each channel's clocks; at most 95.
  std::uint64_t seed = 0;

  bool operator()(Channel channel, std::uint64_t clock) const {
    return percent != 0 && draw(channel, clock);
  }

 private:
  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ x >> 31) * 0x9E3779B97F4A7C15;
    x = (x ^ x >> 29) * 0xD6E8FEB86659FD93;
    return x >> 32;
  }

  // Stalls come in windows whose length changes every 2048 clocks: mostly single clocks, which
  // find handshake faults, and now and then hundreds, which fill and drain the FIFOs.
  bool draw(Channel channel, std::uint64_t clock) const {
    const std::uint64_t key = (seed * 16 + static_cast<unsigned>(channel) + 1) * 0xA24BAED4963EE407;
    const bool stream = channel == Channel::Source || channel == Channel::Sink;
    const auto length = static_cast<int>(mix(key + (clock >> 11)) % 16);
    const int window_log2 = std::max(0, length - (stream ? 6 : 12));
    return mix(~key + (clock >> window_log2)) % 100 < std::min(percent, 95U);
  }
};

}  // namespace veriflash::bench
