// How a plan reaches its nodes, and what each of them serves in turn.

class Route {
  /** `order` has parents before their children, and `via` is the line from each node's parent. */
  constructor(network, order, parent, via) {
    Object.assign(this, { network, order, parent, via });
    this.branchNodes = this.branchSums(() => 1);
  }

  isExisting(node) {
    const { network, via } = this;
    const isFed = via[node] >= 0 && network.lines.has(via[node], Flag.existing);
    return isFed || network.has(node, Flag.existing);
  }

  branchSums(valueOf) {
    const { order, parent } = this;
    const sums = new Float64Array(parent.length);
    for (let at = order.length - 1; at >= 0; at--) {
      const node = order[at];
      sums[node] += valueOf(node);
      if (parent[node] >= 0) sums[parent[node]] += sums[node];
    }
    return sums;
  }

  /** The total of a column of the nodes, at a node and beyond it. */
  branchTotal(node, column) {
    return this.branchSums((other) => (this.isExisting(other) ? 0 : column[other]))[node];
  }

  /** How many nodes depend on a line, and at least 1. */
  load(line) {
    const { from, to } = this.network.lines;
    const served = this.via[to[line]] === line ? to[line] : from[line];
    return this.via[served] === line ? this.branchNodes[served] : 1;
  }
}

function treeRoute(network) {
  const parent = Int32Array.from(network.parent);
  const via = parent.map((above, node) => (above < 0 ? -1 : node));
  return new Route(network, parent.map((_, node) => node), parent, via);
}

/** Follows a plan's own lines outwards. A sample has too few of them for that. */
function routeOf(network, members) {
  if (!network.hasRoutes || network.isSample) return network.tree;
  const { size, lines } = network;
  // The ends of the plan's lines at each node, as a linked list. Line i has the ends 2i and 2i + 1.
  const first = new Int32Array(size).fill(-1);
  const next = new Int32Array(2 * lines.count);
  const nodeAt = (end) => (end & 1 ? lines.to : lines.from)[end >> 1];
  for (let end = next.length - 1; end >= 0; end--) {
    if (members.lines[end >> 1]) [next[end], first[nodeAt(end)]] = [first[nodeAt(end)], end];
  }
  const [parent, via] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
  const order = network.nodesWhere((node) => members.starts[node]);
  for (const node of order) {
    for (let end = first[node]; end >= 0; end = next[end]) {
      const other = nodeAt(end ^ 1);
      if (!members.nodes[other] || members.starts[other] || via[other] >= 0) continue;
      [parent[other], via[other]] = [node, end >> 1];
      order.push(other);
    }
  }
  return new Route(network, order, parent, via);
}
