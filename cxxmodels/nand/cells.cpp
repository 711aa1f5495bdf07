#include "nand/cells.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/text.hpp"
#include "core/zero_to_one.hpp"
#include "nand/commands.hpp"
#include "nand/rules.hpp"

namespace veriflash::nand {

Cells::Cells(Context& context, const Part& part, const Features& features)
    : context_(context),
      part_(part),
      features_(features),
      array_(context),
      otp_(context, part.otp) {}

bool Cells::check_column(std::uint32_t column, Time now) const {
  if (column < part_.columns()) return true;
  context_.checker.report(
      Rule::address_range, now,
      format("column {} lies beyond the last one, {}", column, part_.columns() - 1));
  return false;
}

bool Cells::check_otp_row(std::uint32_t row, Time now) const {
  if (part_.otp.holds(row)) return true;
  context_.checker.report(Rule::otp_access, now,
                          format("row {} is not among the OTP rows, {} to {}", hex(row),
                                 hex(part_.otp.first_row), hex(part_.otp.last_row)));
  return false;
}

void Cells::check_read(std::uint32_t row, Time now) const {
  if (pages().interrupted(row)) {
    context_.checker.report(
        Rule::half_done, now,
        format("{} is read after a program or erase was cut short", place(row)));
  }
  if (scrambled_otherwise(row)) {
    context_.checker.report(
        Rule::randomizer, now,
        format("{} was programmed with another randomizer setting, and reads as noise",
               place(row)));
  }
}

void Cells::check_program(std::span<const Target> targets, std::span<const Target> running,
                          Time now) const {
  const std::uint64_t warnings = context_.checker.warnings();
  for (const Target& target : targets) check_page(target, running, now);
  // A page that needs an erase has one finding, and those above have said so, unless waived.
  if (context_.checker.warnings() == warnings) check_data(targets, running, now);
}

void Cells::check_erase(std::uint32_t row, Time now) const {
  if (!array_.is_bad(part_.block_of(row))) return;
  context_.checker.report(Rule::bad_block, now,
                          format("block {} is a factory bad block, and the erase destroys its mark",
                                 part_.block_of(row)));
}

void Cells::read(std::uint32_t row, std::span<std::uint8_t> bytes) const {
  if (features_.otp_mode()) {
    otp_.read(row, bytes);
  } else {
    array_.sense(row, bytes, features_.special_read());
  }
  if (!scrambled_otherwise(row)) return;
  Random pattern(context_.options.seed, "randomizer", row);
  const std::size_t spare = part_.geometry.page_bytes;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const bool plain = i >= spare && i < spare + plain_spare_bytes();
    if (!plain) bytes[i] ^= static_cast<std::uint8_t>(pattern.next());
  }
}

bool Cells::program(const Target& target) {
  note_scrambling(target);
  if (!features_.otp_mode()) return array_.program(target.row, target.data);
  otp_.program(target.row, target.data);
  return true;
}

void Cells::interrupt_program(const Target& target) {
  note_scrambling(target);
  if (features_.otp_mode()) {
    otp_.interrupt_program(target.row, target.data);
  } else {
    array_.interrupt_program(target.row, target.data);
  }
}

// What comes through the back door reads right under any randomizer setting.
void Cells::poke(std::uint64_t address, nand_common::Bytes bytes) {
  array_.poke(address, bytes);
  const std::uint32_t size = part_.geometry.raw_page_bytes();
  for (std::uint64_t row = address / size; row * size < address + bytes.size(); ++row) {
    if (array_.tag(row) != 0) array_.set_tag(row, 0);
  }
}

std::string Cells::place(std::uint32_t row) const {
  return features_.otp_mode() ? format("OTP page {}", row) : describe_row(part_, row);
}

const nand_common::Pages& Cells::pages() const {
  if (features_.otp_mode()) return otp_;
  return array_;
}

std::uint32_t Cells::plain_spare_bytes() const {
  const bool some = features_.scrambling() == Scrambling::but_first_spare;
  return some ? part_.features.unscrambled_spare_bytes : 0;
}

bool Cells::touches_scrambled_area(const Target& target) const {
  const nand_common::Bytes data = target.data;
  const std::uint32_t spare = part_.geometry.page_bytes;
  return !nand_common::blank(data.first(spare)) ||
         !nand_common::blank(data.subspan(spare + plain_spare_bytes()));
}

// The scrambling itself cannot be seen at the pins, so pages are stored plain, with a tag that says
// under which setting they were programmed.
bool Cells::scrambled_otherwise(std::uint32_t row) const {
  const std::uint32_t tag = pages().tag(row);
  return tag != 0 && tag != static_cast<std::uint32_t>(features_.scrambling());
}

void Cells::note_scrambling(const Target& target) {
  if (!part_.features.randomizer || !touches_scrambled_area(target)) return;
  nand_common::Pages& tagged =
      features_.otp_mode() ? static_cast<nand_common::Pages&>(otp_) : array_;
  if (tagged.tag(target.row) != 0) return;
  tagged.set_tag(target.row, static_cast<std::uint32_t>(features_.scrambling()));
}

void Cells::check_page(const Target& target, std::span<const Target> running, Time now) const {
  if (!features_.otp_mode() && array_.is_bad(part_.block_of(target.row))) {
    context_.checker.report(Rule::bad_block, now,
                            format("{} is programmed, in a factory bad block", place(target.row)));
  }
  if (pages().interrupted(target.row)) {
    context_.checker.report(
        Rule::half_done, now,
        format("{} is programmed after a program or erase was cut short", place(target.row)));
  }
  check_program_count(target, running, now);
  if (!features_.otp_mode()) check_page_order(target.row, running, now);
}

void Cells::check_data(std::span<const Target> targets, std::span<const Target> running,
                       Time now) const {
  // The pages that hold something, end to end. What another setting has scrambled is not known.
  const std::size_t size = part_.geometry.raw_page_bytes();
  std::vector<std::uint32_t> rows;
  std::vector<std::uint8_t> held, data;
  for (const Target& target : targets) {
    const auto twin = std::ranges::find(running, target.row, &Target::row);
    const bool repeats = twin != running.end();
    if ((pages().programs(target.row) == 0 && !repeats) || scrambled_otherwise(target.row))
      continue;
    rows.push_back(target.row);
    data.insert(data.end(), target.data.begin(), target.data.end());
    held.resize(data.size());
    const std::span<std::uint8_t> page = std::span(held).last(size);
    pages().read(target.row, page);
    if (repeats)
      std::ranges::transform(page, twin->data, page.begin(), std::bit_and<std::uint8_t>());
  }
  const auto name_byte = [&](std::size_t index) {
    const std::string_view half = index % 2 == 0 ? "the low byte of " : "the high byte of ";
    return format("{}column {} of {}", part_.word_bytes() == 2 ? half : "",
                  index % size / part_.word_bytes(), place(rows[index / size]));
  };
  if (std::optional<std::string> message = zero_to_one(held, data, name_byte)) {
    context_.checker.report(Rule::zero_to_one, now, std::move(*message));
  }
}

void Cells::check_program_count(const Target& target, std::span<const Target> running,
                                Time now) const {
  const auto twin = std::ranges::find(running, target.row, &Target::row);
  const bool repeats = twin != running.end();
  const unsigned count = pages().programs(target.row) + (repeats ? 2 : 1);
  const unsigned limit =
      features_.otp_mode() ? part_.otp.programs_per_page : part_.programs_per_page;
  if (count > limit) {
    context_.checker.report(Rule::NOP, now,
                            format("{} gets partial program number {}, at most {} allowed",
                                   place(target.row), count, limit));
  } else if (features_.scrambling() != Scrambling::off && touches_scrambled_area(target) &&
             (pages().tag(target.row) != 0 || (repeats && touches_scrambled_area(*twin)))) {
    context_.checker.report(
        Rule::NOP, now,
        format("the scrambled area of {} is programmed again, only once allowed",
               place(target.row)));
  }
}

void Cells::check_page_order(std::uint32_t row, std::span<const Target> running, Time now) const {
  auto highest = static_cast<std::uint32_t>(array_.programmed_above(row).value_or(row));
  for (const Target& other : running) {
    if (part_.block_of(other.row) == part_.block_of(row)) highest = std::max(highest, other.row);
  }
  if (highest == row) return;
  context_.checker.report(Rule::page_order, now,
                          format("{} is programmed after page {} of the same block", place(row),
                                 part_.page_of(highest)));
}

}  // namespace veriflash::nand
