#include "sbm/block_laws.hpp"

#include <cmath>

#include "core/options/bindings.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/options/input.hpp"

namespace lfrgen {
namespace {

using namespace rows;

constexpr std::array<std::string_view, 5> kWaysToWire{"mixing", "block-edges",
                                                      "block-probabilities", "p-in", "p-out"};

/// One way on the command line drops the others from a config.
std::vector<std::string_view> rivals_of(std::string_view way) {
  std::vector<std::string_view> others;
  for (const std::string_view other : kWaysToWire) {
    if (other != way && !(way.starts_with("p-") && other.starts_with("p-")))
      others.push_back(other);
  }
  return others;
}

auto matrix(std::optional<Input> BlockOptions::*member) {
  auto binding = input_file(member, "MATRIX");
  binding->takes_brackets = true;
  return binding;
}

OptionRows block_rows() {
  constexpr std::string_view kHeading = "Block models";
  return {
      {kHeading,
       "block-count",
       whole(&BlockOptions::count, "K", 1),
       "number of equal blocks (default: that of the matrix)",
       kSweeps,
       {},
       {&kSizeLawOptions}},
      {kHeading, "p-in", real(&BlockOptions::p_in, "P", 0, 1),
       "probability of an edge inside a block; with --p-out, instead of --mixing",
       kSweeps | kTolerant, rivals_of("p-in")},
      {kHeading, "p-out", real(&BlockOptions::p_out, "P", 0, 1),
       "probability of an edge between two blocks", kSweeps | kTolerant, rivals_of("p-out")},
      {kHeading, "block-probabilities", matrix(&BlockOptions::probabilities),
       "probability of an edge for each pair of blocks: a file with a square table or with the "
       "lines 'from to value', or rows in brackets such as [[0.5,0.1],[0.1,0.5]]",
       kFoundation | kTolerant, rivals_of("block-probabilities")},
      {kHeading, "block-edges", matrix(&BlockOptions::edges),
       "exact number of edges for each pair of blocks, in the same forms; the diagonal counts an "
       "edge once",
       kFoundation | kTolerant, rivals_of("block-edges")}};
}

void complete_blocks(Arguments& arguments) {
  for (const std::string_view way : kWaysToWire) {
    for (const std::string_view rival : rivals_of(way)) arguments.check_apart(way, rival);
  }
  arguments.check_needs("p-in", "p-out");
  arguments.check_needs("p-out", "p-in");
  arguments.check_needs("min-community", "max-community");
  arguments.check_needs("max-community", "min-community");
  const auto is_used = [&](std::string_view option) { return arguments.uses(option); };
  if (std::any_of(kWaysToWire.begin(), kWaysToWire.end(), is_used)) return;
  std::optional<double>& mu = arguments.get<MixingChoice>().mu;
  mu = arguments.get<WeightLaw>().mixing;
  if (!mu)
    arguments.required(mu, "give it, --p-in and --p-out, --block-probabilities or --block-edges");
}

/// As far as the options tell it without a matrix.
std::optional<Community> count_of(const Arguments& arguments) {
  const auto& sizes = arguments.get<SizeLaw>();
  if (sizes.given) return sizes.given->sorted.size();
  if (sizes.min && sizes.min == sizes.max && arguments.get<DegreeLaw>().nodes >= *sizes.min)
    return arguments.get<DegreeLaw>().nodes / *sizes.min;
  return arguments.get<BlockOptions>().count;
}

}  // namespace

const OptionGroup kBlockModelOptions{block_rows, complete_blocks};

void BlockLaws::prepare(Arguments& arguments) {
  if (arguments.uses("blocks")) {
    arguments.settings().find("blocks")->reject(
        "is for --model lfr, and not for sbm. For a number of blocks, use --block-count");
  }
  const std::shared_ptr<const GivenValues>& sizes = arguments.get<SizeLaw>().given;
  if (!sizes) return;
  if (sizes->sorted.sum() > kMaxNodes)
    arguments.reject(sizes, fmt::format("has more than {} nodes, which is the limit", kMaxNodes));
  Node& nodes = arguments.get<DegreeLaw>().nodes;
  if (!arguments.gives(nodes)) nodes = static_cast<Node>(sizes->sorted.sum());
}

std::any BlockLaws::read(const Arguments& arguments, std::size_t memory) {
  const auto& options = arguments.get<BlockOptions>();
  const std::optional<Input>& input = options.edges ? options.edges : options.probabilities;
  std::shared_ptr<const BlockMatrix> matrix;
  if (input) {
    matrix = std::make_shared<BlockMatrix>(
        read_block_matrix(*input, kind_of(arguments), count_of(arguments), memory));
  }
  return matrix;
}

BlockLaws::BlockLaws(const Arguments& arguments, const GivenInputs& given)
    : kind(kind_of(arguments)),
      names(arguments.spelling()),
      connection(arguments.get<Connection>()),
      matrix(std::any_cast<std::shared_ptr<const BlockMatrix>>(given.own)),
      mixing(arguments.get<MixingChoice>().mu),
      has_counts(arguments.get<BlockOptions>().edges.has_value()) {
  const auto& options = arguments.get<BlockOptions>();
  if (options.p_in) planted = {*options.p_in, options.p_out.value()};
  take_sizes(arguments);
  if (!matrix) return;
  if (matrix->blocks != sizes_->count()) {
    refuse("{} is for {} blocks, but the options give {}", matrix->name, matrix->blocks,
           sizes_->count());
  }
  for (const Cell cell : matrix->cells) {
    if (has_counts || cell.value <= 1) continue;
    refuse("{}: {} have {}, which is no probability. For numbers of edges, use --block-edges",
           matrix->name, matrix->describe(cell, kind), cell.value);
  }
}

void BlockLaws::take_sizes(const Arguments& arguments) {
  const auto& law = arguments.get<SizeLaw>();
  const Node nodes = arguments.get<DegreeLaw>().nodes;
  if (nodes == 0)
    arguments.required(arguments.get<DegreeLaw>().nodes, "give it, or --community-sizes");
  if (nodes < 2) refuse("a block model needs two nodes or more");
  if (const Obstacle obstacle = law.obstacle(nodes, nodes, names)) refuse("{}", *obstacle);
  if (law.given) {
    sizes_ = std::make_shared<BlockSizes>(
        law.given->sorted.size(), [&](Community block) { return law.given->values[block]; });
    return;
  }
  if (law.min != law.max) {
    if (matrix)
      refuse("{} needs fixed sizes. Give --community-sizes or --block-count", matrix->name);
    size_law_.emplace(law.smallest(), law.largest(nodes), law.exponent);
    sizes_ = std::make_shared<BlockSizes>(BlockSizes::equal(nodes, 1));
    sizes_ = sizes(Seed(0));
    return;
  }
  const std::optional<Community> count = count_of(arguments);
  if (!count && !matrix)
    arguments.required(arguments.get<BlockOptions>().count, "give it, or --community-sizes");
  const Community blocks = count ? *count : matrix->blocks;
  if (blocks > nodes)
    refuse("{} blocks need that many nodes, and {} is {}", blocks, names("nodes"), nodes);
  sizes_ = std::make_shared<BlockSizes>(BlockSizes::equal(nodes, blocks));
}

std::shared_ptr<const BlockSizes> BlockLaws::sizes(Seed seed) const {
  if (!size_law_) return sizes_;
  const CommunitySizes drawn = draw_sizes(*size_law_, sizes_->nodes(), seed);
  return std::make_shared<BlockSizes>(drawn.size(), [&](Community block) { return drawn[block]; });
}

Count BlockLaws::most_blocks() const { return sizes_->count() + (size_law_ ? 2 : 0); }

Node BlockLaws::largest_block() const { return size_law_ ? size_law_->max() : sizes_->largest(); }

void BlockLaws::check_counts() const {
  for (const Cell cell : matrix->cells) {
    if (cell.value != std::floor(cell.value)) {
      refuse(
          "{}: {} have {} edges, which is no whole number. For probabilities, use "
          "--block-probabilities",
          matrix->name, matrix->describe(cell, kind), cell.value);
    }
    const Count pairs = sizes_->pairs(cell.row, cell.column, kind);
    if (cell.value <= static_cast<double>(pairs)) continue;
    refuse("{}: {} have room for {} edges, and not for {}.{}", matrix->name,
           matrix->describe(cell, kind), pairs, cell.value,
           cell.is_inside() && !has_arcs(kind)
               ? " The diagonal counts each edge once, so halve that of a matrix from graph-tool"
               : " Lower that, or make the blocks larger");
  }
}

Figures BlockLaws::requested() const {
  Figures figures;
  if (mixing) figures.push_back({"mixing", *mixing});
  if (!size_law_) figures.push_back({"communities", sizes_->count()});
  figures.push_back({"min_community", size_law_ ? size_law_->min() : sizes_->smallest()});
  figures.push_back({"max_community", largest_block()});
  return figures;
}

}  // namespace lfrgen
