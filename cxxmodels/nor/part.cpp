#include "nor/part.hpp"

#include <algorithm>
#include <bit>
#include <initializer_list>

#include "core/text.hpp"
#include "veriflash/pins.hpp"

namespace veriflash::nor {
namespace {

constexpr std::uint32_t kMaxBytes = 2U << a.width;
constexpr std::uint8_t kIndicatorWpHighest = 0x10;

void read_geometry(const PartFile& file, Part& part) {
  part.sectors = file.power_of_two("geometry.sectors", 2, kMaxBytes / Part::kMinSectorBytes);
  // CFI counts a sector's size in 16 bits of 256 bytes.
  part.sector_bytes = file.power_of_two("geometry.sector_bytes", Part::kMinSectorBytes, 1U << 23);
  if (std::uint64_t{part.sectors} * part.sector_bytes > kMaxBytes) {
    file.refuse({"geometry.sectors", "geometry.sector_bytes"},
                format("the address pins reach only {} MiB", kMaxBytes >> 20));
  }
  part.page_bytes = file.power_of_two("geometry.page_bytes", 8, 64);
  part.buffer_bytes = file.power_of_two("geometry.buffer_bytes", 2, Part::kMaxBufferBytes);
  part.security_bytes =
      file.power_of_two("geometry.security_bytes", Part::kMaxBufferBytes, Part::kMinSectorBytes);

  const std::string end = file.text("geometry.wp_sector");
  if (end != "highest" && end != "lowest") {
    file.refuse({"geometry.wp_sector"}, quoted(end) + " is neither \"highest\" nor \"lowest\"");
  }
  part.wp_guards_highest = end == "highest";
}

void read_identity(const PartFile& file, Part& part) {
  part.manufacturer = file.number("id.manufacturer", 0, 0xFF);
  std::ranges::copy(file.words("id.device", 3, 3), part.device.begin());
  part.indicator = file.number("id.indicator", 0, kIndicatorWpHighest - 1);
  if (part.wp_guards_highest) part.indicator |= kIndicatorWpHighest;
}

/// Tables 4-1 to 4-4.
std::vector<std::uint8_t> make_cfi(const PartFile& file, const Part& part) {
  std::vector<std::uint8_t> table;
  const auto bytes = [&](std::initializer_list<std::uint32_t> values) {
    for (const std::uint32_t value : values) table.push_back(static_cast<std::uint8_t>(value));
  };
  const auto word = [&](std::uint32_t value) { bytes({value, value >> 8}); };
  const auto listed = [&](const std::string& key, std::size_t count) {
    for (const std::uint8_t value : file.bytes(key, count, count)) table.push_back(value);
  };
  const auto log2 = [](std::uint32_t size) -> std::uint32_t { return std::countr_zero(size); };
  constexpr std::uint32_t kAmdCommandSet = 2;
  constexpr std::uint32_t kExtendedTable = 0x40;
  constexpr std::uint32_t kX8AndX16 = 2;

  bytes({'Q', 'R', 'Y'});
  word(kAmdCommandSet);
  word(kExtendedTable);
  bytes({0, 0, 0, 0});  // no alternate command set
  listed("cfi.supplies", 4);
  listed("cfi.timeouts", 8);
  bytes({log2(part.bytes())});
  word(kX8AndX16);
  word(log2(part.buffer_bytes));
  bytes({1});  // one region of equal sectors
  word(part.sectors - 1);
  word(part.sector_bytes / 256);
  table.resize(kExtendedTable - Part::kCfiStart);
  bytes({'P', 'R', 'I'});
  listed("cfi.features", 9);
  bytes({log2(part.page_bytes / 4)});
  listed("cfi.acc_supply", 2);
  bytes({part.wp_guards_highest ? 5U : 4U, 1});  // program suspend is supported
  return table;
}

template <typename Table, typename Value = Time>
struct Key {
  const char* name;
  Value Table::*member;
};

#define VF_KEY(table, name) \
  { #name, &table::name }

constexpr Key<Delays> kDelayKeys[] = {
    VF_KEY(Delays, Taa),   VF_KEY(Delays, Tpa),   VF_KEY(Delays, Tce),
    VF_KEY(Delays, Toe),   VF_KEY(Delays, Tdf),   VF_KEY(Delays, Toh),
    VF_KEY(Delays, Tbusy), VF_KEY(Delays, Tflqz), VF_KEY(Delays, Tfhqv)};

// clang-format off
constexpr Key<Limits> kLimitKeys[] = {
    VF_KEY(Limits, Trc), VF_KEY(Limits, Tsrw), VF_KEY(Limits, Taso), VF_KEY(Limits, Taht),
    VF_KEY(Limits, Toeh), VF_KEY(Limits, Toeh_polling), VF_KEY(Limits, Telfl),
    VF_KEY(Limits, Telfh), VF_KEY(Limits, Twc), VF_KEY(Limits, Tas), VF_KEY(Limits, Tah),
    VF_KEY(Limits, Tds), VF_KEY(Limits, Tdh), VF_KEY(Limits, Tcs), VF_KEY(Limits, Tch),
    VF_KEY(Limits, Tws), VF_KEY(Limits, Twh), VF_KEY(Limits, Twp), VF_KEY(Limits, Twph),
    VF_KEY(Limits, Tcepw), VF_KEY(Limits, Tcepwh), VF_KEY(Limits, Toes), VF_KEY(Limits, Tghwl),
    VF_KEY(Limits, Tghel), VF_KEY(Limits, Tvcs), VF_KEY(Limits, Trp1), VF_KEY(Limits, Trp2),
    VF_KEY(Limits, Trh), VF_KEY(Limits, Trb1), VF_KEY(Limits, Trb2), VF_KEY(Limits, Tready2),
    VF_KEY(Limits, tDP), VF_KEY(Limits, tRDP), VF_KEY(Limits, Tbal),
    VF_KEY(Limits, erase_resume_gap), VF_KEY(Limits, program_resume_gap),
    VF_KEY(Limits, password_unlock), VF_KEY(Limits, glitch)};

constexpr Key<BusyTimes, BusyTime> kBusyKeys[] = {
    VF_KEY(BusyTimes, Twhwh1), VF_KEY(BusyTimes, Twhwh2), VF_KEY(BusyTimes, chip_erase),
    VF_KEY(BusyTimes, buffer_program), VF_KEY(BusyTimes, acc_word_program),
    VF_KEY(BusyTimes, acc_buffer_program), VF_KEY(BusyTimes, erase_suspend),
    VF_KEY(BusyTimes, program_suspend), VF_KEY(BusyTimes, protected_erase),
    VF_KEY(BusyTimes, protected_program), VF_KEY(BusyTimes, Tready1)};
// clang-format on

#undef VF_KEY

static_assert(std::size(kDelayKeys) * sizeof(Time) == sizeof(Delays) &&
                  std::size(kLimitKeys) * sizeof(Time) == sizeof(Limits) &&
                  std::size(kBusyKeys) * sizeof(BusyTime) == sizeof(BusyTimes),
              "every field needs a key");

Time read_ac(const PartFile& file, const std::string& name, bool low_vcc) {
  const Time regular = file.time("ac." + name);
  const std::string low_key = "ac_low_vcc." + name;
  const Time low = file.has(low_key) ? file.time(low_key) : regular;
  return low_vcc ? low : regular;
}

}  // namespace

Part Part::read(const PartFile& file, bool low_vcc) {
  Part part;
  read_geometry(file, part);
  read_identity(file, part);
  part.cfi = make_cfi(file, part);
  for (const auto& key : kDelayKeys) part.delays.*key.member = read_ac(file, key.name, low_vcc);
  for (const auto& key : kLimitKeys) part.limits.*key.member = read_ac(file, key.name, low_vcc);
  for (const auto& key : kBusyKeys) part.busy.*key.member = file.busy(format("busy.{}", key.name));
  if (part.delays.Toh > part.delays.Tdf) {
    file.refuse({"ac.Toh", "ac.Tdf"}, "data cannot be held for longer than the bus is driven");
  }
  return part;
}

}  // namespace veriflash::nor
