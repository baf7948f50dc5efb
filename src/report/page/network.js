// The drawn nodes and lines. The nodes come in preorder, so a loop forwards meets parents before
// their children and a loop backwards meets children first. Each node's line to its parent has the
// node's number, and the spare lines, which the tree does not use, follow.

/** The same bits as Flag in drawing.hpp. */
const Flag = {
  chosen: 1, required: 2, forbidden: 4, existing: 8,
  available: 16, root: 32, unreached: 64, source: 128,
};

/** How a node or a line is drawn. Later looks are painted over earlier ones. */
const Look = { barred: 0, available: 1, dropped: 2, out: 3, added: 4, plan: 5, existing: 6 };

function indicesWhere(count, test) {
  const indices = [];
  for (let at = 0; at < count; at++) if (test(at)) indices.push(at);
  return indices;
}

class Lines {
  constructor(parent, data) {
    const { from = [], to = [], flags, profit, cost, bends, omitted = 0 } = data ?? {};
    Object.assign(this, { profit, cost, bends, omitted, spares: from.length });
    /** It is -1 for a node with no parent, whose line is never drawn. */
    this.from = Int32Array.from(parent.concat(from));
    this.to = Int32Array.from(parent.map((_, node) => node).concat(to));
    this.count = this.from.length;
    this.flags = flags ?? new Uint8Array(this.count);
    /** A layout has the bends after the nodes: those of a line, up to the next line's first. */
    this.firstBend = new Int32Array(this.count + 1).fill(parent.length);
    bends?.count.forEach((count, line) => {
      this.firstBend[line + 1] = this.firstBend[line] + count;
    });
  }

  has(line, flag) {
    return (this.flags[line] & flag) !== 0;
  }

  anyHas(flag) {
    return this.flags.some((flags) => flags & flag);
  }

  /** Calls `visit(a, b)` for each straight piece, with the numbers of its ends in a layout. */
  trace(line, bent, visit) {
    let at = this.from[line];
    for (let bend = this.firstBend[line]; bent && bend < this.firstBend[line + 1]; bend++) {
      visit(at, bend);
      at = bend;
    }
    visit(at, this.to[line]);
  }
}

class Network {
  constructor(answer) {
    Object.assign(this, answer.nodes);
    this.size = this.parent.length;
    this.isSample = answer.sample;
    this.hasAnswer = answer.plan !== null;
    /** Whether each plan has a route of its own. */
    this.hasRoutes = "routes" in answer.curve;
    this.lines = new Lines(this.parent, answer.lines);
    // The nodes of a source are required only so that it is in every plan.
    for (const line of indicesWhere(this.lines.count, (at) => this.lines.has(at, Flag.source))) {
      for (const end of [this.lines.from, this.lines.to]) this.flags[end[line]] &= ~Flag.required;
    }
    this.roots = this.nodesWhere((node) => this.has(node, Flag.root));
    this.constrained = this.nodesWhere((node) => this.has(node, Flag.required | Flag.forbidden));
    this.barred = new Uint8Array(this.size);
    for (let node = 0; node < this.size; node++) {
      const above = !this.hasRoutes && this.parent[node] >= 0 && this.barred[this.parent[node]];
      this.barred[node] = this.has(node, Flag.forbidden) || above;
    }
    /** A node's profit, with that of the lines that end at it. */
    this.worth = Float64Array.from(this.profit);
    this.lines.profit?.forEach((profit, line) => (this.worth[this.lines.to[line]] += profit));
    this.tree = treeRoute(this);
  }

  has(node, flag) {
    return (this.flags[node] & flag) !== 0;
  }

  anyHas(flag) {
    return this.flags.some((flags) => flags & flag) || this.lines.anyHas(flag);
  }

  nodesWhere(test) {
    return indicesWhere(this.size, test);
  }

  /** On a tree a line goes with its node. */
  isChosenLine(line) {
    if (this.hasRoutes) return this.lines.has(line, Flag.chosen);
    return line < this.size && this.has(line, Flag.chosen);
  }

  /** Each node's look, for the `members` of the plan on show and its `route`. */
  nodeLooks(members, route) {
    return members.nodes.map((member, node) => {
      if (!member) return this.barred[node] ? Look.barred : Look.out;
      if (route.isExisting(node)) return Look.existing;
      return this.hasAnswer && !this.has(node, Flag.chosen) ? Look.added : Look.plan;
    });
  }

  lineLooks(members, route) {
    const { lines, hasRoutes, hasAnswer } = this;
    return members.lines.map((member, line) => {
      const [from, to] = [lines.from[line], lines.to[line]];
      if (from < 0) return Look.out;
      if (lines.has(line, Flag.existing | Flag.source)) return Look.existing;
      const isThere = lines.has(line, Flag.available);
      if (member) {
        const serves = (node) => route.via[node] === line && route.isExisting(node);
        const joinsTwo = this.has(from, Flag.existing) && this.has(to, Flag.existing);
        if (isThere || joinsTwo || serves(from) || serves(to)) return Look.existing;
        return hasAnswer && !this.isChosenLine(line) ? Look.added : Look.plan;
      }
      if (isThere) return Look.available;
      const isAtBarred = this.barred[from] || this.barred[to];
      if (isAtBarred || lines.has(line, Flag.forbidden)) return Look.barred;
      return hasRoutes && this.isChosenLine(line) ? Look.dropped : Look.out;
    });
  }

  /** The node with this id, or else the first whose id contains it in any case; or -1. */
  find(text) {
    const exact = this.id.indexOf(text);
    const lower = text.toLowerCase();
    return exact >= 0 ? exact : this.id.findIndex((id) => id.toLowerCase().includes(lower));
  }
}
