// The input is the XML of a workbook's parts, with a form feed between each two. One part alone is
// OpenDocument's. They are packed here, since few changes to an archive would pass its checksums.
#include "io/bytes/zip.hpp"
#include "io/input/open_input.hpp"
#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace prunus::io;
  std::string rest(data, data + size);
  std::vector<std::pair<std::string, std::string>> members;
  if (rest.find('\f') == std::string::npos)
    members.emplace_back("content.xml", std::exchange(rest, ""));
  for (const char* name :
       {"xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/a", "xl/b", "xl/c"}) {
    if (rest.empty()) break;
    rest.erase(0, members.emplace_back(name, rest.substr(0, rest.find('\f'))).second.size() + 1);
  }
  const InputOptions options;
  prunus::io::Notes notes;
  try {
    const Sources sources = read_input(std::make_shared<Source>("book", make_zip(members)), "-",
                                       {"book", "", Purpose::network, options}, notes);
    round_trip(sources.front(), nullptr, options);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
