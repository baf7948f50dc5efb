#include "core/search/width.hpp"

template struct prunus::detail::Width<prunus::detail::Int128>;
