// Reads the data and shows its first answer.

class Page {
  constructor(report) {
    this.report = report;
    if (report.answers.length > 1) {
      const card = document.getElementById("groups");
      card.hidden = false;
      card.querySelector(".note").prepend(groupsNote(report));
      this.groups = new PagedTable(card, {
        count: report.answers.length,
        columns: groupColumns(report),
        classOf: (row) => (row === this.group ? "current" : ""),
        choose: (row) => this.open(row),
      });
    }
    this.open(0);
    addEventListener("beforeprint", () => this.setPrinting(true));
    addEventListener("afterprint", () => this.setPrinting(false));
  }

  open(group) {
    const answer = this.report.answers[group];
    this.group = group;
    this.groups?.reveal(group);
    document.getElementById("summary").replaceChildren(...summaryOf(this.report, answer));
    const details = document.getElementById("details");
    this.explorer?.close();
    details.replaceChildren(document.getElementById("details-template").content.cloneNode(true));
    this.explorer = new Explorer(details, this.report, answer);
  }

  setPrinting(printing) {
    document.body.classList.toggle("printing", printing);
    this.groups?.setPrinting(printing);
    this.explorer.setPrinting(printing);
  }
}

const page = new Page(JSON.parse(document.getElementById("data").textContent));
