// One node's figures, beside it on the map.

function standingOf(network, node, look) {
  if (look === Look.existing) return "Existing: it adds nothing to the totals";
  if (network.has(node, Flag.forbidden)) return "Forbidden";
  if (network.has(node, Flag.required)) return "Required";
  if (look === Look.barred) return "Beyond a forbidden node";
  if (look === Look.added) return "Added to the answer";
  return look === Look.plan ? "In the plan" : "Left out";
}

function nodeFigures(report, { steps, rootCost }, network, node) {
  const parent = network.parent[node];
  const figures = [
    [capitalised(report.profitName), formatNumber(network.profit[node])],
    [capitalised(report.costName), formatNumber(network.cost[node])],
  ];
  if (parent < 0 && rootCost !== 0) figures.push(["Root cost", formatNumber(rootCost)]);
  // A sample knows neither a node's true parent nor all that is beyond it.
  if (!network.isSample && network.branchNodes[node] > 1) {
    figures.push(
      [`Branch ${report.profitName}`, formatNumber(network.branchProfit[node])],
      [`Branch ${report.costName}`, formatNumber(network.branchCost[node])],
    );
  }
  const step = steps?.ofNode[node] ?? -1;
  if (step >= 0) figures.push(["Step", formatNumber(step)]);
  if (step >= 0 && !network.isSample) {
    figures.push(["Break-even price", formatBreakEven(steps.breakEven[step])]);
  }
  if (!network.isSample && parent >= 0) figures.push(["Parent", network.id[parent]]);
  return figures;
}

class Tooltip {
  constructor(box, report, answer, network) {
    Object.assign(this, { box, report, answer, network });
  }

  /** Shows the scene's pointed node, if there is one in view. */
  update({ pointed: node, x, y, looks, inView, width, height, isTree }) {
    const { box, network } = this;
    box.hidden = node < 0 || !inView(node);
    if (box.hidden) return;
    const figures = nodeFigures(this.report, this.answer, network, node);
    const guessed = !isTree && network.x[node] === null ? " (position not known)" : "";
    box.replaceChildren(
      element("h3", {}, network.id[node]),
      element("p", { class: "note" }, standingOf(network, node, looks[node]) + guessed),
      element("dl", {}, ...figures.map(([label, value]) => term(label, value))),
    );
    const beside = (at, size, limit) =>
      `${Math.max(at + 14 + size <= limit ? at + 14 : at - 14 - size, 0)}px`;
    box.style.left = beside(x[node], box.offsetWidth, width);
    box.style.top = beside(y[node], box.offsetHeight, height);
  }
}
