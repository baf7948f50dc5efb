#include "prunus/frontier.hpp"

#include "cli/commands/commands.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"

namespace prunus::cli {
namespace {

io::Listing list_corners(const Tree& tree) {
  const auto corners = hull(tree);
  return {{"profit", "cost"}, corners.size(), [corners](std::size_t row) {
            const Corner corner = corners[row];
            return io::Values{corner.profit, corner.cost};
          }};
}

io::Listing list_events(const Frontier& curve) {
  const auto events = curve.events();
  return {{"price", "id", "event"}, events.size(), [events](std::size_t row) {
            const Event event = events[row];
            return io::Values{io::or_null(event.price), io::NodeId{event.node},
                              std::string(event.prune ? "prune" : "unprune")};
          }};
}

class FrontierCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "frontier",
            .summary = "the best plan at every price at once",
            .examples = {"prunus frontier town.csv --output pieces.csv --report frontier.html",
                         "prunus frontier town.csv --min-price 0.5 --max-price 2 --json"},
            .scored = false,
            .writes_table = true};
  }

  void declare(Flags& flags) override {
    flags.number("--min-price", "P", "leave out the pieces that end at or below this", min_price_);
    flags.number("--max-price", "P", "and those that begin at or above this", max_price_);
    declare_minimize(flags, sense_);
    flags.toggle("--hull", "also the corners of the convex hull of all plans", hull_);
    flags.output_file("--events", "FILE", "write each prune and unprune, by rising price", events_);
  }

  void prepare(io::InputOptions& /*input*/) override {
    if (min_price_ && max_price_ && *min_price_ > *max_price_) {
      io::fail("--min-price {} is above --max-price {}", brief(*min_price_), brief(*max_price_));
    }
  }

  Terms terms() const override { return terms_for(sense_); }

  Answer answer(const Question& question) const override {
    const Frontier curve = frontier(question.tree, sense_);
    const io::Listing pieces = list_pieces(curve);
    Answer answer{.fields = {{"pieces", pieces}}, .table = pieces};
    if (hull_) {
      answer.table = list_corners(question.tree);
      answer.fields.push_back({"hull", *answer.table});
    }
    if (!events_.empty()) answer.files.push_back({events_, list_events(curve)});
    answer.describe = [this, table = *answer.table] { return describe(table); };
    return answer;
  }

 private:
  io::Listing list_pieces(const Frontier& curve) const {
    // The cheap plans are best at high prices, and worst at low ones.
    const auto& cheap_end = sense_ == Sense::maximize ? max_price_ : min_price_;
    const auto& dear_end = sense_ == Sense::maximize ? min_price_ : max_price_;
    const auto pieces = curve.pieces();
    const std::size_t from = cheap_end ? curve.piece_at(*cheap_end, Ties::largest) : 0;
    const std::size_t to = dear_end ? curve.piece_at(*dear_end, Ties::smallest) : pieces.size() - 1;
    // They cross if the range is just one breakpoint, at which both pieces are best.
    const std::size_t first = std::min(from, to);
    return {{"profit", "cost", "price_low", "price_high"},
            std::max(from, to) - first + 1,
            [pieces, first](std::size_t row) {
              const Piece piece = pieces[first + row];
              return io::Values{piece.profit, piece.cost, io::or_null(piece.price_low),
                                io::or_null(piece.price_high)};
            }};
  }

  Description describe(const io::Listing& table) const {
    return {
        .sentence =
            hull_ ? fmt::format("The hull of all plans has {}.", io::counted(table.size, "corner"))
                  : fmt::format("The frontier has {}{}, each the {} plan over a range of prices.",
                                io::counted(table.size, "piece"),
                                min_price_ || max_price_ ? " at these prices" : "",
                                sense_ == Sense::maximize ? "best" : "worst"),
        .table = table,
        .method = {"Profit less price times cost was optimised over every connected plan and "
                   "every price at once, in exact arithmetic."}};
  }

  std::optional<Number> min_price_;
  std::optional<Number> max_price_;
  Sense sense_ = Sense::maximize;
  bool hull_ = false;
  std::string events_;
};

}  // namespace

std::unique_ptr<Command> frontier_command() { return std::make_unique<FrontierCommand>(); }

}  // namespace prunus::cli
