// The first byte chooses the options.
#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  prunus::io::InputOptions options;
  if ((data[0] & 8) == 0) options.roots = {(data[0] & 1) != 0 ? "a" : "0,0"};
  if ((data[0] & 2) != 0) options.snap = 1;
  if ((data[0] & 4) != 0) options.reach = 1e6;
  prunus::io::round_trip({data + 1, data + size}, "", options);
  return 0;
}
