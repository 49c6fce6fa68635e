#pragma once

#include <span>

#include "bounds/job_windows.hpp"

namespace qyy {

// Within a run of discharges, or of loads, in a quay crane's `sequence`, a truck makes a whole
// round trip between two of its hand-overs. So a few trucks set the pace of each run, and the runs
// add up. `jobs` are all of one quay crane. A bound that cannot exceed `known` is given as 0.
double gang_bound(const Instance& instance, std::span<const JobWindow> windows,
                  std::vector<JobId> jobs, double known);

}  // namespace qyy
