#include "anneal/annealer.hpp"

#include "model/twins.hpp"
#include "run/knob.hpp"

namespace qyy {
namespace {

constexpr std::size_t kThresholds = 1024;

}  // namespace

void Annealer::stats() {
  if (!KNOB(STATS, 0)) return;
  for (int k = 0; k < 40; ++k)
    if (stats_[k][0])
      std::printf("%2d tries %9.0f len %5.1f acc %.4f gain/work %.5f\n", k, stats_[k][0],
                  stats_[k][1] / stats_[k][0], stats_[k][2] / stats_[k][0],
                  stats_[k][3] / (stats_[k][1] + 6 * stats_[k][0]));
}

Annealer::Annealer(const Instance& instance, const Prices& prices, Random random)
    : instance_(&instance),
      random_(random),
      sweep_(instance, prices),
      moves_(instance),
      state_(instance, instance.ticks),
      genes_(instance.size()),
      keys_(instance.size()),
      last_key_(state_.free.size()) {
  twins_of_ = twin_groups(
      instance, [&](std::size_t m) { return std::pair(prices.empty[m], prices.busy[m]); });
  twins_.resize(twins_of_.size());
  for (MachineId m = 0; m < twins_of_.size(); ++m) twins_[twins_of_[m]].push_back(m);
  for (std::size_t i = 0; i < kThresholds; ++i) {
    thresholds_.push_back(-logarithm((static_cast<double>(i) + 0.5) / kThresholds));
  }
}

void Annealer::start_from(const Chromosome& plan) {
  for (std::size_t position = 0; position < genes_.size(); ++position) {
    const JobId job = plan.order[position];
    genes_[position] = {job, plan.trucks[job],
                        static_cast<MachineId>(state_.first_yard_crane + plan.yard_cranes[job])};
  }
  sort_by_time();
}

void Annealer::copy_to(Chromosome& plan) const {
  for (std::size_t position = 0; position < genes_.size(); ++position) {
    const Gene gene = genes_[position];
    plan.order[position] = gene.job;
    plan.trucks[gene.job] = gene.truck;
    plan.yard_cranes[gene.job] = static_cast<MachineId>(gene.yard_crane - state_.first_yard_crane);
  }
}

// Puts jobs that are near in time near in the order, where moves look for partners. A key never
// falls along a machine's work, so the schedule itself does not change.
void Annealer::sort_by_time() {
  state_.reset(*instance_, instance_->ticks);
  std::fill(last_key_.begin(), last_key_.end(), 0);
  const Tick quay_share = KNOB(QS, -1) < 0 ? random_.below(5) : KNOB(QS, -1);
  makespan_ = 0;
  for (std::size_t position = 0; position < genes_.size(); ++position) {
    const Gene gene = genes_[position];
    const auto crane = static_cast<MachineId>(gene.yard_crane - state_.first_yard_crane);
    const auto heads = state_.work(*instance_, instance_->ticks, gene.job, gene.truck, crane);
    makespan_ = later(makespan_, heads.finish);
    const auto slot = state_.slots(instance_->jobs[gene.job], gene.truck, crane);
    Tick key = heads.quay_handover * quay_share + heads.yard_handover * (4 - quay_share);
    key = later(later(key, last_key_[slot.truck]),
                later(last_key_[slot.yard_crane], last_key_[slot.quay_crane]));
    last_key_[slot.truck] = last_key_[slot.yard_crane] = last_key_[slot.quay_crane] = key;
    std::size_t place = position;
    for (; place > 0 && keys_[place - 1] > key; --place) {
      keys_[place] = keys_[place - 1];
      genes_[place] = genes_[place - 1];
    }
    keys_[place] = key;
    genes_[place] = gene;
  }
}

std::size_t Annealer::sweep(Heat heat, const Budget& budget) {
  heat_ = heat;
  std::size_t work = 0;
  sweep_.begin(genes_, heat.softness, random_.uniform());
  while (sweep_.next_stretch()) {
    for (; !sweep_.window.ahead().empty(); sweep_.window.advance()) {
      for (int round = 0; round < KNOB(ROUNDS, 4); ++round) {
        for (int i = 0; i < KNOB(TX, 2); ++i) try_exchange(Fleet::kTrucks);
        if (round == 0) try_exchange(Fleet::kYardCranes);
        work += try_rewrite() + 8;
      }
    }
    if (genes_.size() > 1000 && budget.expired()) sweep_.abandon();
  }
  soft_makespan_ = sweep_.seconds(sweep_.window.weight());
  sort_by_time();
  return work;
}

// The Metropolis rule. Two bounds on the logarithm settle most cases without computing it.
inline bool Annealer::accepts(Value value) {
  const double allowance = (heat_.temperature * thresholds_[random_.below(kThresholds)] -
                            heat_.cost_weight * value.extra_cost) /
                           heat_.softness;
  const double weight = sweep_.window.weight();
  if (value.weight * (1 - allowance) > weight) return false;
  if (value.weight - weight <= allowance * weight) return true;
  return value.weight < 1e300 && logarithm(value.weight / weight) <= allowance;
}

inline void Annealer::try_exchange(Fleet fleet) {
  const MachineId a = Gene(sweep_.window.ahead().front()).machine(fleet);
  const MachineId b = random_.pick<MachineId>(twins_[twins_of_[a]]);
  if (a == b) return;
  const Value value = sweep_.window.value_of_exchange(a, b);
  auto* s = stats_[30 + (fleet == Fleet::kYardCranes)];
  s[0]++;
  if (!accepts(value)) return;
  s[2]++;
  s[3] += std::max(0.0, 1 - value.weight / sweep_.window.weight()) * heat_.softness;
  sweep_.exchange(fleet, a, b, value);
}

inline std::size_t Annealer::try_rewrite() {
  const auto genes = moves_.propose(sweep_.window.ahead(), random_);
  if (genes.empty()) return 0;
  const Value value = sweep_.window.value_of_rewrite(genes);
  auto* s = stats_[moves_.last_kind];
  s[0]++;
  s[1] += genes.size();
  if (!accepts(value)) return genes.size();
  s[2]++;
  s[3] += std::max(0.0, 1 - value.weight / sweep_.window.weight()) * heat_.softness;
  sweep_.window.rewrite(genes, value);
  return 2 * genes.size();
}

}  // namespace qyy
