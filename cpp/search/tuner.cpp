#include "search/tuner.hpp"

#include "run/exponential.hpp"
#include "run/knob.hpp"

namespace qyy {
namespace {

constexpr std::size_t kFreshStarts = 12;

}  // namespace

Tuner::Tuner(const Instance& instance, Random random)
    : instance_(&instance),
      random_(random),
      builder_(instance),
      current_score_(1e300),
      best_score_(1e300) {
  constexpr int kSamples = 200;
  for (int i = 0; i < kSamples; ++i) {
    const Location from = random_.pick<Job>(instance.jobs).block;
    trip_seconds_ +=
        instance.seconds.gantry(from, random_.pick<Job>(instance.jobs).block) / kSamples;
  }
}

Policy Tuner::first_guess(bool yard_led) const {
  Policy policy{yard_led, {}, Matrix<float>(instance_->yard_cranes.size(), instance_->locations())};
  auto& weight = policy.weight;
  weight[kTruckTravel] = 1;
  weight[kTruckLate] = yard_led ? 2.7 : 6;
  weight[kTruckEarly] = KNOB(G2, 0.2);
  weight[kTruckBlocked] = KNOB(G3, 0.8);
  weight[kLoadedDrive] = KNOB(G4, 0.2);
  weight[kCraneTravel] = KNOB(G5, 2);
  weight[kCraneLate] = KNOB(G6, 15);
  weight[kCraneEarly] = KNOB(G7, 0.1);
  weight[kQuayStarved] = yard_led ? KNOB(G8, 0.05) : KNOB(G9, 0.7);
  weight[kQuayFinish] = KNOB(G10, 0.07);
  weight[kQuayTurn] = KNOB(G11, 0.1);
  weight[kBacklog] = KNOB(G12, 0.1);
  weight[kCrowding] = yard_led ? KNOB(G13, 3.5) : KNOB(G14, 1);
  weight[kLookAhead] = KNOB(G15, 1.8);
  return policy;
}

void Tuner::mutate(Policy& policy, bool weights_only) {
  const auto spread = [&] { return random_.uniform() + random_.uniform() - 1; };
  if (weights_only || trips_.empty() || random_.chance(KNOB(MW, 0.3))) {
    for (double& weight : policy.weight) {
      if (weights_only || random_.chance(0.2))
        weight = std::clamp(weight * exponential(KNOB(MS, 1.2) * spread()), 1e-3, 1e2);
    }
    return;
  }
  do {
    const auto [crane, block] = trips_[random_.below(trips_.size())];
    if (random_.chance(0.5)) {
      policy.dislike(crane, block) =
          static_cast<float>(KNOB(ML, 1) * trip_seconds_ * random_.uniform());
    } else {
      policy.dislike(crane, random_.pick<Job>(instance_->jobs).block) =
          static_cast<float>(-KNOB(ML2, 1) * trip_seconds_ * random_.uniform());
    }
  } while (random_.chance(0.4));
}

std::size_t Tuner::step(double progress, const Budget& budget) {
  const std::size_t work_before = builder_.work();
  const bool fresh = steps_ < kFreshStarts;
  trial_ = fresh ? first_guess(KNOB(LED, -1) < 0 ? steps_ % 2 == instance_->precedence.empty()
                                                 : KNOB(LED, -1) > 0)
                 : current_;
  if (steps_++ >= 2) mutate(trial_, fresh);
  if (!builder_.build(trial_, budget)) return builder_.work() - work_before;

  const double score =
      instance_->scale.seconds(builder_.makespan()) + KNOB(GC, 0.3) * builder_.mean_travel();
  const double tolerance = fresh ? 0 : KNOB(GT, 0.004) * (1 - progress) * random_.uniform();
  if (score <= current_score_ * (1 + tolerance)) {
    std::swap(current_, trial_);
    current_score_ = score;
    trips_ = builder_.trips();
  }
  if (score < best_score_) {
    best_score_ = score;
    best_ = builder_.plan();
    best_makespan_ = builder_.makespan();
  }
  return builder_.work() - work_before + 20 * instance_->size();
}

}  // namespace qyy
