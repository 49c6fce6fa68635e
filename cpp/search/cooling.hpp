#pragma once

#include "anneal/annealer.hpp"

namespace qyy {

// The heats of an annealing, in proportion to the call's own times.
class Cooling {
 public:
  Cooling(const Instance& instance, double makespan);

  // `progress` runs from 0 to 1. `warmth` multiplies the starting temperature.
  Heat at(double progress, double warmth = 1) const;

 private:
  double pace_;      // seconds of makespan for each job
  double softness_;  // at the end
};

}  // namespace qyy
