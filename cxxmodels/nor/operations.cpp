// The program, write buffer, erase, suspend and resume commands.
#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "nor/device.hpp"

namespace veriflash::nor {

void Device::begin_program(const Cycle& cycle) {
  begin(Step::program_data, "program", cycle);
  allowed("program", cycle, engine_.program_suspended() ? suspend_obstacle() : mode_obstacle());
}

void Device::begin_buffer(const Cycle& cycle) {
  begin(Step::buffer_count, "write buffer", cycle);
  allowed("write to buffer", cycle,
          engine_.program_suspended() ? suspend_obstacle() : mode_obstacle());
  buffer_sector_ = part_.sector_of(cycle.address);
  open_load("buffer-program", 0, 0, cycle.address);
}

void Device::write_buffer(const Cycle& cycle) {
  const Step step = std::exchange(step_, Step::first);
  if (step == Step::buffer_confirm && cycle.code() != kConfirm) {
    return abort_buffer(cycle, format("follows the last of {}, where 29h must come",
                                      counted(load_.length / cycle.bytes(), "data write")));
  }
  if (const std::uint32_t sector = part_.sector_of(cycle.address); sector != buffer_sector_) {
    return abort_buffer(cycle,
                        format("is in sector {}, but 25h named sector {}", sector, buffer_sector_));
  }
  if (step == Step::buffer_confirm) {
    last_command_ = kConfirm;
    return program_array(cycle, acc_ ? part_.busy.acc_buffer_program : part_.busy.buffer_program);
  }
  if (step == Step::buffer_count) {
    writes_left_ = cycle.code() + 1;
    if (writes_left_ * cycle.bytes() > part_.buffer_bytes) {
      return abort_buffer(cycle, format("counts {} writes, but the buffer holds {}", writes_left_,
                                        part_.buffer_bytes / cycle.bytes()));
    }
  } else {
    const std::uint32_t page = cycle.address & ~(part_.buffer_bytes - 1);
    if (load_.length == 0) open_load(load_.name, page, part_.buffer_bytes, cycle.address);
    if (page != load_.offset) {
      return abort_buffer(cycle,
                          format("is outside the buffer page {} to {} of the first data write",
                                 hex(load_.offset / cycle.bytes()),
                                 hex((load_.offset + load_.size) / cycle.bytes() - 1)));
    }
    load(cycle, cycle.address - page);
    --writes_left_;
  }
  step_ = writes_left_ > 0 ? Step::buffer_data : Step::buffer_confirm;
}

void Device::abort_buffer(const Cycle& cycle, const std::string& cause) {
  lost_ = true;
  if (refused_) return;
  checker_.report(Rule::buffer_abort, cycle.end,
                  format("the write buffer aborts: {} {}", describe(cycle), cause),
                  {"the sequence began at " + in_ns(sequence_began_)});
  engine_.abort_buffer(load_, cycle.end);
}

void Device::open_load(std::string_view name, std::uint32_t offset, std::uint32_t size,
                       std::uint32_t address) {
  load_.name = name;
  load_.target = nullptr;
  load_.offset = offset;
  load_.size = size;
  load_.address = address;
  load_.polled_in_place = false;
  load_.length = 0;
  load_.last_data = 0xFF;
  load_.fails = false;
  std::fill_n(load_.bytes.begin(), size, 0xFF);
}

void Device::load(const Cycle& cycle, std::uint32_t index) {
  load_.bytes[index] = cycle.code();
  if (!cycle.byte_mode) load_.bytes[index + 1] = cycle.data >> 8;
  load_.length += cycle.bytes();
  load_.last_address = cycle.address;
  load_.last_data = cycle.code();
}

void Device::program_array(const Cycle& cycle, BusyTime time) {
  if (refused_) return;
  const std::uint32_t sector = part_.sector_of(load_.offset);
  const bool security = security_mapped_ && load_.offset < part_.security_bytes;
  if (!security && engine_.erases(sector)) {
    checker_.report(
        Rule::suspended_sector, cycle.end,
        format("{} in sector {}, whose erase is suspended, is ignored", load_.name, sector));
    journal_.add({cycle.end, cycle.end, load_.name, load_.address, load_.length, "ignored"});
    return;
  }
  if (security && protection_.security_locked()) {
    checker_.report(Rule::protected_sector, cycle.end,
                    format("{} changes nothing: the security sector is locked", load_.name));
  } else if (security) {
    load_.target = &cells_.security();
  } else if (const std::string_view why = guard(sector); !why.empty()) {
    checker_.report(Rule::protected_sector, cycle.end,
                    format("{} changes nothing in sector {}: {}", load_.name, sector, why));
  } else {
    load_.target = &cells_.array();
    load_.fails = cells_.program_fails(load_.offset);
  }
  if (load_.target != nullptr) {
    cells_.check_program(*load_.target, load_.offset, {load_.bytes.data(), load_.size}, cycle.end);
  }
  load_.polled_in_place = true;
  engine_.start_program(load_, load_.target != nullptr ? time : part_.busy.protected_program,
                        cycle.end);
}

std::string_view Device::guard(std::uint32_t sector) const {
  if (security_mapped_ && sector == 0) return "the security sector is mapped over it";
  return protection_.guard(sector);
}

void Device::erase_sector(const Cycle& cycle) {
  if (refused_) return;
  const std::uint32_t sector = part_.sector_of(cycle.address);
  if (const std::string_view why = guard(sector); !why.empty()) {
    checker_.report(Rule::protected_sector, cycle.end,
                    format("sector-erase changes nothing in sector {}: {}", sector, why));
  } else {
    engine_.choose(sector);
  }
  engine_.open_window(sector, cycle.end);
}

void Device::erase_chip(const Cycle& cycle) {
  if (refused_) return;
  std::vector<std::uint32_t> spared;
  for (std::uint32_t sector = 0; sector < part_.sectors; ++sector) {
    guard(sector).empty() ? engine_.choose(sector) : spared.push_back(sector);
  }
  if (!spared.empty()) {
    std::vector<std::string> notes;
    if (spared.size() > 1) notes.push_back(format("{} sectors are protected", spared.size()));
    checker_.report(
        Rule::protected_sector, cycle.end,
        format("chip-erase changes nothing in sector {}: {}", spared[0], guard(spared[0])),
        std::move(notes));
  }
  engine_.start_chip_erase(cycle.end);
}

void Device::write_in_window(const Cycle& cycle) {
  last_command_ = cycle.code();
  if (cycle.code() == kSuspend) return engine_.suspend(cycle.end);
  if (cycle.code() == kSectorErase) {
    checker_.require_within(Rule::Tbal, engine_.window_opened(), cycle.start);
    return erase_sector(cycle);
  }
  // F0h is the documented way to cancel.
  if (cycle.code() != kReset) {
    checker_.report(Rule::erase_cancelled, cycle.end,
                    format("{} inside the sector erase window cancels the erase", describe(cycle)),
                    {busy_note()});
    lost_ = true;
  }
  engine_.cancel_window(cycle.end);
}

void Device::suspend(const Cycle& cycle) {
  last_command_ = kSuspend;
  const auto stray = [&](std::string_view why) {
    lose(Rule::stray_command, cycle, format("suspend (B0h) is ignored: {}", why));
  };
  if (engine_.program_suspended() || (engine_.erase_suspended() && engine_.busy())) {
    allowed("suspend", cycle, suspend_obstacle());
  } else if (!engine_.busy()) {
    stray(engine_.erase_suspended() ? "the erase is suspended already"
                                    : "no program or erase is running");
  } else if (engine_.suspending()) {
    stray("a suspend is under way already");
  } else if (in_command_set() ||
             (engine_.phase() == Phase::erasing && engine_.erase_kind() == Engine::Erase::chip)) {
    lose(Rule::write_while_busy, cycle,
         format("suspend (B0h) is ignored: a {} cannot be suspended", engine_.activity()),
         {busy_note()});
  } else {
    engine_.suspend(cycle.end);
  }
}

void Device::resume(const Cycle& cycle) {
  if (!engine_.suspended()) {
    return lose(Rule::stray_command, cycle, "resume (30h) is ignored: nothing is suspended");
  }
  lost_ = false;
  if (allowed("resume", cycle, mode_obstacle())) engine_.resume(cycle.end);
}

}  // namespace veriflash::nor
