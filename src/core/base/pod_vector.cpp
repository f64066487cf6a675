#include "core/base/pod_vector.h"

#include <cstdint>
#include <cstdlib>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace grid {
namespace {

#ifdef __linux__
constexpr size_t kHugePage = size_t{2} << 20;

// Large blocks are read at random, where small pages would cost more than the reads themselves.
void* remap(void* data, size_t size, size_t new_size) {
  void* room = mmap(nullptr, new_size + kHugePage, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return nullptr;
  const size_t before = (0 - reinterpret_cast<uintptr_t>(room)) % kHugePage;
  char* start = static_cast<char*>(room) + before;
  if (before > 0) munmap(room, before);
  munmap(start + new_size, kHugePage - before);
  madvise(start, new_size, MADV_HUGEPAGE);
  if (size < kHugePage ||
      mremap(data, size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, start) == MAP_FAILED) {
    if (size > 0) std::memcpy(start, data, size);
    free_block({data, size});
  }
  return start;
}
#endif

}  // namespace

Block grow_block(Block block, size_t size) {
  void* grown = nullptr;
#ifdef __linux__
  if (size >= kHugePage) {
    size = (size + kHugePage - 1) / kHugePage * kHugePage;
    grown = remap(block.data, block.size, size);
  } else
#endif
  {
    grown = std::realloc(block.data, size);
  }
  if (grown == nullptr) throw std::bad_alloc();
  return {grown, size};
}

void free_block(Block block) {
#ifdef __linux__
  if (block.size >= kHugePage) {
    munmap(block.data, block.size);
    return;
  }
#endif
  std::free(block.data);
}

}  // namespace grid
