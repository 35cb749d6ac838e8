#include <set>

#include "core/options/numbers.hpp"
#include "model/options/communities.hpp"
#include "pipeline/api/lfrgen.hpp"
#include "pipeline/commands/benchmarks/model_choice.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/options/axes.hpp"
#include "pipeline/options/config.hpp"
#include "pipeline/options/record.hpp"
#include "pipeline/options/settings.hpp"
#include "randomization/method.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

const OptionTable& table_of(std::string_view command) { return options_of(command_named(command)); }

Arguments arguments_for(std::string_view command, const Options& options) {
  return job_of(command_named(command), options).arguments;
}

std::string value_in_config(const std::string& line) {
  Sandbox box;
  return read_config(box.write("a.ini", line), table_of("generate")).entries.at(0).text;
}

}  // namespace

TEST_CASE("counts and sizes may be written in many ways", "[pipeline]") {
  for (const char* text : {"1000000", "1e6", "1M", "1_000_000", "1000k", "0.001G"})
    CHECK(parse_count(text) == 1'000'000U);
  for (const char* text :
       {"", "-1", "1.5", "1.000", "1x", "1e30", "nan", "18446744073709551616", "M"})
    CHECK_FALSE(parse_count(text));
  CHECK(parse_count("18446744073709551615") == ~Count{0});
  CHECK(parse_size("512MiB") == 512 * kMiB);
  CHECK(parse_size("2G") == 2048 * kMiB);
  CHECK(parse_size("1.5 GB") == 1'500'000'000U);
  for (const char* text : {"lots", "-1G", "5X", "1e30"}) CHECK_FALSE(parse_size(text));
}

TEST_CASE("configs are read as people write them, and the options override them", "[pipeline]") {
  Sandbox box;
  const std::string path =
      box.write("a.ini",
                "\xef\xbb\xbf[model]\r\n; note\r\nNodes=5k # five\r\n\r\nmin_degree : 3\r\n"
                "--mixing 0.25\r\noutput = \"a #b\"\r\nforce\r\n");
  const Arguments arguments =
      arguments_for("generate", {{"config", path}, {"average-degree", 8}, {"mixing", 0.5}});
  CHECK(arguments.get<DegreeLaw>().nodes == 5000U);
  CHECK(arguments.get<MixingChoice>().mu == 0.5);
  CHECK(arguments.get<Output>().path == "a #b");
  CHECK(arguments.get<Output>().force);
  CHECK_FALSE(arguments.get<DegreeLaw>().min);
}

TEST_CASE("a value is the same after any separator, in any quotes and before any comment",
          "[pipeline]") {
  const std::string separator = GENERATE("=", " = ", ":", ": ", " : ", "\t:\t", " ");
  const std::string comment = GENERATE("", " # it's a=b", " ; 'c' \"d\"");
  const std::string value =
      GENERATE("run #2", "run ;2", "mu=0.3", "a:b", "bob's", "bob's #2", "a#b");
  const bool needs_quotes = value.find(' ') != std::string::npos;
  if (separator == " " && value.find('=') != std::string::npos)
    return;  // That is a key with a blank.
  for (const std::string quote : {"", "'", "\""}) {
    if (quote.empty() && needs_quotes) continue;
    const std::string line = "output" + separator + quote + value + quote + comment;
    CAPTURE(line);
    CHECK(value_in_config(line) == value);
  }
}

TEST_CASE("an apostrophe opens no quotes", "[pipeline]") {
  CHECK(value_in_config("output = 'tis # the users' folder") == "'tis");
  CHECK(value_in_config("output = a 'b #c'") == "a 'b");
  CHECK(value_in_config("output = a='b #c'") == "a='b");
}

TEST_CASE("a config that we print is read back whole", "[pipeline]") {
  const std::string value =
      GENERATE("plain", "a #b", "#a", " a", "'a'", "\"a\"", "a \"b\" ;c", "a=b: c");
  CHECK(value_in_config(config_line("output", value)) == value);
}

TEST_CASE("every option has a field of its own", "[pipeline]") {
  for (const Command* command : all_commands()) {
    const OptionTable& table = options_of(*command);
    const Arguments arguments(table, {});
    std::set<const void*> fields;
    for (const Option& option : table.rows) fields.insert(option.binding->field(arguments));
    CHECK(fields.size() == table.rows.size());
  }
}

TEST_CASE("each alternative of a choice is recorded as it is given", "[pipeline]") {
  int alternatives = 0;
  for (const Command* command : all_commands()) {
    for (const Option& option : options_of(*command).rows) {
      for (const std::string_view name : option.binding->alternatives) {
        Setting setting{"", std::string(name), ""};
        if (option.binding->is_input) setting.input = {.path = setting.text, .is_keyword = true};
        const Arguments arguments(options_of(*command), {{{option.name, setting}}});
        CHECK(option.binding->value(arguments) == Figure::Value(std::string(name)));
        ++alternatives;
      }
    }
  }
  CHECK(alternatives >= 20);
}

TEST_CASE("a model receives only the groups that it lists", "[pipeline]") {
  const Arguments plain =
      arguments_for("generate", {{"nodes", 100}, {"average-degree", 5}, {"mixing", 0.3}});
  CHECK(plain.find<SizeLaw>() != nullptr);
  CHECK(plain.find<Replication>() == nullptr);
  const Arguments replica =
      arguments_for("generate", {{"like", "graph.txt"}, {"communities", "club"}});
  CHECK(replica.find<SizeLaw>() == nullptr);
  CHECK(replica.find<DegreeLaw>() == nullptr);
  CHECK(replica.get<Replication>().keeps_split);
}

// It decides the names of a sweep's folders, and so their seeds.
TEST_CASE("the options that a sweep can vary keep their order", "[pipeline]") {
  std::string names;
  for (const Option* option : options_of_family(Arguments(table_of("generate"), {}))) {
    if (option->is(Option::kSweeps)) (names += option->name) += ' ';
  }
  CHECK(
      names ==
      "nodes average-degree min-degree max-degree degree-exponent mixing min-community "
      "max-community community-exponent overlapping-nodes memberships outliers scale weight-mixing "
      "strength-exponent macro-mixing min-macro-community max-macro-community clustering rounds ");
}

TEST_CASE("a config's schedule is dropped for exactly the randomisers that switch", "[pipeline]") {
  Sandbox box;
  const Randomizer* const randomizer = GENERATE(from_range(kRandomizers));
  std::string name(randomizer->name);
  for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  const Arguments arguments = arguments_for(
      "randomize", {{"config", box.write("a.ini", "trades = global\n")}, {"algorithm", name}});
  CHECK(arguments.get<Method>().algorithm == randomizer);
  CHECK(value_of(recorded_options(arguments), "trades") ==
        (randomizer->trades() ? Figure::Value("global") : Figure::Value()));
}

TEST_CASE("a bad config is refused with its line and option", "[pipeline]") {
  const auto [content, message] = GENERATE(table<std::string, std::string>({
      {"nodes = 100\nmixng = 0.1\n", "line 2: unknown option 'mixng'. Did you mean 'mixing'?"},
      {"\nmixing = 1.5\n", "line 2: --mixing '1.5' is not a number from 0 to 1"},
      {"nodes =\n", "line 1: nodes has no value"},
      {"nodes = 100\nnodes = 200\n", "line 2: nodes is set twice"},
      {"average-degree = 5\nmin-degree = 3\n",
       "line 2: --average-degree and --min-degree contradict"},
      {"samples = 3\n", "line 1: the option 'samples' does not apply"},
      {"mixing = 0,3\n", "line 1: --mixing '0,3' looks like a decimal comma"},
      {"nodes = 10,000\n", "thousands separator"},
      {"mixing = 0.8:0.1:0.1\n", "does not reach its end"},
      {"{\"options\": 3}", "not a manifest"},
      {"{\"manifest_format\": 2, \"options\": {}}", "later version"},
  }));
  Sandbox box;
  CHECK_THROWS_WITH(generate({{"config", box.write("a.ini", content)}, {"dry-run", true}}),
                    ContainsSubstring("a.ini") && ContainsSubstring(message));
}

TEST_CASE("ranges are inclusive and free of binary noise", "[pipeline]") {
  const OptionTable& table = table_of("generate");
  const std::vector<Axis> axes =
      axes_of(read_settings(
                  {{"mixing", "0.1:0.4:0.1, 0.3, 0.75"}, {"nodes", "1k,2e3"}, {"seed", 1}}, table),
              table);
  REQUIRE(axes.size() == 2);
  CHECK(axes[0].values == std::vector<std::string>{"1000", "2000"});
  CHECK(axes[1].values == std::vector<std::string>{"0.1", "0.2", "0.3", "0.4", "0.75"});
}

}  // namespace lfrgen::test
