#include "nor/sequence.hpp"

#include "core/text.hpp"

namespace veriflash::nor {

void Sequence::count(const Cycle& cycle) {
  if (step_ == Step::first) {
    began_ = cycle.start;
    cycles_ = 0;
    refused_ = false;
  }
  ++cycles_;
}

void Sequence::begin(Step next, std::string_view name) {
  step_ = next;
  name_ = name;
  dropping_ = false;
}

bool Sequence::allowed(std::string_view name, const Cycle& cycle, std::string_view restriction) {
  if (restriction.empty()) return true;
  checker_.report(Rule::command_not_allowed, cycle.end,
                  format("{} ({}) is not allowed {}", name, hex(cycle.code()), restriction));
  refused_ = dropping_ = true;
  return false;
}

void Sequence::drop(Rule rule, const Cycle& cycle, std::string message,
                    std::vector<std::string> notes) {
  if (!dropping_ && !history_unknown_)
    checker_.report(rule, cycle.end, std::move(message), std::move(notes));
  journal_.add({cycle.start, cycle.end, "write", cycle.address, cycle.bytes(), "ignored"});
  dropping_ = true;
}

void Sequence::broken(const Cycle& cycle, const std::string& expected) {
  std::vector<std::string> notes;
  if (cycles_ > 1) notes.push_back("the sequence began at " + in_ns(began_));
  drop(Rule::broken_sequence, cycle,
       format("cycle {} of the {} sequence is {}, but must be {}", cycles_, name_, describe(cycle),
              expected),
       std::move(notes));
}

void Sequence::broken(const Cycle& cycle, std::uint8_t code, CommandAddress place) {
  if (cycle.code() == code && wrong_width(cycle, place)) return;
  broken(cycle, hex(code) + " to " + hex(cycle.wanted(place)));
}

bool Sequence::wrong_width(const Cycle& cycle, CommandAddress place) {
  const std::uint32_t other = cycle.byte_mode ? place.word_mode : place.byte_mode;
  if ((cycle.bus_address() & kCommandAddressBits) != other) return false;
  drop(cycle.byte_mode ? Rule::word_address_in_byte_mode : Rule::byte_address_in_word_mode, cycle,
       format("{} has the address for {} mode, but BYTE# is {}: it must go to {}", describe(cycle),
              cycle.byte_mode ? "word" : "byte", cycle.byte_mode ? "low" : "high",
              hex(cycle.wanted(place))));
  return true;
}

bool Sequence::is_unlock2(const Cycle& cycle) {
  if (cycle.is(kUnlock2, kAt2AA)) return true;
  // U-Boot may double the word address 2AAh.
  if (!cycle.byte_mode || !cycle.is(kUnlock2, {0, kAt2AA.word_mode * 2})) return false;
  checker_.report(Rule::unlock_address, cycle.end,
                  "the second unlock cycle goes to 554h, where byte mode has 555h");
  return true;
}

}  // namespace veriflash::nor
