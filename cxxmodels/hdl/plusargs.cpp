#include "hdl/plusargs.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::hdl {
namespace {

std::vector<std::string> process_plusargs() {
  std::vector<std::string> words;
  const File file(std::fopen("/proc/self/cmdline", "rb"));
  std::string word;
  for (int c = 0; file && (c = std::fgetc(file.get())) != EOF;) {
    if (c != 0) {
      word += static_cast<char>(c);
    } else if (const std::string whole = std::exchange(word, {});
               whole.starts_with("+veriflash+")) {
      words.push_back(whole.substr(1));
    }
  }
  return words;
}

}  // namespace

bool names_instance(std::string_view name, const std::string& instance) {
  if (name.starts_with("TOP.")) name.remove_prefix(4);
  return ("." + instance).ends_with("." + std::string(name));
}

Plusargs::Plusargs(const std::vector<std::string>& words) {
  static const std::vector<std::string> of_process = process_plusargs();
  for (const std::string& word : words) add(word);
  for (const std::string& word : of_process) add(word);
}

void Plusargs::add(const std::string& word) {
  const std::string rest = word.substr(std::string_view("veriflash+").size());
  const std::string target = rest.substr(0, rest.find('='));
  if (std::ranges::count(plusargs_, target, &Plusarg::target) != 0) return;
  const std::size_t dot = target.rfind('.');
  const std::string instance = dot == std::string::npos ? "" : target.substr(0, dot);
  plusargs_.push_back({word, target, instance, rest.substr(dot + 1)});
}

void Plusargs::apply(Options& options, const std::string& instance) const {
  for (const bool own : {false, true}) {
    for (const Plusarg& plusarg : plusargs_) {
      if (own == plusarg.instance.empty()) continue;
      if (own && !names_instance(plusarg.instance, instance)) continue;
      try {
        options.set(plusarg.assignment);
      } catch (const Error& error) {
        fail("+{}: {}", plusarg.text, error.what());
      }
    }
  }
}

void Plusargs::require_instances(const std::vector<std::string>& instances) const {
  for (const Plusarg& plusarg : plusargs_) {
    const auto named = [&](const std::string& i) { return names_instance(plusarg.instance, i); };
    if (plusarg.instance.empty() || std::ranges::any_of(instances, named)) continue;
    fail("+{}: no shell is named {}; did you mean '{}'?", plusarg.text, quoted(plusarg.instance),
         nearest(plusarg.instance, instances));
  }
}

}  // namespace veriflash::hdl
