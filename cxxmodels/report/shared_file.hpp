// Lets all chips that name one file share the object that writes it.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/files.hpp"

namespace veriflash {

/// The process's `Writer(path)` for this file. It outlives the chips, so that a later chip adds to
/// what an earlier one wrote. Several threads may use it, so it needs a lock of its own.
template <typename Writer>
Writer& shared_writer(const std::string& path) {
  static std::mutex mutex;
  // Never destroyed, since chips still finish in exit handlers.
  static auto* const writers = new std::map<std::string, std::unique_ptr<Writer>>;
  const std::lock_guard lock(mutex);
  if (const auto known = writers->find(real_path(path)); known != writers->end()) {
    return *known->second;
  }
  auto writer = std::make_unique<Writer>(path);
  // Its path is resolved anew, as a link may have led nowhere until now.
  return *writers->try_emplace(real_path(path), std::move(writer)).first->second;
}

}  // namespace veriflash
