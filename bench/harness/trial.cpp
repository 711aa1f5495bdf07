#include "harness/trial.hpp"

#include <numeric>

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
  const std::uint32_t clocks[] = {default_clock_hz, kSlowestClockHz, kFastestClockHz,
                                  any_below(kFastestClockHz / 3), any_below(kFastestClockHz)};
  drawn_.clock_hz = clocks[choose({4, 1, 1, 8, 6})];

  const unsigned stall_percents[] = {0, 5, 30, 60};
  drawn_.stalls = {stall_percents[choose({2, 3, 3, 1})], seed};
  drawn_.scramble = random_.between(1, INT32_MAX);

  const char* const busy_modes[] = {"typ", "max", "random"};
  const char* const busy_scales[] = {"1", "0.1", "0.01"};
  set(format("seed={}", seed));
  set(format("busy={}", busy_modes[choose({1, 1, 4})]));
  set(format("busy_scale={}", busy_scales[choose({2, 1, 1})]));
  set(format("board_delay={}ps", random_.chance(0.3) ? 0 : random_.between(0, 10'000)));
}

std::size_t Trial::choose(std::initializer_list<unsigned> weights) {
  std::uint64_t rest = random_.below(std::accumulate(weights.begin(), weights.end(), 0U));
  std::size_t index = 0;
  for (const unsigned weight : weights) {
    if (rest < weight) break;
    rest -= weight;
    ++index;
  }
  return index;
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
