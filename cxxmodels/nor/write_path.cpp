#include "nor/write_path.hpp"

#include "core/text.hpp"

namespace veriflash::nor {

void WritePath::program_word(const Cycle& cycle) {
  load_.open(cycle.byte_mode ? "byte-program" : "word-program", cycle.address, cycle.bytes(),
             cycle.address);
  load_.put(cycle, 0);
  program_array(cycle, acc_ ? part_.busy.acc_word_program : part_.busy.Twhwh1);
}

void WritePath::open_buffer(const Cycle& cycle) {
  buffer_sector_ = part_.sector_of(cycle.address);
  load_.open("buffer-program", 0, 0, cycle.address);
}

void WritePath::write_buffer(Step step, const Cycle& cycle) {
  if (step == Step::buffer_confirm && cycle.code() != kConfirm) {
    return abort_buffer(cycle, format("follows the last of {}, where 29h must come",
                                      counted(load_.length / cycle.bytes(), "data write")));
  }
  if (!in_buffer_sector(cycle)) {
    return abort_buffer(cycle, format("is in sector {}, but 25h named sector {}",
                                      part_.sector_of(cycle.address), buffer_sector_));
  }
  if (step == Step::buffer_confirm) {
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
    if (load_.length == 0) load_.open(load_.name, page, part_.buffer_bytes, cycle.address);
    if (page != load_.offset) {
      return abort_buffer(cycle,
                          format("is outside the buffer page {} to {} of the first data write",
                                 hex(load_.offset / cycle.bytes()),
                                 hex((load_.offset + load_.size) / cycle.bytes() - 1)));
    }
    load_.put(cycle, cycle.address - page);
    --writes_left_;
  }
  sequence_.expect(writes_left_ > 0 ? Step::buffer_data : Step::buffer_confirm);
}

void WritePath::abort_buffer(const Cycle& cycle, const std::string& cause) {
  sequence_.set_dropping(true);
  if (sequence_.refused()) return;
  checker_.report(Rule::buffer_abort, cycle.end,
                  format("the write buffer aborts: {} {}", describe(cycle), cause),
                  {"the sequence began at " + in_ns(sequence_.began())});
  engine_.abort_buffer(load_, cycle.end);
}

void WritePath::program_array(const Cycle& cycle, BusyTime time) {
  if (sequence_.refused()) return;
  const std::uint32_t sector = part_.sector_of(load_.offset);
  const bool security = protection_.security_mapped() && load_.offset < part_.security_bytes;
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
  } else if (const std::string_view why = protected_by(sector); !why.empty()) {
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

std::string_view WritePath::protected_by(std::uint32_t sector) const {
  if (protection_.security_mapped() && sector == 0) return "the security sector is mapped over it";
  return protection_.protected_by(sector);
}

void WritePath::erase_sector(const Cycle& cycle) {
  if (sequence_.refused()) return;
  const std::uint32_t sector = part_.sector_of(cycle.address);
  if (const std::string_view why = protected_by(sector); !why.empty()) {
    checker_.report(Rule::protected_sector, cycle.end,
                    format("sector-erase changes nothing in sector {}: {}", sector, why));
  } else {
    engine_.add_sector(sector);
  }
  engine_.open_window(sector, cycle.end);
}

void WritePath::erase_chip(const Cycle& cycle) {
  if (sequence_.refused()) return;
  std::vector<std::uint32_t> skipped;
  for (std::uint32_t sector = 0; sector < part_.sectors; ++sector) {
    protected_by(sector).empty() ? engine_.add_sector(sector) : skipped.push_back(sector);
  }
  if (!skipped.empty()) {
    std::vector<std::string> notes;
    if (skipped.size() > 1) notes.push_back(format("{} sectors are protected", skipped.size()));
    checker_.report(
        Rule::protected_sector, cycle.end,
        format("chip-erase changes nothing in sector {}: {}", skipped[0], protected_by(skipped[0])),
        std::move(notes));
  }
  engine_.start_chip_erase(cycle.end);
}

}  // namespace veriflash::nor
