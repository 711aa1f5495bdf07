// An AXI4 read master with stalls, which checks the slave's side of the protocol as it goes.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "core/random.hpp"
#include "harness/axi.hpp"
#include "harness/rig.hpp"

namespace veriflash::bench {

struct Burst {
  enum class Type : std::uint8_t { fixed, incr, wrap, reserved };

  std::uint32_t address = 0;
  unsigned beats = 1;
  unsigned size_log2 = 2;
  Type type = Type::incr;
  std::uint8_t id = 0;

  /// Where a beat starts, by the AXI specification's equations.
  std::uint32_t address_of(unsigned beat) const;
};

/// Any legal burst of up to `max_beats` within the 1 KiB that starts at `base`.
Burst random_burst(Random& random, std::uint32_t base, unsigned max_beats);

struct Beat {
  std::uint32_t data = 0;
  bool okay = true;

  /// The bytes that count in the beat `index` of `burst`, from its address up.
  std::vector<std::uint8_t> bytes(const Burst& burst, unsigned index) const;
};

struct WindowSignals {
  Word araddr, rdata;
  Bit *arid, *arlen, *arsize, *arburst, *arvalid, *arready;
  Bit *rid, *rresp, *rlast, *rvalid, *rready;
};

class WindowMaster final : public Agent {
 public:
  explicit WindowMaster(const WindowSignals& signals) : s_(signals) {}

  /// Bursts are offered as early as the slave will take them.
  void request(const Burst& burst) {
    bursts_.push_back(burst);
    abandoned_ = false;
  }
  bool busy() const { return !bursts_.empty(); }
  /// Holds RREADY low until further notice.
  void refuse_beats(bool refuse) { refusing_ = refuse; }
  /// The beats that have come since the last call.
  std::vector<Beat> take_beats();

  void sample() override;
  void drive(const Stalls& stalls, std::uint64_t clock) override;
  bool resting() const override;
  void reset() override;
  std::uint64_t bytes_moved() const override { return bytes_moved_; }

 private:
  void sample_beat();

  WindowSignals s_;
  std::deque<Burst> bursts_;
  std::size_t accepted_ = 0;  ///< So many of `bursts_` have had their address taken.
  bool offering_ = false;
  bool refusing_ = false;
  bool abandoned_ = false;  ///< Bursts were dropped: their beats may show until the slave's reset.
  unsigned next_beat_ = 0;
  HoldCheck hold_{"AXI4 R"};
  std::vector<Beat> beats_;
  std::uint64_t bytes_moved_ = 0;
};

}  // namespace veriflash::bench
