#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/format.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {

/// The files of a benchmark that `generate` has written, by its manifest.
struct StoredBenchmark {
  /// Refuses a folder that has no manifest of a benchmark.
  explicit StoredBenchmark(const std::string& folder);
  /// For a folder whose manifest has been read.
  StoredBenchmark(const std::string& folder, const StoredManifest& manifest);

  struct Level {
    /// What the keys of its scores start with. The communities have nothing there.
    std::string_view prefix;
    std::string path;
  };

  /// That of its first shard, if it is `in_shards`.
  std::string graph;
  bool in_shards = false;
  const Format* format = nullptr;
  bool is_directed = false;
  bool is_weighted = false;
  /// The communities, and then any coarser ones.
  std::vector<Level> levels;
  CommunityLayout layout = CommunityLayout::kNodes;
  Figures options;
  Figures realised;
};

}  // namespace lfrgen
