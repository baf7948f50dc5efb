#include "cli/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include "io/messages.hpp"

namespace prunus::cli {
namespace {

struct Compiled {
  mu::Parser parser;
  double x = 1;
  double y = 1;
};

[[noreturn]] void fail_at(const std::string& text, std::size_t position, std::string_view cause) {
  position = std::min(position, text.size());
  io::fail("{} at position {} of the expression\n  {}\n  {:>{}}", cause, position + 1,
           io::printable(text), '^', io::printable(text.substr(0, position)).size() + 1);
}

/// The parser would take "X = 1" for an assignment, and "0,5 * X" for a list.
void refuse_statements(const std::string& text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += (text[i] == '(') - (text[i] == ')');
    if (text[i] == ',' && depth == 0) fail_at(text, i, "a comma (the decimal mark is a point)");
    if (std::string_view("<>!=").find(text[i]) != std::string_view::npos && text[i + 1] == '=') {
      ++i;
    } else if (text[i] == '=') {
      fail_at(text, i, "an assignment (compare with ==)");
    }
  }
}

/// The parser's message without the position, which it counts from 0.
std::string cause_of(const mu::ParserError& error) {
  std::string cause = error.GetMsg();
  for (const char* tail : {" found at", " at position", " at expression"}) {
    cause = cause.substr(0, cause.find(tail));
  }
  if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN) cause += " (the variables are X and Y)";
  return io::printable(cause);
}

}  // namespace

std::function<double(double x, double y)> compile_expression(const std::string& text) {
  refuse_statements(text);
  const auto compiled = std::make_shared<Compiled>();
  mu::Parser& parser = compiled->parser;
  try {
    parser.EnableOptimizer(false);  // it regroups sums and products, which changes their rounding
    for (const char* name : {"X", "x"}) parser.DefineVar(name, &compiled->x);
    for (const char* name : {"Y", "y"}) parser.DefineVar(name, &compiled->y);
    parser.DefineConst("e", std::numbers::e);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun("pow", +[](double base, double power) { return std::pow(base, power); });
    parser.SetExpr(text);
    parser.Eval();
  } catch (const mu::ParserError& error) {
    fail_at(text, static_cast<std::size_t>(error.GetPos()), cause_of(error));
  }
  return [compiled](double x, double y) {
    compiled->x = x;
    compiled->y = y;
    return compiled->parser.Eval();
  };
}

}  // namespace prunus::cli
