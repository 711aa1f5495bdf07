// Tables, progress and Ctrl-C.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace veriflash::bench {

using Row = std::vector<std::string>;

/// `alignment` has an 'l' or an 'r' for each column.
void print_table(std::string_view alignment, const std::vector<Row>& rows);
/// "Label: a, b, c", wrapped.
void print_list(const std::string& label, const std::vector<std::string>& items);
/// `word` as a POSIX shell reads it back unchanged.
std::string shell_word(const std::string& word);

/// One line on stderr that is redrawn in place. It shows only on a terminal.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void show(std::string_view label, std::uint64_t done, std::uint64_t total,
            std::string_view detail);
  /// Call it before printing anything else.
  void clear();

 private:
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point drawn_at_;
};

/// From now on SIGINT and SIGTERM are only noted, so that waves and reports can be closed. A second
/// one ends the program at once.
void defer_interrupts();
bool interrupted();
/// Dies of the noted signal, if there is one, so that a calling script stops too.
void pass_on_interrupt();

}  // namespace veriflash::bench
