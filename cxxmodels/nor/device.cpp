// The device's modes, and what a read gives in each.
#include "nor/device.hpp"

#include "core/text.hpp"

namespace veriflash::nor {
namespace {

// Table 2-2 decodes A6 and A3..A0.
constexpr std::uint32_t kIdWordBits = 0x4F;
constexpr std::uint32_t kCfiWordBits = 0xFF;
constexpr std::uint8_t kIndicatorFactoryLocked = 0x80;

// The modes come first, then the phases of the engine but for `idle`, each in its enum's order.
// clang-format off
constexpr std::string_view kStates[] = {
    "read-array", "autoselect", "cfi", "lock-register", "password", "spb", "spb-lock", "dpb",
    "deep-power-down",
    "programming", "erase-window", "erasing", "program-failed", "erase-failed", "buffer-abort",
    "off", "reset", "command", "security-sector", "program-suspended", "erase-suspended"};
// clang-format on

consteval std::uint8_t state(std::string_view name) {
  std::uint8_t index = 0;
  while (kStates[index] != name) ++index;
  return index;
}

std::string_view read_name(Source source) {
  switch (source) {
    case Source::security_sector:
      return "read-security-sector";
    case Source::status:
    case Source::suspended_erase:
      return Journal::kPoll;
    case Source::autoselect:
      return "read-id";
    case Source::cfi:
      return "read-cfi";
    case Source::command_set:
      return "read-protection";
    case Source::array:
      return "read";
    default:
      return "read-undefined";
  }
}

}  // namespace

std::span<const std::string_view> state_names() { return kStates; }

Device::Device(Context& context, const Part& part)
    : context_(context),
      checker_(context.checker),
      part_(part),
      journal_(context),
      cells_(context, part),
      protection_(part),
      engine_(context, part, cells_, journal_) {}

std::vector<Store> Device::stores() {
  std::vector<Store> all = cells_.stores();
  for (const Store& store : protection_.stores()) all.push_back(store);
  return all;
}

DebugState Device::debug() const {
  const auto now_in = [this]() -> std::uint8_t {
    if (!powered_) return state("off");
    if (in_reset_) return state("reset");
    if (engine_.busy()) return state("programming") + static_cast<int>(engine_.phase()) - 1;
    if (step_ != Step::first) return state("command");
    if (mode_ != Mode::array) return static_cast<std::uint8_t>(mode_);
    if (security_mapped_) return state("security-sector");
    if (engine_.program_suspended()) return state("program-suspended");
    return engine_.erase_suspended() ? state("erase-suspended") : state("read-array");
  };
  return {last_command_, last_address_, now_in(), engine_.busy()};
}

std::string_view Device::mode_name() const { return kStates[static_cast<std::size_t>(mode_)]; }

void Device::lock_at_factory() {
  if (protection_.factory_locked()) return;
  protection_.lock_at_factory();
  cells_.security().write(0, context_.unique_id());
}

void Device::power_on(bool adrift) {
  powered_ = true;
  adrift_ = adrift && !in_reset_;
  engine_.power_on();
  to_read_mode();
}

void Device::power_off(Time now) {
  engine_.power_off(now);
  journal_.add({now, now, "power-off", std::nullopt});
  powered_ = in_reset_ = adrift_ = false;
}

void Device::set_reset(bool low, Time now) {
  in_reset_ = low;
  if (!low) return;
  engine_.reset(now);
  journal_.add({now, now, "hardware-reset", std::nullopt});
  adrift_ = false;
  to_read_mode();
}

void Device::set_wp_acc(bool wp_low, bool acc) {
  acc_ = acc;
  protection_.set_wp(wp_low && !acc);
}

void Device::to_read_mode() {
  protection_.reset();
  mode_ = Mode::array;
  step_ = Step::first;
  security_mapped_ = lost_ = false;
  last_attempt_ = Time::never();
}

void Device::enter(Mode mode, std::string_view name, const Cycle& cycle) {
  mode_ = mode;
  journal_.add({sequence_began_, cycle.end, name, std::nullopt});
}

Reading Device::read_special(std::uint32_t address, bool byte_mode, bool identify, Time now) const {
  const auto data = [&](std::uint16_t word, Source source, std::uint16_t undefined = 0) {
    return Reading{lanes_of(word, address, byte_mode), source, kAllAddressBits, undefined};
  };
  if (engine_.hung()) return data(cells_.word(address), Source::hung, kAllLanes);
  if (asleep()) return data(cells_.word(address), Source::asleep, kAllLanes);
  if (engine_.busy()) return engine_.status(address);
  if (identify || mode_ == Mode::autoselect) return read_autoselect(address);
  if (mode_ == Mode::cfi) return read_cfi(address);
  if (in_command_set()) return read_set(address, byte_mode, now);

  const std::uint32_t sector = part_.sector_of(address);
  const bool in_security = security_mapped_ && sector == 0;
  if (engine_.program_suspended() && sector == part_.sector_of(engine_.program().address) &&
      in_security == (engine_.program().target == &cells_.security())) {
    // Steady and never X, since a host polls Q6 here to see the suspend take effect.
    return {0, Source::suspended_program, sector_bits()};
  }
  if (in_security) {
    return address < part_.security_bytes
               ? data(word_at(cells_.security(), address), Source::security_sector)
               : data(cells_.word(address), Source::beside_security_sector, kAllLanes);
  }
  if (engine_.erases(sector))
    return {kQ7, Source::suspended_erase, sector_bits(), 0, kQ6 | kQ2, kQ2};
  return data(cells_.word(address), Source::array);
}

// In byte mode an odd address repeats the even one, here and in the CFI table.
Reading Device::read_autoselect(std::uint32_t address) const {
  const auto code = [](int value, std::uint32_t more_bits = 0) {
    return Reading{static_cast<std::uint16_t>(value), Source::autoselect,
                   kIdWordBits << 1 | more_bits};
  };
  switch (address >> 1 & kIdWordBits) {
    case 0x00:
      return code(part_.manufacturer);
    case 0x01:
      return code(part_.device[0]);
    case 0x02:
      return code(protection_.guard(part_.sector_of(address)).empty() ? 0 : 1, sector_bits());
    case 0x03:
      return code(part_.indicator | (protection_.factory_locked() ? kIndicatorFactoryLocked : 0));
    case 0x0E:
      return code(part_.device[1]);
    case 0x0F:
      return code(part_.device[2]);
    default:
      return {0, Source::autoselect, kIdWordBits << 1, kAllLanes};
  }
}

Reading Device::read_cfi(std::uint32_t address) const {
  constexpr std::uint32_t kFirstUnlisted = 0x3D;
  constexpr std::uint32_t kLastUnlisted = 0x3F;
  const std::uint32_t word = address >> 1 & kCfiWordBits;
  const std::uint32_t index = word - Part::kCfiStart;
  if (index >= part_.cfi.size() || (word >= kFirstUnlisted && word <= kLastUnlisted)) {
    return {0, Source::cfi, kCfiWordBits << 1, kAllLanes};
  }
  return {part_.cfi[index], Source::cfi, kCfiWordBits << 1};
}

void Device::judge_read(Source source, std::uint32_t address, bool byte_mode, Time start,
                        Time end) {
  const auto place = [&] { return hex(byte_mode ? address : address >> 1); };
  if (source == Source::asleep) {
    checker_.report(
        Rule::deep_power_down, end,
        format("read of {} in deep power down, which only ABh or RESET# ends", place()));
  } else if (source == Source::suspended_program) {
    checker_.report(Rule::undefined_read, end,
                    format("read of {} in sector {}, whose program is suspended", place(),
                           part_.sector_of(address)));
  } else if (source == Source::beside_security_sector) {
    checker_.report(Rule::undefined_read, end,
                    format("read of {}, beyond the {} bytes of the security sector", place(),
                           part_.security_bytes));
  }
  if (journal_.wanted()) {
    journal_.add_read({start, end, read_name(source), address, byte_mode ? 1U : 2U});
  }
}

}  // namespace veriflash::nor
