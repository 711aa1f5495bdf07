#include "drivers/qspi/volume.hpp"

#include <algorithm>

namespace veriflash::qspi {

std::uint64_t Volume::block_bytes() const {
  return std::uint64_t{nand_.parameters().page_bytes} * nand_.parameters().pages_per_block;
}

Status Volume::erase(std::uint64_t address, std::uint64_t size) {
  if (block_bytes() == 0 || address % block_bytes() != 0) return Status::bad_request;
  if (size == 0) return Status::ok;
  const std::size_t last = (address + size - 1) / block_bytes();
  // A range that does not fit is refused before anything is erased.
  Status status = locate(last);
  for (std::size_t index = address / block_bytes(); status == Status::ok && index <= last;
       ++index) {
    status = prepare(index);
  }
  return status;
}

Status Volume::program(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  if (block_bytes() == 0 || address % block_bytes() != 0) return Status::bad_request;
  for (std::size_t index = address / block_bytes(); !bytes.empty();) {
    const auto part = bytes.first(std::min<std::uint64_t>(bytes.size(), block_bytes()));
    Status status = prepare(index);
    if (status == Status::ok) status = fill(good_[index], part);
    if (status == Status::ok) {
      bytes = bytes.subspan(part.size());
      ++index;
    }
    if (status == Status::program_failed) status = retire(index);
    if (status != Status::ok) return status;
  }
  return Status::ok;
}

ReadResult Volume::read(std::uint64_t address, std::span<std::uint8_t> bytes) {
  if (block_bytes() == 0 || address % block_bytes() != 0) return {Status::bad_request};
  if (bytes.empty()) return {};
  const std::size_t last = (address + bytes.size() - 1) / block_bytes();
  ReadResult all{locate(last)};
  // Neighbouring blocks go in one read, which spares the latency of a new start.
  for (std::size_t first = address / block_bytes(); all.status == Status::ok && first <= last;) {
    std::size_t end = first + 1;
    while (end <= last && good_[end] == good_[end - 1] + 1) ++end;
    const auto run =
        bytes.first(std::min<std::uint64_t>(bytes.size(), (end - first) * block_bytes()));
    const ReadResult result = nand_.read(good_[first] * nand_.parameters().pages_per_block, run);
    all = {result.status, std::max(all.corrected, result.corrected), result.failed_row};
    bytes = bytes.subspan(run.size());
    first = end;
  }
  return all;
}

// Reads bad-block marks until good_[index] is known.
Status Volume::locate(std::size_t index) {
  for (; good_.size() <= index; ++unchecked_) {
    if (unchecked_ == nand_.parameters().blocks()) return Status::full;
    const BlockCheck check = nand_.check_block(unchecked_);
    if (check.status != Status::ok) return check.status;
    if (check.bad) {
      skipped_.insert(unchecked_);
    } else {
      good_.push_back(unchecked_);
    }
  }
  return Status::ok;
}

// Makes good_[index] an erased block.
Status Volume::prepare(std::size_t index) {
  Status status = locate(index);
  while (status == Status::ok && !erased_.contains(good_[index])) {
    status = nand_.erase(good_[index]);
    if (status == Status::ok) erased_.insert(good_[index]);
    if (status == Status::erase_failed) status = retire(index);
  }
  return status;
}

Status Volume::fill(std::uint32_t block, std::span<const std::uint8_t> bytes) {
  erased_.erase(block);
  for (std::uint32_t row = block * nand_.parameters().pages_per_block; !bytes.empty(); ++row) {
    const auto page =
        bytes.first(std::min<std::size_t>(bytes.size(), nand_.parameters().page_bytes));
    if (const Status status = nand_.program_page(row, 0, page); status != Status::ok) return status;
    bytes = bytes.subspan(page.size());
  }
  return Status::ok;
}

// Puts the next good block in the place of good_[index].
Status Volume::retire(std::size_t index) {
  const std::uint32_t block = good_[index];
  good_.erase(good_.begin() + static_cast<std::ptrdiff_t>(index));
  retired_.insert(block);
  // A block that takes no mark is still left out of this volume.
  const Status status = nand_.mark_bad(block);
  return status == Status::ok || status == Status::program_failed ? locate(index) : status;
}

}  // namespace veriflash::qspi
