// The address and data cycles that follow a command.
#include <bit>

#include "core/text.hpp"
#include "nand/device.hpp"

namespace veriflash::nand {

// Addresses

void Device::address(std::uint8_t byte, Time now) {
  if (early_return_) refuse_early_return(now);
  if (skipping_) {
    skipped_address_ = true;
    return;
  }
  if (powering_up("an address", now)) return;
  if (sequence_.needed == 0 || sequence_.words > 0) {
    reject(Rule::command_sequence, now,
           format("address {} comes without a command that takes one", hex(byte)));
    return;
  }
  sequence_.addressed_at = now;
  if (sequence_.cycles >= sequence_.needed) {
    if (sequence_.cycles > sequence_.needed) return;
    ++sequence_.cycles;
    checker_.warn(Rule::address_cycles, now,
                  format("{} takes {}; the chip ignores any more", describe(sequence_.opener),
                         counted(sequence_.needed, "address cycle")));
    return;
  }
  end_data_out();
  output_ = Output::none;
  sequence_.address |= std::uint64_t{byte} << 8 * sequence_.cycles;
  if (++sequence_.cycles == sequence_.needed) on_address_complete(now);
}

void Device::on_address_complete(Time now) {
  const Opcode opener = sequence_.opener;
  last_address_ = static_cast<std::uint32_t>(sequence_.address);
  // The OTP lock covers the whole area, and its address "can be any value".
  if (loads_data(opener) && features_.array_mode() == ArrayMode::otp_protect) sequence_.address = 0;
  if (command_of(opener).has_column()) {
    sequence_.column = take_bits(sequence_.address & 0xFFFF, columns_, "column", now);
    sequence_.address >>= 8 * kColumnCycles;
  }
  switch (opener) {
    case Opcode::read:
      take_row(now);
      break;
    case Opcode::program:
    case Opcode::program_second_plane:
      if (take_row(now) && add_target(now)) sequence_.overflowed = !check_column(now);
      break;
    case Opcode::random_data_in:
      sequence_.overflowed = !check_column(now);
      break;
    case Opcode::erase:
      if (take_row(now)) add_target(now);
      break;
    case Opcode::read_status_enhanced:
      return read_status_enhanced(now);
    case Opcode::read_protection:
      return read_protection(now);
    case Opcode::read_id:
      return read_id(now);
    case Opcode::read_parameter_page:
    case Opcode::read_unique_id:
      return read_identity(now);
    case Opcode::get_feature:
      return get_feature(now);
    default:
      break;
  }
}

/// Keeps the bits that it takes to count to `count`.
std::uint32_t Device::take_bits(std::uint64_t value, std::uint32_t count, std::string_view what,
                                Time now) {
  const auto kept = static_cast<std::uint32_t>(value & (std::bit_ceil(count) - 1));
  if (kept != value) {
    checker_.report(Rule::address_bits, now,
                    format("{} {} has bits set that must be low, and is taken as {}", what,
                           hex(value, 4), hex(kept, 4)));
  }
  return kept;
}

/// Selects the die, unless the sequence has to be rejected.
bool Device::take_row(Time now) {
  const std::uint32_t row = take_bits(sequence_.address, part_.rows(), "row", now);
  last_address_ = sequence_.row = row;
  if (row >= part_.rows()) {
    reject(Rule::address_range, now,
           format("row {} lies beyond the last one, {}", hex(row, 4), hex(part_.rows() - 1, 4)));
  } else if (!free_for(sequence_.opener, part_.die_of(row))) {
    refuse_as_busy(sequence_.opener, part_.die_of(row), now);
  } else {
    die_ = part_.die_of(row);
    return true;
  }
  skipped_address_ = true;
  return false;
}

bool Device::check_column(Time now) {
  if (sequence_.column < columns_) return true;
  checker_.report(Rule::address_range, now,
                  format("column {} lies beyond the last one, {}", sequence_.column, columns_ - 1));
  return false;
}

/// Rejects the sequence if `cycle` comes before the last address cycle.
bool Device::addressed(std::string_view cycle, Time now) {
  if (sequence_.cycles >= sequence_.needed) return true;
  reject(Rule::address_cycles, now,
         format("{} comes after {} of the {} of {}", cycle, sequence_.cycles,
                counted(sequence_.needed, "address cycle"), describe(sequence_.opener)));
  return false;
}

// Data

void Device::data(std::uint16_t word, Time now) {
  if (skipping_) return;
  if (!loading() && !(sequence_.open && sequence_.opener == Opcode::set_feature)) [[unlikely]] {
    if (powering_up("data", now)) return;
    return reject(Rule::command_sequence, now,
                  format("data {} comes without a command that takes it", hex(word)));
  }
  if (sequence_.words++ == 0) {
    if (!addressed("data", now)) return;
    check_data_delay(now);
    sequence_.first_word = static_cast<std::uint8_t>(word);
  }
  if (loading()) return load(word, now);
  if (sequence_.words == 4) set_feature(now);
}

}  // namespace veriflash::nand
