#include "cli/gtkwave.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "cli/terminal.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "fst/archive.hpp"

namespace veriflash::bench {
namespace {

constexpr useconds_t kPollMicroseconds = 50'000;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(environment("TMPDIR")) {
    path_ = (path_.empty() ? "/tmp" : path_) + "/veriflash-view.XXXXXX";
    if (mkdtemp(path_.data()) == nullptr) fail("{}: cannot write: {}", path_, std::strerror(errno));
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    for (const std::string& file : files_) unlink(file.c_str());
    rmdir(path_.c_str());
  }

  /// The path of a file that goes with the folder.
  std::string file(const std::string& name) { return files_.emplace_back(path_ + '/' + name); }

 private:
  std::string path_;
  std::vector<std::string> files_;
};

/// GTKWave takes a wave's format from its name, and hands the name of a compressed VCD to a shell.
/// So a wave that is compressed or named otherwise is given to it as a link.
std::string name_for_gtkwave(const std::string& wave, TemporaryFolder& folder) {
  const std::string start = read_head(wave, 2);
  std::string ending = start.starts_with("\x1F\x8B") ? ".vcd.gz" : ".vcd";
  if (fst::begins_like_fst(start)) ending = ".fst";
  std::string path = real_path(wave);
  if (ending != ".vcd.gz" && path.ends_with(ending)) return path;
  std::string link = folder.file("wave" + ending);
  if (symlink(path.c_str(), link.c_str()) != 0) {
    fail("{}: cannot write: {}", link, std::strerror(errno));
  }
  return link;
}

/// A signal that ends us ends the window too.
int wait_for(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, WNOHANG) == 0) {
    if (interrupted()) kill(process, SIGTERM);
    usleep(kPollMicroseconds);
  }
  return status;
}

}  // namespace

GtkWave::GtkWave() {
  const std::string path = environment("PATH");
  for (const std::string_view folder : split(path, ':')) {
    const std::string candidate = format("{}/gtkwave", folder);
    if (program_.empty() && access(candidate.c_str(), X_OK) == 0) program_ = candidate;
  }
  if (program_.empty()) fail("gtkwave is not on the PATH; on Debian: apt-get install gtkwave");
  if (environment("DISPLAY").empty() && environment("WAYLAND_DISPLAY").empty()) {
    fail("there is no display, as DISPLAY is not set; use ssh -X, or 'check --report FILE.html'");
  }
}

void GtkWave::show(const std::string& wave, const std::string& save_file) const {
  defer_interrupts();
  TemporaryFolder folder;
  std::string words[] = {program_, name_for_gtkwave(wave, folder), folder.file("view.gtkw")};
  write_file(words[2], save_file);
  char* const arguments[] = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  std::fflush(stdout);
  pid_t process = 0;
  if (const int error = posix_spawn(&process, arguments[0], nullptr, nullptr, arguments, environ)) {
    fail("{}: cannot start it: {}", program_, std::strerror(error));
  }
  const int status = wait_for(process);
  if (status == 0 || interrupted()) return;
  if (WIFSIGNALED(status)) fail("gtkwave was ended by a signal: {}", strsignal(WTERMSIG(status)));
  fail("gtkwave ended with status {}; can it open the display {}?", WEXITSTATUS(status),
       quoted(environment("DISPLAY")));
}

}  // namespace veriflash::bench
