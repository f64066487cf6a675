// The index of areas, the walks and distances, against the classifier and brute force.
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/GeodesicLine.hpp>
#include <random>

#include "core/cover/buffer.h"
#include "core/cover/cover.h"
#include "core/index/nearest.h"
#include "core/index/range_key.h"
#include "core/overlap/zone.h"
#include "core/region/packed.h"
#include "core/search/bounded_search.h"
#include "core/search/nearest_walk.h"
#include "shape_search.h"
#include "support.h"

namespace grid::test {
namespace {

using GeographicLib::Geodesic;

// Shapes and cells round one place. Half of the scenes keep to round numbers, so that edges run
// along the sides of cells and through their corners.
class Scene {
 public:
  Scene()
      : random_(any_integer(0, 1 << 30)),
        center_(any_position()),
        reach_(80 * std::exp2(-any_real(0, any_integer(0, 2) == 0 ? 26 : 8))),
        step_(any_integer(0, 1) == 0 ? 0 : 90 * std::exp2(std::floor(std::log2(reach_ / 270)))) {}

  double real(double low, double high) {
    return low + (high - low) * 0x1p-53 * double(random_() >> 11);
  }
  int integer(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  double meters() { return integer(0, 9) == 0 ? 0 : 111e3 * reach_ * std::exp2(real(-6, 1)); }

  LonLat position() {
    const auto near = [this](double x) {
      x += real(-reach_, reach_);
      return step_ == 0 ? x : step_ * std::round(x / step_);
    };
    return {near(center_.lon), std::clamp(near(center_.lat), -90.0, 90.0)};
  }

  Line line(int vertices) {
    Line made;
    for (int i = 0; i < vertices; ++i) made.push_back(position());
    known_.insert(known_.end(), made.begin(), made.end());
    return made;
  }

  Edges edges() { return integer(0, 1) == 0 ? Edges::kStraight : Edges::kGreatCircle; }

  // Rings cross themselves and each other. Some go round a pole, and some round both.
  Shape shape(Edges edges) {
    Shape made{edges, {}, {}};
    for (int i = integer(-1, 2); i > 0; --i) made.lines.push_back(line(integer(1, 4)));
    for (int i = integer(0, 2); i > 0; --i) {
      Polygon& polygon = made.polygons.emplace_back();
      for (int k = integer(1, 2); k > 0; --k) {
        Line ring = line(integer(0, 5) == 0 ? 40 : integer(3, 6));
        if (edges == Edges::kGreatCircle && reach_ > 1 && integer(0, 5) == 0) {
          for (size_t j = 0; j < ring.size(); ++j) ring[j].lon = 360.0 * j / ring.size() - 170;
        }
        if (edges == Edges::kGreatCircle && integer(0, 11) == 0) {
          const double lon = center_.lon;
          ring = {{lon + real(160, 175), 0}, {lon, 80}, {lon - real(160, 175), 0}, {lon, -80}};
        }
        ring.push_back(ring[0]);
        polygon.push_back(ring);
      }
    }
    RC_PRE(!fault_of([&] { return PreparedShape(made).edges(); }));
    return made;
  }

  template <class G>
  Id cell() {
    LonLat p = position();
    if (!known_.empty() && integer(0, 1) == 0) {
      const size_t i = integer(0, known_.size() - 1);
      const LonLat next = known_[(i + 1) % known_.size()];
      const double share = integer(0, 4) / 4.0;
      p = {known_[i].lon + (next.lon - known_[i].lon) * share,
           known_[i].lat + (next.lat - known_[i].lat) * share};
    }
    if (integer(0, 20) == 0) p = {real(-180, 180), real(-90, 90)};
    const Id found = cell_at<G>(p, integer(0, 1) == 0 ? G::kFinest : integer(0, G::kFinest));
    const Neighbors around = G::neighbors(found, true);
    return around.size() == 0 || integer(0, 1) == 0 ? found : around[integer(0, around.size() - 1)];
  }

 private:
  std::mt19937_64 random_;
  LonLat center_;
  double reach_;
  double step_;
  std::vector<LonLat> known_;
};

using Oracle = std::function<bool(Id)>;

template <class G>
Oracle add_any_area(Scene& scene, Predicate predicate, AreaStore& index) {
  const int kind = scene.integer(0, 7);
  if (kind < 4) {
    const Shape shape = scene.shape(kind < 2 ? Edges::kStraight : Edges::kGreatCircle);
    index.add_shape(shape);
    return [search = std::make_shared<ShapeSearch<G>>(shape)](Id cell) {
      return search->matches(cell);
    };
  }
  if (kind == 4) {
    const Circle circle(scene.position(), scene.meters());
    index.add_circle(circle);
    return [circle](Id cell) { return circle.contains(G::center(cell)); };
  }
  if (kind == 5) {
    const Shape shape = scene.shape(scene.edges());
    const auto buffer = std::make_shared<ShapeBuffer>(shape, scene.meters());
    index.add_buffer(shape, buffer->meters());
    return [buffer](Id cell) { return buffer->contains(G::center(cell)); };
  }
  std::vector<Id> cells(kind == 6 ? 1 : scene.integer(0, 2) * scene.integer(0, 60));
  for (Id& cell : cells) cell = scene.cell<G>();
  const Region region = make_region<G>(cells);
  kind == 6 ? index.add_cell(cells[0]) : index.add_region(pack(region));
  return [region, predicate](Id cell) {
    if (predicate == Predicate::kContains) return subtract<G>(region, Region({cell})).empty();
    return predicate == Predicate::kWithin ? region.fit(cell) == Fit::kInside
                                           : region.fit(cell) != Fit::kOutside;
  };
}

SUITE_PER_GRID(Searches);

PROPERTY_PER_GRID(Searches, FindWhatEachAreaSays) {
  Scene scene;
  const auto predicate = static_cast<Predicate>(any_integer(0, 2));
  const auto index = make_area_index<G>(predicate, any_integer(0, 3) == 0 ? 0 : 1 << 26);
  std::vector<Oracle> areas;
  for (int i = scene.integer(1, 4); i > 0; --i)
    areas.push_back(add_any_area<G>(scene, predicate, *index));

  std::vector<Id> cells;
  while (cells.size() < 3000)
    cells.push_back(cells.size() < 150 ? scene.cell<G>() : cells[cells.size() - 150]);
  PodVector<uint32_t> found;
  std::vector<uint32_t> ends(cells.size());
  index->find_all(cells.data(), cells.size(), SIZE_MAX, found, ends.data());
  std::vector<std::vector<uint32_t>> expected(150);
  for (size_t i = 0; i < cells.size(); ++i) {
    for (uint32_t area = 0; i < 150 && area < areas.size(); ++area) {
      if (areas[area](cells[i])) expected[i].push_back(area);
    }
    const std::vector<uint32_t> ours(found.data() + (i == 0 ? 0 : ends[i - 1]),
                                     found.data() + ends[i]);
    if (ours != expected[i % 150]) RC_LOG() << address<G>(cells[i]) << " at turn " << i;
    RC_ASSERT(ours == expected[i % 150]);
    RC_ASSERT(ours.empty() ||
              FloatBox::round(index->bounds()).meets(FloatBox::round(extent_of<G>(cells[i]).box)));
  }

  // The first two of those that are left.
  std::array<bool, 4> retired{};
  for (bool& flag : retired) flag = scene.integer(0, 2) == 0;
  index->retire(retired.data());
  for (size_t i = 0; i < 150; ++i) {
    std::vector<uint32_t> left;
    for (const uint32_t area : expected[i]) {
      if (!retired[area] && left.size() < 2) left.push_back(area);
    }
    found.truncate(0);
    index->find(cells[i], 2, found);
    RC_ASSERT(std::vector<uint32_t>(found.data(), found.data() + found.size()) == left);
  }
}

PROPERTY_PER_GRID(Searches, WalksAndBoundedTestsLoseNothing) {
  Scene scene;
  const auto predicate = static_cast<Predicate>(any_integer(0, 2));
  BoundedSearch<G> search(any_integer(0, 3) == 0 ? 0 : 1 << 26, predicate);
  const Oracle matches = add_any_area<G>(scene, predicate, search.new_area());
  AreaIndex* index = &search.index();
  std::vector<Id> cells(300);
  for (Id& cell : cells) cell = scene.cell<G>();
  std::sort(cells.begin(), cells.end());
  const WalkHints hints{0, std::exp2(scene.real(0, 50))};
  std::optional<Run> run = index->runs().next(1, hints);
  for (const Id cell : cells) {
    if (run && cell > run->ids.high) run = index->runs().next(cell, hints);
    const bool expected = matches(cell);
    const bool in_run = run && cell >= run->ids.low;
    RC_ASSERT((in_run && (run->certain || index->matches(cell))) == expected);
    if (run) RC_ASSERT(run->reach >= run->ids.high);

    Effort effort{scene.integer(0, 1) == 0 ? scene.integer(0, 500) : 1 << 30};
    RC_ASSERT(search.try_match(cell, effort) != (expected ? Fit::kOutside : Fit::kInside));
    if (!expected || predicate == Predicate::kContains) continue;
    RC_ASSERT(!search.has_ruled_out(range_of(cell)));
    RC_ASSERT(search.may_match(range_of(key_of(range_of(cell))), effort));
  }
}

// Long coasts, whose edges are dropped a few at a time as the trie grows.
TEST_PER_GRID(Searches, FollowRaggedOutlines) {
  std::mt19937_64 random(1992);
  const auto real = [&random] { return 0x1p-53 * double(random() >> 11); };
  for (int round = 0; round < 24; ++round) {
    const LonLat center{360 * real() - 180, 130 * real() - 65};
    Line ring;
    for (double angle = 0, radius = 10; angle < 360; angle += 0.2 * real()) {
      radius = std::clamp(radius + real() - 0.5, 2.0, 20.0);
      ring.push_back(
          {center.lon + radius * sin_cos(angle).cos, center.lat + radius * sin_cos(angle).sin});
    }
    ring.push_back(ring[0]);
    const Shape shape{round % 4 == 0 ? Edges::kGreatCircle : Edges::kStraight, {}, {{ring}}};
    const auto index = make_area_index<G>(Predicate::kOverlaps, 1 << 26);
    index->add_shape(shape);
    ShapeSearch<G> search(shape);
    for (int i = 0; i < 20'000; ++i) {
      const Id cell = cell_at<G>({center.lon + 40 * real() - 20, center.lat + 40 * real() - 20});
      ASSERT_EQ(index->matches(cell), search.matches(cell)) << address<G>(cell);
    }
  }
}

// A triangle's box takes in its neighbours' ground, which must not send GiST down to their pages.
TEST_PER_GRID(Searches, RuleOutTheRangesBesideASmallCircle) {
  for (int i = 0; i < 200; ++i) {
    const Id home = cell_at<G>({1.7 * i - 170, 0.6 * i - 60}, 7);
    BoundedSearch<G> search(1 << 26);
    search.new_area().add_circle(Circle(G::center(home), 500));
    Effort effort{1 << 30};
    for (const Id beside : G::neighbors(home, true)) {
      EXPECT_FALSE(search.may_match(range_of(beside), effort)) << address<G>(beside);
    }
    EXPECT_TRUE(search.may_match(range_of(home), effort));
  }
}

TEST_PER_GRID(Searches, UnderALockDoNoMoreThanAllowed) {
  Line zigzag;
  for (int i = 0; i < 50'000; ++i) zigzag.push_back({i % 2 == 0 ? -4.0 : 8.0, 43 + i * 1e-4});
  BoundedSearch<G> search(1 << 26);
  search.new_area().add_shape({Edges::kGreatCircle, {zigzag}, {}});
  const AreaIndex* index = &search.index();
  const Id far = cell_at<G>({60, 20});
  Effort little{1000};
  EXPECT_EQ(search.try_match(far, little), Fit::kPartial);
  EXPECT_TRUE(search.may_match(range_of(far), little));
  const size_t before = index->memory();
  EXPECT_EQ(search.try_match(cell_at<G>({2, 45}), little), Fit::kPartial);
  EXPECT_EQ(index->memory(), before);
  EXPECT_EQ(index->exact_tests(), 0U);

  search.prepare_steps(1000, {1 << 30});
  EXPECT_EQ(search.try_match(far, little), Fit::kOutside);
}

class SortedRows : public RowSource {
 public:
  void read(IdRange range, size_t most, std::vector<IndexRow>& rows) override {
    auto at = std::lower_bound(cells.begin(), cells.end(), range.low);
    for (; at != cells.end() && *at <= range.high && most > 0; ++at, --most)
      rows.push_back({*at, *at, "x"});
  }

  std::vector<Id> cells;
};

PROPERTY_PER_GRID(Searches, NearestRowsComeOnceAndInOrder) {
  Scene scene;
  SortedRows rows;
  for (int i = scene.integer(0, 400); i > 0; --i) {
    rows.cells.insert(rows.cells.end(), scene.integer(0, 99) == 0 ? 50 : 1, scene.cell<G>());
  }
  std::sort(rows.cells.begin(), rows.cells.end());
  const auto walk = make_nearest_walk<G>(rows, {}, any_integer(0, 1) == 0 ? 6000 : 1 << 26);
  for (int round = 0; round < 4; ++round) {
    const LonLat point = scene.position();
    const ShapeDistance shape(scene.shape(scene.edges()));
    const bool from_shape = round % 2 == 1 && !shape.empty();
    from_shape ? walk->start(shape) : walk->start(point);
    std::vector<Id> seen;
    double last = 0;
    while (const auto found = walk->next()) {
      const double meters = from_shape ? shape.on_sphere(G::center(found->cell))
                                       : Nearest<G>(point).distance(found->cell);
      RC_ASSERT(meters >= std::exchange(last, meters));
      const auto copies = std::count(rows.cells.begin(), rows.cells.end(), found->cell);
      seen.insert(seen.end(), found->is_crowd ? copies : 1, found->cell);
      RC_ASSERT(found->is_crowd || (found->place == found->cell && found->more == "x"));
      if (round == 0) break;
    }
    RC_ASSERT(round == 0 || sorted(seen) == rows.cells);
  }
}

// By a ternary search round each of many points along the edge that is nearer than those beside it.
double geodesic_to_edge(const Geodesic& earth, LonLat p, LonLat a, LonLat b, Edges edges) {
  constexpr int kSteps = 60;
  const auto circle = Geodesic(1, 0).InverseLine(a.lat, a.lon, b.lat, b.lon);
  const auto at = [&](double share) {
    LonLat q{a.lon + share * (b.lon - a.lon),
             std::clamp(a.lat + share * (b.lat - a.lat), -90.0, 90.0)};
    if (edges == Edges::kGreatCircle) circle.Position(share * circle.Distance(), q.lat, q.lon);
    double meters = 0;
    earth.Inverse(p.lat, p.lon, q.lat, q.lon, meters);
    return meters;
  };
  std::vector<double> samples{HUGE_VAL};
  for (int i = 0; i <= kSteps; ++i) samples.push_back(at(1.0 * i / kSteps));
  samples.push_back(HUGE_VAL);
  double least = HUGE_VAL;
  for (int i = 0; i <= kSteps; ++i) {
    if (samples[i + 1] >= samples[i] || samples[i + 1] > samples[i + 2]) continue;
    double from = std::max(0.0, (i - 1.0) / kSteps);
    double to = std::min(1.0, (i + 1.0) / kSteps);
    for (int round = 0; round < 70; ++round) {
      const double third = (to - from) / 3;
      at(from + third) < at(to - third) ? to -= third : from += third;
    }
    least = std::min(least, at(from));
  }
  return least;
}

RC_GTEST_PROP(Distances, ToLinesAgreeWithGeodesics, ()) {
  Scene scene;
  const Shape shape{scene.edges(), {scene.line(scene.integer(2, 7))}, {}};
  RC_PRE(!fault_of([&] { return PreparedShape(shape).edges(); }));
  const ShapeDistance distance(shape);
  const LonLat p = normalized(any_integer(0, 3) == 0 ? any_position() : scene.position());
  double ellipsoid = HUGE_VAL;
  double sphere = HUGE_VAL;
  for (size_t i = 1; i < shape.lines[0].size(); ++i) {
    const LonLat a = shape.lines[0][i - 1];
    const LonLat b = shape.lines[0][i];
    ellipsoid = std::min(ellipsoid, geodesic_to_edge(Geodesic::WGS84(), p, a, b, shape.edges));
    sphere = std::min(sphere, geodesic_to_edge(Geodesic(kMeanRadius, 0), p, a, b, shape.edges));
  }
  RC_ASSERT(std::abs(distance.on_sphere(p) - sphere) < 1e-5);
  RC_ASSERT(distance.is_within(p, ellipsoid + 1e-5));
  RC_ASSERT(ellipsoid < 1e-5 || !distance.is_within(p, ellipsoid - 1e-5));
}

PROPERTY_PER_GRID(Searches, CoversOfBuffersHoldWhatIsNear) {
  Scene scene;
  const Shape shape = scene.shape(scene.edges());
  const ShapeBuffer buffer(shape, std::min(scene.meters(), 4e6));
  BufferClassifier<G> area(buffer);
  int level = G::kOctantLevel;
  while (level < 9 && area.outline_cells(level + 1) < 40) ++level;
  const Region touched = cover<G>(area, level, CoverMode::kIntersects);
  const Region centred = cover<G>(area, level, CoverMode::kCenter);
  const Region inside = cover<G>(area, level, CoverMode::kWithin);
  for (int i = 0; i < 100; ++i) {
    const LonLat p = G::center(cell_at<G>(scene.position()));
    const Id cell = cell_at<G>(p, level);
    RC_ASSERT((buffer.contains(p) ? touched.fit(cell) == Fit::kInside
                                  : inside.fit(cell) == Fit::kOutside));
    RC_ASSERT(buffer.contains(G::center(cell)) == (centred.fit(cell) == Fit::kInside));
  }
}

// Stored covers of buffers were made by this descent alone.
template <class G>
bool descent_finds(const ShapeBuffer& buffer, Id cell, bool inside, int levels = 12) {
  const Fit fit = buffer.roughly_fit(extent_of<G>(cell), true);
  if (fit != Fit::kPartial) return (fit == Fit::kInside) == inside;
  bool found = buffer.contains(G::center(cell)) == inside || levels == 0 || depth_of(cell) == 0;
  for (int digit = 0; digit < 4 && !found; ++digit) {
    found = descent_finds<G>(buffer, child_of(cell, digit), inside, levels - 1);
  }
  return found;
}

PROPERTY_PER_GRID(Searches, CornersTellWhatADescentWouldOfABuffer) {
  Scene scene;
  const Shape shape{scene.edges(), {scene.line(scene.integer(1, 3))}, {}};
  RC_PRE(!fault_of([&] { return PreparedShape(shape).edges(); }));
  const ShapeBuffer buffer(shape, std::min(scene.meters(), 4e6));
  const BufferClassifier<G> area(buffer);
  for (int i = 0; i < 8; ++i) {
    const LonLat rim = Circle(shape.lines[0][0], buffer.meters()).point_at(scene.real(0, 360));
    const Id cell = cell_at<G>(rim, scene.integer(G::kOctantLevel, G::kFinest));
    if (buffer.roughly_fit(extent_of<G>(cell), true) != Fit::kPartial) continue;
    RC_ASSERT(area.touches({cell, Fit::kPartial}) == descent_finds<G>(buffer, cell, true));
    RC_ASSERT(area.holds_whole({cell, Fit::kPartial}) != descent_finds<G>(buffer, cell, false));
  }
}

// The buffer's edge passes so near the pole that the last level of the descent decides, and for
// some cells only their eastern columns do.
TEST_PER_GRID(Searches, OneColumnTellsWhatADescentWouldBesideAPole) {
  constexpr int kLevel = 7;
  double to_pole = 0;
  Geodesic::WGS84().Inverse(60, 0, 90, 0, to_pole);
  const double size = kMeanRadius * extent_of<G>(cell_at<G>({0, 90}, kLevel)).radius();
  for (const double beyond : {-size / 64, size / 64}) {
    const ShapeBuffer buffer({Edges::kGreatCircle, {{{10, 60}, {11, 59}}}, {}}, to_pole + beyond);
    const BufferClassifier<G> area(buffer);
    for (int column = 0; column < 128; ++column) {
      const Id cell = cell_at<G>({(column - 63.5) * 360 / 128, 90}, kLevel);
      EXPECT_EQ(area.touches({cell, Fit::kPartial}), descent_finds<G>(buffer, cell, true));
      EXPECT_NE(area.holds_whole({cell, Fit::kPartial}), descent_finds<G>(buffer, cell, false));
    }
  }
}

PROPERTY_PER_GRID(Searches, EveryQuestionAboutAShapeTellsOneStory) {
  Scene scene;
  const Shape shape = scene.shape(scene.edges());
  const PreparedShape prepared(shape);
  const ShapeDistance distance(shape);
  ShapeSearch<G> search(shape);
  Zone<G> zone(shape);
  const auto index = make_area_index<G>(Predicate::kOverlaps, 1 << 26);
  index->add_shape(shape);
  const auto near = make_area_index<G>(Predicate::kOverlaps, 1 << 26);
  near->add_buffer(shape, 0);
  for (int i = 0; i < 60; ++i) {
    const Id cell = i % 4 == 0 ? any_cell<G>() : scene.cell<G>();
    const Extent extent = extent_of<G>(cell);
    const bool is_inside = prepared.contains(extent.center);
    const bool meets = search.matches(cell);
    const double size = kMeanRadius * extent.radius();
    RC_LOG() << address<G>(cell) << '\n';
    RC_ASSERT(index->matches(cell) == meets);
    RC_ASSERT(!meets || FloatBox::round(index->bounds()).meets(FloatBox::round(extent.box)));
    RC_ASSERT(!is_inside ||
              (meets && near->matches(cell) && distance.on_sphere(extent.center) == 0));
    RC_ASSERT(!meets || distance.on_sphere(extent.center) <= size + 1e-6);
    RC_ASSERT(meets || zone.overlap(cell) < 1e-6);
    if (distance.angle_to_edges(Viewpoint(extent.center)) > 1.01 * extent.radius()) {
      RC_ASSERT(meets == is_inside);
      RC_ASSERT(near->matches(cell) == is_inside);
      RC_ASSERT(std::abs(zone.overlap(cell) - int{is_inside}) < 1e-6);
    }
  }
}

TEST_PER_GRID(Searches, TheBufferOfAPointIsItsCircle) {
  for (const LonLat center : {LonLat{2, 48}, LonLat{180, -17}, LonLat{10, 89.5}}) {
    const ShapeBuffer buffer({Edges::kGreatCircle, {{center}}, {}}, 1e5);
    BufferClassifier<G> area(buffer);
    CircleClassifier<G> circle(Circle(center, 1e5));
    for (const CoverMode mode : {CoverMode::kIntersects, CoverMode::kCenter, CoverMode::kWithin}) {
      EXPECT_EQ(cover<G>(area, 8, mode), cover<G>(circle, 8, mode));
    }
  }
}

}  // namespace
}  // namespace grid::test
