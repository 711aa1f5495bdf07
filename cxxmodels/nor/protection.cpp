#include "nor/protection.hpp"

namespace veriflash::nor {

Protection::Protection(const Part& part)
    : wp_sector_(part.wp_sector()), dpb_(part.sectors), spbs_(part.sectors, part.sectors) {}

void Protection::reset() {
  security_mapped_ = false;
  dpb_.assign(dpb_.size(), false);
  spb_free_from_ = password_mode() ? Time::never() : Time();
}

// No command reaches the USPBs, so they never mask an SPB.
std::string_view Protection::protected_by(std::uint32_t sector) const {
  if (wp_low_ && sector == wp_sector_) return "WP# is low";
  if (dpb(sector)) return "its DPB is set";
  if (spb(sector)) return "its SPB is set";
  return {};
}

bool Protection::password_is(const Password& attempt) const {
  Password stored{};
  password_.read(0, stored);
  return attempt == stored;
}

void Protection::lock_at_factory() {
  factory_lock_.set(0, 0);
  lock_register_.set(0, lock_register_.get(0) & ~kSecurityLock);
}

std::vector<Store> Protection::stores() {
  return {{"spb", &spbs_},
          {"lock-register", &lock_register_},
          {"password", &password_},
          {"factory-lock", &factory_lock_}};
}

}  // namespace veriflash::nor
