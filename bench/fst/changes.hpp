// The changes of some nets of an FST file, in the order of time. Only those nets are unpacked, and
// only one block of them at a time.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fst/bytes.hpp"
#include "fst/change_block.hpp"

namespace veriflash::fst {

struct Change {
  std::uint64_t time = 0;
  std::uint32_t net = 0;
  std::string_view digits;  ///< One for each bit. They last until the next change is asked for.
};

/// All members throw Damage.
class Changes {
 public:
  /// Reals and strings among `nets` are passed over.
  Changes(const Archive& archive, std::span<const std::uint32_t> nets);

  /// Nothing at the end.
  std::optional<Change> next();

 private:
  static constexpr std::uint32_t kNoTrack = UINT32_MAX;

  /// A net that is wanted.
  struct Track {
    std::uint32_t net = 0;
    std::uint64_t width = 0;
    std::uint64_t first_value_at = 0;
    Bytes chain;                    ///< What is left of it in this block.
    std::uint64_t form = 0;         ///< The low bits of the next change's code.
    std::uint32_t next = kNoTrack;  ///< Another track that is due at the same time.
  };

  void open_block(const Block& block);
  void schedule(std::uint32_t number);
  std::string_view take_digits(Track& track);

  const Archive& archive_;
  std::size_t nets_ = 0;
  std::vector<Track> tracks_;

  std::size_t blocks_opened_ = 0;
  std::optional<ChangeBlock> block_;
  std::map<std::uint64_t, std::string> chains_;  ///< By their place in the file.
  std::vector<std::uint32_t> due_;  ///< For each of the block's times, its first track.
  std::size_t now_ = 0;             ///< The number of the time that is being read.

  std::string first_values_;
  std::size_t first_values_left_ = 0;
  std::string digits_;
};

}  // namespace veriflash::fst
