#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/durations.hpp"
#include "model/job.hpp"
#include "model/precedence.hpp"
#include "model/tick_scale.hpp"

namespace qyy {

// A mobile fleet: where it starts and what it may serve. A truck's posts are quay cranes; a yard
// crane's are locations.
struct Machines {
  std::vector<Location> start;
  Matrix<std::uint8_t> serves;                  // post, machine
  std::vector<std::vector<MachineId>> serving;  // by post; filled in by Instance

  std::size_t size() const { return start.size(); }
};

// A call to be scheduled. The Python layer words the errors for users; the checks here only make
// sure that no input can crash a solver.
struct Instance {
  Instance(std::vector<Job> all_jobs, Machines all_trucks, Machines all_yard_cranes,
           Durations<double> times, std::vector<std::int32_t> ranks,
           std::span<const Precedence::Arc> after);

  std::vector<Job> jobs;
  Machines trucks;
  Machines yard_cranes;
  Precedence precedence;
  Durations<double> seconds;
  Durations<Tick> ticks;
  TickScale scale;
  // Loads only, ready at once, with equal lifts: timing can then skip each job's own fields.
  bool uniform_loads = true;

  std::size_t size() const { return jobs.size(); }
  std::size_t locations() const { return seconds.road.rows(); }
  std::size_t quay_cranes() const { return seconds.quay_crane_from.size(); }

  std::size_t machine_count() const { return trucks.size() + yard_cranes.size() + quay_cranes(); }

  // Whether two jobs have the same route and times, so that they differ only in their order rules.
  bool alike(JobId a, JobId b) const {
    return jobs[a] == jobs[b] && ticks.jobs[a] == ticks.jobs[b];
  }

  const Machines& machines(Fleet fleet) const {
    return fleet == Fleet::kTrucks ? trucks : yard_cranes;
  }
  std::size_t post(Fleet fleet, JobId job) const {
    return fleet == Fleet::kTrucks ? jobs[job].quay_crane : jobs[job].block;
  }
  bool may_serve(Fleet fleet, MachineId machine, JobId job) const {
    return machines(fleet).serves(post(fleet, job), machine) != 0;
  }
  std::span<const MachineId> serving(Fleet fleet, JobId job) const {
    return machines(fleet).serving[post(fleet, job)];
  }
};

}  // namespace qyy
