#include "support/vectors.hpp"

#include <algorithm>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::test {
namespace {

std::vector<std::string> cells_of(std::string_view line) {
  std::vector<std::string> cells;
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = std::min(line.find('\t', start), line.size());
    const std::string_view cell = trim(line.substr(start, end - start));
    cells.emplace_back(cell == "-" ? "" : cell);
    start = end + 1;
  }
  return cells;
}

std::optional<Time> time_in(const Row& row, const char* column) {
  if (row.at(column).empty()) return std::nullopt;
  return parse_time(row.at(column) + row.at("unit"));
}

AcRow::Kind kind_of(const Row& row) {
  const std::string& kind = row.at("kind");
  if (kind == "host") return AcRow::Kind::host;
  if (kind == "device") return AcRow::Kind::device;
  if (kind == "marked" && !row.at("reason").empty()) return AcRow::Kind::marked;
  fail("{}: the kind is host, device, or marked with a reason", row.at("symbol"));
}

}  // namespace

std::string source_path(const std::string& relative) { return VF_SOURCE_DIR "/" + relative; }

std::vector<Row> read_table(const std::string& file) {
  const std::string text = read_file(source_path("vectors/" + file), 1 << 20);
  std::vector<std::string> columns;
  std::vector<Row> rows;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with('#')) continue;
    std::vector<std::string> cells = cells_of(line);
    if (columns.empty()) {
      columns = cells;
      continue;
    }
    if (cells.size() > columns.size()) fail("{}: too many cells in {}", file, quoted(line));
    cells.resize(columns.size());
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) row[columns[i]] = cells[i];
  }
  if (rows.empty()) fail("{}: the table has no rows", file);
  return rows;
}

std::vector<std::string> parts_in(const std::string& file) {
  std::vector<std::string> parts;
  for (const Row& row : read_table(file)) parts.push_back(row.at("part"));
  return parts;
}

std::vector<AcRow> read_ac_table(const std::string& file) {
  std::vector<AcRow> table;
  for (const Row& row : read_table(file)) {
    AcRow& ac = table.emplace_back();
    ac.symbol = row.at("symbol");
    ac.kind = kind_of(row);
    ac.reason = row.at("reason");
    const std::string& unit = row.at("unit");
    if (unit == "MHz") {
      ac.min = parse_period(row.at("max") + unit);
    } else if (unit == "count") {
      ac.count = parse_number(row.at("max"));
    } else if (unit.ends_with('s') && unit.size() <= 2) {
      ac.min = time_in(row, "min");
      ac.typ = time_in(row, "typ");
      ac.max = time_in(row, "max");
    } else if (ac.kind != AcRow::Kind::marked) {
      fail("{}: {}: unknown unit {}", file, ac.symbol, unit);
    }
  }
  return table;
}

AcRow ac_row(const std::string& file, const std::string& symbol) {
  for (const AcRow& row : read_ac_table(file)) {
    if (row.symbol == symbol) return row;
  }
  fail("{} has no row {}", file, symbol);
}

}  // namespace veriflash::test
