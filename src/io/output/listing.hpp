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

class EdgeNames;

/// std::monostate is null in JSON, and an empty cell in CSV. A bool there is 1 or 0.
using Value = std::variant<std::monostate, bool, std::int64_t, Number, std::string, NodeId, EdgeId>;
using Values = std::vector<Value>;

inline Value or_null(const std::optional<Number>& number) {
  return number ? Value(*number) : Value();
}

struct Listing {
  std::vector<std::string> columns;
  std::size_t size = 0;
  /// A value for each column. It may be called on several threads at once.
  std::function<Values(std::size_t row)> row;
};

/// Writes values, given the ids of the nodes.
struct ValueWriter {
  std::span<const Cell> ids;
  bool raw_text = false;
  /// Without it, edges are written as nothing.
  const EdgeNames* edges = nullptr;

  void csv(std::string& out, const Value& value) const;
  void json(std::string& out, const Value& value) const;
  Datum datum(const Value& value) const;

  /// Each row after `prefix` and filled up to `width` cells, without the header.
  void csv_rows(Output& output, const Listing& listing, std::string_view prefix,
                std::size_t width) const;
  /// A list of objects.
  void json_list(Output& output, const Listing& listing) const;
};

void append_json_string(std::string& out, std::string_view text);
void append_json_value(std::string& out, const Datum& value);
/// `"name": `, after a comma unless `out` ends where an object opens.
void append_json_key(std::string& out, std::string_view name);

}  // namespace prunus::io
