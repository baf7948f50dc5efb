// Numbers and names for reading, and the little arithmetic that several parts share.

function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The least and the greatest. Spreading a long array into Math.min would overflow the stack. */
function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  return [low, high];
}

function sumOf(values) {
  return values.reduce((sum, value) => sum + value, 0);
}

/** The median of the sizes that are not 0, from a sample if there are many; or undefined. */
function typicalSize(count, valueAt) {
  const sizes = [];
  for (let at = 0; at < count; at++) {
    const size = Math.abs(valueAt(at));
    if (size > 0) sizes.push(size);
  }
  const stride = Math.ceil(sizes.length / 2000);
  const sample = sizes.filter((_, at) => at % stride === 0).sort((a, b) => a - b);
  return sample[sample.length >> 1];
}

/** How many of the rising `values` are less than `limit`. */
function countBelow(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The greatest of 1, 2 or 5 times a power of ten that is not above `value`. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

function needsExponent(size) {
  return size >= 1e15 || (size > 0 && size < 1e-4);
}

/** Making one takes far longer than using it. */
const numberFormats = {};

function localised(value, options) {
  const format = (numberFormats[JSON.stringify(options)] ??= new Intl.NumberFormat("en", options));
  // Adding 0 turns −0 into 0.
  return format.format(value + 0).replaceAll("-", "−").replace("E", "e");
}

/** At most `digits` significant digits, but every digit before the point. */
function formatNumber(value, digits = 6) {
  if (value === null || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (needsExponent(size)) {
    return localised(value, { notation: "scientific", maximumSignificantDigits: 4 });
  }
  if (size >= 10 ** digits) return localised(value, { maximumFractionDigits: 0 });
  return localised(value, { maximumSignificantDigits: digits });
}

function formatPrice(value) {
  return formatNumber(value, 4);
}

function formatChange(value, digits) {
  return (value > 0 ? "+" : "") + formatNumber(value, digits);
}

/** A format with one number of decimals for all `values`, so that a column's points line up. */
function columnFormat(values, digits = 5) {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  const [least, most] = extent(sizes);
  if (sizes.every(Number.isInteger) || needsExponent(most)) return formatNumber;
  const decimalsFor = (size, wanted) => wanted - 1 - Math.floor(Math.log10(size));
  let decimals = clamp(Math.max(decimalsFor(most, digits), decimalsFor(least, 2)), 0, 9);
  const isExactWith = (count) => sizes.every((size) => Number(size.toFixed(count)) === size);
  while (decimals > 0 && isExactWith(decimals - 1)) decimals--;
  const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return (value) => localised(value, options);
}

/** A format for an axis that reaches `size`, such as 250k. */
function axisFormat(size) {
  const large = size >= 1e4 ? "compact" : "standard";
  const notation = needsExponent(size) ? "scientific" : large;
  const options = { notation, maximumSignificantDigits: 12 };
  return (value) => (value === 0 ? "0" : localised(value, options).replace("K", "k"));
}

function counted(count, noun) {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A name with capitals of its own, such as kWh, is left alone. */
function capitalised(name) {
  return name === name.toLowerCase() ? name.charAt(0).toUpperCase() + name.slice(1) : name;
}

/** The figures by which plans are compared: `of` takes {profit, cost, nodes}. */
function measuresOf(report) {
  const ratio = ({ profit, cost }) => (Number(cost) > 0 ? profit / cost : null);
  const [profit, cost] = [capitalised(report.profitName), capitalised(report.costName)];
  return [
    { key: "profit", label: profit, digits: 6, of: (totals) => totals.profit },
    { key: "cost", label: cost, digits: 6, of: (totals) => totals.cost },
    { key: "ratio", label: `${profit} / ${report.costName}`, digits: 4, of: ratio },
    { key: "nodes", label: "Nodes", digits: 6, of: (totals) => totals.nodes },
  ].filter(({ key }) => report.hasRatios || key !== "ratio");
}

/** A number, or a string of its digits, shown rounded and kept whole in the markup. */
function numberElement(value, digits) {
  if (value === null) return "–";
  return element("data", { value, title: value }, formatNumber(Number(value), digits));
}
