// Where a cell's western or eastern side is inside an area.
#pragma once

#include "core/overlap/course.h"

namespace grid {

// A step function of latitude: 1 inside and 0 outside. It is the number of the border's segments
// that run north, less those that run south, anywhere east of the side.
class Winding {
 public:
  bool is_constant() const { return steps_.empty(); }
  int at_south() const { return at_south_; }
  size_t memory() const { return steps_.capacity() * sizeof(Step); }

  // Its part between two latitudes.
  Winding between(double south, double north) const;
  // What it is further west, beyond some segments.
  Winding beyond(const std::vector<Segment>& segments, double south, double north) const;

  // Calls f(from, to, value) for each run of latitudes where it is not 0.
  template <class F>
  void for_each_run(double south, double north, F f) const {
    int value = at_south_;
    for (const Step& step : steps_) {
      if (value != 0) f(south, step.lat, value);
      south = step.lat;
      value += step.change;
    }
    if (value != 0) f(south, north, value);
  }

 private:
  struct Step {
    double lat;
    int change;
  };

  void add(const Step& step, double south, double north);

  int at_south_ = 0;
  std::vector<Step> steps_;  // strictly between the side's ends, from the south
};

}  // namespace grid
