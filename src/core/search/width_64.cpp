#include "core/search/width.hpp"

template struct prunus::detail::Width<std::int64_t>;
