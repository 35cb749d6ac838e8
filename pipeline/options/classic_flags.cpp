#include "pipeline/options/classic_flags.hpp"

#include <cmath>
#include <map>

#include "core/formats/text/words.hpp"
#include "core/options/numbers.hpp"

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
                                             {"-mut", "mixing", ""},
                                             {"-muw", "weight-mixing", ""},
                                             {"-beta", "strength-exponent", ""},
                                             {"-mu1", "macro-mixing", ""},
                                             {"-minC", "min-macro-community", ""},
                                             {"-maxC", "max-macro-community", ""},
                                             {"-C", "clustering", ""},
                                             {"-t1", "degree-exponent", ""},
                                             {"-t2", "community-exponent", ""},
                                             {"-minc", "min-community", ""},
                                             {"-maxc", "max-community", ""},
                                             {"-on", "overlapping-nodes", ""},
                                             {"-om", "memberships", ""},
                                             {"-sup", "mixing-rule", "at-most"},
                                             {"-inf", "mixing-rule", "at-least"},
                                             {"--directed", "directed", "true"},
                                             {"--out-degrees", "out-degrees", ""},
                                             {"--revision", "revision", ""},
                                             {"--threads", "threads", ""},
                                             {"--memory", "memory", ""},
                                             {"--scratch", "scratch", ""}});

/// The original rounds these to whole numbers.
constexpr auto kCounts = std::to_array<std::string_view>(
    {"-N", "-maxk", "-minc", "-maxc", "-on", "-om", "-minC", "-maxC"});

std::string rounded(const std::string& text) {
  const auto number = parse_real(text);
  return number && *number >= 0 ? fmt::format("{:.0f}", std::round(*number)) : text;
}

class FlagParser {
 public:
  /// Those that `-f` named.
  std::vector<std::string> files;

  Options parse(const std::vector<std::string>& words, bool is_hierarchical) {
    parse(words, "", 0);
    require("-N");
    require("-k");
    if (is_hierarchical || has("-mu1") || has("-mu2")) {
      add_up_mixing();
    } else if (!random_ && !has("-muw") && !has("-mut")) {
      require("-mu");
    }
    if (has("-mut")) require("-muw");
    if (const auto nodes = count_of("-N"); nodes > 1U && nodes == count_of("-maxk"))
      options_.set("max-degree", *nodes - 1);
    if (count_of("-om").value_or(2) < 2) options_.set("overlapping-nodes", 0);
    if (!random_) return options_;
    if (has("-muw")) options_.set("weight-mixing", 0);
    return options_.set("mixing", 0)
        .set("mixing-rule", "mean")
        .set("overlapping-nodes", 0)
        .set("min-community", values_.at("-N"))
        .set("max-community", values_.at("-N"));
  }

  bool is_negative(std::string_view flag) const {
    return values_.contains(flag) && values_.at(flag).starts_with('-');
  }

  /// The programs have different flags for μ.
  Spelling spelling() const {
    Spelling spelling;
    for (const Flag& flag : kFlags) {
      if (flag.fixed.empty()) spelling = spelling.with(flag.option, std::string(flag.name));
    }
    if (has("-mu1")) return spelling.with("mixing", "-mu1 plus -mu2");
    return spelling.with("mixing", has("-muw") && !has("-mu") ? "-mut" : "-mu");
  }

 private:
  bool has(std::string_view flag) const { return values_.contains(flag); }

  void require(std::string_view flag) const {
    if (!has(flag)) refuse("{} is missing. See 'lfrgen classic --help'", flag);
  }

  void add_up_mixing() {
    for (const std::string_view other : {"-mu", "-mut", "-rand"}) {
      if (has(other) || (other == "-rand" && random_))
        refuse("{} is no flag of the hierarchical benchmark, which has -mu1 and -mu2", other);
    }
    double sum = 0;
    for (const std::string_view flag : {"-mu1", "-mu2"}) {
      require(flag);
      const auto share = parse_real(values_.at(flag));
      if (!share || *share < 0 || *share > 1)
        refuse("{} {} is not a number from 0 to 1", flag, excerpt(values_.at(flag)));
      sum += *share;
    }
    // Twelve digits hide the binary error of the sum.
    options_.set("mixing", fmt::format("{:.12g}", sum));
  }

  std::optional<Count> count_of(std::string_view flag) const {
    return values_.contains(flag) ? parse_count(values_.at(flag)) : std::nullopt;
  }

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
      } else if (word == "-mu2") {
        values_["-mu2"] = value();
      } else if (word == "--quiet") {
        options_.set("quiet", true);
      } else {
        const Flag& flag = find(word, where);
        const std::string text = flag.fixed.empty() ? value() : std::string(flag.fixed);
        if (flag.fixed.empty() && !word.starts_with("--") && !parse_real(text) &&
            !parse_count(text)) {
          refuse("{}{} needs a number, not {}", where, word, excerpt(text));
        }
        const bool is_count = std::find(kCounts.begin(), kCounts.end(), word) != kCounts.end();
        options_.set(std::string(flag.option),
                     values_[flag.name] = is_count ? rounded(text) : text);
      }
    }
  }

  static const Flag& find(const std::string& word, const std::string& where) {
    for (const Flag& flag : kFlags) {
      if (flag.name == word) return flag;
    }
    refuse("{}unknown flag {}. See 'lfrgen classic --help'", where, excerpt(word));
  }

  void parse_file(const std::string& path, int depth) {
    if (depth > 4) refuse("{} includes itself through -f", path);
    TextFile file(files.emplace_back(path));
    std::vector<std::string> words;
    for (std::string_view line; next_content(file, line);) {
      for (std::string_view word; !(word = take_word(line)).empty() && !word.starts_with('#');)
        words.emplace_back(word);
      if (words.size() > 1000) file.reject("there are too many words for a file of flags");
    }
    parse(words, path + ": ", depth);
  }

  Options options_;
  /// The last of each flag.
  std::map<std::string_view, std::string> values_;
  bool random_ = false;
};

}  // namespace

ClassicFlags parse_classic_flags(const std::vector<std::string>& words, bool is_hierarchical) {
  FlagParser parser;
  Options options = parser.parse(words, is_hierarchical);
  return {std::move(options), parser.spelling(), parser.files, parser.is_negative("-t2")};
}

std::string describe_classic_flags() {
  std::string text = "\nFlags, and the options of 'lfrgen generate' that they stand for:\n";
  for (const Flag& flag : kFlags) {
    text += fmt::format("  {:<16} --{} {}\n",
                        fmt::format("{}{}", flag.name, flag.fixed.empty() ? " X" : ""), flag.option,
                        flag.fixed.empty() ? "X" : flag.fixed);
  }
  return text +
         "  -mu2 X           with -mu1: --mixing is their sum\n"
         "  -rand            one community, and no mixing\n"
         "  -f FILE          more flags; the later setting wins\n\n"
         "It replaces network.dat, community.dat and statistics.dat in the working directory, and "
         "takes\n"
         "the seed from time_seed.dat, which it creates or increases by one. With -mu1, or through "
         "a\n"
         "link named hbenchmark, the communities go to community_first_level.dat and\n"
         "community_second_level.dat.\n";
}

}  // namespace lfrgen
