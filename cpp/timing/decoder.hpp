#pragma once

#include <vector>

#include "model/chromosome.hpp"
#include "timing/fleet_state.hpp"

namespace qyy {

// A whole schedule in seconds. Every row but `plan.order` is indexed by job.
struct Timetable {
  Chromosome plan;
  std::vector<double> yard_handover;
  std::vector<double> quay_handover;
  double makespan = 0;
};

// Times a chromosome without rounding.
Timetable timetable(const Instance& instance, Chromosome plan);

// Makespans in ticks, without allocating. One decoder serves one thread.
class Decoder {
 public:
  explicit Decoder(const Instance& instance)
      : instance_(&instance), state_(instance, instance.ticks) {}

  Tick makespan(ChromosomeView chromosome);

 private:
  template <bool kUniformLoads>
  Tick decode(ChromosomeView chromosome);

  const Instance* instance_;
  FleetState<Tick> state_;
};

}  // namespace qyy
