#pragma once

#include <vector>

#include "model/matrix.hpp"

namespace qyy {

template <class T>
struct JobTimes {
  T yard_lift;
  T quay_lift;
  T drive;  // the loaded leg
  T ready;

  bool operator==(const JobTimes&) const = default;
};

// Every time of an instance in one unit: seconds, ticks or soft weights.
template <class T>
struct Durations {
  Matrix<T> road;    // a truck's travel time, from and to
  Matrix<T> gantry;  // a yard crane's
  std::vector<JobTimes<T>> jobs;
  std::vector<T> truck_from;
  std::vector<T> yard_crane_from;
  std::vector<T> quay_crane_from;

  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto* list :
         {&road.cells(), &gantry.cells(), &truck_from, &yard_crane_from, &quay_crane_from}) {
      for (const T& time : *list) visit(time);
    }
    for (const auto& job : jobs) {
      for (const T& time : {job.yard_lift, job.quay_lift, job.ready}) visit(time);
    }
  }

  template <class Convert>
  auto converted(Convert convert) const {
    using U = decltype(convert(T{}));
    const auto list = [&](const std::vector<T>& from, std::vector<U>& to) {
      to.resize(from.size());
      for (std::size_t i = 0; i < from.size(); ++i) to[i] = convert(from[i]);
    };
    Durations<U> result;
    result.road = result.gantry = Matrix<U>(road.rows(), road.columns());
    list(road.cells(), result.road.cells());
    list(gantry.cells(), result.gantry.cells());
    list(truck_from, result.truck_from);
    list(yard_crane_from, result.yard_crane_from);
    list(quay_crane_from, result.quay_crane_from);
    result.jobs.reserve(jobs.size());
    for (const auto& job : jobs) {
      result.jobs.push_back(
          {convert(job.yard_lift), convert(job.quay_lift), convert(job.drive), convert(job.ready)});
    }
    return result;
  }
};

}  // namespace qyy
