#include "spinand/transfer.hpp"

#include <bit>

#include "core/text.hpp"

namespace veriflash::spinand {
namespace {

constexpr std::uint32_t mask_for(std::uint64_t count) {
  return static_cast<std::uint32_t>(std::bit_ceil(count) - 1);
}

void check_link_bits(const Transfer& transfer, std::uint32_t used, Checker& checker, Time now) {
  constexpr std::uint32_t kEnableAndInvalid = 0xC000'0000;  // Table 20
  const std::uint32_t sent = transfer.sent_address & ~kEnableAndInvalid;
  const std::uint32_t kept = sent & used;
  if (sent == kept) return;
  checker.report(
      Rule::address_bits, now,
      format("{} has bits set beyond the chip: the link from block {} to {} is taken "
             "as from {} to {}",
             describe(*transfer.command), sent >> 16, sent & 0xFFFF, kept >> 16, kept & 0xFFFF));
}

/// The bits above `used` are dummies (Figure 30). All of them high is a host's filler or a pull-up,
/// but any other pattern is an address that was meant for a larger chip.
void check_dummy_bits(const Transfer& transfer, std::uint32_t used, Checker& checker, Time now) {
  const int bytes = transfer.command->shape.address_bytes;
  const std::uint32_t dummies = ((1U << 8 * bytes) - 1) & ~used;
  const std::uint32_t sent = transfer.sent_address;
  if ((sent & dummies) == 0 || (sent & dummies) == dummies) return;
  checker.report(
      Rule::address_bits, now,
      format("{} has bits set beyond the chip: {} {} is taken as {}", describe(*transfer.command),
             bytes == 2 ? "column" : "row", hex(sent, 2 * bytes), hex(sent & used, 2 * bytes)));
}

}  // namespace

std::uint32_t used_address_bits(Action action, const Geometry& geometry) {
  switch (action) {
    case Action::get_feature:
    case Action::set_feature:
      return 0xFF;
    case Action::read_from_cache:
    case Action::program_load:
    case Action::program_load_random:
      return mask_for(geometry.raw_page_bytes());
    case Action::write_link:
      return mask_for(geometry.blocks) << 16 | mask_for(geometry.blocks);
    case Action::block_erase:
      return mask_for(geometry.pages()) & ~mask_for(geometry.pages_per_block);
    default:
      return mask_for(geometry.pages());
  }
}

void check_address_bits(const Transfer& transfer, const Geometry& geometry, Checker& checker,
                        Time now) {
  const std::uint32_t used = used_address_bits(transfer.action(), geometry);
  if (transfer.action() == Action::write_link) return check_link_bits(transfer, used, checker, now);
  // Any page of a block will do for an erase, so its page bits are free.
  const bool erase = transfer.action() == Action::block_erase;
  check_dummy_bits(transfer, erase ? mask_for(geometry.pages()) : used, checker, now);
}

}  // namespace veriflash::spinand
