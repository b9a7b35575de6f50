#pragma once

// What a generated monitor includes. The build precompiles it.

#include "lola/address.h"
#include "lola/box.h"
#include "lola/clock_watch.h"
#include "lola/collection_shapes.h"
#include "lola/compiled.h"
#include "lola/control.h"
#include "lola/exact.h"
#include "lola/list_ops.h"
#include "lola/map_ops.h"
#include "lola/over.h"
#include "lola/past.h"
#include "lola/recall.h"
#include "lola/regex.h"
#include "lola/run_main.h"
#include "lola/tally.h"
#include "lola/text.h"
#include "lola/timestamp.h"
