// The page is a fixed template, style sheet and script, with the answers as one JSON value.
#include "report/report.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

#include "core/optimize/failure.hpp"
#include "report/assets.hpp"
#include "report/curve.hpp"
#include "report/json.hpp"
#include "report/nodes.hpp"
#include "report/sketch.hpp"
#include "report/steps.hpp"

namespace prunus::report {
namespace {

/// A summary's curve is still smooth with this many corners.
constexpr std::size_t max_summary_stops = 2000;
/// However many groups share the page, one this small is drawn whole.
constexpr std::size_t always_drawn = 100;

/// The totals go as text, to keep all their digits.
json::Value totals_json(const Plan& plan) {
  return json::object({{"profit", json::text(plan.profit.to_string())},
                       {"cost", json::text(plan.cost.to_string())},
                       {"nodes", std::to_string(plan.nodes)}});
}

json::Value figure_json(const Figure& figure) {
  return json::object({{"label", json::text(figure.label)}, {"value", json::text(figure.value)}});
}

json::Value answer_json(Answer answer, Goal goal, std::size_t limit) {
  if (goal == Goal::reliability) answer.tree = detail::with_failure_weights(answer.tree);
  const Tree& tree = answer.tree;
  const Sketch sketch = sketch_of(tree, limit);
  const std::size_t stops = tree.size() > limit ? std::min(limit, max_summary_stops) : SIZE_MAX;
  const Curve curve = curve_of(tree, answer.plan, goal, stops);
  return json::object({
      {"group", json::text(answer.group)},
      {"sentence", json::text(answer.sentence)},
      {"figures", json::array(answer.figures, figure_json)},
      {"size", std::to_string(tree.size())},
      {"rootCost", json::real(tree.options().root_cost.to_double())},
      {"plan", answer.plan ? totals_json(*answer.plan) : json::null},
      {"everything", totals_json(everything(tree))},
      {"nodes", nodes_json(answer, sketch)},
      {"curve", to_json(curve, sketch)},
      {"steps", goal == Goal::maximize ? steps_json(answer, curve, sketch) : json::null},
  });
}

json::Value report_json(const Report& report) {
  std::size_t total = 0;
  for (const Answer& answer : report.answers) total += answer.tree.size();
  const auto write = [&](const Answer& answer) {
    const std::size_t share = max_drawn_nodes * answer.tree.size() / total;
    return answer_json(answer, report.goal, std::max(share, always_drawn));
  };
  return json::object({
      {"hasRatios", json::boolean(report.goal == Goal::maximize || report.goal == Goal::minimize)},
      {"profitName", json::text(report.profit_name)},
      {"costName", json::text(report.cost_name)},
      {"degrees", json::boolean(report.degrees)},
      {"maxDrawn", std::to_string(max_drawn_nodes)},
      {"answers", json::array(report.answers, write)},
  });
}

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>' || c == '"') {
      result.append("&#").append(std::to_string(static_cast<int>(c))).append(";");
    } else {
      result += c;
    }
  }
  return result;
}

std::string list_items(const std::vector<std::string>& lines) {
  std::string result;
  for (const std::string& line : lines) result.append("<li>").append(escaped(line)).append("</li>");
  return result;
}

/// What is left to read where scripts do not run, as in a mail program's preview.
std::vector<std::string> plain_answers(const Report& report) {
  std::vector<std::string> lines;
  for (const Answer& answer : report.answers) {
    std::string line = answer.group.empty() ? "" : answer.group + ": ";
    line += answer.sentence;
    if (const auto& plan = answer.plan) {
      line += " (" + report.profit_name + " " + plan->profit.to_string() + ", " + report.cost_name +
              " " + plan->cost.to_string() + ", nodes " + std::to_string(plan->nodes) + ")";
    }
    lines.push_back(line);
  }
  return lines;
}

/// One pass, so that a user's text is never searched for a {{name}}.
std::string filled(std::string_view page, const std::map<std::string_view, std::string>& parts) {
  std::string result;
  for (std::size_t open = page.find("{{"); open != page.npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    result.append(page.substr(0, open)).append(parts.at(page.substr(open + 2, close - open - 2)));
    page.remove_prefix(close + 2);
  }
  result += page;
  return result;
}

}  // namespace

std::string html(const Report& report) {
  if (report.answers.empty()) throw InvalidInput(Cause::bad_argument, "a report needs an answer");
  return filled(assets::page, {
                                  {"title", escaped(report.title)},
                                  {"plain", list_items(plain_answers(report))},
                                  {"warnings", list_items(report.warnings)},
                                  {"method", list_items(report.method)},
                                  {"command", escaped(report.command)},
                                  {"version", PRUNUS_VERSION},
                                  {"style", std::string(assets::style)},
                                  {"script", std::string(assets::script)},
                                  {"data", report_json(report)},
                              });
}

}  // namespace prunus::report
