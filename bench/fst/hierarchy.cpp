#include "fst/hierarchy.hpp"

#include "fst/unpack.hpp"

namespace veriflash::fst {
namespace {

/// An entry's first byte. All up to kShortReal are types of signals.
enum Tag : std::uint8_t {
  kReal = 3,
  kRealParameter = 4,
  kRealTime = 20,
  kString = 21,
  kShortReal = 29,
  kAttribute = 252,
  kEndOfAttribute = 253,
  kScope = 254,
  kEndOfScope = 255,
};

std::string unpack_names(const Archive& archive) {
  const std::string body = archive.read(archive.names().body);
  Bytes in(body);
  const std::uint64_t size = in.word();
  switch (archive.names().type) {
    case BlockType::names_deflated:
      return unpack(Packing::deflate, in.rest(), size);
    case BlockType::names_lz4:
      return unpack(Packing::lz4, in.rest(), size);
    default:
      const std::uint64_t size_between = in.varint();
      return unpack(Packing::lz4, unpack(Packing::lz4, in.rest(), size_between), size);
  }
}

Declaration::Kind kind_of(std::uint8_t type) {
  if (type == kString) return Declaration::string;
  const bool real =
      type == kReal || type == kRealParameter || type == kRealTime || type == kShortReal;
  return real ? Declaration::real : Declaration::bits;
}

}  // namespace

Hierarchy::Hierarchy(const Archive& archive) : bytes_(unpack_names(archive)) {
  for (Bytes in(bytes_); !in.empty();) {
    switch (const std::uint8_t tag = in.byte()) {
      case kScope:
        in.byte();  // Module, task, struct and so on
        declarations_.push_back({Declaration::scope, in.text()});
        in.text();  // The module that it is an instance of
        break;
      case kEndOfScope:
        declarations_.push_back({Declaration::end_of_scope});
        break;
      case kAttribute:  // Its type, subtype, name and argument say nothing of the pins.
        in.take(2);
        in.text();
        in.varint();
        break;
      case kEndOfAttribute:
        break;
      default:
        add_signal(tag, in);
    }
  }
}

void Hierarchy::add_signal(std::uint8_t type, Bytes& in) {
  require_sound(type <= kShortReal);
  in.byte();  // Its direction
  const std::string_view name = in.text();
  const std::uint64_t width = in.varint();
  const std::uint64_t alias = in.varint();  // Counted from 1
  require_sound(alias <= nets_);
  const auto net = static_cast<std::uint32_t>(alias == 0 ? nets_++ : alias - 1);
  declarations_.push_back({kind_of(type), name, width, net});
}

}  // namespace veriflash::fst
