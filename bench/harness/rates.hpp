// What the sessions share when they work out their limits and remarks.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "core/options.hpp"
#include "core/part_file.hpp"

namespace veriflash::bench {

/// The busy time that the chip's options choose; under busy=random, its mean.
Time expected_busy(BusyTime time, const Options& options);

/// What the datasheet allows for some pages.
struct LeastTimes {
  Time program;
  Time read;
};

/// Bytes, and the least time that the datasheet allows for them.
struct Moved {
  std::uint64_t bytes = 0;
  Time least_time;

  void add(std::uint64_t size, Time time) {
    bytes += size;
    least_time += time;
  }
  /// In MB/s.
  double rate() const;
};

/// Adds a line for random busy times, and one for each kind of block that was left out.
void add_remarks(std::vector<std::string>& lines, const Options& options,
                 const std::set<std::uint32_t>& skipped, const std::set<std::uint32_t>& retired);

/// "1, 3, 7", shortened if there are many.
std::string list_numbers(const std::set<std::uint32_t>& numbers);

}  // namespace veriflash::bench
