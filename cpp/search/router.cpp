#include "search/router.hpp"

#include <algorithm>
#include <cmath>

#include "run/exponential.hpp"

namespace qyy {
namespace {

// As shares of a typical trip.
constexpr double kFirstTemperature = 0.08;
constexpr double kLastTemperature = 0.005;
constexpr double kFirstFocus = 0.2;
constexpr double kLastFocus = 0.8;
constexpr int kMovesPerStep = 500;

void merge_neighbours(Tour& tour) {
  std::size_t kept = 0;
  for (const Stay stay : tour) {
    if (stay.jobs == 0) continue;
    if (kept > 0 && tour[kept - 1].block == stay.block) {
      tour[kept - 1].jobs += stay.jobs;
    } else {
      tour[kept++] = stay;
    }
  }
  tour.resize(kept);
}

}  // namespace

double typical_trip(const Instance& instance, Random& random) {
  constexpr int kSamples = 200;
  double mean = 0;
  for (int i = 0; i < kSamples; ++i) {
    const Location from = random.pick<Job>(instance.jobs).block;
    mean += instance.seconds.gantry(from, random.pick<Job>(instance.jobs).block) / kSamples;
  }
  return mean;
}

Router::Router(const Instance& instance, bool balanced, Random random)
    : random_(random),
      model_(instance, balanced),
      trip_seconds_(typical_trip(instance, random_)),
      tours_(instance.yard_cranes.size()),
      loads_(tours_.size()) {
  std::vector<std::uint32_t> jobs(instance.locations());
  for (const Job& job : instance.jobs) ++jobs[job.block];
  for (Location block = 0; block < jobs.size(); ++block) {
    if (jobs[block] == 0) continue;
    tours_[random_.pick<MachineId>(instance.yard_cranes.serving[block])].push_back(
        {block, jobs[block]});
  }
  remeasure();
}

void Router::remeasure() {
  double longest = 0;
  for (const auto& load : loads_) longest = std::max(longest, load.length);
  model_.set_horizon(longest);
  demand_ = {};
  for (MachineId crane = 0; crane < tours_.size(); ++crane) {
    model_.measure(crane, tours_[crane], loads_[crane]);
    for (std::size_t i = 0; i < demand_.size(); ++i) demand_[i] += loads_[crane].demand[i];
  }
}

// With new loads for the cranes `a` and `b`, which may be one.
double Router::score(std::size_t a, std::size_t b, const RouteModel::Load& load_a,
                     const RouteModel::Load& load_b) const {
  double longest = 0, total = 0;
  for (std::size_t crane = 0; crane < loads_.size(); ++crane) {
    const double length = (crane == a ? load_a : crane == b ? load_b : loads_[crane]).length;
    longest = std::max(longest, length);
    total += length;
  }
  auto demand = demand_;
  for (std::size_t i = 0; i < demand.size(); ++i)
    demand[i] += load_a.demand[i] - loads_[a].demand[i];
  for (std::size_t i = 0; a != b && i < demand.size(); ++i)
    demand[i] += load_b.demand[i] - loads_[b].demand[i];
  return focus_ * longest + (1 - focus_) * total / static_cast<double>(loads_.size()) +
         model_.delay(demand);
}

// `same` says that the two tours are one object.
bool Router::change(Tour& from, Tour& to, bool same) {
  if (from.empty()) return false;
  const std::size_t i = random_.below(from.size());
  const auto anywhere = [&] { return to.begin() + random_.below(to.size() + 1); };
  switch (random_.below(6)) {
    case 0:
    case 1:
      if (same) {  // 2-opt
        const std::size_t j = random_.below(from.size());
        std::reverse(from.begin() + std::min(i, j), from.begin() + std::max(i, j) + 1);
      } else {  // the cranes trade the rest of their tours
        const auto cut = anywhere();
        piece_.assign(cut, to.end());
        to.erase(cut, to.end());
        to.insert(to.end(), from.begin() + i, from.end());
        from.resize(i);
        from.insert(from.end(), piece_.begin(), piece_.end());
      }
      return true;
    case 2:
      if (to.empty()) return false;
      std::swap(from[i], to[random_.below(to.size())]);
      return true;
    case 3:
      if (from[i].jobs > 1) {  // part of a stay goes elsewhere, or joins another in its block
        const std::uint32_t moved = 1 + random_.below(random_.chance(0.5) ? from[i].jobs - 1 : 1);
        const Location block = from[i].block;
        from[i].jobs -= moved;
        const auto twin = std::ranges::find(to, block, &Stay::block);
        to.insert(same || twin == to.end() ? anywhere() : twin, {block, moved});
        return true;
      }
      [[fallthrough]];
    default:  // or-opt
      const std::size_t count = 1 + random_.below(std::min<std::size_t>(3, from.size() - i));
      piece_.assign(from.begin() + i, from.begin() + i + count);
      from.erase(from.begin() + i, from.begin() + i + count);
      if (random_.chance(0.5)) std::ranges::reverse(piece_);
      to.insert(anywhere(), piece_.begin(), piece_.end());
      return true;
  }
}

std::size_t Router::step(double progress) {
  const double cranes = static_cast<double>(tours_.size());
  const double temperature =
      trip_seconds_ / std::sqrt(cranes) * geometric(kFirstTemperature, kLastTemperature, progress);
  focus_ = kFirstFocus + (kLastFocus - kFirstFocus) * progress;
  remeasure();
  double current = score(0, 0, loads_[0], loads_[0]);
  std::size_t work = 0;
  for (int move = 0; move < kMovesPerStep; ++move) {
    const auto a = static_cast<MachineId>(random_.below(tours_.size()));
    const auto b = static_cast<MachineId>(random_.chance(0.25) ? a : random_.below(tours_.size()));
    trial_a_ = tours_[a];
    if (a != b) trial_b_ = tours_[b];
    work += 40 + tours_[a].size() + tours_[b].size() + tours_.size();
    if (!change(trial_a_, a == b ? trial_a_ : trial_b_, a == b)) continue;
    RouteModel::Load load_a, load_b;
    merge_neighbours(trial_a_);
    if (!model_.measure(a, trial_a_, load_a)) continue;
    if (a != b && (merge_neighbours(trial_b_), !model_.measure(b, trial_b_, load_b))) continue;
    const double trial = score(a, b, load_a, load_b);
    if (trial > current && trial - current > -temperature * logarithm(1 - random_.uniform()))
      continue;
    current = trial;
    const auto keep = [&](MachineId crane, Tour& tour, const RouteModel::Load& load) {
      for (std::size_t i = 0; i < demand_.size(); ++i)
        demand_[i] += load.demand[i] - loads_[crane].demand[i];
      tours_[crane].swap(tour);
      loads_[crane] = load;
    };
    keep(a, trial_a_, load_a);
    if (a != b) keep(b, trial_b_, load_b);
  }
  return work;
}

}  // namespace qyy
