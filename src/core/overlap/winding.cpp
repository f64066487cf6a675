#include "core/overlap/winding.h"

#include "core/cancel.h"

namespace grid {

// Steps come in order.
void Winding::add(const Step& step, double south, double north) {
  if (step.lat <= south) {
    at_south_ += step.change;
  } else if (!steps_.empty() && steps_.back().lat == step.lat) {
    if ((steps_.back().change += step.change) == 0) steps_.pop_back();
  } else if (step.lat < north) {
    steps_.push_back(step);
  }
}

Winding Winding::between(double south, double north) const {
  Winding part;
  part.at_south_ = at_south_;
  for (const Step& step : steps_) part.add(step, south, north);
  return part;
}

Winding Winding::beyond(const std::vector<Segment>& segments, double south, double north) const {
  if (segments.empty()) return *this;
  std::vector<Step> steps;
  steps.reserve(steps_.size() + 8);
  steps = steps_;
  // Segments that follow one another count as one.
  for (auto segment = segments.begin(); segment != segments.end();) {
    double from = segment->from.lat;
    double to = segment->to.lat;
    while (++segment != segments.end()) {
      if (segment->from.lat == to) {
        to = segment->to.lat;
      } else if (segment->to.lat == from) {
        from = segment->from.lat;
      } else {
        break;
      }
    }
    if (from != to) steps.insert(steps.end(), {{from, 1}, {to, -1}});
  }
  cancellable_sort(steps.begin(), steps.end(),
                   [](const Step& a, const Step& b) { return a.lat < b.lat; });
  Winding sum;
  sum.at_south_ = at_south_;
  for (const Step& step : steps) sum.add(step, south, north);
  return sum;
}

}  // namespace grid
