// The bits of an address that a command looks at, and those that it ignores.
#include <bit>

#include "core/text.hpp"
#include "spinand/device.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {
namespace {

constexpr std::uint32_t mask_for(std::uint64_t count) {
  return static_cast<std::uint32_t>(std::bit_ceil(count) - 1);
}

}  // namespace

std::uint32_t Device::address_mask() const {
  switch (transfer_.command->action) {
    case Action::get_feature:
    case Action::set_feature:
      return 0xFF;
    case Action::read_from_cache:
    case Action::program_load:
    case Action::program_load_random:
      return mask_for(cache_.size());
    case Action::write_link:
      return mask_for(part_.geometry.blocks) << 16 | mask_for(part_.geometry.blocks);
    case Action::block_erase:
      return mask_for(part_.geometry.pages()) & ~mask_for(part_.geometry.pages_per_block);
    default:
      return mask_for(part_.geometry.pages());
  }
}

void Device::set_address(std::uint32_t sent, Time now) {
  const std::uint32_t address = sent & address_mask();
  transfer_.sent_address = sent;
  transfer_.address = column_ = address;
  const Action action = transfer_.command->action;
  if (action == Action::program_load) clear_cache();
  if (action == Action::read_from_cache || action == Action::program_load ||
      action == Action::program_load_random) {
    check_column_bits(now);
  }
  if (action == Action::get_feature && !reads_status() && !registers_.get(address)) {
    checker_.warn(Rule::reserved_bit, now,
                  format("register {} is read, but does not exist", hex(address)));
  }
}

void Device::check_column_bits(Time now) {
  // A read in a recording may be a continuous one, whose address is ignored.
  const bool reads = transfer_.command->action == Action::read_from_cache;
  if (reads && !registers_.configuration_known()) return;
  // These have a finding of their own.
  if (transfer_.refused || column_ >= cache_.size()) return;
  check_dummy_bits("column", address_mask(), now);
}

/// Any page of a block will do for an erase, so its page bits are free.
void Device::check_row_bits(Time now) {
  if (!storage_.exists(addressed_place())) return;
  check_dummy_bits("row", mask_for(part_.geometry.pages()), now);
}

void Device::check_link_bits(Time now) {
  constexpr std::uint32_t kEnableAndInvalid = 0xC000'0000;  // Table 20
  const std::uint32_t sent = transfer_.sent_address & ~kEnableAndInvalid;
  const std::uint32_t kept = sent & address_mask();
  if (sent == kept) return;
  checker_.report(
      Rule::address_bits, now,
      format("{} has bits set beyond the chip: the link from block {} to {} is taken "
             "as from {} to {}",
             describe(*transfer_.command), sent >> 16, sent & 0xFFFF, kept >> 16, kept & 0xFFFF));
}

/// The bits above `used` are dummies (Figure 30). All of them high is a host's filler or a pull-up,
/// but any other pattern is an address that was meant for a larger chip.
void Device::check_dummy_bits(std::string_view what, std::uint32_t used, Time now) {
  const int bytes = transfer_.command->shape.address_bytes;
  const std::uint32_t dummies = ((1U << 8 * bytes) - 1) & ~used;
  const std::uint32_t sent = transfer_.sent_address;
  if ((sent & dummies) == 0 || (sent & dummies) == dummies) return;
  checker_.report(
      Rule::address_bits, now,
      format("{} has bits set beyond the chip: {} {} is taken as {}", describe(*transfer_.command),
             what, hex(sent, 2 * bytes), hex(sent & used, 2 * bytes)));
}

}  // namespace veriflash::spinand
