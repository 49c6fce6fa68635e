#pragma once

#include <vector>

#include "anneal/window.hpp"
#include "timing/fleet_state.hpp"

namespace qyy {

// Takes a window through a whole plan. The weights of a long call span far more than a double can
// hold, so the plan is cut into stretches, each with its own scale, and logarithms pass between.
class Sweep {
 public:
  Sweep(const Instance& instance, const Prices& prices);

  Window window;

  // `shift` in [0, 1) moves the cuts, so that no move is barred sweep after sweep.
  void begin(std::vector<Gene>& genes, double softness, double shift);
  // Opens the next stretch once the window has passed through the last; false at the end.
  bool next_stretch();
  // Window::exchange, carried on into the stretches to come.
  void exchange(Fleet fleet, MachineId a, MachineId b, Value value);
  // Leaves the genes as a valid plan, wherever the sweep has got to.
  void end();
  // For each machine, the one that the exchanges so far have given its later work.
  const std::vector<MachineId>& successors() const { return machine_of_; }

  // The soft makespan in seconds, for a weight of the open stretch.
  double seconds(double weight) const { return softness_ * (log_total_ + logarithm(weight)); }

 private:
  struct LogHead {
    double path;
    const Leg* legs;
  };
  struct LogTail {
    double path;
    std::size_t place;
  };
  struct Stretch {
    std::size_t begin, end;
    double scale;  // a tail's logarithm, less that of its weight
    double ready;  // the paths that begin in later stretches
  };

  void cut_into_stretches(double shift);
  void close_stretch();
  std::span<Gene> relabelled(const Stretch& stretch);

  const Instance* instance_;
  FleetState<double> start_;
  std::vector<Gene>* genes_ = nullptr;
  double softness_ = 1;
  std::vector<Stretch> stretches_;  // the last is the next to open
  std::vector<LogTail> exits_;      // for each stretch, each route's tail at its end
  std::vector<LogHead> heads_;
  std::vector<Soft> untouched_;  // each machine's weight before the stretch was worked through
  // Exchanges rename the machines of later stretches, which is put off until those open.
  std::vector<MachineId> route_of_, machine_of_;
  double log_total_ = 0, log_finished_ = 0, head_scale_ = 0;
  bool open_ = false;
};

}  // namespace qyy
