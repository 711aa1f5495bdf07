// Drives a Verilated vf_bch through its two streams.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "ecc/reference/bch.hpp"

namespace veriflash::test {

using Bytes = std::vector<std::uint8_t>;

enum class Build {
  full,  ///< MAX_T = 8, MAX_PAGE_BYTES = 4096
  small  ///< MAX_T = 4, MAX_PAGE_BYTES = 2048
};

struct Layout {
  Build build = Build::full;
  unsigned t = 4;
  std::size_t data_bytes = 2048;
  std::size_t spare_bytes = 64;

  std::size_t page_bytes() const { return data_bytes + spare_bytes; }
  std::size_t steps() const { return data_bytes / Bch::kStepBytes; }
};

/// A page, or bytes that bypass the engine.
struct Transfer {
  Bytes bytes;
  bool ecc = true;
};

/// How the two ends of a stream behave.
struct Pace {
  unsigned clocks_per_byte = 1;  ///< Of the source.
  unsigned source_stall_percent = 0;
  unsigned sink_stall_percent = 0;
  unsigned sink_asleep_clocks = 0;  ///< The sink takes nothing for so long at first.
  unsigned seed = 0;
};

struct Outcome {
  std::vector<Bytes> transfers;  ///< What came out. Reads are cut at rd_last_o.
  std::vector<Bch::PageResult> results;
  std::size_t clocks = 0;
  std::size_t held_back = 0;  ///< Clocks in which the engine refused a byte.
};

/// Throws if the engine hangs, takes back a byte that it offered, or gives a page before its
/// result.
class Engine {
 public:
  /// Registers and RAM start with random content.
  static std::unique_ptr<Engine> make(const Layout& layout);
  virtual ~Engine() = default;

  /// Returns config_ok_o.
  virtual bool configure(const Layout& layout) = 0;
  virtual Outcome write(const std::vector<Transfer>& transfers, const Pace& pace = {}) = 0;
  virtual Outcome read(const std::vector<Transfer>& transfers, const Pace& pace = {}) = 0;
  /// Offers `bytes` to both streams for `clocks` clocks, then pulses clear_i.
  virtual void abort_after(const Bytes& bytes, std::size_t clocks) = 0;
};

}  // namespace veriflash::test
