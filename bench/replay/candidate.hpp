// One guess at a chip in a wave: the pins that go with one select.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "replay/names.hpp"
#include "replay/overrides.hpp"
#include "replay/wiring.hpp"

namespace veriflash::replay {

/// One bit of a signal whose name is a pin's.
struct Match {
  Meaning meaning;
  std::size_t connection = 0;  ///< For all sides of the bus, that of the resolved one.
  unsigned lane = 0;
  Tap tap;
};

/// Appends a match for each bit of `signal` that may be a pin.
void add_matches(const Signal& signal, const Vocabulary& vocabulary, const Wiring& blank,
                 std::vector<Match>& matches);

struct Candidate {
  Wiring wiring;
  int score = 0;
  int agreement = 0;                 ///< The bits of --pin that are of its scope.
  int kinship = 0;                   ///< Of its select and its strobe.
  std::vector<std::string> missing;  ///< Essential pins.
  std::vector<std::string> doubts;   ///< Pins that it cannot choose, each with the way out.
};

/// Chooses, among the `matches` of one scope, those that go with `anchor`.
Candidate make_candidate(const Wiring& blank, const std::string& scope, const Match& anchor,
                         std::span<const Match> matches, std::span<const Override> overrides);

bool same_net(const std::optional<Tap>& a, const std::optional<Tap>& b);

}  // namespace veriflash::replay
