// A ratio of our integers always fits a float, and rounding it can only swap it with a ratio that
// has the same float or the next. So sort by the floats, then mend those runs exactly.
#include "core/frontier/ratio_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

namespace prunus::detail {
namespace {

struct Keyed {
  std::uint32_t key;
  Node item;
};

template <class T>
std::uint32_t falling_key(const Pair<T>& pair) {
  static_assert(std::numeric_limits<float>::is_iec559);
  const double ratio = pair.cost == 0 ? approximate(pair.profit) * 0x1p127
                                      : approximate(pair.profit) / approximate(pair.cost);
  const auto bits =
      std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(ratio, -0x1p127, 0x1p127)));
  return bits ^ ((bits >> 31) - 1) >> 1;
}

void radix_sort(Buffer<Keyed>& keys) {
  constexpr int digit_bits = 11;
  constexpr std::uint32_t mask = (1U << digit_bits) - 1;
  std::array<std::array<std::uint32_t, mask + 1>, 3> starts{};
  for (const Keyed& keyed : keys) {
    for (int digit = 0; digit < 3; ++digit) ++starts[digit][keyed.key >> digit * digit_bits & mask];
  }
  Buffer<Keyed> moved(keys.size());
  for (int digit = 0; digit < 3; ++digit) {
    auto& start = starts[digit];
    std::exclusive_scan(start.begin(), start.end(), start.begin(), 0U);
    for (const Keyed& keyed : keys) moved[start[keyed.key >> digit * digit_bits & mask]++] = keyed;
    keys.swap(moved);
  }
}

}  // namespace

template <class T>
void sort_by_falling_ratio(const Buffer<Pair<T>>& pairs, Buffer<Node>& items, Work& work) {
  Buffer<Keyed> keys(items.size());
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = {falling_key(pairs[items[i]]), items[i]};
  if (keys.size() < 300) {
    std::sort(keys.begin(), keys.end(), [](Keyed a, Keyed b) { return a.key < b.key; });
  } else {
    radix_sort(keys);
  }
  work.steps += 4 * keys.size();

  const auto before = [&](Keyed a, Keyed b) {
    ++work.steps;
    const Product<T> lead = net_at(pairs[a.item], pairs[b.item]);
    return lead > 0 || (lead == 0 && a.item < b.item);
  };
  std::uint32_t last_key = 0;
  for (auto run = keys.begin(); run != keys.end();) {
    const std::uint32_t key = run->key;
    const auto end = std::find_if(run + 1, keys.end(), [&](Keyed next) { return next.key != key; });
    if (!std::is_sorted(run, end, before)) std::sort(run, end, before);
    if (key == last_key + 1 && run != keys.begin() && before(*run, run[-1])) {
      std::inplace_merge(std::upper_bound(keys.begin(), run, *run, before), run, end, before);
    }
    last_key = key;
    run = end;
  }
  for (std::size_t i = 0; i < keys.size(); ++i) items[i] = keys[i].item;
}

template void sort_by_falling_ratio(const Buffer<Pair<std::int64_t>>&, Buffer<Node>&, Work&);
template void sort_by_falling_ratio(const Buffer<Pair<Int128>>&, Buffer<Node>&, Work&);

}  // namespace prunus::detail
