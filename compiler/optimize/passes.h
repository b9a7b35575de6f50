#pragma once

#include "analysis/schedule.h"

namespace lolac::optimize {

// Joining with one element becomes an update, and a `define` that only names a stream or a
// field of one is seen through.
//
//   union (insert x empty) s   =>   insert x s
//   xs ++ [x]                  =>   primSnoc xs x
void simplify_updates(ir::Program& program);

// An aggregate over a container that lives from one instant to the next follows its changes.
//
//   primAny (\v -> v == Error) (primValues m)   =>   tally count m (\k v -> ...) () /= 0
void keep_tallies(ir::Program& program);

// A set of at most one key is never built.
//
//   updating if c then insert k empty else empty   =>   updating if c then Just k else Nothing
void route_by_key(ir::Program& program);

// A set that is kept only to say which instances are alive is left to their table.
//
//   keys = insert k keys[-1|empty];  s over keys   =>   keys = Just (True, k);  s over edits keys
void follow_edits(ir::Program& program, const analysis::Schedule& plain);

// A result of `over` that is only looked into, or tallied, is read from the table of instances.
//
//   s over keys   =>   s over in place keys
void read_tables_in_place(ir::Program& program, const analysis::Schedule& schedule);

// A stream that often keeps its value says when it changes, and one that reads only such streams
// is skipped until they do.
//
//   seen = if c then insert k seen[-1|empty] else seen[-1|empty];  many = length seen > 9
//   =>   steady seen, steady many
void mark_steady_streams(ir::Program& program, const analysis::Schedule& schedule);

// What the passes share.

void rewrite_all(ir::Program& program, const ir::Rewriter::Rule& rule);

// The equation of the lazy stream that a node reads, if it is such a node. An eager one is not seen
// through, since its reader might then need more of the past than a checkpoint holds.
std::optional<ir::NodeId> definition_of(const ir::Program& program, ir::NodeId node);

bool is_empty_constant(const ir::Graph& graph, ir::NodeId node);

// The element of a set or a list that is written as having just one.
std::optional<ir::NodeId> only_element(const ir::Graph& graph, ir::NodeId node);

}  // namespace lolac::optimize
