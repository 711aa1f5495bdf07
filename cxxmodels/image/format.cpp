#include "image/format.hpp"

#include <algorithm>
#include <optional>

#include "image/text_file.hpp"

namespace veriflash {
namespace {

std::optional<ImageFormat> format_by_name(const std::string& path) {
  constexpr std::pair<ImageFormat, std::string_view> kExtensions[] = {
      {ImageFormat::raw, ".bin .img .raw .rom"},
      {ImageFormat::ihex, ".hex .ihex .ihx .mcs"},
      {ImageFormat::srec, ".srec .s19 .s28 .s37 .mot"},
      {ImageFormat::memh, ".mem .memh .vmem .vh .txt"}};
  const std::string extension = extension_of(path);
  for (const auto& [kind, extensions] : kExtensions) {
    for (const std::string_view known : split(extensions, ' ')) {
      if (extension == known) return kind;
    }
  }
  return std::nullopt;
}

bool is_text(std::string_view head) {
  return std::ranges::all_of(head.substr(0, 256),
                             [](unsigned char c) { return c >= ' ' || is_blank(c); });
}

/// The first line that is neither blank nor a comment.
std::string_view first_statement(std::string_view head) {
  for (const std::string_view line : split(head, '\n')) {
    if (!line.starts_with("//") && line[0] != '#' && line[0] != ';') return line;
  }
  return {};
}

/// A line of one text format can never start a file of another.
std::optional<ImageFormat> record_format(std::string_view line, std::size_t least_digits) {
  if (line.size() <= least_digits) return std::nullopt;
  if (std::ranges::any_of(line.substr(1, least_digits), [](char c) { return hex_digit(c) < 0; })) {
    return std::nullopt;
  }
  if (line[0] == ':') return ImageFormat::ihex;
  if (line[0] == 'S' || line[0] == 's') return ImageFormat::srec;
  return std::nullopt;
}

bool looks_like_memh(std::string_view head, std::string_view line) {
  if (line.empty() || head.find_first_of(" \t\n") == std::string_view::npos) return false;
  const std::string_view words = line.substr(0, std::min(line.find("//"), line.find("/*")));
  return std::ranges::all_of(
      words, [](char c) { return hex_digit(c) >= 0 || is_blank(c) || c == '@' || c == '_'; });
}

}  // namespace

ImageFormat format_to_read(const std::string& path, ImageFormat option) {
  if (option != ImageFormat::automatic) return option;
  const std::optional<ImageFormat> named = format_by_name(path);
  if (named == ImageFormat::raw) return *named;

  const std::string head = decode_text(read_head(path, std::size_t{64} << 10));
  const std::string_view line = first_statement(head);
  if (named) {
    // ".hex" is as common for $readmemh as for Intel HEX.
    const bool memh = extension_of(path) == ".hex" && !line.starts_with(':') &&
                      head.find("\n:") == std::string::npos;
    return record_format(line, 1).value_or(memh ? ImageFormat::memh : *named);
  }
  if (extension_of(path) == ".elf") {
    fail(
        "{}: an ELF file is not an image; convert it with objcopy -O binary, or set "
        "image_format=raw to store the file itself",
        path);
  }
  if (!is_text(head)) return ImageFormat::raw;
  if (const auto records = record_format(line, 8)) return *records;
  if (looks_like_memh(head, line)) {
    fail(
        "{}: this could be a $readmemh file or raw bytes; set image_format=memh or "
        "image_format=raw",
        path);
  }
  return ImageFormat::raw;
}

ImageFormat format_to_write(const std::string& path, ImageFormat option) {
  if (option != ImageFormat::automatic) return option;
  return format_by_name(path).value_or(ImageFormat::raw);
}

}  // namespace veriflash
