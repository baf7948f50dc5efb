// The input files, and the areas that they hold.
#pragma once

#include <memory>
#include <utility>

#include "assemble/assembler.hpp"
#include "io/input/open_layers.hpp"

namespace prunus::io {

/// Areas point into it, and it into the options, so each must outlive the next.
class InputFiles : private FileLayers, public Assembler {
 public:
  /// `nodes` and `starts` may be null.
  InputFiles(std::shared_ptr<const Source> first, std::shared_ptr<const Source> nodes,
             const InputOptions& options, Notes& notes,
             std::shared_ptr<const Source> starts = nullptr)
      : FileLayers(
            open_layers(std::move(first), std::move(nodes), std::move(starts), options, notes)),
        Assembler({main.get(), loads.get(), roots.get()}, options, notes) {}

  Area take_area(std::size_t index, Notes& notes) {
    Area area = Assembler::take_area(index, notes);
    if (area_count() == 1) main->table.source().release_pages();  // to make room for the solver
    return area;
  }
};

}  // namespace prunus::io
