#include "cli/commands/commands.hpp"

#include "cli/text.hpp"

namespace prunus::cli {

void set_network_plan(Answer& answer, const NetworkPlan& plan, std::string_view measure,
                      const Number& value) {
  answer.status = plan.status;
  answer.plan = answer.routed = plan;
  answer.route = plan.route();
  answer.bound = plan.bound;
  answer.gap = plan.gap;
  answer.size = value.sign() < 0 ? -value : value;
  answer.unsearched = !plan.bound;
  if (!plan.bound || plan.gap == 0) return;
  answer.doubt = fmt::format("A better plan may exist, but by at most {}{}: none has a {} {} {}.",
                             brief(*plan.gap), as_percentage(*plan.gap, answer.size), measure,
                             *plan.bound > value ? "above" : "below", brief(*plan.bound));
}

void add_bound_fields(Answer& answer) {
  if (!answer.bound) return;
  answer.fields.push_back({"bound", *answer.bound, true});
  answer.fields.push_back({"gap", *answer.gap, true});
}

}  // namespace prunus::cli
