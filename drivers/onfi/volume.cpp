#include "drivers/onfi/volume.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "drivers/onfi/failure.hpp"

namespace veriflash::onfi {

Volume::Volume(Nand& nand, Layout layout) : nand_(nand) {
  const unsigned dies = layout == Layout::striped ? nand.organisation().dies : 1;
  const unsigned planes = layout == Layout::striped ? nand.organisation().planes : 1;
  const std::uint32_t blocks = nand.parameters().blocks() / dies;
  for (unsigned die = 0; die < dies; ++die) {
    for (unsigned plane = 0; plane < planes; ++plane) {
      lanes_.push_back({die * blocks + plane, (die + 1) * blocks, planes, {}});
    }
  }
}

std::uint32_t Volume::locate(std::uint64_t index) {
  Lane& lane = lanes_[index % lanes_.size()];
  const std::uint64_t place = index / lanes_.size();
  for (; lane.good.size() <= place; lane.next += lane.stride) {
    if (lane.next >= lane.end) {
      throw Failure(Failure::Cause::full, "no good block is left for address " +
                                              std::to_string(index * block_bytes()) + ": " +
                                              std::to_string(skipped_.size()) + " were bad and " +
                                              std::to_string(retired_.size()) + " have failed");
    }
    if (nand_.is_bad(lane.next)) {
      skipped_.insert(lane.next);
    } else {
      lane.good.push_back(lane.next);
    }
  }
  return lane.good[place];
}

template <typename Span>
std::vector<Extent<Span>> Volume::extents_of(std::uint64_t address, Span bytes) {
  std::vector<Extent<Span>> extents;
  for (std::uint64_t index = index_of(address); !bytes.empty(); ++index) {
    const Span piece = bytes.first(std::min<std::uint64_t>(bytes.size(), block_bytes()));
    extents.push_back({locate(index), piece});
    pages_of(nand_, extents.back().block, piece.size());
    bytes = bytes.subspan(piece.size());
  }
  return extents;
}

void Volume::erase(std::uint64_t address, std::uint64_t size) {
  const std::uint64_t first = index_of(address);
  std::vector<std::uint32_t> blocks;
  do {
    blocks.clear();
    for (std::uint64_t i = 0; i * block_bytes() < size; ++i) blocks.push_back(locate(first + i));
  } while (!try_erase(blocks));
}

void Volume::program(std::uint64_t address, Bytes bytes) {
  // Each pass writes what is not yet where it now belongs.
  std::map<const std::uint8_t*, std::uint32_t> written_to;
  for (;;) {
    std::vector<Extent<Bytes>> extents = extents_of(address, bytes);
    std::erase_if(extents, [&](const Extent<Bytes>& extent) {
      const auto written = written_to.find(extent.bytes.data());
      return written != written_to.end() && written->second == extent.block;
    });
    if (extents.empty()) return;

    std::vector<std::uint32_t> blocks;
    for (const Extent<Bytes>& extent : extents) {
      blocks.push_back(extent.block);
      written_to.erase(extent.bytes.data());
    }
    if (!try_erase(blocks)) continue;

    for (const Extent<Bytes>& extent : extents) {
      erased_.erase(extent.block);
      written_to[extent.bytes.data()] = extent.block;
    }
    const std::set<std::uint32_t> failed = program_blocks(nand_, extents);
    if (failed.empty()) return;
    // The marks go into the first pages, and pages are programmed in rising order.
    (void)erase_blocks(nand_, std::vector(failed.begin(), failed.end()));
    for (const std::uint32_t block : failed) retire(block);
  }
}

void Volume::read(std::uint64_t address, Buffer bytes) {
  const ReadReport report = read_blocks(nand_, extents_of(address, bytes));
  const auto append = [](auto& to, const auto& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  corrections_.corrected_bits += report.corrected_bits;
  corrections_.worst_step = std::max(corrections_.worst_step, report.worst_step);
  append(corrections_.recovered_pages, report.recovered_pages);
  append(corrections_.uncorrectable_pages, report.uncorrectable_pages);
  if (report.uncorrectable_pages.empty()) return;

  const std::uint32_t page = report.uncorrectable_pages.front();
  const std::uint32_t per_block = nand_.parameters().pages_per_block;
  std::string what = "page " + std::to_string(page) + " (block " +
                     std::to_string(page / per_block) + ", page " +
                     std::to_string(page % per_block) + ") is uncorrectable";
  if (const std::size_t more = report.uncorrectable_pages.size() - 1; more > 0) {
    what += ", and " + std::to_string(more) + " more";
  }
  throw Failure(Failure::Cause::uncorrectable, what);
}

std::uint64_t Volume::block_bytes() const {
  return std::uint64_t{nand_.parameters().page_bytes} * nand_.parameters().pages_per_block;
}

std::uint64_t Volume::index_of(std::uint64_t address) const {
  if (address % block_bytes() != 0) {
    throw Failure(Failure::Cause::unsupported,
                  "address " + std::to_string(address) + " is not at the start of a block");
  }
  return address / block_bytes();
}

bool Volume::try_erase(const std::vector<std::uint32_t>& blocks) {
  std::vector<std::uint32_t> used = blocks;
  std::erase_if(used, [&](std::uint32_t block) { return erased_.contains(block); });
  if (used.empty()) return true;
  const std::set<std::uint32_t> failed = erase_blocks(nand_, used);
  erased_.insert(used.begin(), used.end());
  for (const std::uint32_t block : failed) retire(block);
  return failed.empty();
}

void Volume::retire(std::uint32_t block) {
  erased_.erase(block);
  retired_.insert(block);
  for (Lane& lane : lanes_) std::erase(lane.good, block);
  nand_.mark_bad(block);
}

}  // namespace veriflash::onfi
