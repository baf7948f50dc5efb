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

class RolloutView {
  constructor(card, report, steps, plans, choose) {
    Object.assign(this, { steps, plans });
    const corners = plans.curve.cost.length;
    card.querySelector(".note").append(
      "Each step is a connected block, best first. It pays its way while a unit of " +
        `${report.costName} is worth no more ${report.profitName} than its break-even price. ` +
        "A bar marks the steps that are wholly in the plan shown above. ",
      element("span", { class: "hint" }, "Choose a row to see the plan up to there."),
    );
    this.table = new PagedTable(card, {
      count: steps.last.length,
      columns: rolloutColumns(report, steps),
      classOf: (row) => this.classOf(row),
      choose: (row) => choose(plans.indexOfCorner(Math.min(steps.stop[row], corners - 1))),
    });
  }

  /** The answer's plan may take a step in part, or out of order, so it is asked node by node. */
  isBuilt(row) {
    const { steps, plans } = this;
    const byNode = this.index === plans.answer && !plans.network.isSample;
    if (!byNode) return steps.stop[row] <= this.corner;
    if (!this.inAnswer) {
      this.inAnswer = new Uint8Array(steps.last.length).fill(1);
      steps.ofNode.forEach((step, node) => {
        if (step >= 0 && !plans.network.has(node, Flag.chosen)) this.inAnswer[step] = 0;
      });
    }
    return this.inAnswer[row] === 1;
  }

  classOf(row) {
    if (!this.isBuilt(row)) return "later";
    return row === this.last && this.isCorner ? "current" : "built";
  }

  show(index) {
    const corner = this.plans.cornerOf(index);
    this.index = index;
    this.isCorner = corner !== null;
    this.corner = corner ?? index - 1;
    this.last = countBelow(this.steps.stop, this.corner + 1) - 1;
    this.table.reveal(Math.max(this.last, 0));
  }
}
