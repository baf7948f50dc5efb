#include <cmath>
#include <limits>

#include "core/numbers/printing.hpp"
#include "core/numbers/scale.hpp"
#include "support.hpp"

namespace prunus::test {
namespace {

using namespace detail;

/// Words of all ones and all zeros are where carries and guessed digits go wrong.
BigInt awkward(Random& random) {
  BigInt value;
  for (auto words = random.between(1, 9); words > 0; --words) {
    const std::array<std::int64_t, 5> word{0, 1, 1U << 31, UINT32_MAX,
                                           random.between(0, UINT32_MAX)};
    value = value * (Int128{1} << 32) + word[random.between(0, 4)];
  }
  return random.between(0, 1) == 0 ? value : -value;
}

bool is_narrow(const Column& column) { return Access::data(column).integers.index() == 0; }

TEST(Number, ShortDecimalsAreTheLongOnes) {
  Random random(7);
  const auto near_a_power = [&](int most) {
    const unsigned base = std::array{2U, 5U, 10U, 3U}[random.between(0, 3)];
    return BigInt::power(base, random.between(0, most)) * random.between(1, 12) +
           random.between(0, 3) / 3 * -1;
  };
  int short_ones = 0;
  for (int i = 0; i < 6000; ++i) {
    const BigInt below = i % 4 == 0 ? 1 : std::max(near_a_power(22), BigInt(1));
    const Number number = Access::fraction(near_a_power(40) * (i % 2 == 0 ? 1 : -1), below);
    char text[longest_short_decimal];
    if (char* const end = write_short_decimal(text, number)) {
      ++short_ones;
      ASSERT_EQ(std::string(text, end), long_decimal(number)) << number.to_fraction();
    }
  }
  EXPECT_GT(short_ones, 4000);
  for (const std::int64_t value :
       {INT64_MIN, -1L, 0L, 9L, 10L, 99'999'999L, 100'000'000L, INT64_MAX}) {
    char text[longest_short_decimal];
    EXPECT_EQ(std::string(text, write_integer(text, value)), std::to_string(value));
  }
}

TEST(Column, DoublesAreExactAtEverySpread) {
  Random random(8);
  for (int spread = 0; spread < 72; ++spread) {
    const int least = std::array{-1074, -60, 0, 890}[spread % 4];
    std::vector<double> values{0, -0.0};
    for (int i = 0; i < 5; ++i) {
      const auto digits = static_cast<double>(random.between(-(1LL << 52), 1LL << 52));
      values.push_back(std::ldexp(digits, least + (i % 2) * spread));
    }
    const Column column(values);
    ASSERT_EQ(column.rounding(), 0) << spread;
    for (std::size_t i = 0; i < values.size(); ++i)
      ASSERT_EQ(column[i], Number(values[i])) << spread;
  }
}

TEST(BigInt, KnownValues) {
  EXPECT_EQ(BigInt::power(2, 200).to_string(),
            "1606938044258990275541962092341162602522202993782792835301376");
  EXPECT_EQ((-BigInt::power(10, 40) + 1).to_string(), '-' + std::string(40, '9'));
  const auto least = static_cast<Int128>(UInt128{1} << 127);
  EXPECT_EQ(-BigInt(least), BigInt::power(2, 127));
  EXPECT_EQ(gcd(BigInt::power(6, 90), BigInt::power(10, 70)), BigInt::power(2, 70));
}

TEST(BigInt, DivisionUndoesMultiplication) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const BigInt a = awkward(random);
    const BigInt b = abs(awkward(random)) + 1;
    const auto [quotient, remainder] = divide(a, b);
    ASSERT_TRUE(quotient * b + remainder == a && remainder >= 0 && remainder < b) << a.to_string();
    ASSERT_EQ(a + b - a, b);
  }
}

TEST(Wide, ProductsAgreeWithBigInt) {
  Random random(2);
  const auto draw = [&] {
    const BigInt value = awkward(random);
    return value.sign() * divide(abs(value), total_limit<Int128>).second.small();
  };
  for (int i = 0; i < 10'000; ++i) {
    const Pair<Int128> a{draw(), draw()};
    const Pair<Int128> b{draw(), draw()};
    const BigInt expected = BigInt(a.profit) * b.cost - BigInt(a.cost) * b.profit;
    const Int256 net = net_at(a, b);
    const BigInt low =
        BigInt(static_cast<Int128>(net.low >> 1)) * 2 + static_cast<int>(net.low & 1);
    ASSERT_EQ(BigInt::power(2, 128) * net.high + low, expected);
    ASSERT_EQ(net < 0, expected.sign() < 0);
  }
}

TEST(Number, ParsesAndPrints) {
  EXPECT_EQ(Number::parse("7.4446431752e-05").to_string(), "0.000074446431752");
  EXPECT_EQ(Number::parse("-536.4879288000001").to_string(), "-536.4879288000001");
  EXPECT_EQ(Number::parse("+1.50E+3").to_string(), "1500");
  EXPECT_EQ(Number::parse("-0.0").to_string(), "0");
  EXPECT_EQ(Number::parse("2/3").to_string(), "0.66666666666666667");
  EXPECT_EQ(Number::parse("-1e-20/3").to_string(), "-0.0000000000000000000033333333333333333");
  EXPECT_EQ(Number::parse("6/-4").to_fraction(), "-3/2");
  EXPECT_EQ(Number(0.1).to_fraction(), "3602879701896397/36028797018963968");
  EXPECT_EQ(Number(UINT64_MAX).to_string(), "18446744073709551615");
  EXPECT_EQ(Number::parse("1e10000").sign(), 1);
  for (const char* bad : {"", ".", "-", "1e", "1e+-2", "nan", "inf", "1/0", "1.2.3", "1e10001"}) {
    EXPECT_THROW(Number::parse(bad), InvalidInput) << bad;
  }
  EXPECT_THROW(Number{std::nan("")}, InvalidInput);
  EXPECT_THROW(Number(1) / 0, InvalidInput);
}

TEST(Number, GivesTheNearestDouble) {
  Random random(3);
  for (int i = 0; i < 3000; ++i) {
    const std::string text = std::to_string(random.between(-(1LL << 61), 1LL << 61)) + 'e' +
                             std::to_string(random.between(-300, 280));
    ASSERT_EQ(Number::parse(text).to_double(), std::stod(text)) << text;
  }
  for (const double value : {5e-324, -1.7976931348623157e308, 0.0}) {
    EXPECT_EQ(Number(value).to_double(), value);
  }
  EXPECT_EQ(Number::parse("1e400").to_double(), HUGE_VAL);
}

TEST(Price, AnEquivalentFractionComparesAsTheExactOneDoes) {
  constexpr int limit = 9;
  for (int top = -150; top <= 150; ++top) {
    for (int bottom = 1; bottom <= 120; bottom += 7) {
      const Pair<Int128> near = equivalent_fraction(Number(top) / bottom, limit);
      ASSERT_TRUE(near.cost > 0 && near.cost < 2 * limit && magnitude_of(near.profit) < 2 * limit);
      for (int p = 1 - limit; p < limit; ++p) {
        for (int q = 0; q < limit; ++q) {
          ASSERT_TRUE((p * bottom <=> q * top) == (p * near.cost <=> q * near.profit));
        }
      }
    }
  }
}

TEST(Column, WidensAndRoundsOnlyAtTheLimits) {
  const auto summing_to = [](Int128 total) {
    return make_column(Buffer<Int128>{total - 1, -1}, 1);
  };
  EXPECT_TRUE(is_narrow(summing_to(total_limit<std::int64_t> - 1)));
  EXPECT_FALSE(is_narrow(summing_to(total_limit<std::int64_t>)));
  EXPECT_EQ(summing_to(total_limit<Int128> - 1).rounding(), 0);
  const Column rounded = summing_to(total_limit<Int128>);
  EXPECT_EQ(rounded.rounding(), 20);
  EXPECT_EQ(rounded[1], -10);  // not 0
  EXPECT_EQ(Column(std::vector{INT64_MIN, INT64_MAX})[0], INT64_MIN);
}

TEST(Column, HoldsDoublesAndFractionsExactly) {
  const std::vector<double> values{536.4879288000001, -7.4446431752e-05, 0, 1e9};
  const Column column(values);
  for (std::size_t i = 0; i < values.size(); ++i) EXPECT_EQ(column[i], values[i]);
  EXPECT_EQ(column.to_doubles(), values);
  EXPECT_EQ(column.scaled(Number::parse("-0.3"))[3], -300'000'000);
  EXPECT_EQ(total(Column{Number(1) / 3, Number(1) / 7, 2}), Number(52) / 21);
  EXPECT_EQ(Column(std::vector{5e-324, 1e-320}).to_doubles(), (std::vector{5e-324, 1e-320}));
  EXPECT_EQ(error_of([] { Column(std::vector{1.0, HUGE_VAL}); })->nodes(), std::vector{1});
}

TEST(Column, RoundingStaysWithinItsBound) {
  const std::vector<double> doubles{1e300, 0.1, -1e-300, 3e270};
  const std::vector<Number> numbers(doubles.begin(), doubles.end());
  const Column halves = concatenate(std::array{Column{1e300, 0.1}, Column{-1e-300, 3e270}});
  for (const Column& column : {Column(doubles), Column(numbers), halves}) {
    Number moved;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      EXPECT_EQ(column[i].sign(), numbers[i].sign());
      moved = moved + std::max(column[i] - numbers[i], numbers[i] - column[i]);
    }
    EXPECT_TRUE(moved > 0 && moved <= column.rounding() && column.rounding() < 1e265);
  }
}

TEST(Column, CombinesAcrossScales) {
  const Column sum = add(Column{Number::parse("0.1"), 2}, Column{0.25, -2});
  EXPECT_EQ(sum[0], Number::parse("0.35"));
  EXPECT_EQ(sum[1], 0);
  const Column values{1, 2, 4};
  EXPECT_EQ(gather(values, std::array{2, -1, 2}).to_doubles(), (std::vector{4.0, 0.0, 4.0}));
  EXPECT_EQ(scatter_add(values, std::array{1, -1, 1}, 2).to_doubles(), (std::vector{0.0, 5.0}));
}

}  // namespace
}  // namespace prunus::test
