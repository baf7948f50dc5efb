// The flags that every command has.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "io/options.hpp"

namespace prunus::cli {

enum class Loops : std::uint8_t { best, shortest_path, min_spanning, refuse };

struct Settings {
  io::InputOptions input;
  Loops loops = Loops::best;

  bool json = false;
  bool timings = false;
  bool raw_text = false;
  unsigned threads = 0;
  std::string output;
  std::string report;

  /// Every file that will be written, the command's own included.
  std::vector<std::string> output_paths;
  /// As it could be typed again.
  std::string command_line;

  void declare(Flags& flags);
  bool output_is_geojson() const;
};

}  // namespace prunus::cli
