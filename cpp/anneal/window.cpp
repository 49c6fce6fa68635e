#include "anneal/window.hpp"

namespace qyy {
namespace {

// Longer arcs are cut to this many softnesses, so that one job cannot overflow a double.
constexpr double kLongestArc = 120;

}  // namespace

Window::Window(const Instance& instance, const Prices& prices)
    : heads(prices.empty.size()),
      tails(heads.size()),
      instance_(&instance),
      prices_(&prices),
      first_yard_crane_(instance.trucks.size()),
      first_quay_crane_(first_yard_crane_ + instance.yard_cranes.size()),
      stride_(instance.locations() + 1),
      road_(stride_ * stride_, {{1}, 0}),
      gantry_(road_),
      times_(instance.size()),
      trial_heads_(heads.size()),
      trial_tails_(heads.size()) {
  for (std::size_t m = 0; m < heads.size(); ++m) {
    legs_of_.push_back(m < first_yard_crane_ ? road_.data() : gantry_.data());
  }
}

void Window::set_softness(double softness) {
  if (softness == softness_) return;
  softness_ = softness;
  const auto soften = [&](double time) {
    return Soft{exponential(std::min(time / softness, kLongestArc))};
  };
  const auto& seconds = instance_->seconds;
  for (std::size_t from = 0; from < nowhere(); ++from) {
    for (std::size_t to = 0; to < nowhere(); ++to) {
      road_[from * stride_ + to] = {soften(seconds.road(from, to)), seconds.road(from, to)};
      gantry_[from * stride_ + to] = {soften(seconds.gantry(from, to)), seconds.gantry(from, to)};
    }
  }
  for (JobId id = 0; id < times_.size(); ++id) {
    const Job job = instance_->jobs[id];
    const auto& own = seconds.jobs[id];
    const bool repeats = id > 0 && own.yard_lift == seconds.jobs[id - 1].yard_lift &&
                         own.quay_lift == seconds.jobs[id - 1].quay_lift;
    times_[id] = {repeats ? times_[id - 1].yard_lift : soften(own.yard_lift),
                  repeats ? times_[id - 1].quay_lift : soften(own.quay_lift),
                  road_[job.pickup() * stride_ + job.drop()].time,
                  {}};
  }
}

void Window::open(std::span<Gene> genes, Soft done, Soft bypass) {
  genes_ = genes;
  onward_.resize(std::max(onward_.size(), genes.size()));
  cursor_ = 0;
  done_ = done;
  bypass_ = bypass;
  finished_ = {};
  record_tails(genes.size(), {});
  total_crossings();
}

inline double Window::own_cost(Gene gene) const {
  const auto& seconds = instance_->seconds.jobs[gene.job];
  return prices_->busy[gene.truck] * seconds.drive +
         prices_->busy[gene.yard_crane] * seconds.yard_lift;
}

Tails<Soft> Window::step_back(Gene gene, Soft done) {
  const Job job = instance_->jobs[gene.job];
  End &truck = tails[gene.truck], &crane = tails[gene.yard_crane];
  End& quay = tails[first_quay_crane_ + job.quay_crane];
  const auto result =
      step_backward<Soft>(job.discharge, times_[gene.job],
                          {road_[job.drop() * stride_ + truck.place].time + truck.path,
                           gantry_[job.block * stride_ + crane.place].time + crane.path, quay.path},
                          done);
  truck = {result.arrival.truck, job.pickup()};
  crane = {result.arrival.yard_crane, job.block};
  quay.path = result.arrival.quay_crane;
  return result;
}

// Takes `tails` back from `count` positions past the cursor to the cursor.
void Window::record_tails(std::size_t count, Soft ready) {
  for (std::size_t position = cursor_ + count; position-- > cursor_;) {
    const Gene gene = genes_[position];
    const Job job = instance_->jobs[gene.job];
    const End truck = tails[gene.truck], crane = tails[gene.yard_crane];
    const double travel =
        prices_->empty[gene.truck] * road_[job.drop() * stride_ + truck.place].seconds +
        prices_->empty[gene.yard_crane] * gantry_[job.block * stride_ + crane.place].seconds;
    onward_[position] = {truck, crane, tails[first_quay_crane_ + job.quay_crane].path, ready,
                         own_cost(gene) + travel};
    ready = later(ready, step_back(gene, done_).ready);
  }
  ready_ = ready;
}

// Sums afresh what moves have been adjusting, so that rounding cannot build up.
void Window::total_crossings() {
  Soft sum = later(later(bypass_, finished_), ready_);
  double cost = 0;
  for (std::size_t m = 0; m < first_quay_crane_; ++m) {
    const Leg& crossing = leg(m, heads[m], tails[m]);
    sum = later(sum, heads[m].path + crossing.time + tails[m].path);
    cost += prices_->empty[m] * crossing.seconds;
  }
  for (std::size_t m = first_quay_crane_; m < heads.size(); ++m) {
    sum = later(sum, heads[m].path + tails[m].path);
  }
  weight_ = sum.weight;
  crossing_cost_ = cost;
}

// Takes a set of tails forward over one position.
inline void Window::pass(std::size_t position, End* ends) const {
  const Gene gene = genes_[position];
  const Onward& onward = onward_[position];
  ends[gene.truck] = onward.truck;
  ends[gene.yard_crane] = onward.yard_crane;
  ends[first_quay_crane_ + instance_->jobs[gene.job].quay_crane].path = onward.quay_crane;
}

void Window::advance() {
  const Gene gene = genes_[cursor_];
  const Job job = instance_->jobs[gene.job];
  End &truck = heads[gene.truck], &crane = heads[gene.yard_crane];
  End& quay = heads[first_quay_crane_ + job.quay_crane];
  const Leg& drive = road_[truck.place * stride_ + job.pickup()];
  const Leg& roll = gantry_[crane.place * stride_ + job.block];
  const auto result =
      step_forward<Soft>(job.discharge, times_[gene.job],
                         {truck.path + drive.time, crane.path + roll.time, quay.path});
  truck = {result.free.truck, job.drop()};
  crane = {result.free.yard_crane, job.block};
  quay.path = result.free.quay_crane;
  finished_ = later(finished_, result.finish + done_);
  ready_ = onward_[cursor_].ready;
  crossing_cost_ += onward_[cursor_].cost - own_cost(gene) -
                    prices_->empty[gene.truck] * drive.seconds -
                    prices_->empty[gene.yard_crane] * roll.seconds;
  pass(cursor_++, tails.data());
}

Value Window::value_of_rewrite(std::span<const Gene> genes) {
  End* const from = trial_heads_.data();
  End* const to = trial_tails_.data();
  std::copy(heads.begin(), heads.end(), from);
  std::copy(tails.begin(), tails.end(), to);
  const Job* const jobs = instance_->jobs.data();
  const double* const empty = prices_->empty.data();
  const Leg *const road = road_.data(), *const gantry = gantry_.data();
  const std::size_t stride = stride_;

  Soft finishes;
  double cost = -crossing_cost_;
  for (std::size_t i = 0; i < genes.size(); ++i) {
    pass(cursor_ + i, to);
    const Gene gene = genes[i];
    const Job job = jobs[gene.job];
    End &truck = from[gene.truck], &crane = from[gene.yard_crane];
    End& quay = from[first_quay_crane_ + job.quay_crane];
    const Leg& drive = road[truck.place * stride + job.pickup()];
    const Leg& roll = gantry[crane.place * stride + job.block];
    cost += empty[gene.truck] * drive.seconds + empty[gene.yard_crane] * roll.seconds +
            own_cost(gene) - onward_[cursor_ + i].cost;
    const auto result =
        step_forward<Soft>(job.discharge, times_[gene.job],
                           {truck.path + drive.time, crane.path + roll.time, quay.path});
    truck = {result.free.truck, job.drop()};
    crane = {result.free.yard_crane, job.block};
    quay.path = result.free.quay_crane;
    finishes = later(finishes, result.finish);
  }

  Soft sum = later(later(bypass_, finished_),
                   later(finishes + done_, onward_[cursor_ + genes.size() - 1].ready));
  for (std::size_t m = 0; m < first_quay_crane_; ++m) {
    const Leg& crossing = leg(m, from[m], to[m]);
    sum = later(sum, from[m].path + crossing.time + to[m].path);
    cost += empty[m] * crossing.seconds;
  }
  for (std::size_t m = first_quay_crane_; m < heads.size(); ++m) {
    sum = later(sum, from[m].path + to[m].path);
  }
  return {sum.weight, cost};
}

void Window::rewrite(std::span<const Gene> genes, Value) {
  std::copy(genes.begin(), genes.end(), genes_.begin() + cursor_);
  tails.swap(trial_tails_);
  record_tails(genes.size(), onward_[cursor_ + genes.size() - 1].ready);
  total_crossings();
}

Value Window::value_of_exchange(MachineId a, MachineId b) const {
  const Leg &aa = leg(a, heads[a], tails[a]), &bb = leg(a, heads[b], tails[b]);
  const Leg &ab = leg(a, heads[a], tails[b]), &ba = leg(a, heads[b], tails[a]);
  const Soft before =
      later(heads[a].path + aa.time + tails[a].path, heads[b].path + bb.time + tails[b].path);
  const Soft after =
      later(heads[a].path + ab.time + tails[b].path, heads[b].path + ba.time + tails[a].path);
  return {std::max(weight_ - before.weight, 0.0) + after.weight,
          prices_->empty[a] * (ab.seconds + ba.seconds - aa.seconds - bb.seconds)};
}

void Window::exchange(Fleet fleet, MachineId a, MachineId b, Value value) {
  for (Gene& gene : genes_.subspan(cursor_)) {
    MachineId& machine = gene.machine(fleet);
    machine = machine == a ? b : machine == b ? a : machine;
  }
  std::swap(tails[a], tails[b]);
  // After a large gain, the subtraction has lost too many digits.
  if (value.weight < weight_ / 16) return total_crossings();
  weight_ = value.weight;
  crossing_cost_ += value.extra_cost;
}

}  // namespace qyy
