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
  explicit Decoder(const Instance& instance);

  Tick makespan(ChromosomeView chromosome);

 private:
  // Holding a place as its row of the travel matrix saves a multiplication for each trip.
  struct Machine {
    Tick free;
    const Tick* travel_from;
  };
  // A load of the paper's problem, with all that decoding it needs in one cache line.
  struct Load {
    Tick drive;
    const Tick *road_from_quay, *gantry_from_block;
    std::uint32_t block, quay_crane;
  };

  Tick decode_uniform_loads(ChromosomeView chromosome);
  Tick decode_any(ChromosomeView chromosome);

  const Instance* instance_;
  FleetState<Tick> state_;
  std::vector<Load> loads_;
  std::vector<Machine> start_, machines_;
};

}  // namespace qyy
