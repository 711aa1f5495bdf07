#include "nand_common/pages.hpp"

#include <algorithm>
#include <vector>

namespace veriflash::nand_common {

bool blank(Bytes bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte == 0xFF; });
}

Pages::Pages(std::uint64_t count, std::uint32_t page_bytes)
    : data_(count * page_bytes, page_bytes),
      history_(count * kRecordBytes, 64 * kRecordBytes, 0),
      page_bytes_(page_bytes) {}

void Pages::read(std::uint64_t page, std::span<std::uint8_t> bytes) const {
  data_.read(page * page_bytes_, bytes);
}

void Pages::store(std::uint64_t page, Bytes data, std::size_t weak_bytes, Random coin) {
  set_programs(page, programs(page) + 1);
  if (weak_bytes == 0) return data_.program(page * page_bytes_, data);
  std::vector<std::uint8_t> taken(data.begin(), data.end());
  for (std::size_t i = 0; i < weak_bytes; ++i) taken[i] |= static_cast<std::uint8_t>(coin.next());
  data_.program(page * page_bytes_, taken);
}

void Pages::fade(std::uint64_t page, Random coin) {
  if (data_.chunk(page) == nullptr) return;
  std::vector<std::uint8_t> bytes(page_bytes_);
  read(page, bytes);
  for (std::uint8_t& byte : bytes) byte |= static_cast<std::uint8_t>(coin.next());
  data_.write(page * page_bytes_, bytes);
}

void Pages::wipe(std::uint64_t first, std::uint64_t count) {
  data_.erase(first * page_bytes_, count * page_bytes_);
  history_.erase(first * kRecordBytes, count * kRecordBytes);
}

void Pages::set_programs(std::uint64_t page, unsigned count) {
  history_.set(at(page, kPrograms), static_cast<std::uint8_t>(std::min(count, 255U)));
}

void Pages::set_interrupted(std::uint64_t page, bool interrupted) {
  if (interrupted != this->interrupted(page)) history_.set(at(page, kInterrupted), interrupted);
}

}  // namespace veriflash::nand_common
