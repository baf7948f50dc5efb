#include "assemble/choose_columns.hpp"

namespace prunus::assemble {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(Layers layers, const Options& options, Notes& notes)
      : main_(*layers.main), loads_(layers.loads), options_(options), notes_(notes) {}

  void run() {
    const Heading heading = main_.heading(options_);
    if (is_node_table(heading) && (!main_.drawn() || heading.offers(Role::parent))) {
      require(main_, Role::parent);
      require(main_, Role::id);
    } else {
      choose_edges(heading);
    }
    if (loads_ != nullptr) choose_load_ids();
    if (!options_.by.empty()) require(main_, Role::area);
    if (!options_.by.empty() && loads_ != nullptr) offer(*loads_, Role::area);
    if (!options_.constraint.empty()) require_in_either(Role::constraint, main_);
    require_in_either(Role::profit, loads_ != nullptr ? *loads_ : main_);
    if (!options_.unit_cost) choose_costs();
  }

 private:
  bool offer(Layer& layer, Role role) {
    layer.columns[role] = layer.heading(options_).choose(role, notes_);
    return layer.columns.has(role);
  }

  void require(Layer& layer, Role role) {
    if (!offer(layer, role)) layer.heading(options_).refuse_missing(role);
  }

  void require_in_either(Role role, const Layer& likely) {
    const bool in_loads = loads_ != nullptr && offer(*loads_, role);
    if (!offer(main_, role) && !in_loads) likely.heading(options_).refuse_missing(role);
  }

  bool has_drawn_lines() const { return main_.drawn() && !main_.columns.has(Role::parent); }

  void choose_edges(const Heading& heading) {
    const bool by_ids = !options_.from.empty() || !options_.to.empty() ||
                        (heading.offers(Role::from) && heading.offers(Role::to));
    if (by_ids || !main_.drawn()) {
      require(main_, Role::from);
      require(main_, Role::to);
    }
    if (options_.roots.empty() && !options_.any_root) {
      fail({&main_}, "edges have no direction, so say where the network starts with {}{}",
           options_.spelt("root", "ID"),
           main_.drawn() ? " or " + options_.spelt("root", "X,Y") : "");
    }
  }

  void choose_load_ids() {
    if (offer(*loads_, Role::id)) return;
    const Heading heading = loads_->heading(options_);
    if (!has_drawn_lines() || !options_.id.empty()) heading.refuse_missing(Role::id);
    if (!options_.by.empty() && !heading.offers(Role::area)) {
      fail({}, "{}: the points have no ids, so {} needs each to name its area in {}", heading.where,
           options_.spelt("by"), quote(options_.by));
    }
  }

  void choose_costs() {
    // On a node, a name such as "length" or "weight" is seldom a cost.
    const bool named = !options_.cost.empty();
    const bool loads_say_cost =
        loads_ != nullptr && find_column(loads_->column_names(), {"cost"}) != no_column;
    const bool in_loads =
        loads_ != nullptr && (named || loads_say_cost) && offer(*loads_, Role::cost);
    if (loads_say_cost && !in_loads) {
      notes_.warn({loads_}, "the column \"cost\" is not read, since {} names {}",
                  options_.spelt("cost"), quote(options_.cost));
    }
    if (offer(main_, Role::cost)) return;
    if (has_drawn_lines() && (!named || in_loads)) {
      notes_.note({&main_}, "the lines have no cost, so it is their length in {}",
                  main_.metric()->in_metres() ? "metres" : "the unit of the coordinates");
    } else if (!in_loads) {
      main_.heading(options_).refuse_missing(Role::cost);
    }
  }

  Layer& main_;
  Layer* loads_;
  const Options& options_;
  Notes& notes_;
};

}  // namespace

bool is_node_table(const Heading& heading) {
  const Options& options = heading.options;
  if (!options.parent.empty()) return true;
  if (!options.from.empty() || !options.to.empty()) return false;
  const bool rooted = !options.roots.empty() || options.any_root;
  const bool has_ends = heading.offers(Role::from) && heading.offers(Role::to);
  if (heading.offers(Role::parent)) return !has_ends || !rooted;
  // With neither, this decides only which column is reported as missing.
  return !has_ends && !rooted && find_column(heading.names, {"from", "to"}) == no_column;
}

void choose_columns(Layers layers, const Options& options, Notes& notes) {
  ColumnChooser(layers, options, notes).run();
}

}  // namespace prunus::assemble
