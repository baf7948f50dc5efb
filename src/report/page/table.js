// A table that shows one page of its rows at a time, so that their number does not matter.

const PAGE_ROWS = 12;
const PRINTED_ROWS = 250;

class PagedTable {
  /**
   * A column is {label, text(row)} or {label, value(row), digits, format}. A click on a row, or on
   * the button that its first cell is, calls `choose(row)`.
   */
  constructor(card, { count, columns, classOf, choose }) {
    Object.assign(this, { count, columns, classOf, choose, first: 0, printing: false });
    const heads = columns.map(({ label, text }) =>
      element("th", { scope: "col", class: text ? "text" : "" }, label),
    );
    this.body = element("tbody");
    this.range = element("span", { class: "note" });
    this.back = element("button", { "aria-label": "Earlier rows" }, "‹");
    this.on = element("button", { "aria-label": "Later rows" }, "›");
    this.back.onclick = () => this.turnTo(this.first - PAGE_ROWS);
    this.on.onclick = () => this.turnTo(this.first + PAGE_ROWS);
    this.pager = element("div", { class: "pager" }, this.range, this.back, this.on);
    const head = element("thead", {}, element("tr", {}, ...heads));
    const table = element("table", {}, head, this.body);
    card.append(element("div", { class: "scroll" }, table), this.pager);
  }

  /** Leaves the page as it is if the row is on it, and else puts the row in the middle. */
  reveal(row) {
    const isOnPage = row >= this.first && row < this.first + PAGE_ROWS;
    if (isOnPage && this.body.rows.length > 0) this.restyle();
    else this.turnTo(isOnPage ? this.first : row - PAGE_ROWS / 2);
  }

  turnTo(first) {
    this.first = clamp(first, 0, Math.max(this.count - PAGE_ROWS, 0));
    this.draw();
  }

  setPrinting(printing) {
    this.printing = printing;
    this.draw();
  }

  draw() {
    const first = this.printing ? 0 : this.first;
    const length = Math.min(this.printing ? PRINTED_ROWS : PAGE_ROWS, this.count - first);
    this.rows = Array.from({ length }, (_, index) => first + index);
    const cells = this.columns.map((column) => this.cellsOf(column));
    this.body.replaceChildren(
      ...this.rows.map((row, index) => {
        const [head, ...rest] = cells.map((column) => column[index]);
        head.replaceChildren(element("button", {}, head.textContent));
        const line = element("tr", {}, head, ...rest);
        line.onclick = () => this.choose(row);
        return line;
      }),
    );
    this.restyle();
    this.range.textContent = `${length} of ${counted(this.count, "row")}`;
    this.pager.hidden = length === this.count;
    this.back.disabled = first === 0;
    this.on.disabled = first + length === this.count;
  }

  cellsOf({ text, value, digits, format }) {
    if (text) return this.rows.map((row) => element("td", { class: "text" }, text(row)));
    const values = this.rows.map(value);
    const aligned = columnFormat(values.filter(Number.isFinite), digits);
    return values.map((one) =>
      element("td", {}, Number.isFinite(one) ? aligned(one) : (format ?? formatNumber)(one)),
    );
  }

  restyle() {
    this.rows.forEach((row, index) => (this.body.rows[index].className = this.classOf(row)));
  }
}
