// The benchmarks whose peers are in C++.
//
//   prunus_bench [--max-nodes N] [trip | ratio | frontier | frontier-mixed | budget | huge]...
#include <cmath>
#include <set>

#include "core/tree/data.hpp"
#include "core/work.hpp"
#include "families.hpp"
#include "measure.hpp"
#include "plain_newton.hpp"
#include "prunus/prunus.hpp"

namespace prunus::bench {
namespace {

using families::Arrays;

/// For each node, with the tree's own.
double bytes_of(const Arrays& arrays, const std::function<void(const Tree&)>& solve) {
  return peak_bytes([&] { solve(arrays.tree()); }) / arrays.size();
}

/// Else the first question to need the layout would pay for it, and a slow one runs only once.
Tree laid_out(const Arrays& arrays) {
  const Tree tree = arrays.tree();
  detail::Access::data(tree).layout();
  return tree;
}

Nodes nodes_of(const Arrays& arrays) {
  return {arrays.parent.data(), arrays.profit.data(), arrays.cost.data(), arrays.size()};
}

/// From the caller's arrays to the mask.
void trip_row(std::string_view suite, const std::string& shape, const Arrays& arrays,
              Found (*branch_free)(Nodes), Found (*branching)(Nodes)) {
  std::vector<std::uint8_t> ours = best_ratio(arrays.tree()).selected();
  require(std::ranges::equal(ours, branch_free(nodes_of(arrays)).selected), "the masks are equal");
  Figures seconds = race({{"auto", [&] { ours = best_ratio(arrays.tree()).selected(); }},
                          {"build", [&] { arrays.tree(); }},
                          {"plain", [&] { branch_free(nodes_of(arrays)); }},
                          {"branching", [&] { branching(nodes_of(arrays)); }}});
  seconds["plain"] = std::min(seconds["plain"], seconds.extract("branching").mapped());
  print_row(suite, shape, arrays.size(), seconds, {});
}

void trip_rows(Node size) {
  families::Random random(3);
  for (const auto shape : families::shapes) {
    Arrays arrays = families::standard(shape, size);
    for (const bool cheap : {false, true}) {
      if (cheap) arrays.cost[0] = 5000;
      const std::string name = std::string(shape) + (cheap ? ", cheap root" : ", dear root");
      trip_row("trip", name, arrays, plain_newton<false>, plain_newton<true>);
      trip_row("trip-shuffled", name, families::shuffled(arrays, random), ordering_newton<false>,
               ordering_newton<true>);
    }
  }
}

void ratio_row(std::string_view suite, std::string_view shape, const Arrays& arrays) {
  const Tree tree = laid_out(arrays);
  const Plan expected = best_ratio(tree);
  const auto check = [&](const Number& profit, const Number& cost) {
    require(profit == expected.profit && cost == expected.cost, "all methods find one plan");
  };
  const auto solver = [&](Algorithm algorithm) {
    return [&, algorithm] {
      const Plan plan = best_ratio(tree, {.algorithm = algorithm});
      check(plan.profit, plan.cost);
    };
  };
  const auto peer = [&](auto newton) {
    return [&, newton] {
      const auto totals = newton(nodes_of(arrays)).totals;
      check(totals.profit, totals.cost);
    };
  };
  std::map<std::string, std::function<void()>> methods{
      {"auto", solver(Algorithm::automatic)},  {"linear", solver(Algorithm::linear)},
      {"newton", solver(Algorithm::newton)},   {"plain", peer(plain_newton<false>)},
      {"branching", peer(plain_newton<true>)}, {"build", [&] { arrays.tree(); }}};
  if (arrays.size() <= 1'000'000 && suite == "ratio") {
    methods["bisect"] = solver(Algorithm::bisect);
    methods["megiddo"] = solver(Algorithm::megiddo);
  }
  Figures seconds = race(methods);
  seconds["plain"] = std::min(seconds["plain"], seconds.extract("branching").mapped());

  Figures figures;
  for (const auto& method : {std::pair{"auto", Algorithm::automatic},
                             {"linear", Algorithm::linear},
                             {"newton", Algorithm::newton}}) {
    detail::Work work;
    figures[method.first + std::string("_bytes")] = bytes_of(arrays, [&](const Tree& own) {
      detail::best_ratio(own, {.algorithm = method.second}, work);
    });
    figures[method.first + std::string("_work")] = static_cast<double>(work.steps) / arrays.size();
  }
  print_row(suite, shape, arrays.size(), seconds, figures);
}

void frontier_row(std::string_view suite, std::string_view shape, const Arrays& arrays) {
  const Tree tree = laid_out(arrays);
  families::Random random(2);
  std::vector<double> doubles(arrays.size());
  for (double& value : doubles) value = static_cast<double>(random.between(0, 1LL << 53));
  std::vector<double> sorted = doubles;
  Figures seconds = race({{"frontier", [&] { frontier(tree); }},
                          {"copy", [&] { sorted = doubles; }},
                          {"sort", [&] {
                             sorted = doubles;
                             std::sort(sorted.begin(), sorted.end());
                           }}});
  seconds["sort"] -= seconds.extract("copy").mapped();

  detail::Work work;
  Figures figures;
  figures["bytes"] = bytes_of(arrays, [&](const Tree& own) {
    const Frontier curve = detail::frontier(own, Sense::maximize, false, work);
    const Piece piece = curve.pieces()[curve.piece_at(1)];
    require(piece.profit - piece.cost == best_net(own).net(1), "the frontier is right at price 1");
    figures["pieces"] = static_cast<double>(curve.pieces().size());
  });
  figures["work_per_n_log_n"] =
      static_cast<double>(work.steps) / arrays.size() / std::log2(arrays.size());
  print_row(suite, shape, arrays.size(), seconds, figures);
}

void budget_row(std::string_view shape, const Arrays& arrays) {
  const Tree tree = laid_out(arrays);
  const Number budget = everything(tree).cost / 4;
  bool proved = true;
  const Figures seconds = race(
      {{"frontier", [&] { frontier(tree); }},
       {"budget", [&] { proved &= best_under_budget(tree, budget).status == Status::optimal; }}});
  print_row("budget", shape, arrays.size(), seconds, {{"proved", proved ? 1 : 0}});
}

void huge_row(Node size) {
  const Arrays arrays = families::standard("random", size);
  std::optional<Tree> tree;
  Figures seconds;
  const double bytes = peak_bytes([&] {
    seconds = race({{"build", [&] { tree = arrays.tree(); }}});
    seconds.merge(
        race({{"auto", [&] { best_ratio(*tree); }}, {"frontier", [&] { frontier(*tree); }}}));
  });
  require(!has_ratio_greater_than(*tree, best_ratio(*tree).ratio()), "the ratio is the best");
  print_row("huge", "random", size, seconds, {{"bytes", bytes / size}});
}

void run(const std::set<std::string>& suites, Node max_nodes) {
  const auto wanted = [&](const char* suite) { return suites.empty() || suites.contains(suite); };
  for (Node size = 10'000; size <= std::min(max_nodes, 10'000'000); size *= 10) {
    for (const auto shape : families::shapes) {
      Arrays arrays = families::standard(shape, size);
      if (wanted("ratio")) ratio_row("ratio", shape, arrays);
      if (wanted("frontier")) frontier_row("frontier", shape, arrays);
      if (wanted("frontier-mixed"))
        frontier_row("frontier-mixed", shape, families::mixed_signs(shape, size));
      if (size > 1'000'000) continue;
      if (wanted("budget")) budget_row(shape, arrays);
      arrays.cost[0] = 5000;
      if (wanted("ratio")) ratio_row("ratio-cheap-root", shape, arrays);
    }
    if (wanted("ratio")) ratio_row("ratio-hard", "ladder", families::newton_ladder(size));
    if (wanted("frontier-mixed"))
      frontier_row("frontier-hard", "merges", families::costly_merges(size));
  }
  if (wanted("trip")) trip_rows(std::min(max_nodes, 4'000'000));
  if (wanted("huge")) huge_row(max_nodes);
}

}  // namespace
}  // namespace prunus::bench

int main(int count, char** words) {
  std::set<std::string> suites;
  prunus::Node max_nodes = 100'000'000;
  for (int i = 1; i < count; ++i) {
    if (words[i] == std::string_view("--max-nodes") && i + 1 < count) {
      max_nodes = std::stoi(words[++i]);
    } else {
      suites.insert(words[i]);
    }
  }
  prunus::bench::run(suites, max_nodes);
}
