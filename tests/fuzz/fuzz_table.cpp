// The first byte chooses the options. A form feed parts the main table from that of --nodes.
#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  prunus::io::InputOptions options;
  if ((data[0] & 1) != 0) options.roots = {"a"};
  if ((data[0] & 2) != 0) options.by = "area";
  if ((data[0] & 4) != 0) options.constraint = "rule";
  const std::string text(data + 1, data + size);
  const std::size_t cut = text.find('\f');
  prunus::io::round_trip(text.substr(0, cut), cut == std::string::npos ? "" : text.substr(cut + 1),
                         options);
  return 0;
}
