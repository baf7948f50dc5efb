// The drawn nodes. They come in preorder, so a loop forwards meets parents before their children
// and a loop backwards meets children first.

/** The same bits as Flag in nodes.cpp. */
const Flag = { chosen: 1, required: 2, forbidden: 4, existing: 8 };

/** How a node is drawn. Later looks are painted over earlier ones. */
const Look = { barred: 0, out: 1, added: 2, plan: 3, existing: 4 };

class Network {
  constructor(answer) {
    Object.assign(this, answer.nodes);
    this.size = this.parent.length;
    this.isSample = this.size < answer.size;
    this.hasAnswer = answer.plan !== null;
    this.roots = this.nodesWhere((node) => this.parent[node] < 0);
    this.constrained = this.nodesWhere((node) => this.has(node, Flag.required | Flag.forbidden));
    this.barred = new Uint8Array(this.size);
    for (let node = 0; node < this.size; node++) {
      const parent = this.parent[node];
      this.barred[node] = this.has(node, Flag.forbidden) || (parent >= 0 && this.barred[parent]);
    }
    this.branchNodes = this.branchSums(() => 1);
    this.branchProfit = this.branchSums((node) => this.addedBy(node, this.profit));
    this.branchCost = this.branchSums((node) => this.addedBy(node, this.cost));
  }

  has(node, flag) {
    return (this.flags[node] & flag) !== 0;
  }

  anyHas(flag) {
    return this.flags.some((flags) => flags & flag);
  }

  nodesWhere(test) {
    const nodes = [];
    for (let node = 0; node < this.size; node++) if (test(node)) nodes.push(node);
    return nodes;
  }

  addedBy(node, column) {
    return this.has(node, Flag.existing) ? 0 : column[node];
  }

  branchSums(valueOf) {
    const sums = new Float64Array(this.size);
    for (let node = this.size - 1; node >= 0; node--) {
      sums[node] += valueOf(node);
      if (this.parent[node] >= 0) sums[this.parent[node]] += sums[node];
    }
    return sums;
  }

  /** Each node's look, when `members` marks the plan on show. */
  looks(members) {
    return members.map((member, node) => {
      if (!member) return this.barred[node] ? Look.barred : Look.out;
      if (this.has(node, Flag.existing)) return Look.existing;
      return this.hasAnswer && !this.has(node, Flag.chosen) ? Look.added : Look.plan;
    });
  }

  /** The node with this id, or else the first whose id contains it in any case; or -1. */
  find(text) {
    const exact = this.id.indexOf(text);
    const lower = text.toLowerCase();
    return exact >= 0 ? exact : this.id.findIndex((id) => id.toLowerCase().includes(lower));
  }
}
