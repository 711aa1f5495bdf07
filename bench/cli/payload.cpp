#include "cli/payload.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "harness/trial.hpp"
#include "image/image.hpp"

namespace veriflash::bench {
namespace {

/// Long enough that starting and draining a pipeline costs a thousandth of its time.
constexpr std::uint64_t kPieceBytes = 2 << 20;

class SeededPayload final : public Payload {
 public:
  SeededPayload(std::uint64_t size, std::uint64_t seed) : size_(size), seed_(seed) {}

  std::vector<Extent> extents() const override { return {{0, size_}}; }

  void fill(std::uint64_t address, std::span<std::uint8_t> bytes) const override {
    Random random(seed_, "payload", address);
    const auto data = random_bytes(random, std::min<std::uint64_t>(bytes.size(), size_ - address));
    std::fill(std::ranges::copy(data, bytes.begin()).out, bytes.end(), 0xFF);
  }

 private:
  std::uint64_t size_;
  std::uint64_t seed_;
};

class ImagePayload final : public Payload {
 public:
  ImagePayload(const std::string& path, const ImageOptions& options, const Geometry& geometry)
      : image_(path, geometry, options) {}

  std::vector<Extent> extents() const override { return image_.extents(); }
  bool drops_spare() const override { return image_.has_spare(); }

  void fill(std::uint64_t address, std::span<std::uint8_t> bytes) const override {
    image_.read(address, bytes);
  }

 private:
  Image image_;
};

}  // namespace

std::unique_ptr<Payload> seeded_payload(std::uint64_t size, std::uint64_t seed) {
  return std::make_unique<SeededPayload>(size, seed);
}

std::unique_ptr<Payload> image_payload(const std::string& path, const ImageOptions& options,
                                       const Geometry& geometry) {
  auto payload = std::make_unique<ImagePayload>(path, options, geometry);
  if (payload->extents().empty()) fail("{}: the image is empty", path);
  return payload;
}

std::vector<Extent> pieces_of(const Payload& payload, const Geometry& geometry) {
  const std::uint64_t block = geometry.block_bytes();
  const std::uint64_t page = geometry.page_bytes;
  std::vector<Extent> runs;  // Of blocks that hold data.
  for (const auto& [address, size] : payload.extents()) {
    const std::uint64_t start = address / block * block;
    if (runs.empty() || start >= runs.back().address + runs.back().size + block) {
      runs.push_back({start, 0});
    }
    runs.back().size = (address + size + page - 1) / page * page - runs.back().address;
  }
  const std::uint64_t longest = std::max<std::uint64_t>(kPieceBytes / block, 1) * block;
  std::vector<Extent> pieces;
  for (const auto& [address, size] : runs) {
    for (std::uint64_t done = 0; done < size; done += longest) {
      pieces.push_back({address + done, std::min(longest, size - done)});
    }
  }
  return pieces;
}

}  // namespace veriflash::bench
