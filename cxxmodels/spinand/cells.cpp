#include "spinand/cells.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "core/zero_to_one.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {
namespace {

constexpr std::uint32_t kUniqueIdRow = 0;
constexpr std::uint32_t kParameterRow = 1;

}  // namespace

std::string describe(Place place, const Geometry& geometry) {
  if (place.otp) return "OTP row " + hex(place.row);
  return format("row {} (block {}, page {})", hex(place.row, 6),
                place.row / geometry.pages_per_block, place.row % geometry.pages_per_block);
}

Cells::Cells(const Part& part, Context& context)
    : part_(part),
      geometry_(part.geometry),
      context_(context),
      array_(context),
      otp_(context, part.otp),
      ecc_(part.ecc, geometry_.pages() + part.otp.last_row + 1),
      links_(part.links, geometry_.blocks) {}

bool Cells::exists(Place place) const {
  if (!place.otp) return place.row < geometry_.pages();
  return place.row <= kParameterRow || part_.otp.holds(place.row);
}

PageReport Cells::read(Place place, bool ecc_enabled, std::span<std::uint8_t> bytes) {
  if (place.otp && place.row <= kParameterRow) {
    std::ranges::fill(bytes, 0xFF);
    if (place.row == kUniqueIdRow) {
      std::ranges::copy(nand_common::unique_id_page(context_.unique_id()), bytes.begin());
    } else {
      for (std::size_t at = 0; at < geometry_.page_bytes; at += part_.parameter_page.size()) {
        std::ranges::copy(part_.parameter_page, bytes.begin() + at);
      }
    }
    return {};
  }

  const EccPage page = locate(place);
  place.otp ? otp_.read(page.row, bytes) : array_.sense(page.row, bytes);
  PageReport report;
  report.interrupted = page.pages.interrupted(page.row);
  if (!ecc_enabled) return report;
  if (report.interrupted) {
    report.ecc.errors = kUncorrectable;
  } else {
    const bool flips = !place.otp && context_.faults.any_flips();
    report.ecc =
        ecc_.correct(page, flips ? context_.faults.flips(page.row) : std::vector<Flip>{}, bytes);
  }
  return report;
}

void Cells::check_program(Place place, const PageCache& cache, EccMode ecc, Time now) {
  // Drivers mark a block as bad in whatever state it is.
  if (!place.otp && is_bad_block_mark(cache.bytes())) return;

  Checker& checker = context_.checker;
  const EccPage page = locate(place);
  const auto name = [&] { return describe(place, geometry_); };
  if (!place.otp && array_.is_bad(page.row / geometry_.pages_per_block)) {
    return checker.report(Rule::bad_block, now, name() + " is programmed, in a bad block");
  }
  if (page.pages.interrupted(page.row)) {
    return checker.report(Rule::half_done, now,
                          name() +
                              " is programmed, but a reset or power cut left it half done "
                              "and no erase has followed");
  }
  const std::uint64_t warnings = checker.warnings();
  const unsigned allowed = place.otp ? part_.otp.programs_per_page : part_.programs_per_page;
  if (const unsigned count = page.pages.programs(page.row) + 1; count > allowed) {
    checker.report(Rule::NOP, now,
                   format("{} is programmed {} times without an erase, at most {} allowed", name(),
                          count, allowed));
  }
  // A page that needs an erase gets one warning. A waived NOP has given none.
  const bool warned = checker.warnings() != warnings;
  if (ecc == EccMode::on) {
    check_parity_area(place, cache, now);
    if (!check_segments(place, cache, now)) return;
  }
  if (!warned) check_zero_to_one(place, cache, ecc, now);
}

bool Cells::check_segments(Place place, const PageCache& cache, Time now) {
  const EccPage page = locate(place);
  const auto segment = ecc_.reprogrammed(page, cells(page), with_parity(cache.bytes(), true));
  if (!segment) return true;
  const std::uint32_t first = *segment * part_.ecc.main_bytes;
  context_.checker.report(
      Rule::ecc_segment_reprogrammed, now,
      format("ECC segment {} of {} is programmed a second time, and will read as uncorrectable",
             *segment, describe(place, geometry_)),
      {format("with ECC on, columns {} to {} and their spare bytes take one program per erase",
              hex(first, 3), hex(first + part_.ecc.main_bytes - 1, 3))});
  return false;
}

void Cells::check_zero_to_one(Place place, const PageCache& cache, EccMode ecc, Time now) {
  const EccPage page = locate(place);
  std::vector<std::uint8_t> held = cells(page);
  if (nand_common::blank(held)) return;
  // A host may write back what it has read, with a flipped bit in it.
  if (!place.otp && context_.faults.any_flips()) {
    for (const Flip& flip : context_.faults.flips(page.row)) held[flip.column] |= 1U << flip.bit;
  }
  // The host answers neither for undefined bytes nor for the chip's parity.
  std::vector<std::uint8_t> data(held.size(), 0xFF);
  for (std::uint32_t column = 0; column < cache.size(); ++column) {
    if (cache.at(column).defined) data[column] = cache.at(column).value;
  }
  for (unsigned segment = 0; ecc != EccMode::off && segment < part_.ecc.segments; ++segment) {
    std::fill_n(data.begin() + ecc_.parity_column(segment), part_.ecc.parity_bytes, 0xFF);
  }
  const auto name_byte = [&](std::size_t column) {
    return format("column {} of {}", hex(column, 3), describe(place, geometry_));
  };
  if (const auto message = zero_to_one(held, data, name_byte)) {
    context_.checker.report(Rule::zero_to_one, now, *message);
  }
}

void Cells::check_parity_area(Place place, const PageCache& cache, Time now) {
  for (unsigned segment = 0; segment < part_.ecc.segments; ++segment) {
    const std::uint32_t first = ecc_.parity_column(segment);
    for (std::uint32_t column = first; column < first + part_.ecc.parity_bytes; ++column) {
      if (!cache.loaded(column) || cache.at(column).value == 0xFF) continue;
      return context_.checker.report(
          Rule::ecc_parity_area, now,
          format("column {} of {} is programmed with ECC on, where the chip may keep its parity",
                 hex(column, 3), describe(place, geometry_)));
    }
  }
}

void Cells::check_erase(std::uint32_t block, Time now) {
  if (!array_.is_bad(links_.resolve(block))) return;
  context_.checker.report(Rule::bad_block, now,
                          format("block {} is bad, and an erase destroys its mark", block));
}

bool Cells::program(Place place, Bytes data, bool ecc_enabled, bool cut_short) {
  const EccPage page = locate(place);
  const std::vector<std::uint8_t> before = cells(page);
  const std::vector<std::uint8_t> given = with_parity(data, ecc_enabled);
  bool passed = !cut_short;
  if (place.otp) {
    cut_short ? otp_.interrupt_program(page.row, given) : otp_.program(page.row, given);
  } else if (cut_short) {
    array_.interrupt_program(page.row, given);
  } else {
    passed = array_.program(page.row, given);
  }
  ecc_.programmed(page, before, given, cells(page), ecc_enabled);
  return passed;
}

bool Cells::erase(std::uint32_t block, bool cut_short) {
  block = links_.resolve(block);
  if (cut_short) {
    array_.interrupt_erase(block);
    return false;
  }
  if (array_.erase(block)) return true;
  for (std::uint32_t i = 0; i < geometry_.pages_per_block; ++i) {
    const EccPage page = array_page(block * geometry_.pages_per_block + i);
    ecc_.erase_failed(page, cells(page));
  }
  return false;
}

void Cells::poke(std::uint64_t address, Bytes bytes) {
  array_.poke(address, bytes);
  const std::uint32_t page_size = geometry_.raw_page_bytes();
  for (const std::uint64_t end = address + bytes.size(); address < end;) {
    const auto column = static_cast<std::uint32_t>(address % page_size);
    const auto size =
        static_cast<std::uint32_t>(std::min<std::uint64_t>(end - address, page_size - column));
    ecc_.restore_parity(array_page(static_cast<std::uint32_t>(address / page_size)), column, size);
    address += size;
  }
}

std::vector<Store> Cells::stores() {
  std::vector<Store> all = array_.stores();
  for (const Store& store : otp_.stores()) all.push_back(store);
  all.insert(all.end(), {ecc_.store(), links_.store(), {"fuses", &fuses_}});
  return all;
}

EccPage Cells::locate(Place place) {
  if (place.otp) return {otp_, place.row, geometry_.pages() + place.row};
  const std::uint32_t pages = geometry_.pages_per_block;
  return array_page(links_.resolve(place.row / pages) * pages + place.row % pages);
}

std::vector<std::uint8_t> Cells::cells(const EccPage& page) const {
  std::vector<std::uint8_t> bytes(geometry_.raw_page_bytes());
  page.pages.read(page.row, bytes);
  return bytes;
}

std::vector<std::uint8_t> Cells::with_parity(Bytes data, bool ecc_enabled) const {
  std::vector<std::uint8_t> bytes(data.begin(), data.end());
  if (ecc_enabled && context_.options.ecc_parity_visible) ecc_.write_parity_filler(bytes);
  return bytes;
}

bool Cells::is_bad_block_mark(Bytes data) const {
  const std::uint32_t mark = geometry_.page_bytes;
  return data[mark] != 0xFF && nand_common::blank(data.first(mark)) &&
         nand_common::blank(data.subspan(mark + 2));
}

}  // namespace veriflash::spinand
