// What the library throws.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace prunus {

/// A node, in the caller's numbering from 0.
using Node = std::int32_t;

/// Why a call failed, and what Error::nodes() then holds.
enum class Cause : std::uint8_t {
  // InvalidInput
  bad_argument,  ///< lengths that differ, no nodes, a negative risk factor; no nodes named
  bad_value,     ///< a number or an index that is not allowed here; its position
  cycle,         ///< the nodes of one cycle, or of a path that joins two roots
  unreachable,   ///< nodes that no root reaches
  // NoAnswer
  unbounded,   ///< a plan that costs nothing and has a profit; its nodes that bring the profit
  no_cost,     ///< every plan costs nothing, so none has a ratio; no nodes named
  np_hard,     ///< negative costs, and a plan whose cost is not positive; that plan's nodes
  infeasible,  ///< no plan meets the budget or the profit target; no nodes named
  conflict,    ///< a required or existing node, then the forbidden node at or above it
};

class Error : public std::runtime_error {
 public:
  Error(Cause cause, const std::string& message, std::vector<Node> nodes = {})
      : std::runtime_error(message), cause_(cause), nodes_(std::move(nodes)) {}

  Cause cause() const { return cause_; }
  /// The offenders, so that a caller can name them in its own terms.
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  Cause cause_;
  std::vector<Node> nodes_;
};

/// The arguments break a function's contract.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// The input is sound, but the question has no answer.
class NoAnswer : public Error {
 public:
  using Error::Error;
};

}  // namespace prunus
