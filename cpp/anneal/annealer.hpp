#pragma once

#include <vector>

#include "anneal/moves.hpp"
#include "anneal/sweep.hpp"
#include "model/chromosome.hpp"
#include "run/budget.hpp"

namespace qyy {

// A move is judged by: soft makespan + cost_weight * cost. All three fields are in seconds.
struct Heat {
  double temperature;
  double softness;
  double cost_weight;
};

// Simulated annealing on the soft makespan, a sweep through the plan at a time.
class Annealer {
 public:
  Annealer(const Instance& instance, const Prices& prices, Random random);
  void stats();

  void start_from(const Chromosome& plan);
  // Tries a few moves at each position, and returns the work done, in genes evaluated.
  std::size_t sweep(Heat heat, const Budget& budget);

  Tick makespan() const { return makespan_; }
  double soft_makespan() const { return soft_makespan_; }
  void copy_to(Chromosome& plan) const;

 private:
  void sort_by_time();
  bool accepts(Value value);
  void try_exchange(Fleet fleet);
  std::size_t try_rewrite();

  const Instance* instance_;
  Random random_;
  Sweep sweep_;
  Moves moves_;
  FleetState<Tick> state_;
  std::vector<std::vector<MachineId>> twins_;  // groups of machines that may trade their work
  std::vector<std::size_t> twins_of_;
  std::vector<double> thresholds_;
  std::vector<Gene> genes_;
  std::vector<Tick> keys_, last_key_;
  Heat heat_{};
  Tick makespan_ = 0;
  double soft_makespan_ = 0;
  double stats_[40][4] = {};
};

}  // namespace qyy
