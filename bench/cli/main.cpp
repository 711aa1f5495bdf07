// Parses the command line, and turns exceptions into exit statuses.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace veriflash::bench {
namespace {

std::vector<Command> all_commands() {
  return {
      run_command(),   check_command(),  view_command(),  regress_command(),
      merge_command(), timing_command(), parts_command(), flags_command(),
  };
}

bool is_option(const std::string& word) { return word.starts_with('-'); }
bool repeats(const Parameter& p) { return p.count == p.any || p.count == p.one_or_more; }
bool is_needed(const Parameter& p) { return p.count == p.required || p.count == p.one_or_more; }

void declare(CLI::App& app, const Parameter& parameter) {
  const std::string help = parameter.help + (is_needed(parameter) ? " (required)" : "");
  if (is_option(parameter.name) && parameter.value.empty()) {
    app.add_flag(parameter.name)->description(help)->disable_flag_override();
    return;
  }
  CLI::Option* option = app.add_option(parameter.name)->description(help);
  option->type_name(parameter.value);
  if (!repeats(parameter)) {
    // So that a script's defaults can be overridden by words added after them.
    if (is_option(parameter.name)) option->take_last();
  } else if (is_option(parameter.name)) {
    option->take_all();
  } else {
    option->expected(1, -1)->allow_extra_args();
  }
}

[[noreturn]] void refuse_word(const std::string& word, const Command& command) {
  std::vector<std::string> options = {"--help"};
  for (const Parameter& parameter : command.parameters) {
    if (is_option(parameter.name)) options.push_back(parameter.name);
  }
  if (!is_option(word)) {
    fail("{} does not expect {}; see 'veriflash {} --help'", command.name, quoted(word),
         command.name);
  }
  const std::string name = word.substr(0, word.find('='));
  fail("{} has no option {}; did you mean {}?", command.name, quoted(name), nearest(name, options));
}

// Unknown words are looked at first: "--prat" is better answered by "--part" than by "--part is
// missing".
Arguments collect(const CLI::App& app, const Command& command) {
  for (const std::string& word : app.remaining()) {
    if (word != "--") refuse_word(word, command);
  }
  Arguments arguments;
  for (const Parameter& parameter : command.parameters) {
    const std::vector<std::string>& values = app.get_option(parameter.name)->results();
    if (values.empty() && is_needed(parameter)) {
      fail("{} needs {}: {}", command.name, parameter.name, parameter.help);
    }
    for (const std::string& value : values) {
      if (value.empty() || value.starts_with("--")) fail("{} needs a value", parameter.name);
    }
    arguments[parameter.name] = values;
  }
  return arguments;
}

int dispatch(int argc, char** argv) {
  CLI::App app("Flash chip models with timing checks, and RTL controllers for them.", "veriflash");
  app.set_version_flag("--version", "veriflash " VERIFLASH_VERSION);
  app.footer("Exit status: 0 clean, 1 errors found or data mismatch, 2 bad usage or input.");
  app.require_subcommand(0, 1);
  const std::vector<Command> commands = all_commands();
  std::vector<std::string> names;
  for (const Command& command : commands) {
    CLI::App* sub = app.add_subcommand(command.name, command.summary)->allow_extras();
    for (const Parameter& parameter : command.parameters) declare(*sub, parameter);
    names.push_back(command.name);
  }
  if (argc < 2) {
    std::fputs(app.help().c_str(), stderr);
    return kBadUsage;
  }

  const std::string first = argv[1];
  const auto command = std::ranges::find(commands, first, &Command::name);
  if (command == commands.end() && first != "--help" && first != "-h" && first != "--version") {
    if (is_option(first)) names = {"--help", "--version"};
    fail("{} is no command; did you mean {}?", quoted(first), nearest(first, names));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    fail("{}", error.what());
  }
  Arguments arguments = collect(*app.get_subcommand(first), *command);
  arguments.program = argv[0];
  return command->run(arguments);
}

int complain(const char* cause, int status) {
  std::fflush(stdout);
  std::fprintf(stderr, "veriflash: %s\n", cause);
  return status;
}

}  // namespace
}  // namespace veriflash::bench

int main(int argc, char** argv) {
  using namespace veriflash::bench;
  std::signal(SIGCHLD, SIG_DFL);  // If the caller ignores it, our children's statuses are lost.
  try {
    const int status = dispatch(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      veriflash::fail("cannot write the output: {}", std::strerror(errno));
    }
    pass_on_interrupt();
    return status;
  } catch (const veriflash::Error& error) {
    return complain(error.what(), kBadUsage);
  } catch (const std::exception& error) {
    complain(error.what(), kFailed);
    pass_on_interrupt();
    return kFailed;
  }
}
