// Lets all chips that name one file share the object that writes it.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/files.hpp"

namespace veriflash {

/// The `Writer(path)` that is alive for this file, or a new one.
template <typename Writer>
std::shared_ptr<Writer> shared_writer(const std::string& path) {
  static std::mutex mutex;
  static std::map<std::string, std::weak_ptr<Writer>> writers;
  const std::lock_guard lock(mutex);
  std::shared_ptr<Writer> writer = writers[real_path(path)].lock();
  if (!writer) {
    writer = std::make_shared<Writer>(path);
    writers[real_path(path)] = writer;  // Anew, as a link may have led nowhere until now.
  }
  return writer;
}

}  // namespace veriflash
