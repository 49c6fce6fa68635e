#pragma once

#include <span>
#include <vector>

#include "anneal/prices.hpp"
#include "anneal/soft.hpp"
#include "model/instance.hpp"
#include "timing/step.hpp"

namespace qyy {

// A column of the chromosome. Both machines are numbered as in FleetState.
struct Gene {
  JobId job;
  MachineId truck;
  MachineId yard_crane;

  MachineId& machine(Fleet fleet) { return fleet == Fleet::kTrucks ? truck : yard_crane; }
};

// One machine on one side of a cut: its head and where it stands, or its tail and its next stop.
struct End {
  Soft path;
  std::uint32_t place = 0;
};

// A plan's sum over all paths, and the price of its travel relative to the current plan.
struct Value {
  double weight;
  double extra_cost;
};

// A stretch of the plan with a cursor that moves forward through it. Heads are known up to the
// cursor and tails from it, so a change at the cursor costs only its own length to evaluate.
class Window {
 public:
  Window(const Instance& instance, const Prices& prices);

  void set_softness(double softness);
  // The place of a machine with nowhere to go. Travel to it takes no time.
  std::uint32_t nowhere() const { return static_cast<std::uint32_t>(stride_ - 1); }

  // By machine. Set `tails` for the end of the stretch, `heads` for its start, then call `open`.
  std::vector<End> heads, tails;
  // The weight of each job's ready time, in the scale of the heads.
  void set_ready(JobId job, Soft weight) { times_[job].ready = weight; }
  // `done` is the end of the call in the scale of the tails; `bypass` sums the paths that miss the
  // stretch by ending before it or beginning after it.
  void open(std::span<Gene> genes, Soft done, Soft bypass);
  // Takes `tails` back over one job.
  Tails<Soft> step_back(Gene gene, Soft done);
  // A machine's crossing of the cut, without its head or tail.
  Soft link(std::size_t machine, std::size_t from, std::size_t to) const {
    return legs_of_[machine][from * stride_ + to].time;
  }

  // From the cursor to the end of the stretch.
  std::span<const Gene> ahead() const { return genes_.subspan(cursor_); }
  double weight() const { return weight_; }
  // The paths that have ended since `open`.
  Soft finished() const { return finished_; }
  void advance();

  // Replacing the genes at the cursor by the same jobs, in any order and on any machines.
  Value value_of_rewrite(std::span<const Gene> genes);
  // Applies the rewrite that was evaluated last.
  void rewrite(std::span<const Gene> genes, Value value);

  // Two machines of one fleet and with equal prices trade all their remaining work.
  Value value_of_exchange(MachineId a, MachineId b) const;
  void exchange(Fleet fleet, MachineId a, MachineId b, Value value);

 private:
  struct Leg {
    Soft time;
    double seconds;
  };
  // What follows one position.
  struct Onward {
    End truck, yard_crane;
    Soft quay_crane;
    Soft ready;   // the paths that begin at a later position
    double cost;  // this job's work, and the travel to its machines' next stops
  };

  const Leg& leg(std::size_t machine, const End& from, const End& to) const {
    return legs_of_[machine][from.place * stride_ + to.place];
  }
  double own_cost(Gene gene) const;
  void record_tails(std::size_t count, Soft ready);
  void pass(std::size_t position, End* ends) const;
  void total_crossings();

  const Instance* instance_;
  const Prices* prices_;
  std::size_t first_yard_crane_, first_quay_crane_, stride_;
  double softness_ = 0;
  std::vector<Leg> road_, gantry_;
  std::vector<const Leg*> legs_of_;
  std::vector<JobTimes<Soft>> times_;

  std::span<Gene> genes_;
  std::vector<Onward> onward_;
  std::size_t cursor_ = 0;
  Soft done_, bypass_, finished_;
  Soft ready_;  // the paths that begin at the cursor or later in the stretch
  double weight_ = 0;
  double crossing_cost_ = 0;
  std::vector<End> trial_heads_, trial_tails_;
};

}  // namespace qyy
