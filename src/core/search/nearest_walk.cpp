#include "core/search/nearest_walk.h"

#include "core/base/cancel.h"
#include "core/base/pod_vector.h"
#include "core/cell/measure.h"
#include "core/index/nearest.h"

namespace grid {
namespace {

constexpr size_t kLeafRows = 32;
constexpr int kMostGuesses = 32;  // a pole has very many near cells

template <class G>
class BestFirstWalk final : public NearestWalk {
 public:
  BestFirstWalk(RowSource& source, const WalkHints& hints, size_t memory_limit)
      : source_(source), coarsest_level_(hints.coarsest_level), limit_(memory_limit) {}

  void start(LonLat origin) override {
    point_.emplace(origin);
    shape_ = nullptr;
    begin(cell_at<G>(origin));
  }

  void start(const ShapeDistance& origin) override {
    shape_ = &origin;
    begin(0);
  }

  void forget() override {
    nodes_.truncate(0);
    rows_.truncate(0);
    more_.clear();
    more_bytes_ = 0;
    free_rows_.clear();
  }

  std::optional<Found> next() override {
    while (!queue_.empty()) {
      poll_cancel();
      std::pop_heap(queue_.begin(), queue_.end());
      const Item item = queue_.back();
      queue_.pop_back();
      if (item.kind == Item::kRow) {
        if (is_full_) free_rows_.push_back(item.number);
        const Row& row = rows_[item.number];
        return Found{row.cell, false, row.place,
                     item.number < more_.size() ? more_[item.number] : std::string_view()};
      }
      if (item.kind == Item::kSubtree) {
        open(item.number, item.meters);
      } else if (!open_own(item.number)) {
        return Found{nodes_[item.number].cell, true, 0, {}};
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr uint32_t kUnread = UINT32_MAX;
  static constexpr uint32_t kCrowded = UINT32_MAX - 1;

  struct Row {
    Id cell;
    uint64_t place;
    Vector center;
  };

  // A leaf has the rows of the cell and its descendants. A node with children has the cell's own.
  struct Node {
    Box box;
    Id cell;
    uint32_t children;  // the first of four, or 0
    uint32_t first;
    uint32_t count;
  };

  struct Item {
    enum Kind : uint32_t { kRow, kSubtree, kOwnRows };

    double meters;  // the distance, or less
    uint32_t number;
    Kind kind;

    bool operator<(const Item& other) const { return meters > other.meters; }
  };

  size_t memory() const { return nodes_.bytes() + rows_.bytes() + more_bytes_; }

  uint32_t add_node(Id cell) {
    nodes_.push_back({extent_of<G>(cell).box, cell, 0, 0, kUnread});
    return nodes_.size() - 1;
  }

  void begin(Id origin) {
    if (std::exchange(is_full_, false) || memory() > limit_ / 2) forget();
    queue_.clear();
    guesses_ = 0;
    if (nodes_.size() == 0) {
      for (int index = 0; index < 8; ++index) add_node(octant_cell<G>(index));
      for (int level = coarsest_level_; level < G::kOctantLevel; ++level) {
        for (CellRun run = all_cells<G>(level); const auto cell = run.next();) add_node(*cell);
      }
      top_nodes_ = nodes_.size();
    }
    near_level_ = origin == 0 ? 0 : split_towards(origin);
    for (uint32_t node = 0; node < top_nodes_; ++node) node < 8 ? offer(node) : offer_own(node);
  }

  // One look at the rows after the origin shows how large a leaf is there, which saves reading each
  // ancestor. Gives the level of the origin's leaf.
  int split_towards(Id origin) {
    const auto child_number = [origin](Id cell) { return origin >> (2 * depth_of(cell) - 1) & 3; };
    uint32_t node = origin >> (2 * (G::kFinest - G::kOctantLevel) + 1);
    while (nodes_[node].children != 0)
      node = nodes_[node].children + child_number(nodes_[node].cell);
    const Id cell = nodes_[node].cell;
    if (nodes_[node].count == kUnread &&
        (near_level_ == 0 || level_of<G>(cell) < near_level_ - 2)) {
      read({origin, range_max(cell)}, kLeafRows / 2);
      const Id reached = read_.size() < kLeafRows / 2 ? range_max(cell) : read_.back().cell;
      const Id span = std::max(reached - origin, marker(reached));
      while (marker(nodes_[node].cell) > 2 * span && depth_of(nodes_[node].cell) > 0) {
        split(node);
        node = nodes_[node].children + child_number(nodes_[node].cell);
      }
    }
    return level_of<G>(nodes_[node].cell);
  }

  void push(double meters, uint32_t number, typename Item::Kind kind) {
    queue_.push_back({meters, number, kind});
    std::push_heap(queue_.begin(), queue_.end());
  }

  double distance(Id cell) const {
    return shape_ != nullptr ? shape_->on_sphere(G::center(cell)) : point_->distance(cell);
  }

  double least_distance(const Node& node) const {
    if (shape_ == nullptr) return point_->least_distance(node.box);
    return grid::least_distance(*shape_, {G::center(node.cell), node.box});
  }

  void offer(uint32_t node) {
    if (nodes_[node].children != 0 || nodes_[node].count != 0) {
      push(least_distance(nodes_[node]), node, Item::kSubtree);
    }
  }

  void offer_own(uint32_t node) {
    if (nodes_[node].count != 0) push(distance(nodes_[node].cell), node, Item::kOwnRows);
  }

  void offer_row(uint32_t number) {
    const Row& row = rows_[number];
    push(shape_ != nullptr ? distance(row.cell) : point_->distance(row.center), number, Item::kRow);
  }

  void read(IdRange range, size_t most) {
    read_.clear();
    source_.read(range, most, read_);
  }

  void split(uint32_t node) {
    const uint32_t first = nodes_.size();
    for (int digit = 0; digit < 4; ++digit) add_node(child_of(nodes_[node].cell, digit));
    nodes_[node].children = first;
    if (level_of<G>(nodes_[node].cell) < coarsest_level_) nodes_[node].count = 0;
  }

  // Offers what was just read. Past the limit, a row's room is used again once it has been given.
  void keep_read(uint32_t node) {
    is_full_ |= memory() > limit_;
    nodes_[node].first = rows_.size();
    nodes_[node].count = read_.size();
    for (IndexRow& row : read_) {
      const Vector center = unit_vector(G::center(row.cell));
      if (free_rows_.empty()) {
        free_rows_.push_back(rows_.size());
        rows_.extend(1);
      }
      rows_[free_rows_.back()] = {row.cell, row.place, center};
      if (!row.more.empty()) {
        more_.resize(rows_.size());
        more_bytes_ += row.more.size() + 2 * sizeof(std::string);
        more_[free_rows_.back()] = std::move(row.more);
      }
      offer_row(free_rows_.back());
      free_rows_.pop_back();
    }
  }

  void offer_kept(uint32_t node) {
    prefetch(rows_.data() + nodes_[node].first, nodes_[node].count * sizeof(Row));
    for (uint32_t i = 0; i < nodes_[node].count; ++i) offer_row(nodes_[node].first + i);
  }

  void open(uint32_t node, double meters) {
    const Id cell = nodes_[node].cell;
    if (nodes_[node].children == 0) {
      if (nodes_[node].count < kCrowded) return offer_kept(node);
      if (depth_of(cell) == 0) return offer_own(node);
      // A large neighbour of a small leaf probably has many rows too, and is split unread.
      if (level_of<G>(cell) >= near_level_ - 1 || meters > 2 * resolution<G>(near_level_) ||
          ++guesses_ > kMostGuesses) {
        read({range_min(cell), range_max(cell)}, kLeafRows + 1);
        if (read_.size() <= kLeafRows) return keep_read(node);
      }
      split(node);
    }
    prefetch(&nodes_[nodes_[node].children], 5 * sizeof(Node));
    offer_own(node);
    for (uint32_t digit = 0; digit < 4; ++digit) offer(nodes_[node].children + digit);
  }

  // False if the cell has too many rows.
  bool open_own(uint32_t node) {
    if (nodes_[node].count == kUnread) {
      read({nodes_[node].cell, nodes_[node].cell}, kLeafRows + 1);
      if (read_.size() <= kLeafRows) {
        keep_read(node);
        return true;
      }
      nodes_[node].count = kCrowded;
    }
    if (nodes_[node].count == kCrowded) return false;
    offer_kept(node);
    return true;
  }

  RowSource& source_;
  int coarsest_level_;
  size_t limit_;
  std::optional<Nearest<G>> point_;
  const ShapeDistance* shape_ = nullptr;
  int guesses_ = 0;
  int near_level_ = 0;  // of the leaf at the origin

  PodVector<Node> nodes_;  // the octants, any cells above them, then children
  uint32_t top_nodes_ = 0;
  PodVector<Row> rows_;
  std::vector<std::string> more_;  // by row, if they have any
  size_t more_bytes_ = 0;
  bool is_full_ = false;
  std::vector<uint32_t> free_rows_;
  std::vector<IndexRow> read_;
  std::vector<Item> queue_;
};

}  // namespace

template <class G>
std::unique_ptr<NearestWalk> make_nearest_walk(RowSource& source, const WalkHints& hints,
                                               size_t memory_limit) {
  return std::make_unique<BestFirstWalk<G>>(source, hints, memory_limit);
}

#define GRID_INSTANTIATE(G, name, unused) \
  template std::unique_ptr<NearestWalk> make_nearest_walk<G>(RowSource&, const WalkHints&, size_t);
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
