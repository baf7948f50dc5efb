// The first line is given, so that every input is read as a SteinLib file.
#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  prunus::io::round_trip("33D32945 STP File\n" + std::string(data, data + size), "", {});
  return 0;
}
