#include "cli/report_page.hpp"

#include <algorithm>

#include "cli/print.hpp"

namespace prunus::cli {
namespace {

report::Answer report_answer(const Solved& solved, Description& description) {
  report::Answer answer{solved.tree,
                        solved.answer.routed ? solved.answer.routed->on_tree() : solved.answer.plan,
                        std::move(description.sentence), std::move(description.figures)};
  answer.group = solved.area->name;
  // This qualifies the headline, so it stands beside it as well as under the method.
  if (!solved.route_name().empty()) answer.figures.push_back({"Loops", loops_text(solved)});
  answer.id = [&network = *solved.area](Node node) {
    return node < static_cast<Node>(network.ids.size()) ? std::string(network.id(node)) : "";
  };
  if (!solved.area->metric()) return answer;
  answer.position = [places = solved.area->positions()](Node node) -> std::optional<report::Point> {
    if (node >= static_cast<Node>(places.size()) || !places[node].known()) return std::nullopt;
    return report::Point{places[node].x, places[node].y};
  };
  return answer;
}

}  // namespace

std::string report_html(const Job& job, std::span<const Solved* const> areas,
                        const io::Notes& notes) {
  const Terms terms = job.command.terms();
  const io::Area& first = *areas.front()->area;
  const std::string& file = first.main.layer->name();
  report::Report report{.title = file.substr(file.rfind('/') + 1),
                        .goal = terms.goal,
                        .profit_name = terms.profit,
                        .cost_name = terms.cost,
                        .degrees = first.metric() != nullptr && first.metric()->degrees(),
                        .command = job.settings.command_line};
  const auto say = [&](const std::string& sentence) {
    constexpr std::size_t most = 40;
    const bool said = std::count(report.method.begin(), report.method.end(), sentence) > 0;
    if (!said && !sentence.empty() && report.method.size() < most)
      report.method.push_back(sentence);
  };
  for (const Solved* area : areas) {
    Description description = area->answer.describe();
    report.answers.push_back(report_answer(*area, description));
    for (const std::string& sentence : description.method) say(sentence);
    const std::string lead = area->area->name.empty() || area->route_name().empty()
                                 ? ""
                                 : io::quote(area->area->name) + ": ";
    say(lead + loops_text(*area));
  }
  for (const io::Note& note : notes.list)
    note.warning ? report.warnings.push_back(note.text) : say(note.text);
  try {
    return report::html(report);
  } catch (const InvalidInput& error) {
    io::fail("--report cannot show the plans along the curve: {}", error.what());
  }
}

}  // namespace prunus::cli
