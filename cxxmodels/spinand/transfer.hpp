// The command of one frame, and the checks of the address bits that the command ignores.
#pragma once

#include "spinand/cells.hpp"
#include "spinand/commands.hpp"

namespace veriflash::spinand {

/// `Decoder` fills it in as the frame goes on; the other classes only read it.
struct Transfer {
  std::uint8_t opcode = 0;
  const Command* command = nullptr;
  Time start;                    ///< When CS# fell.
  std::uint32_t cached_row = 0;  ///< What the cache held when it began.
  bool otp = false;              ///< OTPEN is 1.
  bool continuous = false;       ///< A read of the cache while CONT is 1.
  bool while_busy = false;       ///< A read of the cache while busy, which gives undefined data.
  bool open = false;             ///< The command is accepted, and CS# is still low.
  std::optional<std::uint32_t> address;  ///< Without the bits that the command ignores.
  std::uint32_t sent_address = 0;
  std::uint64_t bytes = 0;

  Action action() const { return command->action; }
  Place place() const { return {address.value_or(0), otp}; }
  bool reads_status() const {
    return action() == Action::read_status ||
           (action() == Action::get_feature && address == kStatusRegister);
  }
};

/// The address bits that a command looks at.
std::uint32_t used_address_bits(Action action, const Geometry& geometry);
/// Reports a column, row or link that has bits set beyond the chip.
void check_address_bits(const Transfer& transfer, const Geometry& geometry, Checker& checker,
                        Time now);

}  // namespace veriflash::spinand
