#pragma once

#include <utility>
#include <vector>

#include "model/job.hpp"

namespace qyy {

// What a second of each machine's work costs, beside the makespan. Machines are numbered as in
// FleetState: trucks, yard cranes, quay cranes.
struct Prices {
  std::vector<double> empty;  // travelling without a box
  std::vector<double> busy;   // a truck's loaded driving, a yard crane's lifting
  // If not empty, each job's (truck, yard crane) in an earlier plan. Each other machine costs 1.
  std::vector<std::pair<MachineId, MachineId>> home{};

  static Prices none(std::size_t machines) {
    return {std::vector<double>(machines), std::vector<double>(machines)};
  }
  bool operator==(const Prices&) const = default;
};

}  // namespace qyy
