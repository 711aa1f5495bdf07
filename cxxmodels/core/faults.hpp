// Which operations fail and which bits flip. The families decide what that looks like at the pins.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "core/geometry.hpp"
#include "core/options.hpp"
#include "core/random.hpp"

namespace veriflash {

/// A bit that reads inverted.
struct Flip {
  std::uint32_t column = 0;  ///< In bytes, spare area included.
  std::uint8_t bit = 0;
  std::uint8_t cured_by = 0;  ///< The lowest special-read mode that reads it right; 0 if none does.
};

class Faults {
 public:
  Faults(const Geometry& geometry, std::uint64_t seed);

  /// Adds to the faults. One that lies outside the chip is refused, and then none is added.
  void add(const FaultOptions& options);

  const std::set<std::uint32_t>& bad_blocks() const { return bad_blocks_; }
  bool is_bad(std::uint32_t block) const { return bad_blocks_.contains(block); }

  // Ask once per operation. Both fail in a bad block. `erases` counts the block's earlier erases.
  bool program_fails(std::uint64_t page);
  bool erase_fails(std::uint32_t block, std::uint32_t erases);
  bool hangs(Activity activity);
  /// Whether `hang` names an operation that has not come.
  bool hang_pending() const { return hang_.has_value(); }

  bool any_flips() const { return !flips_.empty() || !disturbed_.empty() || flip_rate_ > 0; }
  /// The flips of a page, each bit once, and the same at every read.
  std::vector<Flip> flips(std::uint64_t page) const;
  /// A good erase cures the block's disturbed bits. Its other flips are weak cells, which stay.
  void erased(std::uint32_t block);

 private:
  using FlipsByPage = std::map<std::uint64_t, std::vector<Flip>>;

  void add_unchecked(const FaultOptions& options);
  void place_flips(std::string_view option, const std::vector<FlipOption>& flips,
                   FlipsByPage& pages) const;
  void draw_bad_blocks(std::uint64_t count);

  Geometry geometry_;
  std::uint64_t seed_;
  std::set<std::uint32_t> bad_blocks_;
  std::vector<NumberRange> failing_pages_;
  std::vector<NumberRange> failing_blocks_;
  FlipsByPage flips_;
  FlipsByPage disturbed_;
  double program_fail_rate_ = 0;
  double erase_fail_rate_ = 0;
  double flip_rate_ = 0;
  std::optional<std::uint64_t> wear_out_;
  std::optional<HangOption> hang_;
  Random program_random_;
  Random erase_random_;
};

}  // namespace veriflash
