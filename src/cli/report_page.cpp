#include "cli/report_page.hpp"

#include <algorithm>

#include "cli/loops.hpp"
#include "report/area.hpp"

namespace prunus::cli {
namespace {

/// `searches` counts the areas whose curves the page has asked for.
report::Answer report_answer(const Job& job, const Solved& solved, Description& description,
                             std::size_t& searches) {
  const Answer& given = solved.answer;
  report::Answer answer{.tree = solved.tree,
                        .plan = given.plan,
                        .question = job.command.asked(),
                        .status = given.status,
                        .bound = given.bound,
                        .figures = std::move(description.figures),
                        .map = report::map_of(*solved.area),
                        .group = std::string(solved.area->name)};
  const report::Goal goal = job.command.terms().goal;
  const bool page_words_it = given.plan && !answer.question.checked &&
                             (goal == report::Goal::maximize || goal == report::Goal::minimize);
  if (page_words_it) {
    std::erase_if(answer.figures, [](const report::Figure& figure) {
      return figure.label == "Bound" || figure.label == "Gap";
    });
  } else {
    answer.sentence = std::move(description.sentence);
  }
  if (!solved.network) return answer;

  answer.routes = {*solved.network, *given.route, given.routed};
  if (answer.question.checked && !solved.route_name().empty()) {
    answer.figures.push_back({"Loops", loops_text(solved)});
  }
  // A rollout is about one route, and so is a frontier that has no gap.
  if (job.info.gives_plan || given.gap) {
    answer.routes->frontier = [&] { return curve_of(job, solved, searches++); };
  }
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
                        .degrees = report::in_degrees(first),
                        .command = job.settings.command_line};
  const auto say = [&](const std::string& sentence) {
    constexpr std::size_t most = 40;
    const bool said = std::count(report.method.begin(), report.method.end(), sentence) > 0;
    if (!said && !sentence.empty() && report.method.size() < most)
      report.method.push_back(sentence);
  };
  const auto networks = std::count_if(areas.begin(), areas.end(),
                                      [](const Solved* area) { return area->network.has_value(); });
  job.limits.begin_round(std::min<std::size_t>(networks, report::max_shown_answers), true);
  std::size_t searches = 0;
  report.answers.reserve(areas.size());
  for (const Solved* area : areas) {
    Description description = area->answer.describe();
    report.answers.push_back(report_answer(job, *area, description, searches));
    for (const std::string& sentence : description.method) say(sentence);
    // The page gives the bound itself, but cannot know why the search stopped.
    if (area->answer.doubt.empty()) continue;
    say((area->area->name.empty() ? "" : io::quote(area->area->name) + ": ") + loops_text(*area));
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
