#pragma once

#include <vector>

#include "model/instance.hpp"

namespace qyy {

// What holds for one job in every schedule, in seconds.
struct JobWindow {
  double yard_head, quay_head;  // its hand-overs are no earlier than these
  double yard_tail, quay_tail;  // and the call lasts at least this long after them
};

// From the machines' quickest ways to each place, ready times, and the quay cranes' order rules.
std::vector<JobWindow> job_windows(const Instance& instance);

// The earliest that all of some lifts can end on one crane. Each is a release time and a length.
double earliest_end(std::vector<std::pair<double, double>> lifts);

}  // namespace qyy
