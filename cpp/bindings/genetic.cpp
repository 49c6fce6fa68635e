#include <tuple>

#include "bindings/bindings.hpp"
#include "ga/genetic_algorithm.hpp"
#include "ga/selection.hpp"

// The algorithm, and each of its operators alone for the tests and benchmarks.
namespace qyy::bindings {
namespace {

Chromosome genetic_algorithm(const Instance& instance, Budget& budget, int threads,
                             std::uint64_t seed, std::size_t population, double crossover_rate,
                             double mutation_rate, std::size_t elites, Operator machine_mutation) {
  const GeneticSettings settings{population, crossover_rate,   mutation_rate,
                                 elites,     machine_mutation, seed};
  return Team::run(
      threads, [&](Team& team) { return run_genetic_algorithm(instance, settings, budget, team); });
}

// `repeat` makes the same child again, so that a benchmark can leave out the cost of the call.
std::pair<Chromosome, double> breed(const Instance& instance, Operator method,
                                    std::optional<Fleet> fleet, const Chromosome& base,
                                    const Chromosome& other,
                                    std::pair<std::uint32_t, std::uint32_t> cut, std::uint64_t seed,
                                    int repeat) {
  require_feasible(instance, base);
  require_feasible(instance, other);
  if (cut.first > cut.second || cut.second > instance.size()) {
    throw std::invalid_argument("the cut is out of range");
  }
  Decoder decoder(instance);
  const Member parent{base.view(), decoder.makespan(base.view())};
  const Member mate{other.view(), decoder.makespan(other.view())};
  Chromosome room(instance.size() + 1);
  const Recipe recipe{method,
                      fleet,
                      &parent,
                      &mate,
                      {cut.first, cut.second},
                      seed,
                      room.order.data(),
                      room.trucks.data()};
  const Budget unlimited;
  Breeder breeder(instance, unlimited);
  Member child = breeder.child(recipe);
  for (int i = 1; i < repeat; ++i) child = breeder.child(recipe);
  Chromosome result(instance.size());
  result.assign(child.rows);
  return {result, instance.scale.seconds(child.makespan)};
}

Chromosome random_chromosome(const Instance& instance, std::uint64_t seed) {
  Chromosome result(instance.size());
  const Budget unlimited;
  Breeder(instance, unlimited)
      .random_member(Random(seed), result.order.data(), result.trucks.data(),
                     result.yard_cranes.data());
  return result;
}

std::vector<std::uint32_t> select_survivors(const std::vector<Tick>& makespans,
                                            std::size_t population, std::size_t elites,
                                            std::uint64_t seed) {
  if (makespans.empty()) throw std::invalid_argument("there is nothing to select from");
  Random random(seed);
  Selection selection(population, elites, makespans.size());
  const auto chosen = selection(makespans, random);
  return {chosen.begin(), chosen.end()};
}

}  // namespace

void bind_genetic(py::module_& module) {
  py::enum_<Operator>(module, "Operator")
      .value("crossover", Operator::kCrossover)
      .value("random_mutation", Operator::kRandomMutation)
      .value("heuristic_mutation", Operator::kHeuristicMutation)
      .value("mutation_by_decoding", Operator::kMutationByDecoding);

  module.def("genetic_algorithm", &genetic_algorithm, "instance"_a, "budget"_a, "threads"_a,
             "seed"_a, "population"_a, "crossover_rate"_a, "mutation_rate"_a, "elites"_a,
             "machine_mutation"_a, WithoutGil());
  module.def("breed", &breed, "instance"_a, "method"_a, "fleet"_a, "base"_a, "other"_a,
             "cut"_a = std::pair(0, 0), "seed"_a = 0, "repeat"_a = 1, WithoutGil());
  module.def("random_chromosome", &random_chromosome, "instance"_a, "seed"_a);
  module.def("select", &select_survivors, "makespans"_a, "population"_a, "elites"_a, "seed"_a);
}

}  // namespace qyy::bindings
