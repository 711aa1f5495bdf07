// What a run showed about read capture, as reports hold it. All times are at the host's pins.
#pragma once

#include <cstdint>
#include <string>

#include "veriflash/time.hpp"

namespace veriflash {

/// When one word was valid, counted from the edge that launched it.
struct ReadWindow {
  Time from;
  Time until;  ///< Before `from`, if the word was never valid.
  Time rise;
  std::string from_row;  ///< "tREA"
  std::string until_row;

  Time width() const { return until - from; }
};

/// A word's window and a sample of it, in the run's time.
struct SampledWindow {
  Time from;
  Time until;  ///< Never, if the run ended first.
  Time sample;
  const char* from_row = "";
  const char* until_row = "";
};

struct CaptureCounts {
  std::uint64_t words = 0;          ///< That the host read.
  std::uint64_t checked_words = 0;  ///< That had a sample point.
  std::uint64_t stray_samples = 0;  ///< Calls of `sample()` that belong to no word.
};

}  // namespace veriflash
