// Paints a scene: the network's lines, dots, marks and names at given places on the screen.

/** Beyond these, lines go to the raster, and dots and names are left for a closer view. */
const MAX_STROKED_LINES = 5000;
const MAX_STROKED_LENGTH = 250000;
const MAX_DOTS = 5000;
const MAX_NAMED = 70;
const LONGEST_NAME = 28;

/** For each Look. */
const PENS = [
  { colour: "out", width: 1, dash: [2, 3], hollow: true },
  { colour: "existing", width: 1.4, dash: [5, 4], hollow: true },
  { colour: "dropped", width: 1.8, dash: [4, 4], hollow: true },
  { colour: "out", width: 1.2, hollow: true },
  { colour: "added", width: 2, outline: "diamond" },
  { colour: "plan", width: 2 },
  { colour: "existing", width: 3, outline: "square" },
];

function traceDot(context, x, y, radius, outline) {
  if (outline === "square") {
    context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  } else if (outline === "diamond") {
    const reach = 1.3 * radius;
    context.moveTo(x + reach, y);
    context.lineTo(x, y + reach);
    context.lineTo(x - reach, y);
    context.lineTo(x, y - reach);
  } else {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
}

/** A line of a tree leaves and arrives level. A spare one bows, to keep clear of the tree's own. */
function curveTo(context, x0, y0, x1, y1, isSpare) {
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const bow = (x1 - x0 || y1 - y0) > 0 ? 0.2 : -0.2;
  if (isSpare) context.quadraticCurveTo(x + bow * (y1 - y0), y - bow * (x1 - x0), x1, y1);
  else context.bezierCurveTo(x, y0, x, y1, x1, y1);
}

/** Some points along each of the plan's lines in view. */
function spotsOfPlan({ network, x, y, lines, lineLooks }) {
  return lines.filter((line) => lineLooks[line] > Look.out).flatMap((line) => {
    const [a, b] = [network.lines.from[line], network.lines.to[line]];
    const at = (share) => ({ x: x[a] + share * (x[b] - x[a]), y: y[a] + share * (y[b] - y[a]) });
    return [0.1, 0.3, 0.5, 0.7, 0.9].map(at);
  });
}

class Painter {
  constructor(context) {
    this.context = context;
    this.colours = PENS.map((pen) => cssColour(pen.colour));
    this.ink = cssColour("ink");
    this.paper = cssColour("card");
    this.font = `11.5px ${getComputedStyle(document.body).fontFamily}`;
  }

  /** Strokes the path that `trace` adds to the context. */
  line(look, weight, trace) {
    const { context } = this;
    context.strokeStyle = this.colours[look];
    context.lineWidth = PENS[look].width * weight;
    context.lineCap = context.lineJoin = "round";
    context.setLineDash(PENS[look].dash ?? []);
    context.beginPath();
    trace(context);
    context.stroke();
  }

  dot(x, y, look, radius) {
    const { context } = this;
    const { hollow, outline } = PENS[look];
    context.beginPath();
    traceDot(context, x, y, hollow ? 0.9 * radius : radius, outline);
    context.fillStyle = hollow ? this.paper : this.colours[look];
    context.fill();
    if (hollow) this.stroke(this.colours[look], Math.min(1.1, radius / 1.5));
  }

  stroke(colour, width) {
    this.context.setLineDash([]);
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }

  /** `kind` is root, required, forbidden or pointed. A root's centre shows a look that is rare. */
  mark(x, y, kind, radius, look = Look.plan) {
    const { context } = this;
    context.beginPath();
    if (kind === "forbidden") {
      for (const side of [-0.75 * radius, 0.75 * radius]) {
        context.moveTo(x - side, y - 0.75 * radius);
        context.lineTo(x + side, y + 0.75 * radius);
      }
    } else {
      traceDot(context, x, y, radius, kind === "root" ? "square" : "circle");
    }
    this.stroke(this.paper, radius * 0.7);
    if (kind !== "root") return this.stroke(this.ink, radius * 0.3);
    context.fillStyle = this.ink;
    context.fill();
    if (look === Look.plan) return;
    context.fillStyle = PENS[look].hollow ? this.paper : this.colours[look];
    context.fillRect(x - 0.7 * radius, y - 0.7 * radius, 1.4 * radius, 1.4 * radius);
  }

  text(text, x, y) {
    const { context } = this;
    context.fillStyle = `${this.paper}e0`;
    context.fillRect(x - 3, y - 7.5, context.measureText(text).width + 6, 14);
    context.fillStyle = this.ink;
    context.fillText(text, x, y);
  }

  paint(scene) {
    const { context } = this;
    Object.assign(context, { font: this.font, textBaseline: "middle", fillStyle: this.paper });
    context.fillRect(0, 0, scene.width, scene.height);
    const crowded = scene.lines.length > MAX_STROKED_LINES || scene.length > MAX_STROKED_LENGTH;
    if (crowded) this.paintRaster(scene);
    else this.paintLines(scene);
    if (scene.visible.length <= MAX_DOTS) this.paintDots(scene);
    this.paintMarks(scene);
    this.paintNames(scene);
    if (scene.metresPerPixel) this.paintScale(scene);
  }

  paintRaster(scene) {
    const { width, height } = scene;
    if (this.raster?.image.width !== width || this.raster.image.height !== height) {
      this.raster = new Raster(width, height);
    }
    this.context.drawImage(this.raster.draw(scene, this.colours, this.paper), 0, 0);
  }

  /** A line is heavier the more it serves, so that trunks stand out from twigs. */
  paintLines({ network, route, x, y, lineLooks, lines, isTree, room }) {
    const heaviest = Math.log(network.size + 1);
    const boldness = clamp(room / 12, 0.75, 1.3);
    for (const line of lines.sort((a, b) => lineLooks[a] - lineLooks[b])) {
      const look = lineLooks[line];
      // Where routes are chosen, a line that is not used serves nothing.
      const isIdle = network.hasRoutes && look <= Look.out;
      const weight = isIdle ? 0.9 : 0.55 + (1.25 * Math.log(route.load(line))) / heaviest;
      const [from, to] = [network.lines.from[line], network.lines.to[line]];
      this.line(look, boldness * weight, (context) => {
        context.moveTo(x[from], y[from]);
        if (isTree) curveTo(context, x[from], y[from], x[to], y[to], line >= network.size);
        else network.lines.trace(line, true, (_, end) => context.lineTo(x[end], y[end]));
      });
    }
  }

  /** A dot's area follows its node's profit. Nodes with none get a dot only in a close view. */
  paintDots({ network, x, y, looks, visible, room, typicalProfit, width, height }) {
    const dots = visible.filter((node) => network.worth[node] !== 0).length;
    const typical = clamp(Math.max(0.21 * room, 0.04 * Math.sqrt((width * height) / dots)), 1.5, 5);
    for (const node of visible.sort((a, b) => looks[a] - looks[b])) {
      // On a tree, the profit of a node that no root reaches is not known.
      if (network.worth[node] === 0 && network.profit[node] !== null && room < 18) continue;
      const share = Math.max(network.worth[node], 0) / typicalProfit;
      this.dot(x[node], y[node], looks[node], typical * clamp(Math.sqrt(share || 0), 0.55, 1.8));
    }
  }

  paintMarks({ network, x, y, looks, inView, pointed }) {
    const markAll = (nodes, kindOf) => {
      const shown = nodes.filter(inView);
      if (shown.length > MAX_DOTS) return;
      const radius = clamp(40 / Math.sqrt(shown.length), 2, 6);
      for (const node of shown) this.mark(x[node], y[node], kindOf(node), radius, looks[node]);
    };
    markAll(network.roots, () => "root");
    markAll(network.constrained, (node) => (network.barred[node] ? "forbidden" : "required"));
    if (pointed >= 0) this.mark(x[pointed], y[pointed], "pointed", 8);
  }

  /** Names go beside their nodes where they hide least of the plan, but never on one another. */
  paintNames(scene) {
    const { network, x, y, visible, inView, width } = scene;
    const roots = network.roots.filter(inView);
    const others = visible.length <= MAX_NAMED ? visible : [];
    const taken = [];
    const spots = scene.lines.length <= MAX_STROKED_LINES ? spotsOfPlan(scene) : [];
    const hides = (box) => (spot) =>
      spot.x > box.left - 3 && spot.x < box.right && Math.abs(spot.y - box.y) < 8;
    for (const node of [...(roots.length <= 12 ? roots : []), ...others]) {
      const id = network.id[node];
      const name = id.length > LONGEST_NAME ? `${id.slice(0, LONGEST_NAME - 1)}…` : id;
      const length = this.context.measureText(name).width;
      const sides = [x[node] + 9, x[node] - 9 - length];
      const fitting = sides.filter((left) => left >= 0 && left + length <= width);
      const boxes = [-10, 12].flatMap((down) =>
        (fitting.length > 0 ? fitting : sides).map((left) => {
          return { left, right: left + length + 6, y: y[node] + down };
        }),
      );
      const crowds = boxes.map((box) => spots.filter(hides(box)).length);
      const box = boxes[crowds.indexOf(Math.min(...crowds))];
      const covers = (b) => b.left < box.right && box.left < b.right && Math.abs(b.y - box.y) < 14;
      if (taken.some(covers)) continue;
      taken.push(box);
      this.text(name, box.left, box.y);
    }
  }

  paintScale({ metresPerPixel, height }) {
    const metres = roundStep(110 * metresPerPixel);
    const label = metres < 1000 ? `${formatNumber(metres)} m` : `${formatNumber(metres / 1000)} km`;
    this.context.beginPath();
    this.context.rect(10, height - 12, metres / metresPerPixel, 0.5);
    this.stroke(this.ink, 1);
    this.text(label, 10, height - 22);
  }
}

/** The legend's entries, drawn by the painter so that they cannot differ from the map. */
function legendOf(network) {
  const sample = (look) => (painter) => {
    const isLineOnly = look < Look.out;
    painter.line(look, 1, (context) => {
      context.moveTo(3, 9);
      context.lineTo(isLineOnly ? 26 : 21, 9);
    });
    if (!isLineOnly) painter.dot(21, 9, look, 4);
  };
  const change = { class: "change" };
  const { hasAnswer, constrained } = network;
  const alreadyThere = Flag.existing | Flag.available | Flag.source;
  const mark = (kind) => (painter) => painter.mark(20, 9, kind, 5);
  const entries = [
    [true, hasAnswer ? "In the plan" : "In the plan marked on the curve", sample(Look.plan)],
    [hasAnswer, "Added to the answer", sample(Look.added), change],
    [hasAnswer && network.hasRoutes, "Dropped", sample(Look.dropped), change],
    [true, "Left out", sample(Look.out)],
    [network.anyHas(alreadyThere), "Existing", sample(Look.existing)],
    [network.anyHas(Flag.available), "Existing, not used", sample(Look.available)],
    [network.roots.length > 0, "Root", mark("root")],
    [constrained.some((node) => network.has(node, Flag.required)), "Required", mark("required")],
    [network.barred.includes(1), "Forbidden", mark("forbidden")],
    [network.lines.anyHas(Flag.forbidden), "Forbidden line", sample(Look.barred)],
  ];
  return entries.filter(([applies]) => applies).map(([, label, draw, attributes]) => {
    const canvas = element("canvas");
    draw(new Painter(contextFor(canvas, 30, 18, 3)));
    return element("li", attributes, canvas, label);
  });
}
