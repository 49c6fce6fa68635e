#include <algorithm>
#include <limits>
#include <map>

#include "bounds/fleet_bounds.hpp"
#include "bounds/transport.hpp"

namespace qyy {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

// The jobs that begin, or end, at one place: how many, and their least head or tail there.
struct Stop {
  std::int64_t jobs = 0;
  double margin = kNever;

  void add(double own_margin) {
    ++jobs;
    margin = std::min(margin, own_margin);
  }
};

// One crane's pick-ups are a lift apart, and so are its drops. So the trucks cannot all begin at
// the start of the call, nor all end at its end.
class Stagger {
 public:
  // `cranes` names a quay crane or the yard; `count` is how many cranes stand behind that name.
  void add(std::size_t cranes, std::size_t count, double margin, double lift) {
    Source& source = sources_[cranes];
    source.count = count;
    source.first.add(margin);
    source.lift = std::min(source.lift, lift);
  }

  // The least margins that `trucks` different hand-overs can have, rising.
  std::vector<double> margins(std::size_t trucks) const {
    std::vector<double> all;
    for (const auto& [name, source] : sources_) {
      for (std::size_t i = 0; i < std::min<std::size_t>(trucks, source.first.jobs); ++i) {
        all.push_back(source.first.margin + static_cast<double>(i / source.count) * source.lift);
      }
    }
    std::sort(all.begin(), all.end());
    all.resize(trucks, kNever);
    return all;
  }

 private:
  struct Source {
    std::size_t count = 1;
    Stop first;
    double lift = kNever;
  };
  std::map<std::size_t, Source> sources_;
};

// Matches drops and starts to pick-ups and ends, by place. `begin` and `end` price a truck's first
// and last job.
template <class Begin, class End>
double least_empty_time(const Instance& instance, const Crew& crew,
                        const std::map<Location, Stop>& pickups,
                        const std::map<Location, Stop>& drops, Begin begin, End end) {
  Matrix<double> cost(crew.machines.size() + drops.size(), pickups.size() + 1);
  std::vector<std::int64_t> supply(crew.machines.size(), 1), demand;
  for (const auto& [place, stop] : drops) supply.push_back(stop.jobs);
  for (const auto& [pickup, stop] : pickups) {
    std::size_t row = 0;
    for (const MachineId truck : crew.machines)
      cost(row++, demand.size()) = begin(truck, pickup, stop);
    for (const auto& drop : drops)
      cost(row++, demand.size()) = instance.seconds.road(drop.first, pickup);
    demand.push_back(stop.jobs);
  }
  std::size_t row = crew.machines.size();
  for (const auto& [place, stop] : drops) cost(row++, demand.size()) = end(stop);
  demand.push_back(static_cast<std::int64_t>(crew.machines.size()));
  return least_transport_cost(cost, supply, demand);
}

}  // namespace

double truck_bound(const Instance& instance, std::span<const JobWindow> windows, const Crew& crew,
                   double known) {
  const auto& seconds = instance.seconds;
  std::map<Location, Stop> pickups, drops;
  Stagger firsts, lasts;
  double loaded = 0;
  for (const JobId id : crew.jobs) {
    const Job job = instance.jobs[id];
    const JobWindow& window = windows[id];
    const auto& times = seconds.jobs[id];
    const std::size_t yard = instance.quay_cranes(), yard_cranes = instance.yard_cranes.size();
    loaded += times.drive;
    pickups[job.pickup()].add(job.discharge ? window.quay_head : window.yard_head);
    drops[job.drop()].add(job.discharge ? window.yard_tail : window.quay_tail);
    if (job.discharge) {
      firsts.add(job.quay_crane, 1, window.quay_head, times.quay_lift);
      lasts.add(yard, yard_cranes, window.yard_tail, times.yard_lift);
    } else {
      firsts.add(yard, yard_cranes, window.yard_head, times.yard_lift);
      lasts.add(job.quay_crane, 1, window.quay_tail, times.quay_lift);
    }
  }

  const std::size_t trucks = crew.machines.size();
  const auto first = firsts.margins(trucks), last = lasts.margins(trucks);
  double both_ends = 0, last_ends = 0;
  for (std::size_t i = 0; i < trucks; ++i) {
    both_ends += std::min(first[i] + last[i], known);
    last_ends += std::min(last[i], known);
  }
  const auto approach = [&](MachineId truck, Location pickup, const Stop& stop) {
    return later(seconds.truck_from[truck] + seconds.road(instance.trucks.start[truck], pickup),
                 stop.margin);
  };
  const auto free = [](auto&&...) { return 0.0; };
  const auto own_tail = [](const Stop& stop) { return stop.margin; };
  const double unloaded = std::max({
      least_empty_time(instance, crew, pickups, drops, free, free) + both_ends,
      least_empty_time(instance, crew, pickups, drops, approach, free) + last_ends,
      least_empty_time(instance, crew, pickups, drops, approach, own_tail),
  });
  return (loaded + unloaded) / static_cast<double>(trucks);
}

}  // namespace qyy
