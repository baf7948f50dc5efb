// `io` fills the types of `assemble` and writes them out again, so it uses their names as its own.
#pragma once

namespace prunus::assemble {}

namespace prunus::io {
using namespace assemble;
}
