#include "report/markup.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash {
namespace {

/// The length of the character that starts `text`, or 0 if it is not UTF-8 that XML 1.0 allows.
std::size_t xml_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' ? 1 : 0;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  std::uint32_t code = lead & (0x7F >> length);
  for (const char c : text.substr(1, length - 1)) {
    if ((c & 0xC0) != 0x80) return 0;
    code = code << 6 | (c & 0x3F);
  }
  if (length == 3)
    return code >= 0x800 && (code < 0xD800 || code > 0xDFFF) && code < 0xFFFE ? 3 : 0;
  return length == 2 || (code >= 0x10000 && code <= 0x10FFFF) ? length : 0;
}

}  // namespace

std::string markup_text(std::string_view text) {
  constexpr std::string_view kMarkup = "&<>\"";
  constexpr std::string_view kEntities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
  std::string escaped;
  while (!text.empty()) {
    const std::size_t length = xml_character(text);
    if (const std::size_t markup = kMarkup.find(text[0]); markup != kMarkup.npos) {
      escaped += kEntities[markup];
    } else {
      escaped += length != 0 ? text.substr(0, length) : "\xEF\xBF\xBD";
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return escaped;
}

std::string brief_time(Time time) {
  std::int64_t unit = 1;
  while (time.ps() / unit >= 1000) unit *= 10;
  return in_best_unit(Time::from_ps((time.ps() + unit / 2) / unit * unit));
}

std::string grouped(std::uint64_t count) {
  return count < 1000 ? std::to_string(count)
                      : format("{},{:03}", grouped(count / 1000), count % 1000);
}

}  // namespace veriflash
