// The three ways to read: a single page, a cache read and a continuous read.
#include <algorithm>

#include "drivers/qspi/regs.hpp"
#include "drivers/qspi/spinand.hpp"

namespace veriflash::qspi {

bool SpiNand::reads_continuously() const {
  constexpr std::size_t kNorLikeFeatures = 168;
  constexpr std::uint8_t kHasContinuousRead = 0x02;
  return config_.continuous_read && is_macronix() &&
         (parameters_.raw[kNorLikeFeatures] & kHasContinuousRead) != 0 &&
         sclk_period(controller_.bus(), controller_.clock()) >= config_.ac.continuous_period;
}

ReadResult SpiNand::read_page(std::uint32_t row, std::uint32_t column,
                              std::span<std::uint8_t> data) {
  if (!within_page(row, column, data.size())) return {Status::bad_request};
  if (data.empty()) return {};
  ReadResult result;
  const Status status = read_one(row, column, data, result);
  return conclude(status, result);
}

ReadResult SpiNand::read(std::uint32_t row, std::span<std::uint8_t> data) {
  const std::size_t page = parameters_.page_bytes;
  if (row >= rows() || data.size() > (rows() - row) * page) return {Status::bad_request};

  ReadResult result;
  Status status = Status::ok;
  // A continuous read moves whole pages only, and as many as LENGTH can count.
  while (status == Status::ok && reads_continuously() && data.size() >= 2 * page) {
    const std::size_t pages =
        std::min<std::size_t>(data.size(), qspi_regs::kLengthBytes.max()) / page;
    status = read_continuous(row, data.first(pages * page), result);
    row += pages;
    data = data.subspan(pages * page);
  }
  if (status == Status::ok && !data.empty()) {
    status = data.size() > page ? read_cached(row, data, result) : read_one(row, 0, data, result);
  }
  return conclude(status, result);
}

Status SpiNand::read_one(std::uint32_t row, std::uint32_t column, std::span<std::uint8_t> data,
                         ReadResult& result) {
  if (const Status status = set_mode(kEccEn); status != Status::ok) return status;
  const Byte ready = start_and_wait(op::page_read(row), read_);
  if (ready.status != Status::ok) return ready.status;
  const Status status = note_ecc(ready.value, row, result);
  return status == Status::ok ? controller_.read(read_op(column), data) : status;
}

// Each 31h delivers the page fetched before it, and the chip fetches the next while that is read.
Status SpiNand::read_cached(std::uint32_t row, std::span<std::uint8_t> data, ReadResult& result) {
  Status status = set_mode(kEccEn);
  if (status == Status::ok) status = start_and_wait(op::page_read(row), read_).status;
  for (; status == Status::ok && !data.empty(); ++row) {
    const auto page = data.first(std::min<std::size_t>(data.size(), parameters_.page_bytes));
    data = data.subspan(page.size());
    const Byte ready =
        start_and_wait(data.empty() ? op::kCacheEnd : op::kCacheSequential, cache_read_);
    status = ready.status;
    if (status == Status::ok) status = note_ecc(ready.value, row, result);
    if (status == Status::ok) status = controller_.read(read_op(0), page);
  }
  return status;
}

Status SpiNand::read_continuous(std::uint32_t row, std::span<std::uint8_t> data,
                                ReadResult& result) {
  Status status = set_mode(kEccEn | kCont);
  if (status == Status::ok) status = start_and_wait(op::page_read(row), read_).status;
  if (status != Status::ok) return status;

  status = controller_.read(read_op(0), data);
  controller_.port().delay(config_.ac.tRST_read);
  if (status != Status::ok) return status;
  const Byte ready = controller_.poll(op::get_feature(Feature::status), {kOip, 0, read_.limit()});
  if (ready.status != Status::ok) return ready.status;

  // The status covers the whole run. Only page by page does the chip say which one failed.
  if ((ready.value & kEccStatus) == kEccUncorrectable) return read_cached(row, data, result);
  return note_ecc(ready.value, row, result, true);
}

Status SpiNand::note_ecc(std::uint8_t status, std::uint32_t row, ReadResult& result, bool of_run) {
  const std::uint8_t ecc = status & kEccStatus;
  if (ecc == 0) return Status::ok;
  if (ecc == kEccUncorrectable) {
    if (result.status == Status::ok) result.failed_row = row;
    result.status = Status::uncorrectable;
    return Status::ok;
  }
  // 7Ch has the count for this page in its low half, and for a whole run in its high half. Of
  // another maker's chip we know only that there was an error.
  const Byte counts = is_macronix() ? controller_.read_byte(op::kReadEccStatus) : Byte{{}, 0x11};
  result.corrected =
      std::max(result.corrected, (of_run ? counts.value >> 4 : counts.value) & 0x0FU);
  return counts.status;
}

// A failure of the bus or of the chip outranks what ECC said about the data.
ReadResult SpiNand::conclude(Status status, ReadResult result) {
  status = confirm(status);
  if (status != Status::ok) result.status = status;
  return result;
}

}  // namespace veriflash::qspi
