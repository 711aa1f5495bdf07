// The library for GHDL, behind the foreign subprograms of vf_foreign.vhd. GHDL has no call at the
// end of a run, so the exit handler of hdl/host.cpp closes the shells.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>
#include <vector>

#include "core/text.hpp"
#include "vhdl/design.hpp"

namespace veriflash::vhdl {
namespace {

Design design;
std::vector<std::string> sent(1);  ///< The last one is still being written.
unsigned bits_sent = 0;
std::string answer_text;

int put_bit(int bit) {
  std::string& text = sent.back();
  if (bits_sent++ % 8 == 0) text += '\0';
  text.back() = static_cast<char>(text.back() * 2 + bit);
  return 0;
}

template <std::size_t N>
std::array<std::string, N> take_strings() {
  if (sent.size() != N + 1) fail("the shells are from another release than the library");
  std::array<std::string, N> strings;
  std::move(sent.begin(), sent.begin() + N, strings.begin());
  sent.assign(1, "");
  return strings;
}

int precision_of(std::uint64_t ticks_per_ns) {
  return ticks_per_ns > 1 ? precision_of(ticks_per_ns / 10) - 1 : -9;
}

}  // namespace

extern "C" {

int vf_ghdl_put_0() { return put_bit(0); }

int vf_ghdl_put_1() { return put_bit(1); }

int vf_ghdl_put_end() {
  sent.emplace_back();
  return 0;
}

int vf_ghdl_declare() {
  return hdl::guarded([] {
    const auto [path, family, lanes, split, part, image, options, ticks_per_ns] = take_strings<8>();
    hdl::ShellSpec spec{
        "",    family, static_cast<unsigned>(parse_number(lanes)), split == "true", part,
        image, options};
    spec.precision = precision_of(parse_number(ticks_per_ns));
    spec.tracing = true;  // It keeps error_count and the debug signals prompt.
    return design.declare(path, spec);
  });
}

void vf_ghdl_start(int shell) {
  hdl::guarded([&] { design.start(shell, take_strings<1>()[0]); });
}

void vf_ghdl_step(int shell, std::int64_t now, const InputRecord* inputs, const OutputRecord* shown,
                  AnswerRecord* answer) {
  hdl::guarded([&] { design.binding(shell).step(now, *inputs, *shown, *answer); });
}

void vf_ghdl_news(int shell, NewsRecord* news) { *news = design.binding(shell).news(); }

int vf_ghdl_ask(std::int64_t now, int number, int value) {
  return hdl::guarded([&] {
    const auto [instance, verb, text, options] = take_strings<4>();
    const hdl::BackDoorAnswer answer =
        design.ask(now, {instance, verb, text, options, number, value});
    answer_text = answer.text;
    return as_integer(answer.text.empty() ? answer.number : answer.text.size());
  });
}

int vf_ghdl_get(int index) { return static_cast<unsigned char>(answer_text[index]); }

void vf_ghdl_exit() { std::exit(1); }

}  // extern "C"
}  // namespace veriflash::vhdl
