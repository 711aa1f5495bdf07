// The results of `veriflash regress`, as data.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/options.hpp"

namespace veriflash {

class SeedSet {
 public:
  /// The largest whole number that every JSON reader keeps exactly.
  static constexpr std::uint64_t kLargestSeed = (std::uint64_t{1} << 53) - 1;

  /// "7", "1-100" or "1-10,42". Empty text is the empty set.
  static SeedSet parse(std::string_view text);
  std::string text() const;

  void add(std::uint64_t seed) { add({seed, seed}); }
  void add(NumberRange range);
  void add(const SeedSet& other);
  SeedSet without(const SeedSet& other) const;
  SeedSet shared_with(const SeedSet& other) const { return without(without(other)); }

  bool empty() const { return ranges_.empty(); }
  std::uint64_t size() const;
  /// In rising order, with gaps between them.
  const std::vector<NumberRange>& ranges() const { return ranges_; }

 private:
  std::vector<NumberRange> ranges_;
};

struct SeedFailure {
  std::uint64_t seed = 0;
  std::string cause;
  std::string command;  ///< Repeats it with a wave.
};

/// The seeds run on one part with one set of options.
struct Regression {
  std::string part;
  std::string options;  ///< The words of the command line that bear on the results.
  SeedSet passed;
  std::vector<SeedFailure> failures;  ///< In the order of their seeds.
  SeedSet missing;                    ///< Asked for, but with no result.
  std::map<std::string, std::uint64_t> operations;

  /// The seeds that have a result.
  SeedSet ran() const;
  bool clean() const { return failures.empty() && missing.empty(); }
};

}  // namespace veriflash
