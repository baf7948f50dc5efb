#include "io/network/roles.hpp"

#include <algorithm>

namespace prunus::io {
namespace {

struct RoleNames {
  std::string_view name;
  std::string InputOptions::* chosen;
  /// Folded, the most usual first.
  std::vector<std::string> usual;
};

const RoleNames& about(Role role) {
  static const RoleNames roles[role_count] = {
      {"id",
       &InputOptions::id,
       {"id", "nodeid", "node", "child", "childid", "bus", "busname", "name", "nodename",
        "featureid"}},
      {"parent",
       &InputOptions::parent,
       {"parent", "parentid", "parentnode", "parentname", "pid", "upstream"}},
      {"from",
       &InputOptions::from,
       {"from", "source", "u", "fromnode", "fromid", "frombus", "sourceid", "src", "startnode",
        "startnodename", "node1", "bus1", "parent"}},
      {"to",
       &InputOptions::to,
       {"to", "target", "v", "tonode", "toid", "tobus", "targetid", "dst", "endnode", "endnodename",
        "node2", "bus2", "child"}},
      {"by", &InputOptions::by, {}},
      {"constraint", &InputOptions::constraint, {}},
      {"profit",
       &InputOptions::profit,
       {"profit", "profits", "revenue", "prize", "benefit", "income", "gain"}},
      {"cost",
       &InputOptions::cost,
       {"cost", "costs", "capex", "expense", "buildcost", "weight", "length", "lengthm",
        "distance"}},
  };
  return roles[static_cast<std::size_t>(role)];
}

}  // namespace

const std::string& chosen_name(Role role, const InputOptions& options) {
  return options.*about(role).chosen;
}

std::vector<std::string> names_for(Role role, const InputOptions& options) {
  const std::string& chosen = chosen_name(role, options);
  return chosen.empty() ? about(role).usual : std::vector{folded(chosen)};
}

std::vector<std::string> expected_names(const InputOptions& options) {
  std::vector<std::string> names;
  for (std::size_t role = 0; role < role_count; ++role) {
    // The usual names too, so that the header is found even if the user's name is misspelt.
    const std::vector<std::string>& usual = about(Role(role)).usual;
    names.insert(names.end(), usual.begin(), usual.end());
    const std::string chosen = folded(chosen_name(Role(role), options));
    if (!chosen.empty()) names.push_back(chosen);
  }
  return names;
}

int find_column(const std::vector<std::string>& names, const std::vector<std::string>& wanted) {
  std::vector<std::string> keys(names.size());
  std::transform(names.begin(), names.end(), keys.begin(), folded);
  for (const std::string& name : wanted) {
    const auto found = std::find(keys.begin(), keys.end(), name);
    if (found != keys.end()) return static_cast<int>(found - keys.begin());
  }
  return no_column;
}

int Heading::choose(Role role, Notes& notes) const {
  const std::string& chosen = chosen_name(role, options);
  const std::string_view flag = about(role).name;
  if (!chosen.empty() && std::count(names.begin(), names.end(), chosen) == 1) {
    return static_cast<int>(std::find(names.begin(), names.end(), chosen) - names.begin());
  }
  const std::vector<std::string> wanted = names_for(role, options);
  const int column = find_column(names, wanted);
  if (column == no_column) return column;
  const std::string key = folded(names[column]);
  const bool expected = key == wanted.front();
  // Of two ids either may do, but a choice between "weight" and "length" changes the answer.
  const bool any_rival = !expected && (role == Role::profit || role == Role::cost);
  for (std::size_t other = 0; other < names.size(); ++other) {
    const std::string other_key = folded(names[other]);
    if (static_cast<int>(other) != column &&
        (other_key == key ||
         (any_rival && std::count(wanted.begin(), wanted.end(), other_key) > 0))) {
      fail("{}: the columns {} and {} could both be the {}; {}", where, quote(names[column]),
           quote(names[other]), flag,
           names[column] == names[other] ? "rename one" : fmt::format("choose with --{}", flag));
    }
  }
  if (!expected) {
    notes.note("{}: the column {} is taken as \"{}\" (--{} names another)", where,
               quote(names[column]), flag, flag);
  }
  return column;
}

void Heading::refuse_missing(Role role) const {
  std::vector<std::string_view> named;
  std::copy_if(names.begin(), names.end(), std::back_inserter(named),
               [](const std::string& name) { return !name.empty(); });
  const NameAt name = [&](std::size_t i) { return named[i]; };
  const std::string& chosen = chosen_name(role, options);
  const std::string_view wanted = chosen.empty() ? about(role).name : chosen;
  const std::string_view other_way = role == Role::cost     ? ", or give --unit-cost"
                                     : role == Role::profit ? ", or a file of profits with --nodes"
                                     : role == Role::parent ? ", or for edges with --from and --to"
                                                            : "";
  fail("{}: there is no column {}{}; {}{}", where, quote(wanted),
       suggestion(wanted, named.size(), name),
       named.empty() ? "it has no named columns"
                     : "the columns are " + listed(named.size(), name, 30),
       chosen.empty() ? fmt::format(". Name it with --{}{}", wanted, other_way) : "");
}

}  // namespace prunus::io
