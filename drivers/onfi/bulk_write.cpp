// Erasing and programming. Each die gets a list of steps, and the dies take turns on the bus.
#include <algorithm>
#include <deque>
#include <string>

#include "drivers/onfi/bulk.hpp"
#include "drivers/onfi/commands.hpp"
#include "drivers/onfi/failure.hpp"

namespace veriflash::onfi {
namespace {

using Group = std::vector<Extent<Bytes>>;  // At most one extent per plane, all on one die.

// For each die that has work, its extents in as few groups as their planes allow.
std::vector<std::vector<Group>> group_by_plane(const Nand& nand,
                                               std::span<const Extent<Bytes>> extents) {
  const Organisation& o = nand.organisation();
  std::vector<std::vector<Group>> dies(o.dies);
  std::vector<std::size_t> groups_filled(std::size_t{o.dies} * o.planes);
  std::set<std::uint32_t> seen;
  for (const Extent<Bytes>& extent : extents) {
    nand.require_block(extent.block);
    if (!seen.insert(extent.block).second) {
      throw Failure(Failure::Cause::unsupported,
                    "block " + std::to_string(extent.block) + " is listed twice");
    }
    const unsigned die = extent.block / nand.parameters().blocks_per_unit % o.dies;
    const std::size_t group = groups_filled[die * o.planes + extent.block % o.planes]++;
    if (group == dies[die].size()) dies[die].emplace_back();
    dies[die][group].push_back(extent);
  }
  std::erase_if(dies, [](const auto& groups) { return groups.empty(); });
  return dies;
}

// Queues status reads, and later holds each answer against what it was asked for.
class StatusChecks {
 public:
  StatusChecks(Nand& nand, Bus& bus) : nand_(nand), bus_(bus) {}

  /// Polls the plane of `block` for `ready`; any of `failure` then fails the block.
  void queue(std::uint32_t block, std::uint8_t ready, std::uint8_t failure) {
    ask(block, failure).poll_slowly(ready);
  }

  /// Waits out tDBSY. R/B# is common to the dies, so it serves only while one is at work.
  void wait_between_planes(std::uint32_t block, bool interleaved) {
    if (interleaved) {
      ask(block, 0).poll(kReady);
    } else {
      bus_.wait_ready();
    }
  }

  void collect() {
    for (; !open_.empty(); open_.pop_front()) {
      const Check check = open_.front();
      if ((nand_.next_write_status(check.block) & check.failure) != 0) failed_.insert(check.block);
    }
  }

  std::set<std::uint32_t> finish() {
    bus_.protect(true).finish();
    collect();
    return failed_;
  }

 private:
  struct Check {
    std::uint32_t block;
    std::uint8_t failure;
  };

  Bus& ask(std::uint32_t block, std::uint8_t failure) {
    open_.push_back({block, failure});
    return nand_.ask_status(block * nand_.parameters().pages_per_block);
  }

  Nand& nand_;
  Bus& bus_;
  std::deque<Check> open_;
  std::set<std::uint32_t> failed_;
};

// One page in each plane of a group. A chain of cache programs keeps to one set of blocks.
struct Step {
  Group pages;
  std::uint32_t page = 0;  // Within the block.
  bool opens_chain = false;
  bool ends_chain = false;
};

std::vector<Step> steps_of(const Nand& nand, const std::vector<Group>& groups) {
  const std::size_t page_bytes = nand.parameters().page_bytes;
  std::vector<Step> steps;
  for (const Group& group : groups) {
    for (std::uint32_t page = 0;; ++page) {
      Step step{.page = page, .opens_chain = steps.empty() || steps.back().ends_chain};
      step.ends_chain = !nand.organisation().cache_program;
      for (const auto& [block, bytes] : group) {
        const std::uint32_t pages = pages_of(nand, block, bytes.size());
        if (page < pages)
          step.pages.push_back({block, bytes.subspan(page * page_bytes, page_bytes)});
        if (page + 1 == pages) step.ends_chain = true;
      }
      if (step.pages.empty()) break;
      steps.push_back(std::move(step));
    }
  }
  return steps;
}

template <typename Lists>
std::size_t longest(const Lists& lists) {
  std::size_t size = 0;
  for (const auto& list : lists) size = std::max(size, list.size());
  return size;
}

}  // namespace

std::uint32_t pages_of(const Nand& nand, std::uint32_t block, std::size_t size) {
  const ParameterPage& p = nand.parameters();
  nand.require_block(block);
  if (size % p.page_bytes != 0 || size / p.page_bytes > p.pages_per_block) {
    throw Failure(Failure::Cause::unsupported,
                  std::to_string(size) + " bytes are not whole pages within one block");
  }
  return static_cast<std::uint32_t>(size / p.page_bytes);
}

std::set<std::uint32_t> erase_blocks(Nand& nand, std::span<const std::uint32_t> blocks) {
  std::vector<Extent<Bytes>> extents;
  for (const std::uint32_t block : blocks) extents.push_back({block, {}});
  const auto dies = group_by_plane(nand, extents);

  Bus& bus = nand.begin(nand.parameters().max_erase).protect(false);
  StatusChecks checks(nand, bus);
  for (std::size_t round = 0; round < longest(dies); ++round) {
    Group erasing;
    for (const std::vector<Group>& groups : dies) {
      if (round >= groups.size()) continue;
      for (const Extent<Bytes>& extent : groups[round]) {
        const bool last = &extent == &groups[round].back();
        bus.command(kErase);
        nand.send_row(extent.block * nand.parameters().pages_per_block);
        bus.command(last ? kEraseConfirm : kErasePlane);
        if (!last) checks.wait_between_planes(extent.block, dies.size() > 1);
        erasing.push_back(extent);
      }
    }
    bus.wait_ready();
    for (const Extent<Bytes>& extent : erasing) checks.queue(extent.block, kReady, kFailed);
    checks.collect();
  }
  return checks.finish();
}

std::set<std::uint32_t> program_blocks(Nand& nand, std::span<const Extent<Bytes>> extents) {
  const ParameterPage& p = nand.parameters();
  const Transfer how{nand.organisation().wide, nand.organisation().ecc.bits != 0};
  const std::vector<std::uint8_t> spare(how.ecc ? p.spare_bytes : 0, 0xFF);
  std::vector<std::vector<Step>> dies;
  for (const auto& groups : group_by_plane(nand, extents)) dies.push_back(steps_of(nand, groups));
  const bool interleaved = dies.size() > 1;

  Bus& bus = nand.begin(p.max_program).protect(false);
  StatusChecks checks(nand, bus);

  const auto load = [&](const Step& step) {
    for (const Extent<Bytes>& page : step.pages) {
      bus.command(kProgram);
      nand.send_address(page.block * p.pages_per_block + step.page).write({page.bytes, spare}, how);
      if (&page == &step.pages.back()) {
        bus.command(step.ends_chain ? kProgramConfirm : kProgramCache);
      } else {
        bus.command(kProgramPlane);
        checks.wait_between_planes(page.block, interleaved);
      }
    }
  };
  // Within a chain the status tells of the page before; at its end, of the last one too.
  const auto settle = [&](const Step& step) {
    if (!interleaved) bus.wait_ready();
    const std::uint8_t ready = step.ends_chain ? kReady | kArrayReady : kReady;
    const std::uint8_t failure =
        (step.opens_chain ? 0 : kPreviousFailed) | (step.ends_chain ? kFailed : 0);
    for (const Extent<Bytes>& page : step.pages) checks.queue(page.block, ready, failure);
  };

  for (std::size_t turn = 0; turn <= longest(dies); ++turn) {
    for (const std::vector<Step>& steps : dies) {
      if (turn > 0 && turn <= steps.size()) settle(steps[turn - 1]);
      if (turn < steps.size()) load(steps[turn]);
    }
    checks.collect();  // The last page is still loading, so the bus does not wait for this.
  }
  return checks.finish();
}

}  // namespace veriflash::onfi
