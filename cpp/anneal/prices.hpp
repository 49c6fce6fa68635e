#pragma once

#include <vector>

namespace qyy {

// What a second of each machine's work costs, beside the makespan. Machines are numbered as in
// FleetState: trucks, yard cranes, quay cranes.
struct Prices {
  std::vector<double> empty;  // travelling without a box
  std::vector<double> busy;   // a truck's loaded driving, a yard crane's lifting

  static Prices none(std::size_t machines) {
    return {std::vector<double>(machines), std::vector<double>(machines)};
  }
  bool operator==(const Prices&) const = default;
};

}  // namespace qyy
