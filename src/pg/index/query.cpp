#include "pg/index/query.h"

#include <map>

#include "pg/base/datum_cache.h"
#include "pg/postgis/shapes.h"

extern "C" {
#include "catalog/pg_type.h"
#include "common/hashfn.h"
}

namespace grid::pg {
namespace {

// By key. An index is in it for as long as some call site keeps it.
template <class G>
auto& prepared_queries() {
  static auto* all = new std::map<std::string, std::weak_ptr<BoundedSearch<G>>, std::less<>>;
  return *all;
}

template <class G>
std::shared_ptr<BoundedSearch<G>> find_prepared(Query query) {
  const auto found = prepared_queries<G>().find(query.key());
  return found == prepared_queries<G>().end() ? nullptr : found->second.lock();
}

// Only a query whose key was computed here is shared: any other may have come from a user.
template <class G>
std::shared_ptr<BoundedSearch<G>> share(Query query) {
  if (std::shared_ptr<BoundedSearch<G>> found = find_prepared<G>(query)) return found;
  std::shared_ptr<BoundedSearch<G>> index(new BoundedSearch<G>(search_mem()),
                                          [key = std::string(query.key())](BoundedSearch<G>* dead) {
                                            prepared_queries<G>().erase(key);
                                            delete dead;
                                          });
  query.add_to(index->new_area());
  index->prepare_steps(kStepUnderLock, {100 * kStepUnderLock});
  prepared_queries<G>()[std::string(query.key())] = index;
  return index;
}

// It keeps the whole search alive.
template <class G>
std::shared_ptr<AreaStore> store_of(const std::shared_ptr<BoundedSearch<G>>& search) {
  return {search, &search->index()};
}

// What the function that makes queries keeps of one shape.
struct MadeQuery {
  std::string value;  // with its length word
  std::optional<double> meters;
  std::vector<std::shared_ptr<AreaStore>> indexes;

  size_t memory() const {
    size_t bytes = value.size();
    for (const auto& index : indexes) bytes += index->memory();
    return bytes;
  }
};

template <class... Grids>
Datum shape_query(Call call, std::optional<double> meters) {
  MadeQuery& made =
      prepared<MadeQuery>(call, 0, [](Datum) { return std::make_unique<MadeQuery>(); });
  if (made.value.empty() || made.meters != meters) {
    ShapeReader& reader = shape_reader(call, 0);
    const std::string_view ewkb = reader.ewkb(call.datum(0));
    const auto hash = [ewkb](uint64 seed) {
      return hash_bytes_extended(reinterpret_cast<const unsigned char*>(ewkb.data()),
                                 static_cast<int>(ewkb.size()), seed);
    };
    const std::string query =
        Query::of(ewkb, reader.edges(), meters, {hash(1), hash(0x9E3779B97F4A7C15)});
    made = {std::string(VARHDRSZ, '\0') + query, meters, {store_of(share<Grids>(Query(query)))...}};
    SET_VARSIZE(made.value.data(), made.value.size());
  }
  return PointerGetDatum(made.value.data());  // a recheck asks again for every row
}

template <class... Grids>
Datum distance_query(Call call) {
  if (call.real(1) < 0) return call.null();  // which matches nothing
  const std::optional<LonLat> center = shape_reader(call, 0).if_point(call.datum(0));
  return center ? bytes_datum(Query::of(Circle(*center, call.real(1))))
                : shape_query<Grids...>(call, call.real(1));
}

}  // namespace

template <class G>
BoundedSearch<G>* QueryIndex<G>::look_up(Query query, bool may_prepare) {
  has_key_ = false;
  if (query.is_circle()) {
    if (circle_ == nullptr) circle_ = std::make_shared<BoundedSearch<G>>(search_mem());
    index_ = circle_;
    query.add_to(index_->new_area());
  } else if (index_ = find_prepared<G>(query); index_ == nullptr) {
    if (!may_prepare) return nullptr;
    index_ = std::make_shared<BoundedSearch<G>>(search_mem());
    query.add_to(index_->new_area());
  }
  query.key().copy(key_.data(), key_.size());
  has_key_ = true;
  return index_.get();
}

#define GRID_INSTANTIATE(G, name, unused) template class QueryIndex<G>;
GRID_FOR_EACH(GRID_INSTANTIATE, )

GRID_FUNCTION_PER_GRID(shape_query) { return shape_query<G>(call, std::nullopt); }
GRID_FUNCTION_PER_GRID(circle_query) { return distance_query<G>(call); }
GRID_FUNCTION_PER_GRID(cell_query) {
  if (call.real(1) < 0) return call.null();
  return bytes_datum(Query::of(Circle(G::center(call.cell(0)), call.real(1))));
}

// Those of 0.1.0 do not know the grid.
GRID_FUNCTION(grid_shape_query) { return shape_query<Qtm, Authalic>(call, std::nullopt); }
GRID_FUNCTION(grid_circle_query) { return distance_query<Qtm, Authalic>(call); }

GRID_FUNCTION_PER_GRID(matches_query) {
  return BoolGetDatum(
      call.kept<QueryIndex<G>>().prepare(Query(call.bytes(1))).index().matches(call.cell(0)));
}

// Both the input and the output function, as 0.1.0 declared them.
GRID_FUNCTION(grid_query_text) {
  if (call.result_type() == CSTRINGOID) return cstring_datum(Query(call.bytes(0)).text());
  return bytes_datum(Query::parse(call.cstring(0)));
}

}  // namespace grid::pg
