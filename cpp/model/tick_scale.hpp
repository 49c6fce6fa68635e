#pragma once

#include <cmath>

#include "model/durations.hpp"
#include "model/time.hpp"

namespace qyy {

struct TickScale {
  double per_second = 1;
  // When every time is a whole number of ticks, their greatest common divisor; otherwise 0.
  Tick grain = 0;

  Tick ticks(double seconds) const { return std::llround(seconds * per_second); }
  double seconds(Tick count) const { return static_cast<double>(count) / per_second; }
};

// The finest scale on which usual fractions are whole and the longest schedule fits kHorizon.
TickScale choose_scale(const Durations<double>& seconds);

}  // namespace qyy
