#include "timing/emissions.hpp"

#include "timing/fleet_state.hpp"

namespace qyy {

double emissions(const Instance& instance, const CarbonRates& rates, const Chromosome& plan) {
  const auto& seconds = instance.seconds;
  FleetState<double> state(instance, seconds);
  double total = rates.constant, makespan = 0;
  const auto spend = [&](std::size_t machine, double busy, double empty, double free) {
    const double idle = free - state.free[machine] - busy - empty;
    total += rates.busy[machine] * busy + rates.empty[machine] * empty + rates.idle[machine] * idle;
  };
  for (const JobId id : plan.order) {
    const Job job = instance.jobs[id];
    const auto& times = seconds.jobs[id];
    const auto slot = state.slots(job, plan.trucks[id], plan.yard_cranes[id]);
    const auto heads = step_forward(job.discharge, times, state.arrivals(seconds, job, slot));
    spend(slot.truck, times.drive, seconds.road(state.at[slot.truck], job.pickup()),
          heads.free.truck);
    spend(slot.yard_crane, times.yard_lift, seconds.gantry(state.at[slot.yard_crane], job.block),
          heads.free.yard_crane);
    spend(slot.quay_crane, times.quay_lift, 0, heads.free.quay_crane);
    state.release(job, slot, heads.free);
    makespan = later(makespan, heads.finish);
  }
  return total + rates.ship * makespan;
}

}  // namespace qyy
