#include "nand_common/otp.hpp"

namespace veriflash::nand_common {

OtpLayout read_otp_layout(const PartFile& file) {
  const OtpLayout layout{file.number("otp.first_row", 0, 1023),
                         file.number("otp.last_row", 0, 1023),
                         file.number("otp.programs_per_page", 1, 254)};
  if (layout.last_row < layout.first_row) {
    file.refuse({"otp.last_row", "otp.first_row"}, "the last row lies before the first");
  }
  return layout;
}

Otp::Otp(const Context& context, const OtpLayout& layout)
    : Pages(layout.last_row + 1, context.geometry.raw_page_bytes()), seed_(context.options.seed) {}

void Otp::program(std::uint64_t row, Bytes data) { store(row, data, 0, coin(row)); }

void Otp::interrupt_program(std::uint64_t row, Bytes data) {
  store(row, data, data.size(), coin(row));
  set_interrupted(row, true);
}

std::vector<Store> Otp::stores() {
  return {{"otp", &data_}, {"otp-history", &history_}, {"otp-lock", &lock_}};
}

Random Otp::coin(std::uint64_t row) const {
  return {seed_, "half-programmed-otp", row << 8 | programs(row)};
}

}  // namespace veriflash::nand_common
