// An FST file as a row of blocks. Each is a byte for its type, a length that counts itself, and a
// body.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/files.hpp"

namespace veriflash::fst {

enum class BlockType : std::uint8_t {
  header = 0,
  changes = 1,
  pauses = 2,  ///< $dumpoff and $dumpon
  widths = 3,
  names_deflated = 4,
  changes_shared = 5,  ///< Nets with the same changes share them.
  names_lz4 = 6,
  names_lz4_twice = 7,
  changes_shared_compact = 8,  ///< Likewise, with a shorter index.
  wrapper = 254,               ///< A whole FST file, compressed with gzip.
};

/// A stretch of the file.
struct Extent {
  std::uint64_t at = 0;
  std::uint64_t size = 0;

  std::uint64_t end() const { return at + size; }
};

struct Block {
  BlockType type = BlockType::header;
  Extent body;
};

/// `start` is a file's first bytes.
bool begins_like_fst(std::string_view start);

class Archive {
 public:
  /// Throws Error for a file that is cut short or lacks a block, and says how much of it is whole.
  explicit Archive(std::string path);

  const std::string& path() const { return path_; }
  /// A tick is 10 to this power of a second.
  int timescale() const { return timescale_; }
  std::uint64_t end_time() const { return end_time_; }

  const Block& names() const { return *names_; }
  const Block& widths() const { return *widths_; }
  const std::optional<Block>& pauses() const { return pauses_; }
  /// In the order of time.
  const std::vector<Block>& changes() const { return changes_; }

  /// Throws Damage if the file has no such stretch.
  std::string read(Extent extent) const;

 private:
  Block block_at(std::uint64_t at) const;
  void unwrap(const Block& wrapper);
  void read_header(const Block& header);
  void note(const Block& block);
  [[noreturn]] void refuse(std::uint64_t at, std::string_view cause) const;

  std::string path_;
  File file_;
  std::uint64_t size_;

  int timescale_ = 0;
  std::uint64_t end_time_ = 0;
  std::uint64_t promised_changes_ = 0;
  std::optional<Block> names_;
  std::optional<Block> widths_;
  std::optional<Block> pauses_;
  std::vector<Block> changes_;
};

}  // namespace veriflash::fst
