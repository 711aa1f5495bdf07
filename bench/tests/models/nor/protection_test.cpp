// Sector protection, the security sector, and what tells the variants apart.
#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test::parallel_nor {
namespace {

/// Tries every way to change `sector`, and says whether all were refused; they must agree.
bool is_protected(Host& h, std::uint32_t sector) {
  const std::uint32_t base = h.sector(sector);
  const bool reported = h.command("autoselect").read(base + h.word(2)) == 1;
  h.command("reset").store(base, h.ones()).store(base + 1, h.ones());
  CHECK((h.program(base, 0).read(base) != 0) == reported);
  h.load_buffer(base + 1, {0}).command("buffer-confirm", base).finish();
  CHECK((h.read(base + 1) != 0) == reported);
  h.store(base, 0).command("sector-erase", base).finish();
  CHECK((h.read(base) == 0) == reported);
  h.store(base, 0).command("chip-erase").finish();
  CHECK((h.read(base) == 0) == reported);
  return reported;
}

std::string derived(const Scratch& scratch, const std::string& lines) {
  return scratch.write("mine.toml", "format = 1\nname = 'mine'\nbase = 'MX29GL512F'\n" + lines);
}

}  // namespace

TEST_CASE("each variant has its own indicator, CFI table and WP# sector", "[variants]") {
  const Width width = GENERATE(Width::word, Width::byte);
  for (const Row& variant : read_table("nor/variants.tsv")) {
    const std::string& part = variant.at("part");
    CAPTURE(part, width);
    Host h("", width, part);
    CHECK(h.command("autoselect").read(h.word(3)) == from_hex(variant.at("indicator")));
    h.command("reset").command("cfi");
    for (const Row& cfi : read_table("nor/cfi.tsv")) {
      CAPTURE(cfi.at("word"));
      CHECK(h.read(from_hex(cfi.at(width == Width::word ? "word" : "byte"))) ==
            from_hex(cfi.at("data")));
    }
    CHECK(h.read(h.word(0x4F)) == from_hex(variant.at("cfi_4F")));
    CHECK(h.command("reset").text() == kSilence);

    const std::uint32_t guarded = parse_number(variant.at("wp_sector"));
    h.set(wp_n, 0);
    CHECK(is_protected(h, guarded));
    CHECK_FALSE(is_protected(h, 511 - guarded));
    CHECK_FALSE(is_protected(h, guarded ^ 1));
    h.set(wp_n, 1);
    CHECK_FALSE(is_protected(h, guarded));

    Host locked("factory_locked=yes", width, part);
    CHECK(locked.command("autoselect").read(h.word(3)) == from_hex(variant.at("indicator_locked")));
  }
}

TEST_CASE("ordering numbers name their variants", "[variants]") {
  CHECK(load_part("mx29gl512f").name() == "MX29GL512FH-10Q");
  for (const Row& variant : read_table("nor/variants.tsv")) {
    for (const std::string_view number : split(variant.at("ordering_numbers"), ' ')) {
      CHECK(load_part(std::string(number)).name() == variant.at("part"));
    }
  }
}

TEST_CASE("a part with another geometry has a CFI table and an array that agree", "[variants]") {
  const Scratch scratch;
  Host h("", Width::word,
         derived(scratch,
                 "[geometry]\nsectors = 128\nsector_bytes = 65536\nbuffer_bytes = 32\n"
                 "page_bytes = 8\n"));
  h.command("cfi");
  for (const Write entry :
       {Write{0x27, 23}, {0x2A, 5}, {0x2D, 127}, {0x2E, 0}, {0x2F, 0}, {0x30, 1}, {0x4C, 1}}) {
    CHECK(h.read(entry.address) == entry.data);
  }
  // The address pins that it lacks are ignored.
  CHECK(h.command("reset").program(0x400000 + 0x8000, 0x1234).read(0x8000) == 0x1234);
  h.command("sector-erase", 0x7FFF).finish();
  CHECK(h.read(0x8000) == 0x1234);
  CHECK(h.command("write-to-buffer", 0, 16).rules() == Names{"buffer-abort"});
}

TEST_CASE("an impossible part is refused with file and line", "[variants]") {
  const Scratch scratch;
  for (const char* line :
       {"geometry.sectors = 500", "geometry.sectors = 1024", "geometry.sector_bytes = 0",
        "geometry.buffer_bytes = 512", "geometry.page_bytes = 12", "geometry.security_bytes = 16",
        "geometry.wp_sector = 'top'", "id.device = [1]", "id.indicator = 0x19",
        "cfi.timeouts = [1]", "ac.Toh = '21ns'", "ac.Twq = '1ns'", "ac_low_vcc.Taa = 5"}) {
    CAPTURE(line);
    CHECK_THROWS_WITH(Chip(derived(scratch, line)), contains("mine.toml:4"));
  }
  CHECK_THROWS_WITH(Chip(kPart, "timing=onfi2"), contains("parallel NAND"));
}

TEST_CASE("the DPB and the SPB protect a sector as the table says", "[protection]") {
  const Width width = GENERATE(Width::word, Width::byte);
  for (const Row& row : read_table("nor/protection.tsv")) {
    CAPTURE(row.at("DPB"), row.at("SPB"), width);
    Host h("", width);
    if (row.at("DPB") == "set") h.in_set("dpb", "dpb-set", h.sector(9));
    if (row.at("SPB") == "set") h.in_set("spb", "spb-program", h.sector(9));
    CHECK(is_protected(h, 9) == (row.at("sector") == "protect"));
    CHECK_FALSE(is_protected(h, 8));
    CHECK(h.errors() == kNone);
  }
}

TEST_CASE("WP# protects nothing while it floats or is at the ACC voltage", "[protection]") {
  Host h;
  h.set_unknown(wp_n);
  CHECK_FALSE(is_protected(h, 511));
  h.set(wp_n, 0).set(acc_hv, 1);
  CHECK_FALSE(is_protected(h, 511));
  CHECK(h.text() == kSilence);
}

TEST_CASE("an erase of protected and free sectors erases the free ones", "[protection]") {
  Host h;
  h.store(0, 0).store(h.sector(1), 0).in_set("dpb", "dpb-set", 0);
  CHECK(h.command("sector-erase", 0).write(h.sector(1), 0x30).finish() == 50_us + 500_ms);
  CHECK(h.read(0) == 0);
  CHECK(h.read(h.sector(1)) == 0xFFFF);
}

TEST_CASE("RESET# and a power cycle clear the volatile bits alone", "[protection]") {
  Host h;
  h.in_set("dpb", "dpb-set", h.sector(1)).in_set("spb", "spb-program", h.sector(2));
  h.in_set("spb-lock", "spb-lock-set").command("reset");
  CHECK(h.read_in_set("spb-lock") == 0);
  CHECK(h.read_in_set("dpb", h.sector(1)) == 0);
  h.command("enter-security");
  GENERATE(true, false) ? h.reset() : h.power_cycle();
  CHECK(h.state() == "read-array");
  CHECK(h.read_in_set("spb-lock") == 1);
  CHECK(h.read_in_set("dpb", h.sector(1)) == 1);
  CHECK(h.read_in_set("spb", h.sector(2)) == 0);
  CHECK(h.text() == kSilence);
}

TEST_CASE("the SPB lock bit freezes the SPBs, but not the DPBs", "[protection]") {
  Host h;
  h.in_set("spb", "spb-program", h.sector(1)).in_set("spb-lock", "spb-lock-set");
  h.in_set("spb", "spb-program", h.sector(2)).in_set("spb", "spb-erase");
  CHECK(h.read_in_set("spb", h.sector(1)) == 0);
  CHECK(h.read_in_set("spb", h.sector(2)) == 1);
  CHECK(h.in_set("dpb", "dpb-set").read_in_set("dpb") == 0);
  CHECK(h.rules() == Names{"spb-locked", "spb-locked"});
}

TEST_CASE("password mode hides and fixes the password, and every bit of it counts",
          "[protection]") {
  Host h("", GENERATE(Width::word, Width::byte));
  CHECK(h.choose_password_mode().read_in_set("password", 1) == h.ones());
  h.in_set("password", "password-program", 0, 0);
  for (int bit = 0; bit < 64; ++bit) {
    h.in_set("password", "password-unlock", 0, kPassword ^ 1ULL << bit).wait(2_us);
    CHECK(h.read_in_set("spb-lock") == 0);
  }
  h.in_set("password", "password-unlock", 0, kPassword).wait(2_us);
  CHECK(h.in_set("spb", "spb-program").read_in_set("spb") == 0);
  CHECK(h.power_cycle().read_in_set("spb-lock") == 0);
  CHECK(h.errors() == kNone);
}

TEST_CASE("choosing one protection mode rules out the other", "[protection]") {
  Host h;
  const std::uint16_t first = GENERATE(0xFFFD, 0xFFFB);
  h.in_set("lock-register", "lock-register-program", 0, first);
  h.in_set("lock-register", "lock-register-program", 0, first ^ 0x0007);
  CHECK(h.read_in_set("lock-register") == first);
}

TEST_CASE("the security sector is never erased, and its lock is for good", "[protection]") {
  Host h;
  h.command("enter-security").program(0, 0x1234).command("sector-erase").finish();
  h.command("exit-security").command("chip-erase").finish();
  h.in_set("lock-register", "lock-register-program", 0, 0xFFFE).power_cycle();
  CHECK(h.command("enter-security").program(0, 0).read(0) == 0x1234);
  // The indicator bit is the factory's alone.
  CHECK(h.command("autoselect").read(3) == 0x19);
}

TEST_CASE("a factory-locked chip has its serial number in the first eight words", "[protection]") {
  Host h("factory_locked=yes unique_id=000102030405060708090A0B0C0D0E0F");
  CHECK(h.read_in_set("lock-register") == 0xFFFE);
  h.command("enter-security");
  for (std::uint32_t n = 0; n < 8; ++n) CHECK(h.read(n) == 0x0100 + n * 0x0202);
  CHECK(h.program(8, 0).read(8) == 0xFFFF);
}

TEST_CASE("a saved state keeps all that is non-volatile", "[protection]") {
  const Scratch scratch;
  Host before("factory_locked=yes unique_id=AB0102030405060708090A0B0C0D0E0F");
  before.program(5, 0x1234).in_set("spb", "spb-program", before.sector(3)).choose_password_mode();
  before.command("sector-erase", before.sector(1)).finish();
  before.chip().save_state(scratch.path("state"));

  Host h("wear_out=1 load_state=" + scratch.path("state"));
  CHECK(h.read(5) == 0x1234);
  CHECK(h.read_in_set("spb", h.sector(3)) == 0);
  CHECK(h.read_in_set("spb-lock") == 0);
  h.in_set("password", "password-unlock", 0, kPassword).wait(2_us);
  CHECK(h.read_in_set("spb-lock") == 1);
  CHECK(h.command("enter-security").read(0) == 0x01AB);
  CHECK(h.command("exit-security").command("autoselect").read(3) == 0x99);
  CHECK(h.command("reset").command("sector-erase", h.sector(2)).finish() != Time::never());
  CHECK(h.command("sector-erase", h.sector(1)).finish() == Time::never());
  CHECK(h.text() == kSilence);
}

}  // namespace veriflash::test::parallel_nor
