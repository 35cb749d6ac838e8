#pragma once

#include "core/formats/text/text_file.hpp"
#include "core/graph/weights.hpp"

namespace lfrgen {

/// The weights of a file's edges, one for each in the order of the file. They are kept apart from
/// the arcs, which a parser may add later or anew.
class ListedWeights {
 public:
  explicit ListedWeights(Context context)
      : values_(context.share(0.9)), twins_(context.share(0.1)) {}

  /// The weight of the edge that is being read. One that `yields` does not replace another.
  void set(const TextFile& file, std::string_view text, bool yields);
  /// That of an edge which has none.
  void set_default(const TextFile& file, std::string_view text) { default_ = parse(file, text); }
  void end_edge();
  /// For so many whole edges.
  void add(std::span<const Weight> weights);
  /// The arc with this index has the weight of the one before.
  void add_twin(Count arc) { of_twins_.push(arc); }

  /// Refuses a file whose `arcs` have no weights, or doubtful ones. Returns a remark, or nothing.
  std::string finish(const std::string& file_name, Count arcs);
  /// After that: the weight of each arc, in order.
  WordStream of_arcs(Count arcs);

 private:
  Weight parse(const TextFile& file, std::string_view text);

  WordList values_;
  WordList twins_;
  std::function<void(std::span<const Word>)> add_values_ = values_.appender();
  std::function<void(std::span<const Word>)> add_twins_ = twins_.appender();
  WordCollector of_values_{add_values_};
  WordCollector of_twins_{add_twins_};
  std::optional<Weight> current_;
  std::optional<Weight> default_;
  Count given_ = 0;
  Count missing_ = 0;
  /// The first line with a weight such as 1,250, and whether another shows a comma to be a point.
  Count doubtful_line_ = 0;
  bool has_decimal_comma_ = false;
};

}  // namespace lfrgen
