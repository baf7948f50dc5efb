#include "assemble/constraint_words.hpp"

#include <algorithm>

namespace prunus::assemble {

std::vector<Rule> read_rules(const Records& records) {
  constexpr std::string_view words[] = {"existing", "required", "forbidden"};
  constexpr Rule meanings[] = {Rule::existing, Rule::required, Rule::forbidden};
  std::vector<Rule> rules(records.constraint.size(), Rule::none);
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const std::string_view text = records.constraint[i].text();
    if (is_missing(text)) continue;
    const auto* const word = std::find(std::begin(words), std::end(words), folded(text));
    if (word == std::end(words)) {
      fail(records.at(i), "the constraint {} is not required, forbidden, existing or empty{}",
           quote(text),
           suggestion(text, std::size(words), [&](std::size_t k) { return words[k]; }));
    }
    rules[i] = meanings[word - std::begin(words)];
  }
  return rules;
}

void constrain(Constraints& constraints, Node node, Rule rule) {
  if (rule == Rule::existing) constraints.existing.push_back(node);
  if (rule == Rule::required) constraints.required.push_back(node);
  if (rule == Rule::forbidden) constraints.forbidden.push_back(node);
}

}  // namespace prunus::assemble
