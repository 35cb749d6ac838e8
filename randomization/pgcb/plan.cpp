#include "randomization/pgcb/plan.hpp"

#include "core/storage/block_store.hpp"
#include "core/support/parallel.hpp"
#include "randomization/curveball/row_table.hpp"
#include "randomization/kernel/kernel.hpp"

namespace lfrgen {
namespace {

constexpr Count kCachedBucket = 128 * kKiB;
/// Rows that overflow the cache a little cost less than more buckets would.
constexpr Count kLargestBucket = 1024 * kKiB;
constexpr Count kUsualBuckets = 224;
constexpr Count kSmallestBucket = 4 * kKiB;
constexpr Count kMicrochunk = 2 * kKiB;
/// Beyond this many buckets their write positions leave the cache, and a second level is faster.
constexpr Count kMostDirectBuckets = 768;
constexpr Count kBucketsAMacrochunk = 64;
constexpr std::size_t kSmallestBucketBlock = 1 * kKiB;
constexpr std::size_t kLargestBucketBlock = 32 * kKiB;
constexpr std::size_t kSmallestMacrochunkBlock = 4 * kKiB;

/// What does not depend on the cut: the schedule, the kernels, and the groups of the largest hubs,
/// which overflow their buckets.
std::size_t fixed_memory(const DegreeSequence& degrees) {
  const Count mean = divide_up(degrees.ends(), std::max<Node>(degrees.connected(), 1));
  Count hub_ends = 0;
  for (Node rank = 0; rank < std::min<Count>(worker_count(), degrees.nodes()); ++rank) {
    hub_ends += degrees[rank];
  }
  const Count partners = std::min<Count>(degrees.connected(), divide_up(2 * hub_ends, mean + 1));
  return Round::memory_for(degrees.connected()) + 52 * hub_ends + 8 * kWordsAPosition * partners +
         worker_count() * (TradeKernel::memory_for(positions_in_two_rounds(degrees)) + 128 * kKiB);
}

std::size_t bucket_block_for(std::size_t memory, Count open_blocks) {
  return std::clamp(BlockStore::block_bytes_for(memory, open_blocks), kSmallestBucketBlock,
                    kLargestBucketBlock);
}

}  // namespace

PgcbPlan PgcbPlan::make(const DegreeSequence& degrees, std::size_t memory, Index processes) {
  const Count workers = worker_count();
  const Count words = divide_up(degrees.ends() + kWordsAPosition * degrees.connected(), processes);
  const std::size_t fixed = fixed_memory(degrees);
  std::size_t free = memory - std::min(memory, fixed);

  if (processes == 1 && degrees.has_arcs() && RowTable::can_hold(degrees) &&
      RowTable::memory_for(degrees) <= free)
    return {.keeps_rows = true, .fits = true};
  PgcbPlan plan;
  // Small graphs get small batches, which keeps the share of messages inside a batch low.
  plan.bucket_words =
      std::clamp(std::min(words / (32 * workers), free / (64 * workers)), kSmallestBucket,
                 std::clamp(words / kUsualBuckets, kCachedBucket, kLargestBucket));
  plan.microchunk_words = std::min(kMicrochunk, plan.bucket_words / 8);
  free -= std::min<std::size_t>(free, 6 * batches_held(processes) * workers * plan.bucket_words);

  const Count message_bytes = sizeof(Message) * divide_up(degrees.edges(), processes);
  // A process keeps what it has for the others' buckets until those are due.
  const Count buckets = processes * (words / plan.bucket_words + 4 * workers);
  const Count open_direct = 2 * buckets * workers;
  if (free > message_bytes && buckets <= kMostDirectBuckets) {
    plan.bucket_block =
        bucket_block_for(std::min((free - message_bytes) / 2, message_bytes / 2), open_direct);
    plan.bucket_memory = free;
    const Count positions = sizeof(Position) * degrees.connected();
    plan.fits = (message_bytes + open_direct * plan.bucket_block) * 9 / 8 + positions <= free;
    if (plan.fits) return plan;
  }

  // A macrochunk is loaded into one half. The other holds the macrochunks' open blocks, and as many
  // full ones as it can. A round's first macrochunk has a message for each of its edge ends.
  plan.macrochunk_words = std::clamp<Count>(
      free / 3 / sizeof(Message), (processes > 1 ? workers : 1) * plan.bucket_words,
      std::max(std::max(kBucketsAMacrochunk, 2 * workers) * plan.bucket_words, words / 128));
  const Count open_buckets = (plan.macrochunk_words / plan.bucket_words + 1) * workers * processes;
  // With many workers the open blocks, however small, can take more than the messages.
  const std::size_t loaded = plan.macrochunk_words * sizeof(Message);
  plan.bucket_memory = loaded + std::max(loaded / 2, open_buckets * kSmallestBucketBlock);
  plan.bucket_block = bucket_block_for(plan.bucket_memory / 4, open_buckets);

  // Those of a team have whole batches, and so may be only half full.
  const Count macrochunks = (processes > 1 ? 2 : 1) * words / plan.macrochunk_words + 2;
  const Count open_macrochunks = 2 * macrochunks * workers + 2 * workers;
  const std::size_t rest = free - std::min(free, plan.bucket_memory);
  plan.macrochunk_block = std::clamp(BlockStore::block_bytes_for(rest * 3 / 4, open_macrochunks),
                                     kSmallestMacrochunkBlock, 128 * kKiB);
  const std::size_t index = 2 * sizeof(Block) * (message_bytes / plan.macrochunk_block);
  const std::size_t reading = 2 * workers * plan.macrochunk_block;
  plan.macrochunk_memory = rest - std::min(rest, index + reading);
  plan.fits = open_macrochunks * plan.macrochunk_block + index <= rest &&
              open_buckets * plan.bucket_block <= plan.bucket_memory - loaded;
  return plan;
}

std::size_t PgcbPlan::least_memory(const DegreeSequence& degrees, Index processes) {
  std::size_t memory = fixed_memory(degrees);
  while (!make(degrees, memory, processes).fits) memory += memory / 16;
  return memory;
}

}  // namespace lfrgen
