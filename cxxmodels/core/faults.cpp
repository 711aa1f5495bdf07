#include "core/faults.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash {
namespace {

bool covers(const std::vector<NumberRange>& ranges, std::uint64_t n) {
  return std::ranges::any_of(ranges, [n](NumberRange r) { return r.first <= n && n <= r.last; });
}

void require_below(std::string_view option, std::string_view what, std::uint64_t n,
                   std::uint64_t count) {
  if (n >= count) {
    fail("option {0}: there is no {1} {2}; the last {1} is {3}", option, what, n, count - 1);
  }
}

void add_flip(std::vector<Flip>& flips, Flip flip) {
  std::erase_if(flips, [&](Flip f) { return f.column == flip.column && f.bit == flip.bit; });
  flips.push_back(flip);
}

/// A bit that is both weak and disturbed reads right only in a mode that cures both.
void add_disturbed(std::vector<Flip>& flips, Flip flip) {
  for (Flip& weak : flips) {
    if (weak.column != flip.column || weak.bit != flip.bit) continue;
    const bool curable = weak.cured_by != 0 && flip.cured_by != 0;
    weak.cured_by = curable ? std::max(weak.cured_by, flip.cured_by) : 0;
    return;
  }
  flips.push_back(flip);
}

}  // namespace

Faults::Faults(const Geometry& geometry, std::uint64_t seed)
    : geometry_(geometry),
      seed_(seed),
      program_random_(seed, "program failure"),
      erase_random_(seed, "erase failure") {}

void Faults::add(const FaultOptions& options) {
  Faults extended = *this;
  extended.add_unchecked(options);
  *this = std::move(extended);
}

void Faults::add_unchecked(const FaultOptions& options) {
  for (const NumberRange range : options.bad_blocks) {
    require_below("bad_blocks", "block", range.last, geometry_.blocks);
    for (std::uint64_t block = range.first; block <= range.last; ++block) bad_blocks_.insert(block);
  }
  draw_bad_blocks(options.random_bad_blocks);
  for (const NumberRange range : options.program_fail) {
    require_below("program_fail", "page", range.last, geometry_.pages());
    failing_pages_.push_back(range);
  }
  for (const NumberRange range : options.erase_fail) {
    require_below("erase_fail", "block", range.last, geometry_.blocks);
    failing_blocks_.push_back(range);
  }
  place_flips("flips", options.flips, flips_);
  place_flips("disturb", options.disturb, disturbed_);
  program_fail_rate_ = options.program_fail_rate.value_or(program_fail_rate_);
  erase_fail_rate_ = options.erase_fail_rate.value_or(erase_fail_rate_);
  flip_rate_ = options.flip_rate.value_or(flip_rate_);
  if (options.wear_out) wear_out_ = options.wear_out;
  if (options.hang) hang_ = options.hang;
}

void Faults::place_flips(std::string_view option, const std::vector<FlipOption>& flips,
                         FlipsByPage& pages) const {
  for (const FlipOption& flip : flips) {
    const std::uint32_t columns = geometry_.raw_page_bytes();
    if (flip.page) {
      require_below(option, "page", *flip.page, geometry_.pages());
      require_below(option, "column", flip.byte, columns);
    } else {
      require_below(option, "address", flip.byte, geometry_.raw_bytes());
    }
    add_flip(pages[flip.page.value_or(flip.byte / columns)],
             {static_cast<std::uint32_t>(flip.byte % columns), static_cast<std::uint8_t>(flip.bit),
              static_cast<std::uint8_t>(flip.cured_by)});
  }
}

void Faults::draw_bad_blocks(std::uint64_t count) {
  if (count == 0) return;
  std::vector<std::uint32_t> good;
  for (std::uint32_t block = geometry_.first_good_blocks; block < geometry_.blocks; ++block) {
    if (!is_bad(block)) good.push_back(block);
  }
  if (count > good.size()) {
    fail("option bad_blocks: cannot draw {} blocks; only {} can still go bad", count, good.size());
  }
  // A die takes no more than its share of max_bad_blocks while another has room.
  const auto die_of = [this](std::uint32_t block) {
    return block / (geometry_.blocks / geometry_.dies);
  };
  std::vector<std::uint32_t> bad_in_die(geometry_.dies);
  for (const std::uint32_t block : bad_blocks_) ++bad_in_die[die_of(block)];
  const auto has_room = [&](std::uint32_t block) {
    return bad_in_die[die_of(block)] < geometry_.max_bad_blocks / geometry_.dies;
  };
  Random random(seed_, "bad blocks", bad_blocks_.size());
  for (bool room = true; count > 0; --count) {
    room = room && std::ranges::any_of(good, has_room);
    do {
      std::swap(good[random.below(good.size())], good.back());
    } while (room && !has_room(good.back()));
    ++bad_in_die[die_of(good.back())];
    bad_blocks_.insert(good.back());
    good.pop_back();
  }
}

bool Faults::program_fails(std::uint64_t page) {
  return program_random_.chance(program_fail_rate_) || covers(failing_pages_, page) ||
         is_bad(page / geometry_.pages_per_block);
}

bool Faults::erase_fails(std::uint32_t block, std::uint32_t erases) {
  return erase_random_.chance(erase_fail_rate_) || covers(failing_blocks_, block) ||
         is_bad(block) || (wear_out_ && erases >= *wear_out_);
}

bool Faults::hangs(Activity activity) {
  if (!hang_) return false;
  const bool on_array =
      activity == Activity::read || activity == Activity::program || activity == Activity::erase;
  if (hang_->activity ? *hang_->activity != activity : !on_array) return false;
  if (--hang_->nth > 0) return false;
  hang_.reset();
  return true;
}

std::vector<Flip> Faults::flips(std::uint64_t page) const {
  std::vector<Flip> flips;
  if (flip_rate_ > 0) {
    // One draw per bit: a logarithm would be quicker, but may round otherwise on another machine.
    Random random(seed_, "flips", page);
    for (std::uint32_t bit = 0; bit < geometry_.raw_page_bytes() * 8; ++bit) {
      if (random.chance(flip_rate_)) flips.push_back({bit / 8, static_cast<std::uint8_t>(bit % 8)});
    }
  }
  if (const auto placed = flips_.find(page); placed != flips_.end()) {
    for (const Flip flip : placed->second) add_flip(flips, flip);
  }
  if (const auto disturbed = disturbed_.find(page); disturbed != disturbed_.end()) {
    for (const Flip flip : disturbed->second) add_disturbed(flips, flip);
  }
  return flips;
}

void Faults::erased(std::uint32_t block) {
  const std::uint64_t first = std::uint64_t{block} * geometry_.pages_per_block;
  disturbed_.erase(disturbed_.lower_bound(first),
                   disturbed_.lower_bound(first + geometry_.pages_per_block));
}

}  // namespace veriflash
