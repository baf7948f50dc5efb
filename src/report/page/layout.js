// Where the nodes go. A layout has x and y for each node, with y downwards. On a map, those of the
// lines' bends follow.

const METRES_PER_DEGREE = 111195;
const GOLDEN_ANGLE = 2.399963;

/** Depth runs to the right, each leaf has a row, and a parent is centred on its children. */
function treeLayout(network) {
  const { size, parent } = network;
  const { branchNodes } = network.tree;
  const x = new Float64Array(size);
  const y = new Float64Array(size);
  const isLoose = (node) => parent[node] < 0 && branchNodes[node] === 1 && node > 0;
  const isOffTree = (node) =>
    network.has(node, Flag.unreached) ||
    (network.isSample && isLoose(node) && !network.has(node, Flag.root));
  for (let node = 0, rows = 0; node < size; node++) {
    if (parent[node] >= 0) x[node] = x[parent[node]] + 1;
    if (isOffTree(node)) x[node] = y[node] = NaN;
    else if (branchNodes[node] === 1) y[node] = rows++;
  }
  const lastChild = new Int32Array(size);
  for (let node = size - 1; node >= 0; node--) {
    if (branchNodes[node] > 1) y[node] = (y[node + 1] + y[lastChild[node]]) / 2;
    if (parent[node] >= 0) lastChild[parent[node]] ||= node;
  }
  return { x, y, isTree: true };
}

/** Null unless two nodes are known to be in different places. */
function mapLayout(network, degrees) {
  const located = network.nodesWhere((node) => network.x[node] !== null);
  const bends = network.lines.bends ?? { x: [], y: [] };
  const x = new Float64Array(network.x.map((value) => value ?? NaN).concat(bends.x));
  const y = new Float64Array(network.y.concat(bends.y).map((value) => -(value ?? NaN)));
  if (degrees) project(x, y);
  const span = Math.max(spanOf(x), spanOf(y));
  if (!(span > 0 && span < Infinity)) return null;
  const layout = { x, y, inMetres: degrees, missing: network.size - located.length };
  const { size, parent } = network;
  const length = (node) =>
    parent[node] < 0 ? 0 : Math.hypot(x[node] - x[parent[node]], y[node] - y[parent[node]]);
  layout.spacing = typicalSize(size, length) ?? span / Math.sqrt(size);
  if (layout.missing > 0) placeMissing(network, layout);
  layout.focus = focusOf(network, layout);
  return layout;
}

/**
 * The ranges of x and y in which the profit is, with the roots if they are near; or null where that
 * is about the whole map.
 */
function focusOf(network, { x, y, spacing }) {
  const { lines, roots } = network;
  const isCustomer = (node) => network.profit[node] > 0 && !network.has(node, Flag.unreached);
  const points = network.nodesWhere(isCustomer);
  lines.profit?.forEach((profit, line) => {
    if (profit > 0) lines.trace(line, true, (a, b) => points.push(a, b));
  });
  if (points.length === 0) return null;
  const boxOf = (some) => [x, y].map((values) => extent(some.map((point) => values[point])));
  const sizeOf = (box) => Math.max(...box.map(([low, high]) => high - low), 6 * spacing);
  const [bare, rooted] = [boxOf(points), boxOf(points.concat(roots))];
  const box = sizeOf(rooted) <= 2 * sizeOf(bare) ? rooted : bare;
  if (sizeOf(box) > 0.8 * Math.max(spanOf(x), spanOf(y))) return null;
  const [across, down] = box.map(([low, high]) => ({
    centre: (low + high) / 2,
    length: Math.max(high - low, 6 * spacing),
  }));
  return { x: across, y: down };
}

function spanOf(values) {
  const [low, high] = extent(values);
  return high - low;
}

/** From degrees to metres, true to scale at the middle latitude. */
function project(x, y) {
  const acrossDateLine = x.map((longitude) => (longitude < 0 ? longitude + 360 : longitude));
  if (spanOf(x) > 180 && spanOf(acrossDateLine) < 180) x.set(acrossDateLine);
  const [north, south] = extent(y);
  const narrowing = Math.cos(((north + south) / 2) * (Math.PI / 180));
  x.set(x.map((longitude) => longitude * narrowing * METRES_PER_DEGREE));
  y.set(y.map((latitude) => latitude * METRES_PER_DEGREE));
}

/** For each node, the nearest at or below it with a position (or -1), and how many lines away. */
function nearestLocated({ size, parent }, { x }) {
  const nearest = new Int32Array(size).fill(-1);
  const distance = new Int32Array(size);
  for (let node = size - 1; node >= 0; node--) {
    if (!Number.isNaN(x[node])) [nearest[node], distance[node]] = [node, 0];
    const above = parent[node];
    if (above < 0 || nearest[node] < 0) continue;
    if (nearest[above] < 0 || distance[node] < distance[above]) {
      [nearest[above], distance[above]] = [nearest[node], distance[node] + 1];
    }
  }
  return { nearest, distance };
}

/**
 * A node with no position goes on the way to a descendant that has one, or else close beside its
 * parent. Trees with no position at all go in a row under the map.
 */
function placeMissing(network, layout) {
  const { x, y, spacing } = layout;
  const { nearest, distance } = nearestLocated(network, layout);
  const [left, right] = extent(x);
  const below = extent(y)[1] + 3 * spacing;
  for (let node = 0; node < network.size; node++) {
    const [parent, target] = [network.parent[node], nearest[node]];
    if (target === node) continue;
    if (parent < 0) {
      x[node] = target < 0 ? left + ((right - left) * node) / network.size : x[target];
      y[node] = target < 0 ? below : y[target];
    } else if (target < 0) {
      x[node] = x[parent] + 0.4 * spacing * Math.cos(node * GOLDEN_ANGLE);
      y[node] = y[parent] + 0.4 * spacing * Math.sin(node * GOLDEN_ANGLE);
    } else {
      x[node] = x[parent] + (x[target] - x[parent]) / (distance[node] + 1);
      y[node] = y[parent] + (y[target] - y[parent]) / (distance[node] + 1);
    }
  }
}
