// Columns of ids on their way to `assemble`.
#include <nanobind/stl/optional.h>

#include <string>

#include "bindings.hpp"
#include "texts.hpp"

namespace prunus::python {
namespace {

/// From a list of str and None. Nothing if it holds anything else, or a text that no cell can.
std::optional<Texts> texts_of_list(const nb::list& values) {
  std::string data;
  std::vector<std::int64_t> offsets{0};
  assemble::Buffer<std::uint8_t> missing(values.size());
  for (const nb::handle value : values) {
    missing[offsets.size() - 1] = value.is_none();
    if (!value.is_none()) {
      Py_ssize_t size = 0;
      const char* const text = PyUnicode_AsUTF8AndSize(value.ptr(), &size);
      if (text == nullptr) {
        PyErr_Clear();
        return std::nullopt;
      }
      data.append(text, size);
    }
    offsets.push_back(std::ssize(data));
  }
  return Texts::of_utf8(data, offsets, missing);
}

}  // namespace

void bind_texts(nb::module_& module) {
  nb::class_<Texts>(module, "Texts")
      .def_static(
          "of_integers",
          [](const Input<std::int64_t>& values, const Input<std::uint8_t>& missing) {
            return Texts::of_integers(span_of(values), span_of(missing));
          },
          Unlocked())
      .def_static(
          "of_utf8",
          [](const Input<std::uint8_t>& data, const Input<std::int64_t>& offsets,
             const Input<std::uint8_t>& missing) {
            return Texts::of_utf8({reinterpret_cast<const char*>(data.data()), data.size()},
                                  span_of(offsets), span_of(missing));
          },
          Unlocked())
      .def_static("of_list", texts_of_list)
      .def_ro("has_blank", &Texts::has_blank);
}

}  // namespace prunus::python
