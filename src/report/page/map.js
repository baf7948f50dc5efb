// The network's card: its layouts, camera and controls, and the scene that they give the painter.

/** How near, in pixels, the pointer must be to a node. */
const REACH = 22;
/** With a smaller share of its nodes located, a network opens as a tree. */
const ENOUGH_LOCATED = 0.1;
/** Lines run across a tree's branches, so with more than this only those in use are drawn. */
const MAX_SPARES_ON_TREE = 100;

class MapView {
  constructor(card, report, answer, network) {
    Object.assign(this, { card, report, network, pointed: -1, density: null });
    this.canvas = card.querySelector("canvas");
    this.painter = new Painter(this.canvas.getContext("2d"));
    this.tooltip = new Tooltip(card.querySelector(".tooltip"), report, answer, network);
    this.redraw = oncePerFrame(() => this.draw());
    this.typicalProfit = typicalSize(network.size, (node) => network.worth[node]) ?? 1;

    this.map = mapLayout(network, report.degrees);
    card.querySelector(".layouts").hidden = !this.map;
    card.querySelector(".legend").append(...legendOf(network));
    const asMap = this.map && this.map.missing <= (1 - ENOUGH_LOCATED) * network.size;
    this.use(asMap ? "map" : "tree");
    this.listen();
  }

  listen() {
    const zoom = (factor, anchor) => this.move(() => this.camera.zoomBy(factor, anchor));
    listenForGestures(this.canvas, {
      zoom,
      pan: (right, down) => this.move(() => this.camera.panBy(right, down)),
      point: (position) => this.pointAt(position ? this.nodeNear(position) : -1),
    });
    const actions = {
      in: () => zoom(ZOOM_STEP),
      out: () => zoom(1 / ZOOM_STEP),
      fit: () => zoom(0),
      focus: () => this.move(() => this.camera.focus()),
      map: () => this.use("map"),
      tree: () => this.use("tree"),
    };
    for (const name in actions) buttonIn(this.card, name).onclick = actions[name];
    const find = this.card.querySelector(".find");
    find.oninput = () => {
      const text = find.value.trim();
      const node = text ? this.network.find(text) : -1;
      find.setAttribute("aria-invalid", text !== "" && node < 0);
      if (node >= 0) this.move(() => this.camera.goTo(node));
      this.pointAt(node);
    };
  }

  use(name) {
    const layout = name === "map" ? this.map : treeLayout(this.network);
    for (const other of ["map", "tree"]) {
      buttonIn(this.card, other).setAttribute("aria-pressed", other === name);
    }
    const notes = [`Larger dots have more ${this.report.profitName}.`];
    if (layout.missing > 0) {
      notes.push(`Placed by guess: ${counted(layout.missing, "node")} with no position.`);
    }
    if (layout.isTree && this.network.lines.spares > MAX_SPARES_ON_TREE) {
      const spares = counted(this.network.lines.spares, "line");
      notes.push(`The ${spares} across this tree appear only in the plans that use them.`);
    }
    buttonIn(this.card, "focus").hidden = !layout.focus;
    this.card.querySelector(".legend + .note").textContent = notes.join(" ");
    this.camera = new Camera(layout);
    this.camera.resize(...this.size());
    this.redraw();
  }

  size() {
    return [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)];
  }

  move(change) {
    this.pointed = -1;
    this.redraw();
    return change();
  }

  pointAt(node) {
    if (node !== this.pointed) this.redraw();
    this.pointed = node;
  }

  nodeNear(position) {
    const [x, y] = [this.camera.x.screen, this.camera.y.screen];
    let [nearest, least] = [-1, REACH ** 2];
    for (let node = 0; node < this.network.size; node++) {
      const squared = (x[node] - position.x) ** 2 + (y[node] - position.y) ** 2;
      if (squared < least) [nearest, least] = [node, squared];
    }
    return nearest;
  }

  show(members) {
    this.route = routeOf(this.network, members);
    this.looks = this.network.nodeLooks(members, this.route);
    this.lineLooks = this.network.lineLooks(members, this.route);
    const changed = [this.looks, this.lineLooks].some(
      (looks) => looks.includes(Look.added) || looks.includes(Look.dropped),
    );
    this.card.classList.toggle("unchanged", !changed);
    this.redraw();
  }

  /** What is in view: the `visible` nodes, and the `lines` with their `length` on the screen. */
  scene(width, height) {
    const { network, camera, route, looks, lineLooks, pointed, typicalProfit } = this;
    const { isTree, inMetres, spacing } = camera.layout;
    const [x, y] = [camera.x.project(), camera.y.project()];
    const inView = (node) => x[node] >= 0 && x[node] <= width && y[node] >= 0 && y[node] <= height;
    const clip = new Clip(width, height);
    const { count, from, spares } = network.lines;
    const firstHidden = isTree && spares > MAX_SPARES_ON_TREE ? network.size : count;
    let [length, seen] = [0, false];
    const measure = (a, b) => {
      const span = clip.measure(x[a], y[a], x[b], y[b]);
      if (span >= 0) [length, seen] = [length + span, true];
    };
    const lines = indicesWhere(count, (line) => {
      if (from[line] < 0 || (line >= firstHidden && lineLooks[line] === Look.out)) return false;
      seen = false;
      network.lines.trace(line, !isTree, measure);
      return seen;
    });
    const visible = network.nodesWhere(inView);
    // About how many pixels there are between neighbours.
    const apart = (isTree ? 1.5 : spacing) * Math.min(camera.x.scale, camera.y.scale);
    const room = Math.max(apart, 0.5 * Math.sqrt((width * height) / (visible.length + 1)));
    const metresPerPixel = inMetres ? 1 / camera.x.scale : null;
    return {
      network, route, looks, lineLooks, pointed, typicalProfit, isTree, width, height,
      x, y, inView, visible, lines, length, room, metresPerPixel,
    };
  }

  draw() {
    const [width, height] = this.size();
    this.camera.resize(width, height);
    contextFor(this.canvas, width, height, this.density ?? devicePixelRatio);
    const scene = this.scene(width, height);
    this.painter.paint(scene);
    this.tooltip.update(scene);
    const { zoom, maxZoom, isFocused } = this.camera;
    this.canvas.classList.toggle("zoomed", zoom > 1 && !isFocused);
    buttonIn(this.card, "focus").disabled = isFocused;
    buttonIn(this.card, "in").disabled = zoom === maxZoom;
    for (const name of ["out", "fit"]) buttonIn(this.card, name).disabled = zoom === 1;
  }
}
