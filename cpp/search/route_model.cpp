#include "search/route_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace qyy {
namespace {

// Trucks seldom return to where they came from, so a job takes less than its round trip.
constexpr double kShareOfRoundTrip = 0.83;
constexpr float kBlur = 0.06f;

}  // namespace

RouteModel::RouteModel(const Instance& instance)
    : instance_(&instance), blocks_(instance.locations()) {
  std::vector<int> jobs(blocks_.size());
  for (JobId id = 0; id < instance.size(); ++id) {
    const Job job = instance.jobs[id];
    const auto& times = instance.seconds.jobs[id];
    Block& block = blocks_[job.block];
    const double tail = job.discharge ? 0 : times.drive + times.quay_lift;
    const double round_trip = times.drive + instance.seconds.road(job.drop(), job.pickup());
    const int count = ++jobs[job.block];
    block.lift += (times.yard_lift - block.lift) / count;
    block.truck_time +=
        (kShareOfRoundTrip * round_trip / static_cast<double>(instance.trucks.size()) -
         block.truck_time) /
        count;
    block.tail = count == 1 ? tail : std::min(block.tail, tail);
  }
}

bool RouteModel::measure(MachineId crane, const Tour& tour, Load& load) const {
  load = {};
  if (tour.empty()) return true;
  double time = instance_->seconds.yard_crane_from[crane];
  Location at = instance_->yard_cranes.start[crane];
  std::size_t period = 0;
  for (const Stay stay : tour) {
    if (!instance_->yard_cranes.serves(stay.block, crane)) return false;
    const Block& block = blocks_[stay.block];
    time += instance_->seconds.gantry(std::exchange(at, stay.block), stay.block);
    const double end = time + stay.jobs * block.lift;
    const auto work_until = [&](double until) {
      load.demand[period] +=
          static_cast<float>((until - time) * block.truck_time / (block.lift * period_));
      time = until;
    };
    if (block.lift > 0) {
      for (; period + 1 < kPeriods && static_cast<double>(period + 1) * period_ < end; ++period) {
        work_until(std::max(time, static_cast<double>(period + 1) * period_));
      }
      work_until(end);
    }
    time = end;
  }
  load.length = time + blocks_[at].tail;
  return true;
}

// A smooth form of max(demand - 1, 0), since queues form before the fleet is fully used.
double RouteModel::delay(const Demand& demand) const {
  Demand stretch;
  for (std::size_t i = 0; i < kPeriods; ++i) {
    const float excess = demand[i] - 1;
    stretch[i] = (excess + std::sqrt(excess * excess + kBlur)) / 2;
  }
  return std::accumulate(stretch.begin(), stretch.end(), 0.0f) * period_;
}

}  // namespace qyy
