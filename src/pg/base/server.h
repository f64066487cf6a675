// The server's headers that every file needs. Include this after standard and core headers, since
// it defines macros such as `ERROR` and `snprintf`.
#pragma once

// The library is built with hidden symbols. PostgreSQL 15 does not mark entry points by itself.
#define PGDLLEXPORT __attribute__((visibility("default")))

extern "C" {
#include "postgres.h"

#include "fmgr.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif
}

#if PG_VERSION_NUM < 150000
#error "grid needs PostgreSQL 15 or later"
#endif
static_assert(sizeof(Datum) == 8, "cells are passed by value, which needs a 64-bit server");
