#pragma once

#include <array>
#include <vector>

#include "model/instance.hpp"
#include "search/policy.hpp"

namespace qyy {

// A rough makespan from the yard cranes' tours alone, hundreds of times quicker than building a
// plan. Trucks are a fluid: while the blocks being worked need more of them than there are, the
// whole call slows down. So good tours are short and level, and mix near blocks with far ones.
class RouteModel {
 public:
  static constexpr std::size_t kPeriods = 16;

  // The share of the trucks that is needed in each period.
  using Demand = std::array<float, kPeriods>;
  struct Load {
    double length = 0;
    Demand demand{};
  };

  explicit RouteModel(const Instance& instance);

  // The periods divide this many seconds.
  void set_horizon(double seconds) { period_ = seconds / kPeriods + 1e-9; }
  // False if the crane may not serve one of the blocks.
  bool measure(MachineId crane, const Tour& tour, Load& load) const;
  // The seconds by which a lack of trucks stretches the call.
  double delay(const Demand& demand) const;

 private:
  struct Block {
    double lift = 0;        // the mean for a job
    double truck_time = 0;  // likewise, as a share of the fleet
    double tail = 0;        // the least time from its last lift to the end
  };

  const Instance* instance_;
  std::vector<Block> blocks_;
  double period_ = 1;
};

}  // namespace qyy
