#include "search/cooling.hpp"

#include <algorithm>

namespace qyy {
namespace {

// As shares of the makespan for each job. Any hotter, and the yard cranes' tours fall apart in a
// way that cooling does not mend.
constexpr double kFirstTemperature = 0.07;
constexpr double kLastTemperature = 0.018;
constexpr double kSoftnessPerLength = 0.04;  // of a mean job
constexpr double kFirstSoftness = 1.8;       // times the last
// Factors for the very end.
constexpr double kQuenchedTemperature = 0.4;
constexpr double kQuenchedSoftness = 0.6;
constexpr double kJobsPerStretch = 100;
constexpr double kSoftnessesPerStretch = 300;

}  // namespace

Cooling::Cooling(const Instance& instance, double makespan) {
  const auto jobs = static_cast<double>(instance.size());
  double length = 0, trip = 0;
  for (JobId id = 0; id < instance.size(); ++id) {
    const auto& times = instance.seconds.jobs[id];
    const Location elsewhere = instance.jobs[(id + 1) % instance.size()].block;
    length += (times.yard_lift + times.quay_lift + times.drive) / jobs;
    trip += instance.seconds.gantry(instance.jobs[id].block, elsewhere) / jobs;
  }
  // Waiting for a late box or machine lengthens the makespan, but not the moves that matter.
  pace_ = std::max(std::min(makespan / jobs, 2 * length + trip), kMicrosecond);
  // A stretch spans a few hundred softnesses, and must hold enough jobs for a move to reach.
  softness_ = std::max(length * kSoftnessPerLength,
                       pace_ * std::min(jobs, kJobsPerStretch) / kSoftnessesPerStretch);
}

Heat Cooling::at(double progress, double warmth) const {
  // A new softness means new tables, so it changes in steps.
  const double step = std::floor(progress * 16) / 15;
  const double quench = std::max(0.0, (progress - 0.9) * 10);
  return {pace_ * geometric(kFirstTemperature * warmth, kLastTemperature, progress) *
              geometric(1, kQuenchedTemperature, quench),
          softness_ * geometric(kFirstSoftness, 1, step) * (step > 0.95 ? kQuenchedSoftness : 1),
          0};
}

}  // namespace qyy
