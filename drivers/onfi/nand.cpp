#include "drivers/onfi/nand.hpp"

#include <algorithm>
#include <bit>
#include <string>
#include <vector>

#include "drivers/onfi/commands.hpp"
#include "drivers/onfi/failure.hpp"

namespace veriflash::onfi {
namespace {

using namespace std::chrono_literals;

// R/B# may stay high for 10 us after power-on. As much again covers the board and the synchronizer.
constexpr Port::Duration kPowerOnToBusy = 20us;
// Before the parameter page is known: the longest power-on reset, or an erase that is under way.
constexpr Port::Duration kLongestAtStart = 7ms;
constexpr Port::Duration kLongestReset = 1ms;
constexpr Port::Duration kLongestFeature = 10us;
// The last wait of a cache program spans two programs, and datasheets exceed their own parameter
// page: 740 us against 700 us, 7 ms against 6 ms.
constexpr unsigned kTimeoutFactor = 3;

constexpr std::uint8_t kSignatureAddress = 0x20;
constexpr std::array<std::uint8_t, 4> kSignature = {'O', 'N', 'F', 'I'};
constexpr std::size_t kParameterCopies = 3;
constexpr unsigned kMarkedPages = 2;

// Bits of the parameter page's features, optional commands and interleaved operation attributes.
enum : unsigned { kHasWideBus = 1, kHasParallelDies = 2, kHasPlanes = 8 };
enum : unsigned { kHasCacheProgram = 1, kHasCacheRead = 2, kHasFeatures = 4, kHasEnhanced = 8 };
enum : unsigned { kPlanesTakeAnyBlocks = 2, kPlanesTakeCacheProgram = 4 };
constexpr std::size_t kPlaneBitsByte = 113, kPlaneAttributesByte = 114;

// Macronix's own part of the page.
constexpr std::uint8_t kMacronix = 0xC2;
constexpr std::size_t kReliabilityByte = 167, kSpecialReadsByte = 169;

[[noreturn]] void unsupported(const std::string& what) {
  throw Failure(Failure::Cause::unsupported, what);
}

// The weakest code that meets the chip's demand; none if the engine or the spare area is too small.
EccLayout ecc_layout_for(const ParameterPage& chip, const Capabilities& controller) {
  constexpr unsigned kStepBytes = 512, kLargestSpare = 511, kMarkerBytes = 2;
  const unsigned bits = chip.ecc_bits <= 4 ? 4 : 8;
  const unsigned parity_bytes = chip.page_bytes / kStepBytes * (bits == 4 ? 7 : 13);
  if (chip.ecc_bits > bits || bits > controller.ecc_bits || chip.page_bytes % kStepBytes != 0 ||
      chip.page_bytes < 2 * kStepBytes || chip.page_bytes > controller.ecc_page_bytes ||
      chip.spare_bytes > kLargestSpare || kMarkerBytes + parity_bytes > chip.spare_bytes) {
    return {};
  }
  return {chip.page_bytes, chip.spare_bytes, bits};
}

}  // namespace

Nand::Nand(Bus& bus, const Config& config)
    : bus_(bus),
      config_(config),
      counts_(counts_for(timing_mode(0), config.board, bus.clock_hz())) {
  if (config.chip >= bus.capabilities().chips) {
    unsupported("the controller has no chip enable " + std::to_string(config.chip));
  }
  // CE# stays high until the power-on reset is over.
  bus_.delay(kPowerOnToBusy);
  prepare(kLongestAtStart).deselect(config.chip).wait_ready().finish();
  reset();
  identify();
  organise();
  speed_up();
  // A reset leaves features as they are, and earlier firmware may have stopped in mid-retry.
  if (organisation_.special_reads > 0) set_feature(kSpecialRead, 0);
}

void Nand::identify() {
  std::array<std::uint8_t, 4> signature{};
  begin(kLongestFeature).command(kReadId).address(0).read({id_});
  bus_.command(kReadId).address(kSignatureAddress).read({signature}).finish();
  if (signature != kSignature) {
    throw Failure(Failure::Cause::no_answer,
                  "no ONFI chip answers on chip enable " + std::to_string(config_.chip));
  }

  // The first copy is nearly always sound, and mode 0 is slow.
  std::vector<std::uint8_t> copies(kParameterCopies * ParameterPage::kBytes);
  const Buffer first = Buffer(copies).first(ParameterPage::kBytes);
  begin(kLongestReset).command(kReadParameterPage).address(0).wait_ready().read({first}).finish();
  std::optional<ParameterPage> page = ParameterPage::parse(first);
  if (!page) {
    begin(kLongestReset).read({Buffer(copies).subspan(first.size())}).finish();
    page = ParameterPage::parse(copies);
  }
  if (!page)
    throw Failure(Failure::Cause::no_answer, "no copy of the parameter page has a good CRC");
  parameters_ = *page;
}

void Nand::organise() {
  const ParameterPage& p = parameters_;
  if (p.page_bytes == 0 || p.spare_bytes < 2 || p.pages_per_block < kMarkedPages ||
      p.blocks() == 0 || p.row_cycles == 0 || p.row_cycles > 4 || p.column_cycles == 0) {
    unsupported("the parameter page describes no usable array");
  }
  const auto has = [](unsigned field, unsigned bits) { return (field & bits) == bits; };
  const bool enhanced = has(p.optional_commands, kHasEnhanced);
  const unsigned plane_attributes = p.raw[kPlaneAttributesByte];

  Organisation& o = organisation_;
  o.wide = has(p.features, kHasWideBus);
  o.cache_read = has(p.optional_commands, kHasCacheRead);
  o.cache_program = has(p.optional_commands, kHasCacheProgram);
  if (enhanced && has(p.features, kHasParallelDies)) o.dies = p.units;
  if (enhanced && has(p.features, kHasPlanes) && p.raw[kPlaneBitsByte] == 1 &&
      has(plane_attributes, kPlanesTakeAnyBlocks)) {
    o.planes = 2;
    o.cache_program = o.cache_program && has(plane_attributes, kPlanesTakeCacheProgram);
  }
  if (p.manufacturer_id == kMacronix && has(p.raw[kReliabilityByte], 1)) {
    o.special_reads = p.raw[kSpecialReadsByte];
  }
  if (o.wide && !bus_.capabilities().wide) {
    unsupported("the " + p.model + " needs a controller with IO_WIDTH = 16");
  }
  if (config_.ecc != Ecc::off) o.ecc = ecc_layout_for(p, bus_.capabilities());
  if (config_.ecc == Ecc::required && o.ecc.bits == 0) {
    unsupported("the controller cannot give the " + p.model + " its " + std::to_string(p.ecc_bits) +
                "-bit ECC on pages of " + std::to_string(p.page_bytes) + " + " +
                std::to_string(p.spare_bytes) + " bytes");
  }
}

void Nand::speed_up() {
  const ParameterPage& p = parameters_;
  const unsigned modes =
      p.timing_modes & (organisation_.cache_program ? p.cache_timing_modes : ~0U);
  unsigned mode = config_.ac ? kFastestMode : kSafeMode;
  while (mode > 0 && (modes >> mode & 1) == 0) --mode;

  AcTable ac = config_.ac.value_or(timing_mode(mode));
  ac.tCCS = std::max<Picoseconds>(ac.tCCS, p.min_change_column);
  const Counts fast = counts_for(ac, config_.board, bus_.clock_hz());
  if (config_.announce_mode && (p.optional_commands & kHasFeatures) != 0) {
    set_feature(kTimingMode, mode);
  }
  counts_ = fast;
  configure();
}

void Nand::reset() { begin(kLongestReset).command(kReset).wait_ready().protect(true).finish(); }

std::uint8_t Nand::status(std::uint32_t page) {
  begin(kLongestFeature);
  ask_status(page).poll().finish();
  return next_status();
}

std::uint8_t Nand::get_feature(std::uint8_t feature) {
  std::array<std::uint8_t, 4> values{};
  begin(kLongestFeature).command(kGetFeature).address(feature).wait_ready().read({values}).finish();
  return values[0];
}

// Block protection changes only while WP# is high.
void Nand::set_feature(std::uint8_t feature, std::uint8_t value) {
  const std::array<std::uint8_t, 4> values = {value};
  begin(kLongestFeature).protect(false).command(kSetFeature).address(feature).write({values});
  bus_.wait_ready().protect(true).finish();
}

void Nand::read_raw(std::uint32_t page, std::uint32_t column, Buffer bytes) {
  require_range(page, column, bytes.size());
  begin(parameters_.max_read).command(kRead);
  send_address(page, column).command(kReadConfirm).wait_ready();
  bus_.read({bytes}, {.wide = organisation_.wide}).command(kStatus).poll(kReady).finish();
  next_status();  // A dead bus reads like an erased page.
}

bool Nand::program_raw(std::uint32_t page, std::uint32_t column, Bytes bytes) {
  require_range(page, column, bytes.size());
  begin(parameters_.max_program).protect(false).command(kProgram);
  send_address(page, column).write({bytes}, {.wide = organisation_.wide}).command(kProgramConfirm);
  bus_.wait_ready().command(kStatus).poll(kReady).protect(true).finish();
  return (next_write_status(page / parameters_.pages_per_block) & kFailed) == 0;
}

bool Nand::is_bad(std::uint32_t block) {
  require_block(block);
  for (unsigned page = 0; page < kMarkedPages; ++page) {
    std::array<std::uint8_t, 2> mark = {0xFF, 0xFF};
    read_raw(block * parameters_.pages_per_block + page, parameters_.page_bytes,
             Buffer(mark).first(organisation_.wide ? 2 : 1));
    if ((mark[0] & mark[1]) != 0xFF) return true;
  }
  return false;
}

bool Nand::mark_bad(std::uint32_t block) {
  require_block(block);
  constexpr std::array<std::uint8_t, 2> kMark{};
  for (unsigned page = 0; page < kMarkedPages; ++page) {
    // A program that fails may still leave a mark: reading it back is the test.
    (void)program_raw(block * parameters_.pages_per_block + page, parameters_.page_bytes, kMark);
  }
  return is_bad(block);
}

// The chips on a bus may differ, so each operation sees to this.
void Nand::configure() {
  bus_.set_counts(counts_);
  bus_.set_ecc(organisation_.ecc);
}

Bus& Nand::prepare(Port::Duration longest) {
  configure();
  bus_.set_timeout(std::chrono::ceil<Port::Duration>(std::max(longest, kLongestFeature) *
                                                     (kTimeoutFactor * config_.timeout_scale)));
  return bus_;
}

Bus& Nand::begin(Port::Duration longest) { return prepare(longest).select(config_.chip); }

// Each field of a row address takes a whole number of bits.
Bus& Nand::send_row(std::uint32_t page) {
  const ParameterPage& p = parameters_;
  const std::uint32_t block = page / p.pages_per_block;
  const std::uint32_t unit_and_block =
      block / p.blocks_per_unit * std::bit_ceil(p.blocks_per_unit) + block % p.blocks_per_unit;
  return bus_.address(unit_and_block * std::bit_ceil(p.pages_per_block) + page % p.pages_per_block,
                      p.row_cycles);
}

Bus& Nand::send_column(std::uint32_t column) {
  return bus_.address(organisation_.wide ? column / 2 : column, parameters_.column_cycles);
}

Bus& Nand::send_address(std::uint32_t page, std::uint32_t column) {
  send_column(column);
  return send_row(page);
}

Bus& Nand::ask_status(std::uint32_t page) {
  if (organisation_.planes == 1 && organisation_.dies == 1) return bus_.command(kStatus);
  bus_.command(kStatusEnhanced);
  return send_row(page);
}

std::uint8_t Nand::next_status() {
  const std::uint8_t status = bus_.next_status();
  if ((status & kUnusedBits) != 0) {
    bus_.abort();
    throw Failure(Failure::Cause::no_answer, "the chip gives no status: has it lost power?");
  }
  return status;
}

std::uint8_t Nand::next_write_status(std::uint32_t block) {
  const std::uint8_t status = next_status();
  if ((status & kWritable) == 0) {
    bus_.abort();
    throw Failure(Failure::Cause::write_refused,
                  "block " + std::to_string(block) + " is write-protected");
  }
  return status;
}

void Nand::require_block(std::uint32_t block) const {
  if (block >= parameters_.blocks()) unsupported("the chip has no block " + std::to_string(block));
}

void Nand::require_range(std::uint32_t page, std::uint32_t column, std::size_t size) const {
  require_block(page / parameters_.pages_per_block);
  if (column + size > parameters_.page_bytes + parameters_.spare_bytes) {
    unsupported("the transfer runs past the end of page " + std::to_string(page));
  }
  if (organisation_.wide && (column | size) % 2 != 0) {
    unsupported("on a 16-bit chip, columns and sizes are even");
  }
}

}  // namespace veriflash::onfi
