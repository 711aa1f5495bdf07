// Starts GTKWave.
#pragma once

#include <string>

namespace veriflash::bench {

class GtkWave {
 public:
  /// Refuses if there is no display, or no gtkwave on the PATH.
  GtkWave();

  /// Shows `wave` as the text of a save file says, and waits until the window is closed.
  void show(const std::string& wave, const std::string& save_file) const;

 private:
  std::string program_;
};

}  // namespace veriflash::bench
