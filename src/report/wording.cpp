#include "report/wording.hpp"

#include "report/json.hpp"

namespace prunus::report {
namespace {

std::string figure(const Number& number) { return json::real(number, 12); }

/// The plan's value on the question, and what a better one would be.
struct Measure {
  Number value;
  std::string better;
};

std::optional<Measure> measure_of(const Question& question, const Plan& plan) {
  switch (question.kind) {
    case Question::Kind::net:
      return Measure{plan.net(question.amount), "has a net value above "};
    case Question::Kind::ratio:
      if (plan.cost.sign() <= 0) break;
      return Measure{plan.ratio(), "has a return above "};
    case Question::Kind::budget:
      return Measure{plan.profit, "in this budget has a profit above "};
    case Question::Kind::target:
      return Measure{plan.cost, "with this profit costs less than "};
    case Question::Kind::other:
      break;
  }
  return std::nullopt;
}

std::string bound_text(const Measure& measure, const Number& bound) {
  const Number gap = bound > measure.value ? bound - measure.value : measure.value - bound;
  std::string text = "No plan " + measure.better + figure(bound) + ", so the gap is at most ";
  text += figure(gap);
  if (measure.value.sign() > 0 && gap <= measure.value) {
    text += " (" + json::real(100 * gap / measure.value, 3) + "%)";
  }
  return text + '.';
}

std::string route_text(const Answer& answer) {
  switch (answer.routes->route.routing()) {
    case Routing::min_spanning:
      return "its minimum spanning tree";
    case Routing::shortest_path:
      return "its shortest-path tree";
    case Routing::given:
      return "the plan's own route";
    case Routing::search:
      break;
  }
  return "one route through it";
}

std::string standing(const Answer& answer) {
  const auto measure = answer.plan ? measure_of(answer.question, *answer.plan) : std::nullopt;
  const std::size_t loops = answer.routes ? answer.routes->network.loops() : 0;
  const std::string lead = loops == 0   ? ""
                           : loops == 1 ? "The network has 1 loop. "
                                        : "The network has " + std::to_string(loops) + " loops. ";
  if (answer.question.checked) return "";  // its own sentence compares it with the best
  if (answer.status == Status::optimal) {
    if (loops == 0) return "";
    return lead + (answer.plan ? "It is proved that no other route does better."
                               : "This is proved over every route.");
  }
  if (measure && answer.bound) {
    return lead + "This plan is not proved to be the best. " + bound_text(*measure, *answer.bound);
  }
  if (loops == 0) return "";
  if (!answer.plan && answer.routes->frontier &&
      answer.routes->route.routing() == Routing::search) {
    return lead + "The search stopped before a proof, so another route may do better.";
  }
  return lead + "This answer is for " + route_text(answer) + "; another tree may do better.";
}

}  // namespace

std::string headline(const Answer& answer, Goal goal) {
  if (!answer.sentence.empty()) return answer.sentence;
  if (!answer.plan) return "The best plan at every price.";
  const Plan& plan = *answer.plan;
  const Question& question = answer.question;
  const std::optional<Measure> measure = measure_of(question, plan);
  if (!measure || question.checked) {
    return "The plan has a profit of " + figure(plan.profit) + " and costs " + figure(plan.cost) +
           '.';
  }
  const bool proved = answer.status == Status::optimal;
  const std::string best = goal == Goal::minimize ? "lowest " : "best ";
  const std::string is = (proved ? " is " : " found is ") + figure(measure->value);
  if (question.kind == Question::Kind::net) {
    return "At a price of " + figure(question.amount) + ", the " + best + "net value" + is + '.';
  }
  if (question.kind == Question::Kind::ratio) {
    return "The " + best + "return" + is + " for each unit of cost.";
  }
  if (question.kind == Question::Kind::budget) {
    return "A budget of " + figure(question.amount) + " buys a profit of " + figure(plan.profit) +
           (proved ? " at best." : " or more.");
  }
  return "A profit of " + figure(question.amount) + " costs " + figure(plan.cost) +
         (proved ? " at the least." : " or less.");
}

std::string method(const Answer& answer) {
  if (answer.question.checked) return "The plan was totalled in exact arithmetic.";
  const bool searched = answer.routes && answer.routes->route.routing() == Routing::search;
  return searched ? "The routes of the network were searched, in exact arithmetic."
                  : "Every connected plan of the tree was weighed, in exact arithmetic.";
}

std::string proof(const Answer& answer, const std::optional<Corner>& better) {
  if (!better) return standing(answer);
  return standing(answer) +
         " The search for the curve went on to find a better plan, with a profit of " +
         figure(better->profit) + " for a cost of " + figure(better->cost) + '.';
}

}  // namespace prunus::report
