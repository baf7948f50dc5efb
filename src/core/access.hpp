// The way into the public classes, for the library's own code.
#pragma once

#include <memory>
#include <utility>

#include "prunus/number.hpp"

namespace prunus::detail {

struct Access {
  template <class Public>
  static const auto& data(const Public& object) {
    return *object.data_;
  }

  template <class Public, class Data>
  static Public wrap(Data data) {
    Public object;
    object.data_ = std::make_shared<const Data>(std::move(data));
    return object;
  }

  template <class Public, class... Parts>
  static Public make(Parts&&... parts) {
    return Public(std::forward<Parts>(parts)...);
  }

  /// The denominator must be positive.
  static Number fraction(BigInt numerator, BigInt denominator = 1) {
    return {std::move(numerator), std::move(denominator)};
  }
  /// The same, with nothing to move.
  static Number small_fraction(Int128 numerator, Int128 denominator) {
    return {numerator, denominator, Number::Small{}};
  }
  static const BigInt& numerator(const Number& number) { return number.numerator_; }
  static const BigInt& denominator(const Number& number) { return number.denominator_; }
  static Number reduced(const Number& number) { return number.reduced(); }
};

}  // namespace prunus::detail
