// Values and lists of them, which are made row by row as they are written, as CSV or as JSON.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "assemble/cell.hpp"
#include "io/bytes/provenance.hpp"
#include "io/output/output.hpp"
#include "io/vocabulary.hpp"
#include "prunus/error.hpp"
#include "prunus/number.hpp"

namespace prunus::io {

/// Written as the node's id; no_parent as nothing.
struct NodeId {
  Node node;
};

/// Written as the edge's name in a plan file; -1 as nothing.
struct EdgeId {
  Node edge;
};

class CsvWriter;
class EdgeNames;

/// std::monostate is null in JSON, and an empty cell in CSV. A bool there is 1 or 0.
using Value = std::variant<std::monostate, bool, std::int64_t, Number, std::string, NodeId, EdgeId>;
using Values = std::vector<Value>;

inline Value or_null(const std::optional<Number>& number) {
  return number ? Value(*number) : Value();
}

/// Appends each; an optional number as itself or as null.
template <class... Each>
void put(Values& values, Each&&... each) {
  const auto append = [&]<class One>(One&& one) {
    if constexpr (std::is_same_v<std::decay_t<One>, std::optional<Number>>) {
      one ? values.emplace_back(*std::forward<One>(one)) : values.emplace_back();
    } else {
      values.emplace_back(std::forward<One>(one));
    }
  };
  (append(std::forward<Each>(each)), ...);
}

struct Listing {
  std::vector<std::string> columns;
  std::size_t size = 0;
  /// Appends a value for each column. It may be called on several threads at once.
  std::function<void(std::size_t row, Values& values)> fill;

  Values row(std::size_t index) const {
    Values values;
    fill(index, values);
    return values;
  }
};

/// Writes values, given the ids of the nodes.
struct ValueWriter {
  std::span<const Cell> ids;
  /// Without it, edges are written as nothing.
  const EdgeNames* edges = nullptr;

  void csv(CsvWriter& out, const Value& value) const;
  void json(std::string& out, const Value& value) const;
  Datum datum(const Value& value) const;

  /// A list of objects.
  void json_list(Output& output, const Listing& listing) const;
};

void append_json_string(std::string& out, std::string_view text);
void append_json_value(std::string& out, const Datum& value);
/// `"name": `, after a comma unless `out` ends where an object opens.
void append_json_key(std::string& out, std::string_view name);

}  // namespace prunus::io
