// The floor of a row: the real shell, with a model that costs nothing.
//
// One program records what the calls on the path of an edge answer, and another plays that back.
// The simulator then has all its wake-ups and timers, and the model is never stepped. The linker
// puts these functions in the place of the real ones, with the options in dpi_tape.wrap.

#include "tape.hpp"

namespace veriflash::bench {

using Word = std::uint64_t;

int real_step(int id, Word now, Word level, Word unknown, Word lanes) asm("__real_vf_dpi_step");
Word real_answer(int id, Word now, int requests) asm("__real_vf_dpi_answer");
Word real_timer(int id, Word now) asm("__real_vf_dpi_timer");
Word real_wake(int id, Word now, Word* delay) asm("__real_vf_dpi_wake");
int taped_step(int id, Word now, Word level, Word unknown, Word lanes) asm("__wrap_vf_dpi_step");
Word taped_answer(int id, Word now, int requests) asm("__wrap_vf_dpi_answer");
Word taped_timer(int id, Word now) asm("__wrap_vf_dpi_timer");
Word taped_wake(int id, Word now, Word* delay) asm("__wrap_vf_dpi_wake");

namespace {

Tape calls(".dpi");

template <typename Call>
Word taped(Call call) {
  if (!kRecording) return calls.play();
  const Word answer = call();
  calls.record(answer);
  return answer;
}

}  // namespace

int taped_step(int id, Word now, Word level, Word unknown, Word lanes) {
  return static_cast<int>(taped([&] { return real_step(id, now, level, unknown, lanes); }));
}

Word taped_answer(int id, Word now, int requests) {
  return taped([&] { return real_answer(id, now, requests); });
}

Word taped_timer(int id, Word now) {
  return taped([&] { return real_timer(id, now); });
}

Word taped_wake(int id, Word now, Word* delay) {
  const Word answer = taped([&] { return real_wake(id, now, delay); });
  *delay = taped([&] { return *delay; });
  return answer;
}

}  // namespace veriflash::bench
