#include "pg/node/plan_node.h"

extern "C" {
#include "utils/ruleutils.h"
}

namespace grid::pg {

MemoryContext make_context(const char* name) {
  return AllocSetContextCreateInternal(CurrentMemoryContext, name, ALLOCSET_DEFAULT_MINSIZE,
                                       ALLOCSET_DEFAULT_INITSIZE, Size{256} * 1024);
}

void explain_expressions(const char* label, List* expressions, CustomScanState* node,
                         List* ancestors, ExplainState* explain) {
  if (expressions == NIL) return;
  List* context = set_deparse_context_plan(explain->deparse_cxt, node->ss.ps.plan, ancestors);
  const bool with_table = explain->verbose || node->ss.ss_currentRelation == nullptr;
  ExplainPropertyText(
      label,
      deparse_expression(as_node(make_ands_explicit(expressions)), context, with_table, false),
      explain);
}

CustomPath* make_custom_path(RelOptInfo* rel, const CustomPathMethods* methods) {
  auto* path = makeNode(CustomPath);
  path->path.pathtype = T_CustomScan;
  path->path.parent = rel;
  path->path.pathtarget = rel->reltarget;
  path->path.parallel_safe = rel->consider_parallel;
  path->flags = CUSTOMPATH_SUPPORT_PROJECTION;
  path->methods = methods;
  return path;
}

}  // namespace grid::pg
