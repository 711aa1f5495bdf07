#include "fst/unpack.hpp"

#include <zlib.h>

#include <algorithm>
#include <climits>
#include <new>

#include "fst/bytes.hpp"

namespace veriflash::fst {
namespace {

/// Deflate packs the tightest, at 1032 to 1. A size beyond that is refused before it is allocated.
constexpr std::uint64_t kBestRatio = 1032;

/// The output of a method that has two steps: add new bytes, and repeat earlier ones.
class Window {
 public:
  explicit Window(std::string& out) : out_(out) {}

  void add(std::string_view bytes) {
    require_sound(bytes.size() <= out_.size() - filled_);
    filled_ += bytes.copy(out_.data() + filled_, bytes.size());
  }

  /// The copy may run into itself.
  void repeat(std::uint64_t distance, std::uint64_t count) {
    require_sound(distance != 0 && distance <= filled_ && count <= out_.size() - filled_);
    char* const to = out_.data() + filled_;
    const char* const from = to - distance;
    for (std::uint64_t i = 0; i < count; ++i) to[i] = from[i];
    filled_ += count;
  }

  bool full() const { return filled_ == out_.size(); }

 private:
  std::string& out_;
  std::size_t filled_ = 0;
};

/// A length that does not fit its field goes on in further bytes, up to one that is not FFh.
std::uint64_t rest_of_length(Bytes& in) {
  std::uint64_t length = 0;
  for (std::uint8_t next = 0xFF; next == 0xFF; length += next) next = in.byte();
  return length;
}

/// A token's high half counts new bytes, and its low half the repeat that follows them.
bool unpack_lz4(Bytes in, Window out) {
  constexpr unsigned kShortestRepeat = 4;
  const auto length = [&](unsigned field) {
    return field + (field == 15 ? rest_of_length(in) : 0);
  };
  while (true) {
    const unsigned token = in.byte();
    out.add(in.take(length(token >> 4)));
    if (in.empty()) return out.full();
    const unsigned low = in.byte();
    const unsigned distance = in.byte() << 8 | low;
    out.repeat(distance, kShortestRepeat + length(token & 15));
  }
}

/// A token's top three bits are a repeat's length, or 0 for new bytes. In the first token they are
/// the level: the second level has longer repeats, from further back.
bool unpack_fastlz(Bytes in, Window out) {
  constexpr unsigned kFar = 0x1FFF;
  const bool second_level = in.peek() >> 5 != 0;
  for (unsigned token = in.byte() & 31;; token = in.byte()) {
    if (std::uint64_t length = token >> 5; length == 0) {
      out.add(in.take(token + 1));
    } else {
      if (length == 7) length += second_level ? rest_of_length(in) : in.byte();
      unsigned distance = (token & 31) << 8 | in.byte();
      if (second_level && distance == kFar) {
        distance += in.byte() << 8;
        distance += in.byte();
      }
      out.repeat(distance + 1, length + 2);
    }
    if (in.empty()) return out.full();
  }
}

bool unpack_deflate(std::string_view in, std::string& out) {
  constexpr int kEitherHeader = MAX_WBITS + 32;
  z_stream stream{};
  if (inflateInit2(&stream, kEitherHeader) != Z_OK) throw std::bad_alloc();
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(in.data()));
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  int status = Z_OK;
  while (status == Z_OK) {
    stream.avail_in = std::min<std::uint64_t>(in.size() - stream.total_in, UINT_MAX);
    stream.avail_out = std::min<std::uint64_t>(out.size() - stream.total_out, UINT_MAX);
    status = inflate(&stream, Z_NO_FLUSH);
  }
  const bool whole = status == Z_STREAM_END && stream.total_out == out.size();
  inflateEnd(&stream);
  return whole;
}

}  // namespace

std::string unpack(Packing packing, std::string_view packed, std::uint64_t size) {
  require_sound(size / kBestRatio <= packed.size());
  std::string out(size, '\0');
  switch (packing) {
    case Packing::deflate:
      require_sound(unpack_deflate(packed, out));
      break;
    case Packing::lz4:
      require_sound(unpack_lz4(Bytes(packed), Window(out)));
      break;
    case Packing::fastlz:
      require_sound(unpack_fastlz(Bytes(packed), Window(out)));
      break;
  }
  return out;
}

std::string unpack_table(std::string_view stored, std::uint64_t size) {
  return stored.size() == size ? std::string(stored) : unpack(Packing::deflate, stored, size);
}

}  // namespace veriflash::fst
