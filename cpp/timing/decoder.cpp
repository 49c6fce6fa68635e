#include "timing/decoder.hpp"

#include "timing/job_reader.hpp"

namespace qyy {

Timetable timetable(const Instance& instance, Chromosome plan) {
  Timetable result{std::move(plan), std::vector<double>(instance.size()),
                   std::vector<double>(instance.size())};
  FleetState<double> state(instance, instance.seconds);
  for (const JobId job : result.plan.order) {
    const auto heads = state.work(instance, instance.seconds, job, result.plan.trucks[job],
                                  result.plan.yard_cranes[job]);
    result.yard_handover[job] = heads.yard_handover;
    result.quay_handover[job] = heads.quay_handover;
    result.makespan = later(result.makespan, heads.finish);
  }
  return result;
}

Tick Decoder::makespan(ChromosomeView chromosome) {
  return instance_->uniform_loads ? decode<true>(chromosome) : decode<false>(chromosome);
}

template <bool kUniformLoads>
Tick Decoder::decode(ChromosomeView chromosome) {
  state_.reset(*instance_, instance_->ticks);
  const JobReader<kUniformLoads> reader(*instance_);
  Tick* const truck_free = state_.free.data();
  Tick* const yard_free = truck_free + state_.first_yard_crane;
  Tick* const quay_free = truck_free + state_.first_quay_crane;
  Location* const truck_at = state_.at.data();
  Location* const yard_at = truck_at + state_.first_yard_crane;

  Tick makespan = 0;
  for (const JobId id : std::span(chromosome.order, instance_->size())) {
    const Job job = reader.job(id);
    const std::size_t truck = chromosome.trucks[id];
    const std::size_t crane = chromosome.yard_cranes[id];
    const auto heads = step_forward<Tick>(
        job.discharge, reader.times(id, job),
        {truck_free[truck] + reader.road(truck_at[truck], job.pickup()),
         yard_free[crane] + reader.gantry(yard_at[crane], job.block), quay_free[job.quay_crane]});
    truck_free[truck] = heads.free.truck;
    yard_free[crane] = heads.free.yard_crane;
    quay_free[job.quay_crane] = heads.free.quay_crane;
    truck_at[truck] = job.drop();
    yard_at[crane] = job.block;
    makespan = later(makespan, heads.finish);
  }
  return makespan;
}

}  // namespace qyy
