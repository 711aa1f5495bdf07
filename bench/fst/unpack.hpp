// The three kinds of compression in FST files.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace veriflash::fst {

enum class Packing {
  deflate,  ///< With zlib's or gzip's header.
  lz4,
  fastlz,
};

/// Throws Damage unless `packed` gives exactly `size` bytes.
std::string unpack(Packing packing, std::string_view packed, std::uint64_t size);

/// A table is deflated only if that makes it shorter.
std::string unpack_table(std::string_view stored, std::uint64_t size);

}  // namespace veriflash::fst
