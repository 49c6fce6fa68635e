#pragma once

#include <span>
#include <vector>

#include "anneal/window.hpp"
#include "run/random.hpp"

namespace qyy {

enum class Change {
  kPull,
  kPush,
  kSwapColumns,
  kSwapJobs,
  kSwapKeepingTrucks,
  kSwapKeepingYardCranes,
  kSwapTrucks,
  kSwapYardCranes,
  kNewTruck,
  kNewYardCrane,
  kPullToYardCrane,
  kPushToYardCrane,
  kReverseRoute,
  kRotateRoute,
  kCrossRoutes,
};
enum class Partner { kAny, kSameQuayCrane, kSameYardCrane, kSameTruck, kSameBlock, kNone };

struct MoveKind {
  Change change;
  Partner partner;
  double weight;
  double reach;
};

// Proposes rewrites of the genes at a window's cursor.
class Moves {
 public:
  explicit Moves(const Instance& instance);

  // The new genes, which keep every rule; empty if this draw gave no move.
  std::span<const Gene> propose(std::span<const Gene> ahead, Random& random);
  std::size_t last_kind = 0;
  std::vector<MoveKind> kinds;

 private:
  std::size_t find_partner(const MoveKind& kind, std::span<const Gene> ahead, Random& random) const;
  bool apply(Change change, std::span<Gene> genes, Random& random);
  bool reorder_route(Change change, std::span<Gene> genes, Random& random);
  bool keeps_rules(std::span<const Gene> genes);

  const Instance* instance_;
  std::size_t first_yard_crane_;
  bool dedicated_;
  std::vector<std::uint8_t> wheel_;
  std::vector<Gene> trial_;
  std::vector<std::size_t> slots_;
  std::vector<JobId> route_;
  std::vector<std::int32_t> rank_reached_;
  std::vector<char> comes_later_;
};

}  // namespace qyy
