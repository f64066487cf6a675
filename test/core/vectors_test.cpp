// The encoders against the reference ids of test/data, which must be the same on every machine.
#include <fstream>
#include <sstream>

#include "support.h"

namespace grid::test {
namespace {

TEST(Vectors, PointsHaveTheReferenceIds) {
  std::ifstream file("test/data/points.csv");
  std::string line;
  std::getline(file, line);
  int points = 0;
  for (; std::getline(file, line); ++points) {
    std::istringstream row(line);
    std::array<std::string, 6> field;
    for (std::string& text : field) std::getline(row, text, ',');
    const LonLat p{std::strtod(field[0].c_str(), nullptr), std::strtod(field[1].c_str(), nullptr)};
    EXPECT_EQ(cell_at<Qtm>(p), std::stoull(field[3])) << line;
    EXPECT_EQ(cell_at<Authalic>(p), std::stoull(field[5])) << line;
  }
  EXPECT_GT(points, 1000);
}

}  // namespace
}  // namespace grid::test
