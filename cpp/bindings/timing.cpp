#include "bindings/bindings.hpp"
#include "timing/batch.hpp"
#include "timing/decoder.hpp"

namespace qyy::bindings {
namespace {

Array<double> batch_makespans(const Instance& instance, const Indices& order, const Indices& trucks,
                              const Indices& yard_cranes, const Budget& budget, int threads) {
  for (const auto* rows : {&order, &trucks, &yard_cranes}) {
    if (rows->ndim() != 2 || rows->shape(0) != order.shape(0) ||
        static_cast<std::size_t>(rows->shape(1)) != instance.size()) {
      throw std::invalid_argument("each array needs a row a chromosome and a column a job");
    }
  }
  const Batch batch{static_cast<std::size_t>(order.shape(0)), order.data(), trucks.data(),
                    yard_cranes.data()};
  std::vector<double> result;
  {
    const py::gil_scoped_release release;
    result =
        Team::run(threads, [&](Team& team) { return makespans(instance, batch, budget, team); });
  }
  return Array<double>(static_cast<py::ssize_t>(result.size()), result.data());
}

}  // namespace

void bind_timing(py::module_& module) {
  py::class_<Timetable>(module, "Timetable")
      .def_readonly("plan", &Timetable::plan)
      .def_readonly("yard_handover", &Timetable::yard_handover)
      .def_readonly("quay_handover", &Timetable::quay_handover)
      .def_readonly("makespan", &Timetable::makespan);

  module.def(
      "timetable",
      [](const Instance& instance, const Chromosome& chromosome) {
        require_feasible(instance, chromosome);
        return timetable(instance, chromosome);
      },
      "instance"_a, "chromosome"_a, WithoutGil());
  module.def("makespans", &batch_makespans, "instance"_a, "order"_a, "trucks"_a, "yard_cranes"_a,
             "budget"_a, "threads"_a);
}

}  // namespace qyy::bindings
