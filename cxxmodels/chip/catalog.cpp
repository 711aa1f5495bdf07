#include "chip/catalog.hpp"

#include <algorithm>

#include "core/files.hpp"
#include "core/text.hpp"
#include "image/text_file.hpp"

namespace veriflash {
namespace {

constexpr std::uint32_t kPartFormat = 1;
constexpr std::uint64_t kLargestPartFile = 1 << 20;
constexpr int kMostBases = 8;

std::span<const PartSource>& part_sources() {
  static std::span<const PartSource> sources = embedded_parts();
  return sources;
}

PartFile parse_source(const PartSource& source) {
  return PartFile::parse(source.text, std::string(source.file));
}

std::string_view stem_of(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return path.substr(0, path.rfind('.'));
}

/// A built-in file is named after its part, so the usual look-up parses nothing else.
PartFile find_built_in(const std::string& name) {
  for (const PartSource& source : part_sources()) {
    if (equal_ignoring_case(stem_of(source.file), name)) return parse_source(source);
  }
  std::vector<std::string> names = part_names();
  for (const PartSource& source : part_sources()) {
    PartFile part = parse_source(source);
    for (std::string& number : part.texts("ordering_numbers")) {
      if (equal_ignoring_case(number, name)) return part;
      names.push_back(std::move(number));
    }
  }
  fail("unknown part {}; did you mean '{}'? `veriflash parts` lists them", quoted(name),
       nearest(name, names));
}

bool is_part_file(const std::string& name) { return extension_of(name) == ".toml"; }

PartFile open_part(const std::string& name) {
  if (!is_part_file(name)) return find_built_in(name);
  return PartFile::parse(read_text_file(name, kLargestPartFile), name);
}

/// Lets the family read all of its keys. False if `part` is not a whole part by itself.
bool read_by_family(const PartFile& part) try {
  family_of(part).make(part, {});
  return true;
} catch (const Error&) {
  return false;
}

PartFile with_bases(PartFile part, const std::string& origin, int depth) {
  if (part.has("format") && part.number("format", 1, UINT32_MAX) > kPartFormat) {
    part.refuse({"format"}, format("this release reads formats up to {}", kPartFormat));
  }
  if (!part.has("base")) return part;
  if (depth == kMostBases) part.refuse({"base"}, "the bases form a loop, or nest more than 8 deep");
  std::string base = part.text("base");
  if (is_part_file(base) && !base.starts_with('/')) {
    base.insert(0, origin.substr(0, origin.rfind('/') + 1));
  }
  PartFile base_part;
  try {
    base_part = open_part(base);
  } catch (const Error& error) {
    part.refuse({"base"}, error.what());
  }
  base_part = with_bases(std::move(base_part), base, depth + 1);
  part.inherit(base_part, !is_part_file(base) || !read_by_family(base_part));
  return part;
}

std::string in_bits(std::uint64_t bytes) {
  std::uint64_t count = bytes * 8;
  std::string_view unit = "bit";
  for (const std::string_view larger : {"Kbit", "Mbit", "Gbit"}) {
    if (count % 1024 != 0) break;
    count /= 1024;
    unit = larger;
  }
  return format("{} {}", count, unit);
}

}  // namespace

void replace_parts(std::span<const PartSource> sources) { part_sources() = sources; }

const Family& family_of(const PartFile& part) {
  const std::string name = part.family();
  std::vector<std::string> names;
  for (const Family* family : families()) {
    if (family->name == name) return *family;
    names.emplace_back(family->name);
  }
  part.refuse({"family"}, format("unknown family {}; there are {}", quoted(name), join(names)));
}

std::vector<std::string> part_names() {
  std::vector<std::string> names;
  for (const PartSource& source : part_sources()) names.emplace_back(stem_of(source.file));
  return names;
}

PartFile load_part(const std::string& name_or_file) {
  const std::string name(trim(name_or_file));
  if (name.empty()) fail("no part is given; `veriflash parts` lists them");
  PartFile part = with_bases(open_part(name), name, 0);
  if (!part.has("family")) {
    fail("{}: the file names no part to start from; add a line such as base = \"{}\"", name,
         part_names().front());
  }
  const std::string own_name = part.name();
  if (own_name.empty() || own_name.size() > 64 ||
      std::ranges::any_of(own_name, [](unsigned char c) { return c < 0x20; })) {
    part.refuse({"name"}, "a name is one line of 1 to 64 characters");
  }
  part.texts("ordering_numbers");
  if (part.has("summary")) part.text("summary");
  return part;
}

std::string summary_of(const PartFile& part) {
  if (part.has("summary")) return part.text("summary");
  const Family& family = family_of(part);
  const std::uint64_t bytes = family.make(part, {})->context().geometry.main_bytes();
  return format("{} {}{}", in_bits(bytes), family.title,
                part.has("base") ? ", based on " + part.text("base") : "");
}

std::vector<std::string> remarks_on(const PartFile& part) {
  const Family& family = family_of(part);
  return family.remarks_on != nullptr ? family.remarks_on(part) : std::vector<std::string>{};
}

std::string part_template(const PartFile& part, const std::string& name_or_file) {
  std::string text = format(
      "# A part of your own. Uncomment and change the values that differ from its base.\n"
      "format = {}\nbase = {}\nname = \"MY-PART\"\n",
      kPartFormat, toml_text(is_part_file(name_or_file) ? name_or_file : part.name()));
  // Keys outside any table must come first, and a table may be opened only once.
  std::vector<std::pair<std::string, std::string>> tables{{"", ""}};
  for (const auto& [key, value] : part.listing()) {
    if (key == "format" || key == "base" || key == "name" || key == "family" ||
        key == "ordering_numbers") {
      continue;
    }
    const std::size_t dot = key.find('.');
    const std::string name = dot == std::string::npos ? "" : key.substr(0, dot);
    auto table = std::ranges::find_if(tables, [&](const auto& t) { return t.first == name; });
    if (table == tables.end()) table = tables.emplace(table, name, format("\n[{}]\n", name));
    table->second += format("# {} = {}\n", key.substr(dot + 1), value);
  }
  for (const auto& [name, lines] : tables) text += lines;
  return text;
}

}  // namespace veriflash
