#include "fst/vcd_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/text.hpp"

namespace veriflash::fst {
namespace {

constexpr std::size_t kPieceBytes = 1 << 16;

/// A net's identifier code, in the 94 printable characters.
void append_code(std::string& text, std::uint32_t net) {
  for (std::uint64_t n = std::uint64_t{net} + 1; n != 0; n = (n - 1) / 94) {
    text += static_cast<char>('!' + (n - 1) % 94);
  }
}

/// "10ns" for -8.
std::string timescale_text(int exponent) {
  constexpr std::array kUnits{"fs", "ps", "ns", "us", "ms", "s"};
  const int zeros = exponent + 15;
  const int unit = std::clamp(zeros / 3, 0, 5);
  return format("{:g}{}", std::pow(10.0, zeros - 3 * unit), kUnits[unit]);
}

std::string line_of(const Declaration& item) {
  if (item.kind == Declaration::scope) return format("$scope module {} $end\n", item.name);
  if (item.kind == Declaration::end_of_scope) return "$upscope $end\n";
  std::string type = format("wire {}", item.width);
  if (item.kind == Declaration::real) type = "real 64";
  if (item.kind == Declaration::string) type = "string 0";
  std::string code;
  append_code(code, item.net);
  return format("$var {} {} {} $end\n", type, code, item.name);
}

}  // namespace

std::string vcd_header(const Archive& archive, const Hierarchy& hierarchy) {
  std::string text =
      format("$version veriflash $end\n$timescale {} $end\n", timescale_text(archive.timescale()));
  for (const Declaration& item : hierarchy.declarations()) text += line_of(item);
  return text + "$enddefinitions $end\n";
}

VcdChanges::VcdChanges(const Archive& archive, std::span<const std::uint32_t> nets)
    : changes_(archive, nets), end_time_(archive.end_time()) {
  if (const auto& pauses = archive.pauses()) read_pauses(archive.read(pauses->body));
}

void VcdChanges::read_pauses(const std::string& body) {
  Bytes in(body);
  std::uint64_t time = 0;
  for (std::uint64_t count = in.varint(); count > 0; --count) {
    const bool ends = in.byte() != 0;
    time += in.varint();
    pauses_.push_back({time, ends});
  }
}

std::string_view VcdChanges::more() {
  text_.clear();
  while (text_.size() < kPieceBytes) {
    const std::optional<Change> change = changes_.next();
    move_to(change ? change->time : end_time_);
    if (!change) break;
    if (change->digits.size() == 1) {
      text_ += change->digits.front();
    } else {
      text_ += 'b';
      text_ += change->digits;
      text_ += ' ';
    }
    append_code(text_, change->net);
    text_ += '\n';
  }
  return text_;
}

void VcdChanges::move_to(std::uint64_t time) {
  for (; pauses_written_ < pauses_.size(); ++pauses_written_) {
    const Pause& pause = pauses_[pauses_written_];
    if (pause.time > time) break;
    write_time(pause.time);
    text_ += pause.ends ? "$dumpon $end\n" : "$dumpoff $end\n";
  }
  write_time(time);
}

void VcdChanges::write_time(std::uint64_t time) {
  if (time_ == time) return;
  time_ = time;
  std::array<char, 24> line{'#'};
  char* end = std::to_chars(&line[1], &line.back(), time).ptr;
  *end++ = '\n';
  text_.append(line.data(), end - line.data());
}

}  // namespace veriflash::fst
