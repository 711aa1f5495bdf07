// The datasheets' tables in vectors/, transcribed apart from the part files.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash::test {

/// The path of a file in the source tree.
std::string source_path(const std::string& relative);

using Row = std::map<std::string, std::string>;

/// A tab-separated file in vectors/. Its first line names the columns; lines that start with # are
/// comments; "-" and missing cells are empty.
std::vector<Row> read_table(const std::string& file);
/// The column "part" of such a file.
std::vector<std::string> parts_in(const std::string& file);

/// A row of an AC table, whose columns are: symbol, min, typ, max, unit, kind, reason.
struct AcRow {
  enum class Kind {
    host,    ///< A duty: silent at the limit, a finding 1 ps beyond it.
    device,  ///< A promise: the pins change at exactly that time.
    marked   ///< Logic cannot see it, or it cannot be broken alone; `reason` says why.
  };

  /// The datasheet's symbol. A row with several cases is one row each: "tRST:erase".
  std::string symbol;
  /// With the unit MHz, `min` is the period, rounded down. With the unit "count", see `count`.
  std::optional<Time> min, typ, max;
  unsigned count = 0;
  Kind kind = Kind::host;
  std::string reason;

  /// The symbol without its case.
  std::string rule() const { return symbol.substr(0, symbol.find(':')); }
};

std::vector<AcRow> read_ac_table(const std::string& file);
AcRow ac_row(const std::string& file, const std::string& symbol);

}  // namespace veriflash::test
