#include "rigs/qspi/ledger.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash::bench {

void SpiNandLedger::begin_erase(std::uint32_t block) {
  for (std::uint32_t page = 0; page < shape_.pages_per_block; ++page) {
    doubtful_.insert(block * shape_.pages_per_block + page);
  }
}

void SpiNandLedger::end_erase(std::uint32_t block) {
  const std::uint32_t first = block * shape_.pages_per_block;
  array_.erase(address(first), address(shape_.pages_per_block));
  for (std::uint32_t row = first; row < first + shape_.pages_per_block; ++row) {
    doubtful_.erase(row);
    used_.erase(row);
  }
}

void SpiNandLedger::end_program(std::uint32_t row, std::uint32_t column, Bytes bytes) {
  doubtful_.erase(row);
  array_.program(address(row) + column, bytes);
  Use& use = used_[row];
  ++use.programs;
  const std::uint32_t share = shape_.spare_bytes / shape_.segments();
  for (std::uint32_t at = column; at < column + bytes.size(); ++at) {
    use.segments |= 1U << (at < shape_.page_bytes ? at / shape_.segment_bytes
                                                  : (at - shape_.page_bytes) / share);
  }
  for (std::uint32_t segment = 0; parity_visible && segment < shape_.segments(); ++segment) {
    if ((use.segments >> segment & 1) == 0) continue;
    const std::uint32_t end = shape_.page_bytes + (segment + 1) * share;
    array_.forget(address(row) + end - shape_.parity_bytes, shape_.parity_bytes);
  }
}

bool SpiNandLedger::may_program(std::uint32_t row, unsigned segments) const {
  if (!known(row) || bad_blocks.contains(row / shape_.pages_per_block)) return false;
  const auto use = used_.find(row);
  return use == used_.end() || (use->second.programs < shape_.programs_per_page &&
                                (use->second.segments & segments) == 0);
}

std::vector<std::uint8_t> SpiNandLedger::content(std::uint32_t row) const {
  return array_.expected(address(row), shape_.raw_bytes());
}

void SpiNandLedger::check_data(std::uint32_t row, std::uint32_t column, Bytes bytes) const {
  if (readable(row)) array_.check(address(row) + column, bytes, format("the read of row {}", row));
}

void SpiNandLedger::check_ecc(std::uint32_t row, std::uint32_t pages,
                              const qspi::ReadResult& result) const {
  using qspi::Status;
  const std::string what = format("the read of {} from row {}", counted(pages, "page"), row);
  expect(result.status == Status::ok || result.status == Status::uncorrectable,
         what + " failed: " + describe(result.status));

  bool all_known = true;
  std::optional<std::uint32_t> first_lost;
  unsigned corrected = 0;
  for (std::uint32_t at = row; at < row + pages; ++at) {
    all_known = all_known && known(at);
    if (!known(at)) continue;
    if (readable(at)) corrected = std::max(corrected, flips_in(at));
    if (!readable(at) && !first_lost) first_lost = at;
  }
  if (!shape_.counts_flips) corrected = std::min(corrected, 1U);
  if (first_lost) {
    expect(result.status == Status::uncorrectable && result.failed_row <= *first_lost,
           format("{} did not report row {} as uncorrectable", what, *first_lost));
  }
  if (result.status == Status::uncorrectable) {
    expect(result.failed_row >= row && !readable(result.failed_row),
           format("{} reported the sound row {} as uncorrectable", what, result.failed_row));
  }
  expect(all_known ? result.corrected == corrected : result.corrected >= corrected,
         format("{} corrected {}, not {}", what, counted(result.corrected, "bit"), corrected));
}

}  // namespace veriflash::bench
