// The one place that names every family.
#include "chip/catalog.hpp"
#include "nand/family.hpp"
#include "nor/family.hpp"
#include "spinand/family.hpp"

namespace veriflash {

const std::vector<const Family*>& families() {
  // Never destroyed, since an exit handler may still finish chips and write their reports.
  static const auto& kAll =
      *new std::vector<const Family*>{&nand::family(), &spinand::family(), &nor::family()};
  return kAll;
}

}  // namespace veriflash
