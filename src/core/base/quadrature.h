// Gauss-Legendre integration of smooth functions.
#pragma once

#include <array>

namespace grid {

// The integral of f over [0, 1], to about 1e-14, where that interval stands for `degrees` of arc.
template <class F>
double integrate(double degrees, F f) {
  struct Node {
    double at;  // and its mirror image
    double weight;
  };
  if (degrees < 0.1) {
    return (5 * (f(0.11270166537925831) + f(0.8872983346207417)) + 8 * f(0.5)) / 18;
  }
  constexpr std::array<Node, 6> kNodes = {{{0.009219682876640375, 0.023587668193255914},
                                           {0.04794137181476257, 0.05346966299765921},
                                           {0.11504866290284765, 0.08003916427167311},
                                           {0.2063410228566913, 0.10158371336153296},
                                           {0.3160842505009099, 0.1167462682691774},
                                           {0.43738329574426554, 0.12457352290670139}}};
  double sum = 0;
  for (const Node& node : kNodes) sum += node.weight * (f(node.at) + f(1 - node.at));
  return sum;
}

}  // namespace grid
