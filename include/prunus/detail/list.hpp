// A read-only list whose items are made when they are asked for. Not to be named by callers.
#pragma once

#include <cstddef>
#include <functional>
#include <iterator>
#include <string>
#include <utility>

#include "prunus/error.hpp"

namespace prunus::detail {

/// Millions of exact items would take far more room than the integers that they are made from.
template <class Item>
class List {
 public:
  struct Iterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = Item;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Item;

    Item operator*() const { return (*list)[index]; }
    Iterator& operator++() {
      ++index;
      return *this;
    }
    Iterator operator++(int) { return {list, index++}; }
    bool operator==(const Iterator& other) const { return index == other.index; }

    const List* list = nullptr;
    std::size_t index = 0;
  };

  List(std::size_t size, std::function<Item(std::size_t)> make)
      : size_(size), make_(std::move(make)) {}

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Item operator[](std::size_t index) const {
    if (index >= size_) {
      throw InvalidInput(Cause::bad_argument, "there is no item " + std::to_string(index) +
                                                  " in a list of " + std::to_string(size_));
    }
    return make_(index);
  }
  Item front() const { return (*this)[0]; }
  Item back() const { return (*this)[size_ - 1]; }
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, size_}; }

 private:
  std::size_t size_;
  std::function<Item(std::size_t)> make_;
};

}  // namespace prunus::detail
