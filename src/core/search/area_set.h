// The areas of an AreaIndex, and how a list of their entries is tested and narrowed.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/pod_vector.h"
#include "core/cover/buffer.h"
#include "core/cover/piece.h"
#include "core/region/packed.h"
#include "core/search/area_store.h"
#include "core/search/chains.h"

namespace grid {

template <class G>
class AreaSet {
 public:
  explicit AreaSet(Predicate predicate) : predicate_(predicate) {}

  uint32_t size() const { return size_; }
  uint64_t exact_tests() const { return exact_tests_; }
  // Of the shapes that surround a pole. Any other area lies within the boxes of its entries.
  Box polar_bounds() const { return polar_bounds_; }

  size_t memory() const {
    return chains_.memory() + circles_.bytes() + cells_.bytes() + other_bytes_;
  }

  void clear() {
    size_ = 0;
    other_bytes_ = 0;
    polar_bounds_ = kNoBox;
    chains_.clear();
    circles_.truncate(0);
    cells_.truncate(0);
    buffers_.clear();
    regions_.clear();
  }

  // Each appends the area's entries for the whole globe.
  void add_shape(const PreparedShape& shape, PodVector<Entry>& entries) {
    if (shape.poles().any()) polar_bounds_ = united(polar_bounds_, shape.bounds());
    chains_.add(shape, size_++, entries);
  }

  void add_circle(const Circle& circle, PodVector<Entry>& entries) {
    add(Entry::kCircle, circles_.size(), circle.bounds(), entries);
    circles_.push_back(circle);
  }

  void add_buffer(Shape shape, double meters, PodVector<Entry>& entries) {
    const ShapeBuffer& buffer =
        *buffers_.emplace_back(std::make_unique<ShapeBuffer>(std::move(shape), meters));
    other_bytes_ += buffer.shape().memory();
    add(Entry::kBuffer, buffers_.size() - 1, buffer.shape().empty() ? kNoBox : buffer.bounds(),
        entries);
  }

  void add_region(std::string_view packed, PodVector<Entry>& entries) {
    const PackedRegion region(packed);
    const bool holds_for_all = region.size() == 0 && predicate_ == Predicate::kContains;
    add(Entry::kRegion, regions_.size(), holds_for_all ? kWholeGlobe : bounds_of(region), entries);
    other_bytes_ += regions_.emplace_back(packed).size() + sizeof(std::string);
  }

  void add_cell(Id cell, PodVector<Entry>& entries) {
    add(Entry::kCell, cells_.size(), G::rough_extent(cell).second, entries);
    cells_.push_back(cell);
  }

  void add_box(const Box& box, PodVector<Entry>& entries) { add(Entry::kBox, 0, box, entries); }

  // What a test costs once an entry's box has been met: usually, and at its worst.
  static uint32_t usual_work(const Entry& entry) {
    constexpr std::array<uint32_t, 7> kByKind = {0, 3, 5, 30, 8, 1, 0};
    return kByKind[entry.kind] + entry.edges / 4 + (entry.has(Entry::kCurved) ? 8 : 0);
  }

  uint64_t most_work(const Entry& entry) const {
    if (entry.kind == Entry::kBuffer) return 200 + buffers_[entry.first]->shape().edges() / 16;
    if (entry.kind == Entry::kCircle) return 200;
    return 1 + usual_work(entry) + entry.edges * (entry.has(Entry::kCurved) ? 50 : 1);
  }

  void prefetch(const Entry& entry, const FloatBox& box) const {
    if (entry.kind == Entry::kChain) chains_.prefetch(entry, box);
    if (entry.kind == Entry::kCircle) grid::prefetch(&circles_[entry.first], 2 * sizeof(Circle));
    if (entry.kind == Entry::kCell) grid::prefetch(&cells_[entry.first]);
  }

  // A bit for each of the first 64 entries that must be looked at.
  static uint64_t sift(const Entry* entries, size_t count, const FloatBox& box) {
    uint64_t bits = 0;
    for (size_t i = std::min<size_t>(count, 64); i-- > 0;)
      bits = 2 * bits + uint64_t{entries[i].matters_to(box)};
    return bits;
  }

  // A cell, ready to be tested against one list.
  struct Question {
    Id cell;
    Extent extent;
    FloatBox box;
    uint64_t sifted;
  };

  static Question question(Id cell, const Entry* entries, size_t count) {
    const Extent extent = extent_of<G>(cell);
    const FloatBox box = FloatBox::round(extent.box);
    return {cell, extent, box, sift(entries, count, box)};
  }

  // Calls report(area, certain) for those that the cell may match, until it returns false. If
  // `exactly`, all are certain: an edge near the cell is put to the test that covers use.
  template <class Report>
  void test(const Entry* entries, size_t count, const Question& asked, bool exactly,
            Report report) {
    bool odd = false;
    uint32_t reported = UINT32_MAX;
    for (size_t done = 0; done < count; done += 64) {
      poll_cancel();
      for (uint64_t bits = done == 0 ? asked.sifted : sift(entries + done, count - done, asked.box);
           bits != 0; bits &= bits - 1) {
        const Entry& entry = entries[done + __builtin_ctzll(bits)];
        if (entry.area == reported) continue;
        bool certain = true;
        if (entry.kind == Entry::kChain) {
          const Chains::Finding found = chains_.test(entry, asked.extent, asked.box);
          odd ^= found.odd != entry.has(Entry::kOdd);
          if (!(odd & entry.has(Entry::kEndsPolygon))) {
            if (found.near == 0 || (exactly && !touches(entry, found.near, asked.cell))) continue;
            certain = exactly;
          }
        } else if (entry.kind != Entry::kInside &&
                   !matches(entry, asked.cell, asked.extent.center)) {
          continue;
        }
        if (!report(reported = entry.area, certain)) return;
        odd = false;
      }
    }
  }

  // Of any entry but a chain.
  bool matches(const Entry& entry, Id cell, LonLat center) {
    ++exact_tests_;
    switch (entry.kind) {
      case Entry::kCircle:
        return circles_[entry.first].contains(center);
      case Entry::kBuffer:
        return buffers_[entry.first]->contains(center);
      case Entry::kCell:
        return (predicate_ != Predicate::kContains && contains(cells_[entry.first], cell)) ||
               (predicate_ != Predicate::kWithin && contains(cell, cells_[entry.first]));
      case Entry::kRegion: {
        const PackedRegion region(regions_[entry.first]);
        if (predicate_ == Predicate::kOverlaps) return region.overlaps(span_of(cell));
        return predicate_ == Predicate::kWithin ? region.contains(cell) : region.is_within(cell);
      }
      default:
        return true;
    }
  }

  // Writes the entries that a cell and its descendants need, which are no more, and gives their
  // end.
  Entry* narrow(const Entry* entry, const Entry* end, Id cell, const Extent& extent,
                Entry* out) const {
    const FloatBox box = FloatBox::round(extent.box);
    const Entry* const first = out;
    const Entry* polygon = out;  // where what is kept of the present one begins
    bool odd = false;
    for (; entry != end; ++entry) {
      if (!entry->matters_to(box)) continue;
      poll_cancel();
      const uint32_t area = entry->area;
      if (entry->kind == Entry::kChain) {
        *out = *entry;
        out->flags &= ~(Entry::kEndsPolygon | Entry::kOdd);
        const Chains::Finding found = chains_.narrow(*out, extent, box);
        out += found.near;
        odd ^= found.odd != entry->has(Entry::kOdd);
        if (!entry->has(Entry::kBoundsArea)) polygon = out;
        if (!entry->has(Entry::kEndsPolygon)) continue;
        const bool inside = out == polygon && odd;
        if (out != polygon) out[-1].flags |= Entry::kEndsPolygon | (odd ? Entry::kOdd : 0);
        polygon = out;
        odd = false;
        if (!inside) continue;
      } else if (entry->kind != Entry::kInside) {
        const Fit lie = fit(*entry, cell, extent, box);
        if (lie == Fit::kPartial) *out++ = *entry;
        polygon = out;
        if (lie != Fit::kInside) continue;
      }
      while (out != first && out[-1].area == area) --out;
      *out++ = {box, area, 0, Entry::kInside, 0, 0, 0};
      while (entry + 1 != end && entry[1].area == area) ++entry;
      polygon = out;
    }
    return out;
  }

 private:
  // A box that crosses 180 gives an entry on each side.
  void add(Entry::Kind kind, size_t place, Box box, PodVector<Entry>& entries) {
    if (box.east - box.west >= 360) box = {-180, box.south, 180, box.north};
    for (const double shift : {0, -360, 360}) {
      const Box moved{box.west + shift, box.south, box.east + shift, box.north};
      if (box.west > box.east || moved.west >= 180 || moved.east < -180) continue;
      entries.push_back(
          {FloatBox::round(moved), size_, static_cast<uint32_t>(place), kind, 0, 0, 0});
    }
    ++size_;
  }

  // From ever coarser ancestors of its cells, and so without reading all of a large region.
  static Box bounds_of(const PackedRegion& region) {
    constexpr int kMostCells = 24;
    Box box = kNoBox;
    PackedRegion::Cursor cursor(region);
    int depth = 0;
    int taken = 0;
    for (Id cell = cursor.next(); cell != 0; cell = cursor.seek(span_of(cell).end)) {
      if (++taken % kMostCells == 0)
        depth = std::min(G::kFinest, std::max(depth, depth_of(cell)) + 1);
      cell = ancestor_at(cell, std::max(depth, depth_of(cell)));
      box = united(box, G::rough_extent(cell).second);
    }
    return box;
  }

  bool touches(const Entry& chain, uint32_t edges, Id cell) {
    for (; edges != 0; edges &= edges - 1) {
      poll_cancel();
      ++exact_tests_;
      if (meets<G>(chains_.edge(chain, __builtin_ctz(edges)), cell)) return true;
    }
    return false;
  }

  // Of the cell and all its descendants.
  Fit fit(const Entry& entry, Id cell, const Extent& extent, const FloatBox& box) const {
    const auto partial_if = [](bool may_match) {
      return may_match ? Fit::kPartial : Fit::kOutside;
    };
    if (entry.kind == Entry::kCell) {
      const Id area = cells_[entry.first];
      if (predicate_ != Predicate::kContains && contains(area, cell)) return Fit::kInside;
      return partial_if(contains(cell, area));
    }
    if (entry.kind == Entry::kRegion) {
      const PackedRegion region(regions_[entry.first]);
      if (predicate_ == Predicate::kContains) {
        return region.size() == 0 ? Fit::kInside : partial_if(region.is_within(cell));
      }
      return region.contains(cell) ? Fit::kInside : partial_if(region.overlaps(span_of(cell)));
    }
    if (!entry.box.is_larger_than(box)) return Fit::kPartial;
    if (entry.kind == Entry::kCircle) return circles_[entry.first].roughly_fit(extent);
    if (entry.kind == Entry::kBuffer) return buffers_[entry.first]->roughly_fit(extent, false);
    const bool holds = entry.box.west <= box.west && entry.box.east >= box.east &&
                       entry.box.south <= box.south && entry.box.north >= box.north;
    return holds ? Fit::kInside : Fit::kPartial;
  }

  Predicate predicate_;
  uint32_t size_ = 0;
  Chains chains_;
  PodVector<Circle> circles_;
  PodVector<Id> cells_;
  std::vector<std::unique_ptr<ShapeBuffer>> buffers_;
  std::vector<std::string> regions_;
  size_t other_bytes_ = 0;
  Box polar_bounds_ = kNoBox;
  uint64_t exact_tests_ = 0;
};

}  // namespace grid
