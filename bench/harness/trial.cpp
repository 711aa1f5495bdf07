#include "harness/trial.hpp"

#include "core/text.hpp"

namespace veriflash::bench {

std::vector<std::uint8_t> random_bytes(Random& random, std::size_t size) {
  std::vector<std::uint8_t> bytes(size);
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < size; ++i, word >>= 8) {
    if (i % 8 == 0) word = random.next();
    bytes[i] = word;
  }
  return bytes;
}

Trial::Trial(std::uint64_t seed, RigOptions given, std::uint32_t default_clock_hz)
    : seed_(seed), random_(seed, "trial"), given_(std::move(given)) {
  // The default clock and the ends of the range have the least slack, so they come more often.
  const auto any_below = [&](std::uint32_t hz) {
    return static_cast<std::uint32_t>(random_.between(kSlowestClockHz / 1000, hz / 1000) * 1000);
  };
  drawn_.clock_hz = choose<std::uint32_t>({{default_clock_hz, 4},
                                           {kSlowestClockHz, 1},
                                           {kFastestClockHz, 1},
                                           {any_below(kFastestClockHz / 3), 8},
                                           {any_below(kFastestClockHz), 6}});
  drawn_.stalls = {choose<unsigned>({{0, 2}, {5, 3}, {30, 3}, {60, 1}}), seed};
  drawn_.scramble = random_.between(1, INT32_MAX);

  set(format("seed={}", seed));
  set(choose<const char*>({{"busy=typ", 1}, {"busy=max", 1}, {"busy=random", 4}}));
  set(choose<const char*>({{"busy_scale=1", 2}, {"busy_scale=0.1", 1}, {"busy_scale=0.01", 1}}));
  set(format("board_delay={}ps", random_.chance(0.3) ? 0 : random_.between(0, 10'000)));
}

RigOptions Trial::options() const {
  RigOptions options = given_;
  if (options.clock_hz == 0) options.clock_hz = drawn_.clock_hz;
  options.settings.insert(options.settings.begin(), drawn_.settings.begin(), drawn_.settings.end());
  options.stalls = drawn_.stalls;
  options.scramble = drawn_.scramble;
  options.byte_mode = given_.byte_mode || drawn_.byte_mode;
  return options;
}

void Trial::count(const std::string& what) {
  ++counts_[what];
  last_counted_ = what;
}

}  // namespace veriflash::bench
