// Starting the chip, and changing its array. spinand_read.cpp has the reads.
#include "drivers/qspi/spinand.hpp"

#include <algorithm>
#include <bit>

namespace veriflash::qspi {

using namespace std::chrono_literals;

namespace {

// For the waits that come before the parameter page is known: an erase that an earlier user left
// running is the longest.
constexpr Port::Duration kLongestBusy = 10ms;
constexpr Port::Duration kStartUpInterval = 20us;

constexpr std::uint32_t kParameterRow = 1;
constexpr std::size_t kParameterCopies = 3;
// The signature and the names, in which every lane changes often.
constexpr std::size_t kCalibrationBytes = 64;

constexpr std::uint32_t kMarkedPages = 2;

}  // namespace

Status SpiNand::init() {
  parameters_ = {};
  configuration_.reset();
  Status status = wake();
  if (status == Status::ok) status = identify();
  if (status == Status::ok) status = unlock();
  if (status == Status::ok) status = set_mode(kEccEn);
  status = confirm(status);
  // Without a geometry every request is out of range.
  if (status != Status::ok) parameters_ = {};
  return status;
}

Status SpiNand::wake() {
  if (config_.lanes != 1 && config_.lanes != 2 && config_.lanes != 4) return Status::bad_request;
  if (const Status status = controller_.init(); status != Status::ok) return status;
  auto bus = settings_for(config_.ac, controller_.clock(), uncalibrated_period(config_.ac));
  if (!bus) return Status::no_timing;
  bus->mode3 = config_.mode3;
  // WP# stays low while the supply settles.
  controller_.configure(*bus);
  controller_.port().delay(config_.ac.tVSL);
  bus->wp_n = true;
  controller_.configure(*bus);

  // A reset would spoil a program or erase that is still running, so let it end if it will.
  wait_ready();
  const Status reset = reset_chip();
  if (reset == Status::ok) return reset;
  // A bus with only pull-ups on it looks busy for ever.
  return controller_.read_byte(op::get_feature(Feature::status)).value == 0xFF ? Status::no_chip
                                                                               : reset;
}

Status SpiNand::identify() {
  if (const Status status = controller_.read(op::kReadId, id_); status != Status::ok) return status;
  if (id_[0] == 0x00 || id_[0] == 0xFF) return Status::no_chip;
  nor_like_ = is_macronix() &&
              (controller_.read_byte(op::get_feature(Feature::interface)).value & kSpiNorEn) != 0;

  std::array<std::uint8_t, kParameterCopies * ParameterPage::kBytes> copies{};
  Status status = set_mode(kOtpEn);
  if (status == Status::ok) status = controller_.command(op::page_read(kParameterRow));
  if (status == Status::ok) status = wait_ready();
  // SCLK is still slow, so the spare copies are read only if the first is damaged.
  std::optional<ParameterPage> page;
  for (const std::size_t size : {ParameterPage::kBytes, copies.size()}) {
    if (status != Status::ok || page) break;
    status = controller_.read(read_op(0), std::span(copies).first(size));
    page = ParameterPage::parse(std::span(copies).first(size));
  }
  if (status != Status::ok) return status;
  if (!page || page->page_bytes == 0 || page->pages_per_block < kMarkedPages) {
    return Status::no_parameter_page;
  }
  parameters_ = *page;
  read_ = cache_read_ = BusyTimer(page->max_read * config_.patience);
  program_ = BusyTimer(page->max_program * config_.patience);
  erase_ = BusyTimer(page->max_erase * config_.patience);

  const Calibration found =
      calibrate(controller_, config_.ac, read_op(0), std::span(copies).first(kCalibrationBytes),
                config_.capture_points);
  capture_window_ = found.window;
  return found.status;
}

// A chip that stays locked can still be read, so that is no failure yet.
Status SpiNand::unlock() {
  const Status status = controller_.command(op::set_feature(Feature::protection, 0));
  if (status != Status::ok) return status;
  const Byte protection = controller_.read_byte(op::get_feature(Feature::protection));
  protection_ = protection.value;
  return protection.status;
}

Status SpiNand::wait_ready() {
  const Poll until_ready{kOip | kCrbsy, 0, kLongestBusy * config_.patience, kStartUpInterval};
  return controller_.poll(op::get_feature(Feature::status), until_ready).status;
}

Status SpiNand::reset_chip() {
  const Status status = controller_.command(op::kReset);
  if (status != Status::ok) return status;
  return wait_ready();
}

Status SpiNand::set_mode(std::uint8_t mode) {
  const std::uint8_t wanted = mode | (config_.lanes == 4 ? kQe : 0);
  if (configuration_ == wanted) return Status::ok;
  configuration_ = wanted;
  return controller_.command(op::set_feature(Feature::configuration, wanted));
}

// A chip that has lost power comes back ready and with no fail bit. Only its registers tell.
Status SpiNand::confirm(Status status) {
  if (status != Status::ok) return status;
  const bool kept =
      controller_.read_byte(op::get_feature(Feature::configuration)).value == configuration_ &&
      controller_.read_byte(op::get_feature(Feature::protection)).value == protection_;
  return kept ? Status::ok : Status::power_lost;
}

Byte SpiNand::start_and_wait(const Op& op, BusyTimer& busy, std::uint8_t fail_bit) {
  if (const Status status = controller_.command(op); status != Status::ok) return {status};
  Port& port = controller_.port();
  const Port::Duration start = port.now();
  port.delay(busy.sleep());
  const Op get_status = op::get_feature(Feature::status);
  Byte ready = controller_.read_byte(get_status);
  const bool overslept = (ready.value & (kOip | kCrbsy)) == 0;
  if (!overslept)
    ready = controller_.poll(get_status, {kOip | kCrbsy, 0, busy.limit(), busy.interval()});
  if (ready.status == Status::timeout) reset_chip();

  // A refused operation ends early, and says nothing about the next.
  if (ready.status == Status::ok && (ready.value & fail_bit) == 0) {
    overslept ? busy.overslept() : busy.learn(port.now() - start);
  }
  return ready;
}

Status SpiNand::change_array(const Op& op, BusyTimer& busy, std::uint8_t fail_bit, Status failure) {
  const Byte ready = start_and_wait(op, busy, fail_bit);
  const Status status = confirm(ready.status);
  if (status != Status::ok || (ready.value & fail_bit) == 0) return status;
  return (protection_ & kBlockProtect) != 0 ? Status::locked : failure;
}

bool SpiNand::within_page(std::uint32_t row, std::uint32_t column, std::size_t bytes) const {
  const std::uint32_t page = parameters_.page_bytes + parameters_.spare_bytes;
  return row < rows() && column <= page && bytes <= page - column;
}

Status SpiNand::load_and_program(std::uint32_t row, std::uint32_t column,
                                 std::span<const std::uint8_t> data) {
  Status status = controller_.command(op::kWriteEnable);
  if (status == Status::ok) {
    status = controller_.write(op::program_load(column, config_.lanes), data);
  }
  if (status != Status::ok) return status;
  return change_array(op::program_execute(row), program_, kPFail, Status::program_failed);
}

Status SpiNand::program_page(std::uint32_t row, std::uint32_t column,
                             std::span<const std::uint8_t> data) {
  if (!within_page(row, column, data.size())) return Status::bad_request;
  if (data.empty()) return Status::ok;
  const Status status = set_mode(kEccEn);
  return status == Status::ok ? load_and_program(row, column, data) : status;
}

Status SpiNand::erase(std::uint32_t block) {
  if (block >= parameters_.blocks()) return Status::bad_request;
  const Status status = controller_.command(op::kWriteEnable);
  if (status != Status::ok) return status;
  return change_array(op::block_erase(block * parameters_.pages_per_block), erase_, kEFail,
                      Status::erase_failed);
}

// The mark is the first spare byte of a block's first two pages. No ECC covers it.
BlockCheck SpiNand::check_block(std::uint32_t block) {
  if (block >= parameters_.blocks()) return {Status::bad_request};
  Status status = set_mode(0);
  bool bad = false;
  for (std::uint32_t page = 0; page < kMarkedPages && status == Status::ok && !bad; ++page) {
    status =
        start_and_wait(op::page_read(block * parameters_.pages_per_block + page), read_).status;
    if (status != Status::ok) break;
    const Byte mark = controller_.read_byte(read_op(parameters_.page_bytes));
    status = mark.status;
    // It is 00h or FFh, give or take a weak cell.
    bad = std::popcount(mark.value) <= 4;
  }
  return {confirm(status), bad};
}

Status SpiNand::mark_bad(std::uint32_t block) {
  if (block >= parameters_.blocks()) return Status::bad_request;
  if (const Status status = set_mode(0); status != Status::ok) return status;
  // A failing block may refuse a page. One mark is enough.
  constexpr std::array<std::uint8_t, 1> kMark{0x00};
  for (std::uint32_t page = 0; page < kMarkedPages; ++page) {
    const Status status =
        load_and_program(block * parameters_.pages_per_block + page, parameters_.page_bytes, kMark);
    if (status != Status::ok && status != Status::program_failed) return status;
  }
  const BlockCheck check = check_block(block);
  return check.status != Status::ok || check.bad ? check.status : Status::program_failed;
}

}  // namespace veriflash::qspi
