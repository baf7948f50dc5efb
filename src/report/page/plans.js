// The plans that the reader moves through, by rising cost: the corners of the curve, with the
// answer's own plan in the place of its corner, or between two corners if it is not one.

class Plans {
  constructor(answer, network, hasRatios) {
    const { curve, plan } = answer;
    this.curve = curve;
    this.network = network;
    this.plan = plan;
    this.profit = curve.profit.slice();
    this.cost = curve.cost.slice();
    /** The index of the answer's plan, or -1. */
    this.answer = curve.answer ?? -1;
    this.answerIsCorner = curve.answer !== null;
    if (plan && !this.answerIsCorner) {
      this.answer = countBelow(curve.cost, Number(plan.cost));
      this.profit.splice(this.answer, 0, Number(plan.profit));
      this.cost.splice(this.answer, 0, Number(plan.cost));
    }
    this.count = this.cost.length;
    /** The plan that the page opens with. */
    this.home = plan ? this.answer : (hasRatios && this.bestRatio()) || this.count >> 1;
  }

  bestRatio() {
    const sign = this.curve.lower ? -1 : 1;
    const ratios = this.cost.map((cost, index) =>
      cost > 0 ? (sign * this.profit[index]) / cost : -Infinity,
    );
    return ratios.indexOf(extent(ratios)[1]);
  }

  /** The corner of the plan at `index`, or null. */
  cornerOf(index) {
    if (!this.plan || this.answerIsCorner || index < this.answer) return index;
    return index === this.answer ? null : index - 1;
  }

  indexOfCorner(corner) {
    return this.plan && !this.answerIsCorner && corner >= this.answer ? corner + 1 : corner;
  }

  /** 1 for each of the drawn `nodes` and `lines` in the plan at `index`, and for its `starts`. */
  members(index) {
    const { network } = this;
    if (index === this.answer) {
      const hasNode = (node) => network.has(node, Flag.chosen);
      return membersOf(network, hasNode, (line) => network.isChosenLine(line));
    }
    const corner = this.cornerOf(index);
    return network.hasRoutes ? this.afterChanges(corner) : this.afterCuts(corner);
  }

  afterCuts(corner) {
    const { network } = this;
    const { size, parent } = network;
    const kept = new Uint8Array(size).fill(1);
    const { cuts } = this.curve;
    // Three numbers to a cut: a node or -1 for all, and the range of corners at which it is cut.
    for (let at = 0; at < cuts.length; at += 3) {
      if (corner < cuts[at + 1] || corner >= cuts[at + 2]) continue;
      if (cuts[at] < 0) kept.fill(0);
      else kept[cuts[at]] = 0;
    }
    for (let node = 0; node < size; node++) {
      kept[node] &= parent[node] >= 0 ? kept[parent[node]] : network.has(node, Flag.root);
    }
    return membersOf(network, (node) => kept[node], (line) => line < size && kept[line]);
  }

  /** Each corner lists the nodes, then lines, then starts, that differ from the one before. */
  afterChanges(corner) {
    const { size, lines } = this.network;
    const state = new Uint8Array(2 * size + lines.count);
    for (const changes of this.curve.routes.changes.slice(0, corner + 1)) {
      for (const item of changes) state[item] ^= 1;
    }
    return {
      nodes: state.subarray(0, size),
      lines: state.subarray(size, size + lines.count),
      starts: state.subarray(size + lines.count),
    };
  }

  /** A sample of a tree cannot count a plan's nodes, so they are then null. */
  totals(index, members) {
    if (index === this.answer) return this.plan;
    const count = () => (this.network.isSample ? null : sumOf(members.nodes));
    const nodes = this.curve.routes?.nodes[this.cornerOf(index)] ?? count();
    return { profit: this.profit[index], cost: this.cost[index], nodes };
  }
}

/** The members of a plan that starts where the drawn tree does. */
function membersOf({ size, parent, lines }, hasNode, hasLine) {
  const nodes = new Uint8Array(size).map((_, node) => hasNode(node));
  return {
    nodes,
    lines: new Uint8Array(lines.count).map((_, line) => lines.from[line] >= 0 && hasLine(line)),
    starts: nodes.map((member, node) => member && parent[node] < 0),
  };
}
