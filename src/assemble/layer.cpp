#include "assemble/layer.hpp"

namespace prunus::assemble {

std::string Layer::flaw(std::size_t /*row*/, int column, Content /*content*/) const {
  return worded("the value in the column {} is not a number", quote(column_names()[column]));
}

}  // namespace prunus::assemble
