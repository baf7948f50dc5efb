#include "prunus/net.hpp"

#include "core/sweep.hpp"
#include "core/tree/data.hpp"

namespace prunus {

using namespace detail;

Plan best_net(const Tree& tree, const Number& price, const NetOptions& options) {
  return with_view(tree, options.sense, [&]<class T>(const View<T>& view, const Scale& scale) {
    return make_plan(tree, scale, best_at(view, scale.price<T>(price), options.ties));
  });
}

}  // namespace prunus
