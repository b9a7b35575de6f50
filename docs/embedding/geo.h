#pragma once

#include <cmath>

namespace geo {

struct Point {
  double east;
  double north;
};

inline double distance(const Point& a, const Point& b) {
  return std::hypot(a.east - b.east, a.north - b.north);
}

}  // namespace geo
