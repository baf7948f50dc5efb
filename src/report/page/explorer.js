// Keeps the map, the curve, the totals and the rollout on one plan.

function sampleNotice(report, answer, network) {
  const { cost, pieces } = answer.curve;
  return (
    `This is a summary, because a report draws at most ${counted(report.maxDrawn, "node")}. ` +
    `The picture has an even sample of ${formatNumber(network.size)} of the ` +
    `${counted(answer.size, "node")}, and the curve has ${formatNumber(cost.length)} of its ` +
    `${counted(pieces, "corner")}. All totals are those of the whole network.`
  );
}

/** Says at which prices the plan at `index` is the best. */
function pricesNote(report, plans, index) {
  const { priceLow, priceHigh, lower } = plans.curve;
  const corner = plans.cornerOf(index);
  if (!report.hasRatios) return "";
  if (corner === null) return "This plan is not a corner of the curve.";
  const [low, high] = [priceLow[corner], priceHigh[corner]];
  const digits = [4, 6].find((some) => formatNumber(low, some) !== formatNumber(high, some)) ?? 8;
  const from = low === null ? "" : ` from ${formatNumber(low, digits)}`;
  const to = high === null ? from && " up" : ` up to ${formatNumber(high, digits)}`;
  const net = `${report.profitName} − price × ${report.costName}`;
  return `This plan has the ${lower ? "least" : "most"} ${net} at any price${from}${to}.`;
}

class Explorer {
  constructor(root, report, answer) {
    const network = new Network(answer);
    const plans = new Plans(answer, network, report.hasRatios);
    Object.assign(this, { report, plans, chosen: plans.home, panel: root.querySelector(".shown") });
    const choose = (index) => this.choose(index);
    const preview = (index) => this.show(index ?? this.chosen);

    if (network.isSample) {
      const notice = { hidden: false, textContent: sampleNotice(report, answer, network) };
      Object.assign(root.querySelector(".sample"), notice);
    }
    this.describeCurve(root.querySelector(".tradeoff"));
    this.map = new MapView(root.querySelector(".network"), report, answer, network);
    const chart = root.querySelector(".chart");
    this.curve = new CurveView(chart, report, answer, plans, { choose, preview });
    const card = root.querySelector(".rollout");
    if (answer.steps) this.rollout = new RolloutView(card, report, answer.steps, plans, choose);
    else card.remove();

    buttonIn(this.panel, "home").onclick = () => choose(plans.home);
    buttonIn(this.panel, "previous").onclick = () => choose(this.chosen - 1);
    buttonIn(this.panel, "next").onclick = () => choose(this.chosen + 1);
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
      `No plan on this tree lies ${this.plans.curve.lower ? "below" : "above"} the curve. `,
      element("span", { class: "hint" }, "Move along it to explore."),
    );
  }

  choose(index) {
    this.chosen = clamp(index, 0, this.plans.count - 1);
    this.show(this.chosen);
    this.rollout?.show(this.chosen);
  }

  show(index) {
    if (index === this.index) return;
    this.index = index;
    const members = this.plans.members(index);
    this.map.show(members);
    this.curve.show(index);
    this.showTotals(this.plans.totals(index, members));
  }

  showTotals(totals) {
    const { report, plans, panel, index } = this;
    const isAnswer = index === plans.answer;
    const place = `Plan ${formatNumber(index + 1)} of ${formatNumber(plans.count)}`;
    const title = isAnswer ? "The answer" : place;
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
    panel.querySelector(".note").textContent = pricesNote(report, plans, index);
    buttonIn(panel, "home").disabled = index === plans.home;
    buttonIn(panel, "previous").disabled = index === 0;
    buttonIn(panel, "next").disabled = index === plans.count - 1;
    const spoken = entries.map(({ children: [dt, dd] }) => `${dt.textContent} ${dd.textContent}`);
    this.curve.chart.setAttribute("aria-valuenow", index + 1);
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
