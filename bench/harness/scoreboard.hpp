// What a flash array must hold, worked out from the operations alone. It shares no code with the
// models, so that it cannot share their mistakes.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/text.hpp"

namespace veriflash::bench {

using Data = std::vector<std::uint8_t>;
using DataView = std::span<const std::uint8_t>;

/// The controller or the chip gave an answer that it should not have.
class Mismatch : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// For a scenario's own expectations: expect(status == kFailed, "a bad block's erase must fail").
inline void expect(bool holds, const std::string& what) {
  if (!holds) throw Mismatch(what);
}

/// For a driver's results, which its `describe` puts into words.
template <class Result>
void expect_result(Result result, Result expected = Result::ok) {
  expect(result == expected,
         format("expected \"{}\", got \"{}\"", describe(expected), describe(result)));
}

/// Each bit is 1 (as it starts), 0, or unknown. Addresses count bytes, in any layout that the
/// scenario likes; use one scoreboard for each area (array, OTP).
class Scoreboard {
 public:
  void erase(std::uint64_t address, std::uint64_t size);
  /// Clears the bits that are 0 in `bytes`.
  void program(std::uint64_t address, DataView bytes);
  /// A program that failed or was cut short: each bit that it was to clear may have been cleared.
  void program_partly(std::uint64_t address, DataView bytes);
  /// Nothing is known of this range any more, as after an erase that was cut short.
  void forget(std::uint64_t address, std::uint64_t size);

  /// The content, with unknown bits as 1.
  Data expected(std::uint64_t address, std::size_t size) const;
  /// Throws Mismatch at the first known bit that differs. `what` names the read in the message.
  void check(std::uint64_t address, DataView bytes, const std::string& what = "read") const;

 private:
  static constexpr std::uint64_t kChunkBytes = 4096;

  struct Cell {
    std::uint8_t value = 0xFF;  ///< Unknown bits are 1 here.
    std::uint8_t unknown = 0;
  };

  Cell at(std::uint64_t address) const;
  Cell& touch(std::uint64_t address);

  std::map<std::uint64_t, std::vector<Cell>> chunks_;
};

}  // namespace veriflash::bench
