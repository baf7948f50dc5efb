#include "core/search/search.hpp"

#include "core/search/priced.hpp"

namespace prunus::detail {

Found search_net(const Model& model, const NetQuery& query, Allowance& allowance) {
  const Units units(model.data(), query.price);
  return units.bits <= 64    ? Width<std::int64_t>::search_net(model, units, query, allowance)
         : units.bits <= 128 ? Width<Int128>::search_net(model, units, query, allowance)
                             : Width<Int256>::search_net(model, units, query, allowance);
}

Number short_price(const Model& model, const Number& price) {
  const Number unit = model.data().scale.ratio(Weight{1, 1});
  const Number count = price / unit;
  const Number grain =
      power(2, Access::numerator(count).bit_width() - Access::denominator(count).bit_width() - 16);
  return Access::reduced(Access::fraction(floor(count / grain)) * grain * unit);
}

bool narrow(Model& model, const Number& price, const Number& value, Allowance& allowance) {
  const Units units(model.data(), price);
  return units.bits <= 64    ? Width<std::int64_t>::narrow(model, units, value, allowance)
         : units.bits <= 128 ? Width<Int128>::narrow(model, units, value, allowance)
                             : Width<Int256>::narrow(model, units, value, allowance);
}

}  // namespace prunus::detail
