// One seed of a regression.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/random.hpp"
#include "harness/rig_options.hpp"

namespace veriflash::bench {

std::vector<std::uint8_t> random_bytes(Random& random, std::size_t size);

/// Draws what all families share: the clock, the stalls, the registers' first values, and the
/// chip's `seed`, `busy`, `busy_scale` and `board_delay` (up to 10 ns). A scenario may set the
/// chip's options before it makes its rig; what the user gave on the command line wins all the
/// same.
///
/// For a seed to be the same with every compiler, draw at most once per expression: the order in
/// which a call's arguments are evaluated is not fixed.
class Trial {
 public:
  /// `given` holds the user's choices, with a `clock_hz` of 0 for "draw one".
  Trial(std::uint64_t seed, RigOptions given, std::uint32_t default_clock_hz);

  std::uint64_t seed() const { return seed_; }
  Random& random() { return random_; }
  std::vector<std::uint8_t> bytes(std::size_t size) { return random_bytes(random_, size); }
  /// One of the values, each as likely as the weight beside it.
  template <class Value>
  Value choose(std::initializer_list<std::pair<Value, unsigned>> choices) {
    unsigned total = 0;
    for (const auto& choice : choices) total += choice.second;
    auto chosen = choices.begin();
    for (std::uint64_t rest = random_.below(total); rest >= chosen->second; ++chosen) {
      rest -= chosen->second;
    }
    return chosen->first;
  }
  /// Runs one of the scenario's operations, drawn by weight.
  template <class S>
  void run_one_of(S& scenario, std::initializer_list<std::pair<void (S::*)(), unsigned>> choices) {
    (scenario.*choose(choices))();
  }

  /// Sets one of the chip's options: "bad_blocks=3,7".
  void set(std::string setting) { drawn_.settings.push_back(std::move(setting)); }
  void set_byte_mode(bool on) { drawn_.byte_mode = on; }
  RigOptions options() const;

  /// Notes that something was done ("cache read", "power cut"). The report has the totals, and a
  /// failure names the last one, so call it before the operation.
  void count(const std::string& what);
  const std::map<std::string, std::uint64_t>& counts() const { return counts_; }
  const std::string& last_counted() const { return last_counted_; }

 private:
  std::uint64_t seed_;
  Random random_;
  RigOptions given_;
  RigOptions drawn_;
  std::map<std::string, std::uint64_t> counts_;
  std::string last_counted_;
};

}  // namespace veriflash::bench
