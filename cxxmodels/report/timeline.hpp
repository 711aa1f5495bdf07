// What a chip was asked to do and when, in memory that does not grow with the run.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "core/context.hpp"

namespace veriflash {

/// The run is cut into equal slices, whose length doubles whenever the run outgrows them.
class Timeline {
 public:
  static constexpr std::size_t kSlices = 1024;
  static constexpr std::size_t kListed = 200;

  struct Slice {
    Time occupied;  ///< May exceed the slice, where dies work at the same time.
    bool touched = false;
    bool troubled = false;  ///< An outcome was not "ok".
  };

  /// All operations of one name.
  struct Lane {
    std::string_view name;
    std::uint64_t count = 0;
    std::uint64_t bytes = 0;
    Time shortest = Time::never();
    Time longest;
    std::map<std::string_view, std::uint64_t> troubles;  ///< By outcome.
    std::array<Slice, kSlices> slices{};
  };

  void add(const Operation& operation);

  std::uint64_t count() const { return count_; }
  /// In the order of their first appearance.
  const std::vector<Lane>& lanes() const { return lanes_; }
  /// The first `kListed` operations.
  const std::vector<Operation>& listed() const { return listed_; }
  Time start() const { return start_; }
  Time end() const { return end_; }
  /// When the first slice begins, which may be before `start()`.
  Time origin() const { return origin_; }
  Time slice_length() const { return slice_length_; }

 private:
  Lane& lane_of(std::string_view name);
  void cover(Time from, Time to);
  void double_slices(std::size_t first_slice);

  std::vector<Lane> lanes_;
  std::vector<Operation> listed_;
  std::uint64_t count_ = 0;
  Time origin_;
  Time start_;
  Time end_;
  Time slice_length_ = 1_ns;
};

}  // namespace veriflash
