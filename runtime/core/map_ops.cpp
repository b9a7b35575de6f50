#include "lola/map_ops.h"

#include "lola/render.h"

namespace lola {

void fail_missing_key(const Shape& shape, const void* key, Site site) {
  fail("the map has no key " + show_value(shape, key), site);
}

}  // namespace lola
