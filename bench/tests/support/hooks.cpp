// What ci/mutate and ci/coverage ask of a family's test program, through its environment:
//
//   VF_PARTS=FOLDER     its files take the place of the built-in part files of the same name
//   VF_RULES=FILE       at exit, gets a line for each rule: family, name, errors and warnings seen

#include <unistd.h>

#include <cstdlib>
#include <deque>
#include <map>

#include "chip/catalog.hpp"
#include "core/files.hpp"
#include "core/finding_hook.hpp"
#include "core/text.hpp"

namespace veriflash::test {
namespace {

class OtherParts {
 public:
  OtherParts() {
    const char* folder = std::getenv("VF_PARTS");
    if (folder == nullptr) return;
    for (PartSource source : embedded_parts()) {
      const std::string path =
          format("{}/{}", folder, source.file.substr(source.file.rfind('/') + 1));
      if (access(path.c_str(), F_OK) == 0)
        source.text = texts_.emplace_back(read_file(path, 1 << 20));
      sources_.push_back(source);
    }
    replace_parts(sources_);
  }

 private:
  std::deque<std::string> texts_;
  std::vector<PartSource> sources_;
} other_parts;

class RuleCounts {
 public:
  RuleCounts() {
    if (path_ == nullptr) return;
    finding_hook = [](const RuleInfo& rule, const Finding& finding) {
      if (finding.severity != Severity::undecidable) ++counts_[&rule];
    };
  }
  RuleCounts(const RuleCounts&) = delete;
  RuleCounts& operator=(const RuleCounts&) = delete;

  ~RuleCounts() {
    if (path_ == nullptr) return;
    std::string lines;
    for (const Family* family : families_) {
      for (const RuleInfo& rule : family->rules) {
        lines += format("{} {} {}\n", family->name, rule.name, counts_[&rule]);
      }
    }
    write_file(path_, lines);
  }

 private:
  static inline std::map<const RuleInfo*, unsigned> counts_;
  const char* path_ = std::getenv("VF_RULES");
  std::vector<const Family*> families_ = families();
} rule_counts;

}  // namespace
}  // namespace veriflash::test
