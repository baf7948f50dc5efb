// Opens the input files as layers.
#pragma once

#include <memory>

#include "io/input/file_layer.hpp"
#include "io/options.hpp"

namespace prunus::io {

struct FileLayers {
  std::unique_ptr<FileLayer> main;
  /// The rows of --nodes, or the points that come with the lines. May be null.
  std::unique_ptr<FileLayer> loads{};
  /// Those of --roots. May be null.
  std::unique_ptr<FileLayer> roots{};
};

/// `nodes` and `roots` may be null.
FileLayers open_layers(std::shared_ptr<const Source> main, std::shared_ptr<const Source> nodes,
                       std::shared_ptr<const Source> roots, const InputOptions& options,
                       Notes& notes);

}  // namespace prunus::io
