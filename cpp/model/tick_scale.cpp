#include "model/tick_scale.hpp"

#include <algorithm>
#include <numeric>

namespace qyy {
namespace {

// Divisible by 1 to 16 and by 10,000, which covers metres over the usual speeds.
constexpr double kFinestScale = 720720.0 * 1000.0 * 16.0;

// Each job adds at most two lifts and three trips to the longest path.
double longest_schedule(const Durations<double>& seconds) {
  double longest = 1;
  seconds.for_each([&](double time) { longest = std::max(longest, time); });
  return longest * (5.0 * static_cast<double>(seconds.jobs.size()) + 2.0);
}

}  // namespace

TickScale choose_scale(const Durations<double>& seconds) {
  TickScale scale{kFinestScale, 0};
  const double longest = longest_schedule(seconds);
  while (longest * scale.per_second > static_cast<double>(kHorizon)) scale.per_second /= 2;

  bool whole = true;
  seconds.for_each([&](double time) {
    if (!whole) return;
    const Tick count = scale.ticks(time);
    whole = std::abs(scale.seconds(count) - time) <= 1e-15 * time;
    if (scale.grain == 0 || count % scale.grain != 0) scale.grain = std::gcd(scale.grain, count);
  });
  if (!whole) scale.grain = 0;
  return scale;
}

}  // namespace qyy
