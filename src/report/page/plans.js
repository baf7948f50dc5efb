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

  /** 1 for each drawn node in the plan at `index`. */
  members(index) {
    const { size, parent, flags } = this.network;
    if (index === this.answer) return new Uint8Array(flags).map((bits) => bits & Flag.chosen);
    const members = new Uint8Array(size).fill(1);
    const { cuts } = this.curve;
    const corner = this.cornerOf(index);
    // Three numbers to a cut: a node or -1 for all, and the range of corners at which it is cut.
    for (let at = 0; at < cuts.length; at += 3) {
      if (corner < cuts[at + 1] || corner >= cuts[at + 2]) continue;
      if (cuts[at] < 0) return members.fill(0);
      members[cuts[at]] = 0;
    }
    for (let node = 0; node < size; node++) {
      if (parent[node] >= 0) members[node] &= members[parent[node]];
    }
    return members;
  }

  /** A sample cannot count a plan's nodes, so they are then null. */
  totals(index, members) {
    if (index === this.answer) return this.plan;
    let nodes = 0;
    for (let node = 0; node < members.length; node++) nodes += members[node];
    if (this.network.isSample) nodes = null;
    return { profit: this.profit[index], cost: this.cost[index], nodes };
  }
}
