#pragma once

#include <limits>
#include <optional>

#include "model/carbon.hpp"
#include "model/chromosome.hpp"

namespace qyy {

// What makes one plan better than another: first the time past `deadline`, then the CO2. With the
// defaults that is just the makespan.
struct Goal {
  Tick deadline = 0;
  std::optional<CarbonRates> carbon;
};

struct Incumbent {
  Chromosome plan;
  Tick makespan = std::numeric_limits<Tick>::max();
  double co2 = 0;

  bool exists() const { return !plan.order.empty(); }
  // Whether a plan of this makespan could be better.
  bool is_open_to(const Goal& goal, Tick other) const {
    return other < makespan || (goal.carbon && other <= later(makespan, goal.deadline));
  }
  bool is_beaten_by(const Goal& goal, Tick other_makespan, double other_co2) const {
    if (!goal.carbon) return other_makespan < makespan;
    return std::pair(later(other_makespan, goal.deadline), other_co2) <
           std::pair(later(makespan, goal.deadline), co2);
  }
  // Keeps the plan if it is better.
  void offer(const Instance& instance, const Goal& goal, const Chromosome& other,
             Tick other_makespan);
};

}  // namespace qyy
