// The one file that sees the TOML parser, which is slow to compile.
#include "core/part_file.hpp"
#include "core/text.hpp"

#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#define TOML_ENABLE_UNRELEASED_FEATURES 0
// The parser's assertions hold for valid files only; a damaged one must reach its error path.
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include <algorithm>

namespace veriflash {

class PartFileReader {
 public:
  explicit PartFileReader(const std::string& origin) { file_.origin_ = origin; }

  PartFile read(std::string_view text) {
    // The parser recurses once per dot of a key.
    constexpr std::ptrdiff_t kMostDots = 200;
    unsigned line = 1;
    for (std::size_t start = 0; start < text.size(); ++line) {
      const std::size_t end = std::min(text.find('\n', start), text.size());
      if (std::ranges::count(text.substr(start, end - start), '.') > kMostDots) {
        fail("{}:{}: the line has more than {} dots", file_.origin_, line, kMostDots);
      }
      start = end + 1;
    }
    try {
      add_table(toml::parse(text), "");
    } catch (const toml::parse_error& error) {
      fail("{}:{}: {}", file_.origin_, error.source().begin.line, error.description());
    }
    return std::move(file_);
  }

 private:
  void add_table(const toml::table& table, const std::string& prefix) {
    constexpr unsigned kColumns = 1000;
    for (const auto& [name, node] : table) {
      const std::string key = prefix + std::string(name.str());
      if (const toml::table* inner = node.as_table()) {
        add_table(*inner, key + ".");
      } else {
        const toml::source_position at = node.source().begin;
        file_.entries_[key] = {value_of(node, key), file_.origin_, at.line,
                               at.line * kColumns + std::min(at.column, kColumns - 1)};
      }
    }
  }

  template <typename T>
  static std::vector<T> items_of(const toml::array& array) {
    std::vector<T> items;
    for (const toml::node& item : array) items.push_back(item.as<T>()->get());
    return items;
  }

  PartFile::Value value_of(const toml::node& node, const std::string& key) const {
    if (const auto* number = node.as_integer()) return number->get();
    if (const auto* flag = node.as_boolean()) return flag->get();
    if (const auto* text = node.as_string()) return text->get();
    if (const toml::array* array = node.as_array()) {
      if (array->empty() || array->is_homogeneous<std::int64_t>()) {
        return items_of<std::int64_t>(*array);
      }
      if (array->is_homogeneous<std::string>()) return items_of<std::string>(*array);
    }
    fail(
        "{}:{}: {}: a value is a whole number, true or false, text in quotes such as \"2.5ns\", "
        "or a list of numbers or of texts",
        file_.origin_, node.source().begin.line, key);
  }

  PartFile file_;
};

PartFile PartFile::parse(std::string_view text, const std::string& origin) {
  return PartFileReader(origin).read(text);
}

}  // namespace veriflash
