// The queries of GiST scans (see core/search/query.h), and what is prepared for them.
//
// GiST calls us with a page locked, where nothing can be cancelled and writers wait. So the
// function that makes a query, which the executor calls beforehand, also prepares it, and the scan
// finds that by the query's key.
#pragma once

#include "core/search/bounded_search.h"
#include "core/search/query.h"
#include "pg/base/call.h"

namespace grid::pg {

// The index of the query that a call site saw last.
template <class G>
class QueryIndex {
 public:
  const BoundedSearch<G>* if_last(Query query) const {
    return is_last(query) ? index_.get() : nullptr;
  }
  // Null if the query is too large to prepare under a lock, and has not been prepared.
  BoundedSearch<G>* find(Query query) {
    return is_last(query) ? index_.get() : look_up(query, false);
  }
  BoundedSearch<G>& prepare(Query query) {
    return is_last(query) ? *index_ : *look_up(query, true);
  }

 private:
  bool is_last(Query query) const {
    return has_key_ && std::memcmp(query.key().data(), key_.data(), key_.size()) == 0;
  }
  BoundedSearch<G>* look_up(Query query, bool may_prepare);

  std::array<char, Query::kKeySize> key_{};
  bool has_key_ = false;
  std::shared_ptr<BoundedSearch<G>> index_;
  std::shared_ptr<BoundedSearch<G>> circle_;
};

// The most that one step of a prepared query takes, unless preparing that was too long.
constexpr int64_t kStepUnderLock = 200'000;

}  // namespace grid::pg
