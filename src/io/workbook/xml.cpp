#include "io/workbook/xml.hpp"

#include <expat.h>

#include <charconv>
#include <exception>
#include <memory>
#include <new>

#include "io/limits.hpp"
#include "io/messages.hpp"

namespace prunus::io {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlRun {
  XmlReader& reader;
  const ZipReader& zip;
  XML_Parser parser;
  int depth = 0;
  std::exception_ptr error{};

  /// No exception may pass through Expat.
  template <class Step>
  static void guarded(void* data, const Step& step) {
    XmlRun& run = *static_cast<XmlRun*>(data);
    try {
      if (!run.error) step(run);
    } catch (...) {
      run.error = std::current_exception();
      XML_StopParser(run.parser, XML_FALSE);
    }
  }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = list_; *pair != nullptr; pair += 2) {
    if (const std::string_view key = *pair; key == name || local_name(key) == name) return pair[1];
  }
  return "";
}

std::size_t XmlAttributes::count(std::string_view name, std::size_t otherwise) const {
  const std::string_view text = (*this)[name];
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

void XmlReader::parse(ZipReader& zip, std::string_view member) {
  const std::string xml = zip.read(member);
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlRun state{*this, zip, parser.get()};
  XML_SetUserData(parser.get(), &state);
  XML_SetStartElementHandler(parser.get(), [](void* data, const char* name, const char** list) {
    XmlRun::guarded(data, [&](XmlRun& run) {
      if (++run.depth > limits::json_depth) run.zip.refuse_damage();
      run.reader.open(local_name(name), XmlAttributes(list));
    });
  });
  XML_SetEndElementHandler(parser.get(), [](void* data, const char* name) {
    XmlRun::guarded(data, [&](XmlRun& run) { --run.depth, run.reader.close(local_name(name)); });
  });
  XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* at, int size) {
    XmlRun::guarded(data, [&](XmlRun& run) { run.reader.text(std::string_view(at, size)); });
  });
  XML_SetStartDoctypeDeclHandler(
      parser.get(), [](void* data, const char*, const char*, const char*, int) {
        XmlRun::guarded(data, [](XmlRun& run) { run.zip.refuse_damage(); });
      });
  std::string_view rest = xml;
  do {
    const std::string_view part = rest.substr(0, 16 * limits::mebibyte);
    rest.remove_prefix(part.size());
    if (XML_Parse(parser.get(), part.data(), part.size(), rest.empty()) == XML_STATUS_OK) continue;
    if (state.error) std::rethrow_exception(state.error);
    if (XML_GetErrorCode(parser.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    zip.refuse_damage();
  } while (!rest.empty());
}

}  // namespace prunus::io
