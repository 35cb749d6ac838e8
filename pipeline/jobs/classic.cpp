#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/formats/text/words.hpp"
#include "core/formats/writing/node_lists.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/jobs/benchmark.hpp"
#include "pipeline/jobs/destination.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/numbers.hpp"

namespace lfrgen {
namespace {

struct Flag {
  std::string_view name;
  std::string_view option;
  /// The option's value, for a flag that takes none.
  std::string_view fixed;
};

constexpr auto kFlags = std::to_array<Flag>({{"-N", "nodes", ""},
                                             {"-k", "average-degree", ""},
                                             {"-maxk", "max-degree", ""},
                                             {"-mu", "mixing", ""},
                                             {"-t1", "degree-exponent", ""},
                                             {"-t2", "community-exponent", ""},
                                             {"-minc", "min-community", ""},
                                             {"-maxc", "max-community", ""},
                                             {"-on", "overlapping-nodes", ""},
                                             {"-om", "memberships", ""},
                                             {"-sup", "mixing-rule", "at-most"},
                                             {"-inf", "mixing-rule", "at-least"},
                                             {"--threads", "threads", ""},
                                             {"--memory", "memory", ""},
                                             {"--scratch", "scratch", ""}});

constexpr const char* kSeedFile = "time_seed.dat";
/// Where the original starts, too.
constexpr Count kFirstSeed = 21111983;

class FlagParser {
 public:
  Options parse(const std::vector<std::string>& words) {
    parse(words, "", 0);
    for (const std::string_view needed : {"-N", "-k", "-mu"}) {
      const bool given = std::find(seen_.begin(), seen_.end(), needed) != seen_.end();
      if (!given && !(random_ && needed == "-mu"))
        refuse("{} is missing. See 'lfrgen classic --help'", needed);
    }
    if (!random_) return options_;
    return options_.set("mixing", 0)
        .set("mixing-rule", "mean")
        .set("overlapping-nodes", 0)
        .set("min-community", nodes_)
        .set("max-community", nodes_);
  }

 private:
  void parse(const std::vector<std::string>& words, const std::string& where, int depth) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string& word = words[i];
      const auto value = [&]() -> const std::string& {
        if (i + 1 == words.size()) refuse("{}{} needs a value", where, word);
        return words[++i];
      };
      if (word == "-f") {
        parse_file(value(), depth + 1);
      } else if (word == "-rand") {
        random_ = true;
      } else if (word != "--quiet") {
        const Flag& flag = find(word, where);
        const std::string text = flag.fixed.empty() ? value() : std::string(flag.fixed);
        if (flag.fixed.empty() && !word.starts_with("--") && !parse_real(text) &&
            !parse_count(text)) {
          refuse("{}{} needs a number, not {}", where, word, excerpt(text));
        }
        if (word == "-N") nodes_ = text;
        options_.set(std::string(flag.option), text);
        seen_.push_back(flag.name);
      }
    }
  }

  static const Flag& find(const std::string& word, const std::string& where) {
    for (const Flag& flag : kFlags) {
      if (flag.name == word) return flag;
    }
    if (word == "-C")
      refuse("{}-C is not supported: lfrgen does not aim at a clustering coefficient. Leave it out",
             where);
    if (word == "-mut" || word == "-muw" || word == "-beta") {
      refuse(
          "{}{} is a flag of the weighted generator, which is not supported. Use -mu for an "
          "unweighted graph",
          where, word);
    }
    refuse("{}unknown flag {}. See 'lfrgen classic --help'", where, excerpt(word));
  }

  void parse_file(const std::string& path, int depth) {
    if (depth > 4) refuse("{} includes itself through -f", path);
    TextFile file(path);
    std::vector<std::string> words;
    for (std::string_view line; next_content(file, line);) {
      for (std::string_view word; !(word = take_word(line)).empty() && !word.starts_with('#');)
        words.emplace_back(word);
      if (words.size() > 1000) file.reject("there are too many words for a file of flags");
    }
    parse(words, path + ": ", depth);
  }

  Options options_;
  std::vector<std::string_view> seen_;
  std::string nodes_;
  bool random_ = false;
};

/// A message in the words of this command.
std::string with_flags(std::string text) {
  for (const Flag& flag : kFlags) {
    const std::string option = fmt::format("--{}", flag.option);
    if (flag.name.starts_with("--") || !flag.fixed.empty()) continue;
    for (std::size_t at = 0; (at = text.find(option)) != std::string::npos;)
      text.replace(at, option.size(), flag.name);
  }
  return text;
}

Count read_seed() {
  if (std::error_code ignored; !std::filesystem::exists(kSeedFile, ignored)) return kFirstSeed;
  TextFile file(kSeedFile);
  std::string_view line;
  if (!next_content(file, line)) return kFirstSeed;
  return expect_number(file, take_word(line), 0, ~Count{0} - 1, "a seed");
}

/// Counts each node's edges, and those that leave its communities, as they pass.
class Tally {
 public:
  explicit Tally(const Memberships& memberships)
      : memberships_(memberships),
        degrees_(memberships.nodes(), 0),
        external_(memberships.nodes(), 0) {}

  void count(std::span<const Edge> edges) {
    const std::scoped_lock lock(mutex_);
    for (const Edge edge : edges) {
      const Degree leaves = memberships_.shared(first(edge), second(edge)) == 0 ? 1 : 0;
      for (const Node end : {first(edge), second(edge)}) {
        ++degrees_[end];
        external_[end] += leaves;
      }
    }
  }

  std::string distributions() const {
    constexpr Count kBins = 100;
    ValueTable degrees(memberships_.nodes());
    ValueTable mixing(kBins);
    Buffer<Degree> sizes;
    for (Node node = 0; node < memberships_.nodes(); ++node) {
      ++degrees[degrees_[node]];
      ++mixing[static_cast<Degree>((kBins * external_[node] + degrees_[node] / 2) /
                                   std::max(degrees_[node], 1U))];
      for (const Community community : memberships_.of(node)) {
        if (community >= sizes.size()) sizes.resize(community + 1, 0);
        ++sizes[community];
      }
    }
    return section("degree distribution (degree, nodes)", degrees.groups(), 1) +
           section("community size distribution (size, communities)",
                   SortedValues::of(sizes).groups(), 1) +
           section("mixing parameter distribution (share of external edges, nodes)",
                   mixing.groups(), kBins);
  }

 private:
  static std::string section(std::string_view title, const std::vector<ValueGroup>& groups,
                             double divisor) {
    std::string text = fmt::format("{}\n", title);
    for (auto group = groups.rbegin(); group != groups.rend(); ++group)
      text += fmt::format("{}\t{}\n", group->value / divisor, group->count);
    return text + '\n';
  }

  std::mutex mutex_;
  const Memberships& memberships_;
  Buffer<Degree> degrees_;
  Buffer<Degree> external_;
};

Json run_classic(const Settings& settings, Session& session) {
  constexpr FileType kType{&kLfr};
  Benchmark benchmark(settings);
  const Count seed = read_seed();
  benchmark.set_seed(seed);
  session.note(with_flags(
      fmt::format("using the seed {} from {}{}", seed, kSeedFile, benchmark.defaults())));
  Run run(session, Resources::of(settings));
  const Node nodes = benchmark.model().nodes();
  run.resources().fit(
      [&] { return benchmark.least_memory(writer_memory(kType, benchmark.expected_edges())); });
  run.resources().check_space(0, ".",
                              foreseeable_bytes(kType, ".", nodes, benchmark.expected_edges()));

  Outputs outputs(true);  // Scripts rely on the original replacing its files.
  OutputFile& network = outputs.add("network.dat");
  const auto write = [&](SortedGraph graph, const Memberships& memberships, Context context) {
    Tally tally(memberships);
    EdgeStream edges =
        watched(std::move(graph.edges), [&](std::span<const Edge> block) { tally.count(block); });
    write_graph({nodes, std::move(edges), graph.labels}, kType, network,
                context.without(2 * sizeof(Degree) * nodes));
    write_communities(memberships, true, outputs.add("community.dat"), context.progress);
    outputs.add("statistics.dat").write(tally.distributions());
  };
  Json manifest = benchmark.manifest();
  with_threads(run.resources().threads, [&] { benchmark.make(run, write, manifest); });
  outputs.add(kSeedFile).write(fmt::format("{}\n", seed + 1));
  outputs.commit();
  add_costs(run, manifest);
  return manifest;
}

}  // namespace

Json classic(const std::vector<std::string>& flags, Session& session) {
  const Options options = FlagParser().parse(flags);
  try {
    return run_classic(Settings(options, kGenerate), session);
  } catch (const InputError& error) {
    throw InputError(with_flags(error.what()));
  }
}

std::string describe_classic_flags() {
  std::string text = "\nFlags, and the options of 'lfrgen generate' that they stand for:\n";
  for (const Flag& flag : kFlags) {
    text +=
        fmt::format("  {:<14} {}\n", fmt::format("{}{}", flag.name, flag.fixed.empty() ? " X" : ""),
                    fmt::format("--{} {}", flag.option, flag.fixed.empty() ? "X" : flag.fixed));
  }
  return text +
         "  -rand          one community, and no mixing\n"
         "  -f FILE        more flags; the later setting wins\n\n"
         "It replaces network.dat, community.dat and statistics.dat in the working directory, and "
         "takes\n"
         "the seed from time_seed.dat, which it creates or increases by one.\n";
}

}  // namespace lfrgen
