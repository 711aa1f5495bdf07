// veriflash parts

#include "chip/catalog.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"

namespace veriflash::bench {
namespace {

void list_parts() {
  std::vector<Row> rows = {{"Part", "Shell", "Description"}};
  for (const std::string& name : part_names()) {
    const PartFile part = load_part(name);
    rows.push_back({part.name(), "vf_" + part.family(), summary_of(part)});
  }
  print_table("lll", rows);
}

void describe_part(const PartFile& part, const Geometry& geometry) {
  print_line("{}: {}\n", part.name(), summary_of(part));
  std::vector<Row> rows;
  if (const auto numbers = part.texts("ordering_numbers"); !numbers.empty()) {
    rows.push_back({"Also known as", join(numbers)});
  }
  rows.push_back({"Shells", format("vf_{0}, vf_{0}_split", part.family())});
  if (const Controller* controller = find_controller(part)) {
    rows.push_back({"Controller", format("{}, by default at {}", controller->module(),
                                         clock_text(controller->default_clock_hz(part)))});
  }
  rows.push_back({"Size", size_text(geometry.main_bytes())});
  if (geometry.spare_bytes == 0) {
    rows.push_back(
        {"Sectors", format("{} of {}", geometry.blocks, size_text(geometry.block_bytes()))});
    rows.push_back({"Write buffer", size_text(geometry.page_bytes)});
  } else {
    rows.push_back({"Blocks", format("{} of {} pages", geometry.blocks, geometry.pages_per_block)});
    rows.push_back({"Page", format("{} + {} bytes", geometry.page_bytes, geometry.spare_bytes)});
  }
  print_table("ll", rows);
  for (const std::string& remark : remarks_on(part)) print_line("\nNote: {}", remark);

  for (const auto& [prefix, title] : {std::pair{"ac.", "AC parameters"}, {"busy.", "Busy times"}}) {
    rows.clear();
    for (auto [key, value] : part.listing()) {
      if (!key.starts_with(prefix)) continue;
      std::erase(value, '"');
      rows.push_back({"  " + key.substr(key.find('.') + 1), value});
    }
    print_line("\n{}", title);
    print_table("lr", rows);
  }
}

ExitStatus show_parts(const Arguments& arguments) {
  if (!arguments.has("PART")) {
    if (arguments.has("--toml")) fail("--toml needs a part to start from");
    list_parts();
    return kClean;
  }
  const PartFile part = load_part(arguments.get("PART"));
  const Geometry geometry = geometry_of(part);
  if (arguments.has("--toml")) {
    std::fputs(part_template(part, arguments.get("PART")).c_str(), stdout);
  } else {
    describe_part(part, geometry);
  }
  return kClean;
}

}  // namespace

Command parts_command() {
  return {"parts",
          "List the parts, or describe one",
          {{"PART", "", "A name, an ordering number or a .toml file"},
           {"--toml", "", "Print the part as TOML, as a template for your own"}},
          show_parts};
}

}  // namespace veriflash::bench
