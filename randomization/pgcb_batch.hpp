#pragma once

#include "graph/buckets.hpp"
#include "graph/parallel.hpp"
#include "randomization/kernel.hpp"

namespace lfrgen {

/// One round of EM-PGCB as a batch sees it.
struct PgcbRound {
  const DegreeSequence& degrees;
  const Round& order;
  const Round& next_order;
  Seed seeds;
  /// The time of position 0.
  Count time;
  /// Takes the messages for later batches, from many threads.
  EdgeVisitor send;
};

/// Trades the groups of a few consecutive buckets on all workers.
///
/// Each worker scatters one bucket into rows, and then takes microchunks in order. A group that
/// still waits for a message from this batch is skipped, and stolen by whoever delivers the last.
class Batch {
 public:
  Batch(Count names, Count microchunk_words);

  /// Trades the buckets from `first_bucket` on; bucket i of them has groups [bounds[i],
  /// bounds[i+1]).
  void run(const PgcbRound& round, Buckets& buckets, std::size_t first_bucket,
           std::span<const Name> bounds, std::span<const Count> ends);

 private:
  class Tasks;

  struct Worker {
    TradeKernel kernel;
    Buffer<Edge> near;
    Buffer<Edge> spare;
    std::vector<Name> stolen;
  };

  void lay_out(std::size_t part, Name begin, Name end, std::uint32_t offset);
  void scatter(Buckets& buckets, std::size_t bucket, Name begin, Name end);
  template <std::size_t Step>
  void place(std::span<const Edge> messages, Name bucket_end);
  void work(Tasks& tasks);
  void trade_and_steal(Name group, Worker& worker, Tasks& tasks);
  void deliver_near(Worker& worker, Tasks& tasks);
  void flush(Worker& worker);
  std::span<Row> rows_of(Name group);

  Count names_in_use_;
  Count microchunk_words_;
  PerWorker<Worker> workers_;
  const PgcbRound* round_ = nullptr;
  Name first_group_ = 0;
  Name first_position_ = 0;
  Name horizon_ = 0;

  /// By position in the batch.
  Buffer<Row> rows_;
  Buffer<Name> group_at_;
  /// By group in the batch: its missing messages, and one more until its microchunk reaches it.
  Buffer<std::uint32_t> pending_;
  Buffer<Name> names_;
  /// The groups at which microchunks start, first for each bucket and then for the whole batch.
  std::vector<std::vector<Name>> cuts_by_part_;
  std::vector<Name> cuts_;
  alignas(128) std::atomic<std::size_t> next_microchunk_{0};
};

}  // namespace lfrgen
