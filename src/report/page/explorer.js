// Keeps the map, the curve, the totals and the rollout on one plan.

/** What was left out to keep the page small, if anything. */
function sampleNotice(report, answer, { size, lines, isSample }) {
  const { cost, pieces } = answer.curve;
  const most = counted(report.maxDrawn, "node");
  const parts = [
    isSample &&
      `A report draws at most ${most}, so the picture has an even sample of ` +
        `${formatNumber(size)} of the ${counted(answer.size, "node")}.`,
    lines.omitted > 0 &&
      `It leaves out ${counted(lines.omitted, "line")} that the route does not use.`,
    lines.bends?.thinned && "The bends of the lines are simplified.",
    cost.length < pieces &&
      `You can stop at ${formatNumber(cost.length)} of the curve's ${counted(pieces, "corner")}.`,
  ].filter(Boolean);
  if (parts.length === 0) return "";
  return `This is a summary. ${parts.join(" ")} All totals are those of the whole network.`;
}

function curveNote({ lower, routes }) {
  const side = lower ? "below" : "above";
  if (!routes?.searched) return `No plan on this tree lies ${side} the curve. `;
  if (!routes.band) return "No plan on any route lies above the curve. ";
  return "These are the best plans found. Better ones may lie in the orange band, but none above. ";
}

/** Says at which prices the plan at `index` is the best. */
function pricesNote(report, plans, index) {
  const { priceLow, priceHigh, lower, routes } = plans.curve;
  const corner = plans.cornerOf(index);
  if (!report.hasRatios) return "";
  if (corner === null) return "This plan is not a corner of the curve.";
  const [low, high] = [priceLow[corner], priceHigh[corner]];
  const digits = [4, 6].find((some) => formatNumber(low, some) !== formatNumber(high, some)) ?? 8;
  const from = low === null ? "" : ` from ${formatNumber(low, digits)}`;
  const to = high === null ? from && " up" : ` up to ${formatNumber(high, digits)}`;
  const net = `${report.profitName} − price × ${report.costName}`;
  const lead = routes?.band ? "Of the plans found, this" : "This plan";
  return `${lead} has the ${lower ? "least" : "most"} ${net} at any price${from}${to}.`;
}

class Explorer {
  constructor(root, report, answer) {
    const network = new Network(answer);
    const plans = new Plans(answer, network, report.hasRatios);
    Object.assign(this, { report, plans, panel: root.querySelector(".shown") });
    const choose = (index) => this.choose(index);
    const preview = (index) => this.show(index === null ? this.chosen : this.viewOf(index));

    const notice = sampleNotice(report, answer, network);
    Object.assign(root.querySelector(".sample"), { hidden: !notice, textContent: notice });
    this.describeCurve(root.querySelector(".tradeoff"));
    this.map = new MapView(root.querySelector(".network"), report, answer, network);
    const chart = root.querySelector(".chart");
    this.curve = new CurveView(chart, report, answer, plans, { choose, preview });
    const card = root.querySelector(".rollout");
    const actions = { choose, settle: (view) => this.settle(view) };
    if (answer.steps) this.rollout = new RolloutView(card, report, answer.steps, plans, actions);
    else card.remove();

    buttonIn(this.panel, "home").onclick = () => choose(plans.home);
    buttonIn(this.panel, "previous").onclick = () => choose(Math.ceil(this.chosen.index) - 1);
    buttonIn(this.panel, "next").onclick = () => choose(Math.floor(this.chosen.index) + 1);
    choose(plans.home);
    this.curve.draw();
    this.sizes = new ResizeObserver(() => {
      this.curve.draw();
      this.map.redraw();
    });
    for (const box of [chart, this.map.canvas]) this.sizes.observe(box);
  }

  describeCurve(card) {
    const { profitName, costName } = this.report;
    card.querySelector("h2").textContent = `${capitalised(profitName)} against ${costName}`;
    card.querySelector(".note").append(
      curveNote(this.plans.curve),
      element("span", { class: "hint" }, "Move along it to explore."),
    );
  }

  /** A plan to show. One that is not on the curve has an index halfway between two that are. */
  viewOf(index) {
    const { report, plans } = this;
    if (index === this.shown?.index) return this.shown;
    const members = plans.members(index);
    const place = `Plan ${formatNumber(index + 1)} of ${formatNumber(plans.count)}`;
    return {
      index,
      members,
      totals: plans.totals(index, members),
      title: index === plans.answer ? "The answer" : place,
      note: pricesNote(report, plans, index),
    };
  }

  choose(index) {
    this.settle(this.viewOf(clamp(index, 0, this.plans.count - 1)));
  }

  settle(view) {
    this.chosen = view;
    this.show(view);
    this.rollout?.show(view);
  }

  show(view) {
    if (view === this.shown) return;
    this.shown = view;
    this.map.show(view.members);
    this.curve.show(view.index, view.totals);
    this.showTotals(view);
  }

  showTotals({ index, totals, title, note }) {
    const { report, plans, panel } = this;
    const isAnswer = index === plans.answer;
    const measures = measuresOf(report);
    const entries = measures.map(({ key, label, digits, of }) => {
      const [value, base] = [of(totals), plans.plan && of(plans.plan)];
      const differs = !isAnswer && value !== null && base !== null;
      return element(
        "div",
        { "data-measure": key },
        element("dt", {}, label),
        element("dd", { class: "value" }, numberElement(value, digits)),
        element("dd", { class: "change" }, differs && formatChange(value - base, digits - 1)),
      );
    });
    panel.querySelector("h3").textContent = title;
    panel.querySelector("dl").replaceChildren(...entries);
    panel.querySelector(".note").textContent = note;
    buttonIn(panel, "home").disabled = index === plans.home;
    buttonIn(panel, "previous").disabled = index <= 0;
    buttonIn(panel, "next").disabled = index >= plans.count - 1;
    const spoken = entries.map(({ children: [dt, dd] }) => `${dt.textContent} ${dd.textContent}`);
    this.curve.chart.setAttribute("aria-valuenow", clamp(Math.floor(index) + 1, 1, plans.count));
    this.curve.chart.setAttribute("aria-valuetext", `${title}: ${spoken.join(", ")}`);
  }

  /** Draws at once, since no frame passes between this and the printing. */
  setPrinting(printing) {
    this.map.density = printing ? 3 : null;
    this.map.pointed = -1;
    this.map.draw();
    this.curve.draw();
    this.rollout?.table.setPrinting(printing);
  }

  close() {
    this.sizes.disconnect();
  }
}
