// Set-returning functions that make one row per call.
#pragma once

#include <optional>

#include "pg/base/call.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace grid::pg {

// A stream in progress. The executor closes it if it stops reading early.
class OpenStream {
 public:
  OpenStream() = default;
  OpenStream(const OpenStream&) = delete;
  OpenStream& operator=(const OpenStream&) = delete;

  void* source() const { return source_.get(); }
  void open(Call call, std::shared_ptr<void> source);
  Datum finish(Call call);

 private:
  static void close(Datum stream);

  std::shared_ptr<void> source_;
};

// The body of a set-returning function. `start()` reads the arguments and makes a source, which
// must own all that it needs. `source.next()` gives an optional item, and `pack(item)` its Datum.
template <class Start, class Pack>
Datum stream(Call call, Start start, Pack pack) {
  using Source = decltype(start());
  auto& open = call.kept<OpenStream>();
  if (open.source() == nullptr) open.open(call, std::shared_ptr<Source>(new Source(start())));
  const auto item = static_cast<Source*>(open.source())->next();
  if (!item) return open.finish(call);
  reinterpret_cast<ReturnSetInfo*>(call.info()->resultinfo)->isDone = ExprMultipleResult;
  return pack(*item);
}

template <class Start>
Datum stream_cells(Call call, Start start) {
  return stream(call, start, [](Id cell) -> Datum { return cell; });
}

// A source of items that are already in a container.
template <class Container>
class Items {
 public:
  explicit Items(Container items) : items_(std::move(items)) {}

  auto next() {
    using Item = std::decay_t<decltype(items_[0])>;
    return taken_ < items_.size() ? std::optional<Item>(std::move(items_[taken_++])) : std::nullopt;
  }

 private:
  Container items_;
  size_t taken_ = 0;
};

}  // namespace grid::pg
