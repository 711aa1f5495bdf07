#include "nor/read_path.hpp"

#include "core/text.hpp"

namespace veriflash::nor {
namespace {

// Table 2-2 decodes A6 and A3..A0.
constexpr std::uint32_t kIdWordBits = 0x4F;
constexpr std::uint32_t kCfiWordBits = 0xFF;
constexpr std::uint8_t kIndicatorFactoryLocked = 0x80;

std::string_view read_name(Source source) {
  if (source == Source::array) return "read";
  if (source == Source::security_sector) return "read-security-sector";
  if (source == Source::status || source == Source::suspended_erase) return Journal::kPoll;
  if (source == Source::autoselect) return "read-id";
  if (source == Source::cfi) return "read-cfi";
  return source == Source::command_set ? "read-protection" : "read-undefined";
}

}  // namespace

Reading ReadPath::read_special(std::uint32_t address, bool byte_mode, bool identify,
                               Time now) const {
  const auto data = [&](std::uint16_t word, Source source, std::uint16_t undefined = 0) {
    return Reading{lanes_of(word, address, byte_mode), source, kAllAddressBits, undefined};
  };
  if (engine_.hung()) return data(cells_.word(address), Source::hung, kAllLanes);
  if (asleep()) return data(cells_.word(address), Source::asleep, kAllLanes);
  if (engine_.busy()) return engine_.status(address);
  if (identify || mode_ == Mode::autoselect) return read_autoselect(address);
  if (mode_ == Mode::cfi) return read_cfi(address);
  if (is_command_set(mode_)) return read_set(address, byte_mode, now);

  const std::uint32_t sector = part_.sector_of(address);
  const bool in_security = protection_.security_mapped() && sector == 0;
  if (engine_.program_suspended() && sector == part_.sector_of(engine_.program().address) &&
      in_security == (engine_.program().target == &cells_.security())) {
    // Steady and never X, since a host polls Q6 here to see the suspend take effect.
    return {0, Source::suspended_program, part_.sector_bits()};
  }
  if (in_security) {
    return address < part_.security_bytes
               ? data(word_at(cells_.security(), address), Source::security_sector)
               : data(cells_.word(address), Source::beside_security_sector, kAllLanes);
  }
  if (engine_.erases(sector))
    return {kQ7, Source::suspended_erase, part_.sector_bits(), 0, kQ6 | kQ2, kQ2};
  return data(cells_.word(address), Source::array);
}

// In byte mode an odd address repeats the even one, here and in the CFI table.
Reading ReadPath::read_autoselect(std::uint32_t address) const {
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
      return code(protection_.protected_by(part_.sector_of(address)).empty() ? 0 : 1,
                  part_.sector_bits());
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

Reading ReadPath::read_cfi(std::uint32_t address) const {
  constexpr std::uint32_t kFirstUnlisted = 0x3D;
  constexpr std::uint32_t kLastUnlisted = 0x3F;
  const std::uint32_t word = address >> 1 & kCfiWordBits;
  const std::uint32_t index = word - Part::kCfiStart;
  if (index >= part_.cfi.size() || (word >= kFirstUnlisted && word <= kLastUnlisted)) {
    return {0, Source::cfi, kCfiWordBits << 1, kAllLanes};
  }
  return {part_.cfi[index], Source::cfi, kCfiWordBits << 1};
}

Reading ReadPath::read_set(std::uint32_t address, bool byte_mode, Time now) const {
  const auto bit = [](bool set, std::uint32_t address_bits) {
    return Reading{set ? Protection::kBitSet : Protection::kBitClear, Source::command_set,
                   address_bits};
  };
  switch (mode_) {
    case Mode::lock_register:
      return {word_at(protection_.lock_register(), 0), Source::command_set, 0};
    case Mode::password: {
      constexpr std::uint32_t kBits = Protection::kPasswordBits;
      const std::uint16_t word =
          protection_.password_mode() ? 0xFFFF : word_at(protection_.password(), address & kBits);
      return {lanes_of(word, address, byte_mode), Source::command_set, kBits};
    }
    case Mode::spb:
      return bit(protection_.spb(part_.sector_of(address)), part_.sector_bits());
    case Mode::spb_lock:
      return bit(protection_.spb_locked(now), 0);
    default:
      return bit(protection_.dpb(part_.sector_of(address)), part_.sector_bits());
  }
}

void ReadPath::check_and_log(Source source, std::uint32_t address, bool byte_mode, Time start,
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
