// What `run` writes: an image, or seeded data.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/geometry.hpp"
#include "core/options.hpp"
#include "image/layout.hpp"

namespace veriflash::bench {

/// Data is made or read when it is needed, so that a run holds no second copy of the chip.
class Payload {
 public:
  virtual ~Payload() = default;

  /// Where there is data, in rising order.
  virtual std::vector<Extent> extents() const = 0;
  /// Fills one of the pieces below. Where there is no data, the bytes are FFh.
  virtual void fill(std::uint64_t address, std::span<std::uint8_t> bytes) const = 0;
  /// Whether the file has spare areas, which belong to the ECC here.
  virtual bool drops_spare() const { return false; }
};

std::unique_ptr<Payload> seeded_payload(std::uint64_t size, std::uint64_t seed);
/// Refuses a file that is missing, empty, damaged or larger than the chip.
std::unique_ptr<Payload> image_payload(const std::string& path, const ImageOptions& options,
                                       const Geometry& geometry);

/// Cuts a payload into the pieces that a Session takes: each starts a block and is whole pages.
std::vector<Extent> pieces_of(const Payload& payload, const Geometry& geometry);

}  // namespace veriflash::bench
