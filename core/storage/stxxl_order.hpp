#pragma once

#include <cstring>
#include <ostream>

#include "core/support/vector_sort.hpp"

// The order of words and records, with the sentinels that STXXL's containers ask for.

namespace lfrgen {

/// STXXL's debugging messages are switched off, but have to compile.
inline std::ostream& operator<<(std::ostream& stream, const Record& record) {
  return stream << record.key;
}

template <class T>
struct Ascending {
  bool operator()(const T& a, const T& b) const { return a < b; }
  static T min_value() { return {}; }
  static T max_value() {
    T item;
    std::memset(&item, 0xff, sizeof item);
    return item;
  }
};

template <class T>
struct SmallestOnTop {
  bool operator()(const T& a, const T& b) const { return b < a; }
  static T min_value() { return Ascending<T>::max_value(); }
};

}  // namespace lfrgen
