// The order to build in, as a table that follows the plan on show.

function formatBreakEven(price) {
  if (Number.isFinite(price)) return formatPrice(price);
  return price > 0 ? "always" : "never";
}

function rolloutColumns(report, steps) {
  const stepsOf = (row) => {
    const [first, last] = [row === 0 ? 0 : steps.last[row - 1] + 1, steps.last[row]];
    return first === last ? formatNumber(last) : `${formatNumber(first)} to ${formatNumber(last)}`;
  };
  const column = (label, values, more) => ({ label, value: (row) => values[row], ...more });
  return [
    { label: "Step", text: stepsOf },
    { label: "Starts at", text: (row) => steps.start[row] ?? "(nothing)" },
    column("Break-even price", steps.breakEven, { digits: 4, format: formatBreakEven }),
    column("Nodes", steps.nodes),
    column(capitalised(report.profitName), steps.profit),
    column(capitalised(report.costName), steps.cost),
    column(`Total ${report.profitName}`, steps.totalProfit),
    column(`Total ${report.costName}`, steps.totalCost),
  ];
}

/** On a tree each row leads to a corner of the curve. On a network it is a plan of its own. */
class RolloutView {
  /** `choose(index)` shows a plan of the curve, and `settle(view)` any other. */
  constructor(card, report, steps, plans, { choose, settle }) {
    const { network } = plans;
    Object.assign(this, { steps, plans, network });
    const corners = plans.curve.cost.length;
    const route = network.hasAnswer ? "the answer's route" : "one route";
    card.querySelector(".note").append(
      network.hasRoutes ? `What is built stays built, so this order keeps to ${route}. ` : "",
      "Each step is a connected block, best first. It pays its way while a unit of " +
        `${report.costName} is worth no more ${report.profitName} than its break-even price. ` +
        "A bar marks the steps that are wholly in the plan shown above. ",
      element("span", { class: "hint" }, "Choose a row to see the plan up to there."),
    );
    const toCorner = (row) => choose(plans.indexOfCorner(Math.min(steps.stop[row], corners - 1)));
    this.table = new PagedTable(card, {
      count: steps.last.length,
      columns: rolloutColumns(report, steps),
      classOf: (row) => (!this.built[row] ? "later" : row === this.current ? "current" : "built"),
      choose: network.hasRoutes ? (row) => settle(this.viewOf(row)) : toCorner,
    });
  }

  viewOf(row) {
    const { steps, plans, network } = this;
    const isDue = (stepOf) => (at) => stepOf[at] >= 0 && stepOf[at] <= steps.last[row];
    const [profit, cost] = [steps.totalProfit[row], steps.totalCost[row]];
    return {
      row,
      index: countBelow(plans.cost, cost) - 0.5,
      members: membersOf(network, isDue(steps.ofNode), isDue(steps.ofLine)),
      totals: { profit, cost, nodes: sumOf(steps.nodes.slice(0, row + 1)) },
      title: `Up to step ${formatNumber(steps.last[row])}`,
      note: "This is a stage of the order to build in.",
    };
  }

  /** 1 for each row that is wholly in a plan, which may take steps in part or out of order. */
  rowsIn({ nodes, lines }) {
    const { last, ofNode, ofLine } = this.steps;
    const built = new Uint8Array(last.length).fill(1);
    const strike = (members) => (step, at) => {
      if (step >= 0 && !members[at]) built[countBelow(last, step)] = 0;
    };
    ofNode.forEach(strike(nodes));
    ofLine?.forEach(strike(lines));
    return built;
  }

  show({ index, row, members }) {
    const { steps, plans, network } = this;
    const corner = plans.cornerOf(index);
    const byCorner = countBelow(steps.stop, (corner ?? index - 1) + 1) - 1;
    const last = row ?? (network.hasRoutes ? null : byCorner);
    const byMembers = last === null || (index === plans.answer && !network.isSample);
    this.built = byMembers ? this.rowsIn(members) : steps.last.map((_, at) => at <= last);
    this.current = corner === null ? null : last;
    this.table.reveal(Math.max(last ?? this.built.lastIndexOf(1), 0));
  }
}
