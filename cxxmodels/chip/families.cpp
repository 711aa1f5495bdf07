// The one place that names every family.
#include "chip/catalog.hpp"
#include "nand/family.hpp"
#include "nor/family.hpp"
#include "spinand/family.hpp"

namespace veriflash {

const std::vector<const Family*>& families() {
  static const std::vector<const Family*> kAll{&nand::family(), &spinand::family(), &nor::family()};
  return kAll;
}

}  // namespace veriflash
