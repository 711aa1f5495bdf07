#include "cli/terminal.hpp"

#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <csignal>
#include <cstdlib>

#include "cli/command.hpp"

namespace veriflash::bench {
namespace {

volatile std::sig_atomic_t noted_signal = 0;

}  // namespace

void print_table(std::string_view alignment, const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(alignment.size());
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - row[i].size(), ' ');
      line += (alignment[i] == 'r' ? padding + row[i] : row[i] + padding) + "  ";
    }
    print_line("{}", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_list(const std::string& label, const std::vector<std::string>& items) {
  constexpr std::size_t kColumns = 80;
  std::string line = label + ':';
  for (const std::string& item : items) {
    if (line.size() + item.size() + 2 > kColumns) {
      print_line("{}", line);
      line = " ";
    }
    line += ' ' + item + (&item == &items.back() ? "" : ",");
  }
  print_line("{}", line);
}

std::string shell_word(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-+=.,:/@%").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

Progress::Progress() {
  const char* terminal = std::getenv("TERM");
  enabled_ =
      isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void Progress::show(std::string_view label, std::uint64_t done, std::uint64_t total,
                    std::string_view detail) {
  constexpr std::uint64_t kBar = 20;
  const auto now = std::chrono::steady_clock::now();
  if (!enabled_ || (shown_ && now - drawn_at_ < std::chrono::milliseconds(100))) return;
  const double part = static_cast<double>(std::min(done, total)) / std::max<double>(total, 1);
  const std::string line = format("\r{:<11} [{:<{}}] {:3}%  {}\033[K", label,
                                  std::string(part * kBar, '#'), kBar, int(part * 100), detail);
  std::fflush(stdout);
  std::fputs(line.c_str(), stderr);
  shown_ = true;
  drawn_at_ = now;
}

void Progress::clear() {
  if (shown_) std::fputs("\r\033[K", stderr);
  shown_ = false;
}

void defer_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { noted_signal = signal; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
}

bool interrupted() { return noted_signal != 0; }

void pass_on_interrupt() {
  if (interrupted()) std::raise(noted_signal);
}

}  // namespace veriflash::bench
