// One node's figures, beside it on the map.

function standingOf(network, node, look) {
  if (look === Look.existing) return "Existing: it adds nothing to the totals";
  if (network.has(node, Flag.forbidden)) return "Forbidden";
  if (network.has(node, Flag.unreached)) return "No root reaches it";
  if (network.has(node, Flag.required)) return "Required";
  if (look === Look.barred) return "Beyond a forbidden node";
  if (look === Look.added) return "Added to the answer";
  return look === Look.plan ? "In the plan" : "Left out";
}

function nodeFigures(report, { steps, rootCost }, network, route, node) {
  const [profit, cost] = [report.profitName, report.costName];
  const { lines, hasRoutes, isSample } = network;
  const figures = [];
  const add = (label, value) => value !== null && figures.push([label, formatNumber(value)]);
  add(capitalised(profit), network.profit[node]);
  if (!hasRoutes || network.cost[node] !== 0) add(capitalised(cost), network.cost[node]);
  if (network.has(node, Flag.root) && rootCost !== 0) add("Root cost", rootCost);
  // A sample knows neither a node's true parent nor all that is beyond it.
  const parent = isSample ? -1 : route.parent[node];
  if (hasRoutes && parent >= 0) {
    if (lines.profit) add(`Line ${profit}`, lines.profit[route.via[node]]);
    add(`Line ${cost}`, lines.cost[route.via[node]]);
  } else if (!hasRoutes && !isSample && route.branchNodes[node] > 1) {
    add(`Branch ${profit}`, route.branchTotal(node, network.profit));
    add(`Branch ${cost}`, route.branchTotal(node, network.cost));
  }
  const step = steps?.ofNode[node] ?? -1;
  if (step >= 0) add("Step", step);
  if (step >= 0 && steps.last.at(-1) === steps.last.length - 1) {
    figures.push(["Break-even price", formatBreakEven(steps.breakEven[step])]);
  }
  if (parent >= 0) figures.push([hasRoutes ? "Served from" : "Parent", network.id[parent]]);
  return figures;
}

class Tooltip {
  constructor(box, report, answer, network) {
    Object.assign(this, { box, report, answer, network });
  }

  /** Shows the scene's pointed node, if there is one in view. */
  update({ pointed: node, route, x, y, looks, inView, width, height, isTree }) {
    const { box, network } = this;
    box.hidden = node < 0 || !inView(node);
    if (box.hidden) return;
    const figures = nodeFigures(this.report, this.answer, network, route, node);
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
