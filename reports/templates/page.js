// Sorting, filtering and paging for every table, and the switches that hide a method.
// A long table's rows come as JSON, and only one page of them is ever in the document.
"use strict";

const PAGE_LENGTH = 50;
const collator = new Intl.Collator("en", { numeric: true });
const switches = [...document.querySelectorAll("#methods input")];
const hiddenNames = new Set();

// A count such as 40/45 sorts by its first number. A dash or a word is no number.
function numberIn(text) {
  const number = parseFloat(text.replace(/[,<]/g, ""));
  return Number.isNaN(number) ? null : number;
}

class View {
  constructor(box) {
    this.box = box;
    this.table = box.querySelector("table");
    this.headers = [...this.table.tHead.querySelectorAll("th[scope=col]")];
    const data = box.querySelector("script");
    this.rows = data
      ? JSON.parse(data.textContent)
      : [...this.table.tBodies[0].rows].map((row) => [...row.cells].map((c) => c.textContent));
    this.pageLength = data ? PAGE_LENGTH : Infinity;
    this.methodColumn = this.headers.findIndex((header) => "names" in header.dataset);
    this.first = 0;

    this.headers.forEach((header, column) =>
      header.addEventListener("click", () => this.sort(column)),
    );
    this.part("filter")?.addEventListener("input", () => this.filter());
    this.part("previous")?.addEventListener("click", () => this.turn(-1));
    this.part("next")?.addEventListener("click", () => this.turn(1));
    this.matching = this.rows;
    this.count();
  }

  part(name) {
    return this.box.querySelector(`.${name}`);
  }

  sort(column) {
    const header = this.headers[column];
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    this.headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    if (header.classList.contains("number")) {
      const keys = new Map(this.rows.map((row) => [row, numberIn(row[column])]));
      this.rows.sort((a, b) => {
        const [x, y] = [keys.get(a), keys.get(b)];
        // Rows without the number come last, whichever way the others go.
        return x === null || y === null ? (x === null) - (y === null) : sign * (x - y);
      });
    } else {
      this.rows.sort((a, b) => sign * collator.compare(a[column], b[column]));
    }
    this.filter();
  }

  filter() {
    const words = (this.part("filter")?.value ?? "").toLowerCase().split(/\s+/).filter(Boolean);
    this.matching = this.rows.filter((row) => {
      if (hiddenNames.has(row[this.methodColumn])) return false;
      const text = words.length ? row.join(" ").toLowerCase() : "";
      return words.every((word) => text.includes(word));
    });
    this.first = 0;
    this.draw();
  }

  turn(pages) {
    this.first += pages * this.pageLength;
    this.draw();
  }

  draw() {
    const rows = this.matching.slice(this.first, this.first + this.pageLength).map((texts) => {
      const row = document.createElement("tr");
      texts.forEach((text, column) => {
        const className = this.headers[column].className;
        Object.assign(row.insertCell(), { textContent: text, className });
      });
      return row;
    });
    this.table.tBodies[0].replaceChildren(...rows);
    this.count();
  }

  count() {
    const all = this.matching.length;
    const last = Math.min(all, this.first + this.pageLength);
    const [from, to, total] = [this.first + 1, last, all].map((n) => n.toLocaleString("en"));
    if (this.part("shown")) {
      this.part("shown").textContent = all ? `${from}\u2013${to} of ${total}` : "No row matches";
    }
    if (this.part("next")) {
      this.part("previous").disabled = this.first === 0;
      this.part("next").disabled = last === all;
    }
  }
}

const views = [...document.querySelectorAll(".view")].map((box) => new View(box));
const pictures = ["src", "srcset"].flatMap((key) =>
  [...document.querySelectorAll(`.picture [${key}]`)].map((image) => [image, key, image[key]]),
);
const hiding = document.head.appendChild(document.createElement("style"));

// One rule hides a method's columns on the page, and its curves within each picture.
function hideMethods() {
  const off = switches.filter((box) => !box.checked);
  hiddenNames.clear();
  off.forEach((box) => JSON.parse(box.dataset.names).forEach((name) => hiddenNames.add(name)));
  const rule = off.map((box) => `.${box.value}{display:none}`).join("");
  hiding.textContent = rule;
  views.filter((view) => view.methodColumn >= 0).forEach((view) => view.filter());
  for (const [image, key, source] of pictures) {
    const [kind, svg] = source.split(",");
    image[key] = `${kind},${btoa(atob(svg).replace("</svg>", `<style>${rule}</style></svg>`))}`;
  }
  document.getElementById("hidden-count").textContent = off.length ? `(${off.length} hidden)` : "";
}

switches.forEach((box) => box.addEventListener("change", hideMethods));
