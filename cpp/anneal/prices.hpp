#pragma once

#include <vector>

namespace qyy {

// What a second of each machine's work costs, beside the makespan. Machines are numbered as in
// FleetState: trucks, yard cranes, quay cranes.
struct Prices {
  std::vector<double> empty;  // travelling without a box
  std::vector<double> busy;   // a truck's loaded driving, a yard crane's lifting
};

}  // namespace qyy
