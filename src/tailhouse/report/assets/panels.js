// The panels: their menus and fields, and the view that the address names.

const SHARED_MENUS = ["Portfolio"];
const YEARS = [1, 5, 20];
const PRINT_WIDTH = 690;
const figures = new Set();

// A chart with its caption, legend, data table and download. It is drawn only when it comes near the screen.
class Figure {
  constructor(chart, marks, panel) {
    this.panel = panel;
    this.whole = { ...chart, marks, series: chart.series.map((series) => unpack(series, chart.axis)) };
    this.canvas = element("div", { class: "chart", role: "img", style: `height: ${heightOf(chart)}px` });
    this.canvas.setAttribute("aria-label", `Chart: ${chart.title}. Its data table follows.`);
    this.legend = element("ul", { class: "legend" });
    this.nothing = element("p", { class: "caveat", hidden: true });
    this.data = element("div", { class: "data", hidden: true });
    this.toggle = button("Data table", () => this.showData(this.data.hidden), `Data table: ${chart.title}`);
    const save = () => download(this.shown, [...panel.choices, chart.title].join(" "));
    const tools = element("div", { class: "tools" }, this.toggle, button("Download CSV", save, `Download CSV: ${chart.title}`));
    const foot = element("div", { class: "foot" }, this.legend, tools);
    this.node = element("figure", {}, element("figcaption", {}, chart.title), this.nothing, this.canvas, foot, this.data);
    this.showData(false);
    this.nearness = new IntersectionObserver(
      (entries) => {
        this.isNear = entries.at(-1).isIntersecting;
        this.draw();
      },
      { rootMargin: "300px" },
    );
    this.nearness.observe(this.canvas);
    figures.add(this);
  }

  get extent() {
    return extent(this.whole.series.flatMap((series) => series.x));
  }

  cut(range) {
    const { axis, series } = this.whole;
    this.shown = this.whole;
    if (axis !== "category") {
      const [first, last] = this.extent;
      const from = Number.isFinite(range.from) ? range.from : Math.min(first, range.to);
      const to = Number.isFinite(range.to) ? range.to : Math.max(last, range.from);
      this.shown = { ...this.whole, span: [from, to], series: series.map((one) => within(one, range)) };
      this.nothing.hidden = this.shown.series.some((one) => one.x.length);
      this.nothing.textContent = `No value falls in this range. The values run from ${spokenX(first, axis)} to ${spokenX(last, axis)}.`;
    }
    this.legend.replaceChildren(...legend(this.shown));
    this.showData(!this.data.hidden);
    this.width = 0;
    this.draw();
  }

  showData(isOpen) {
    this.data.hidden = !isOpen;
    this.toggle.setAttribute("aria-expanded", isOpen);
    this.data.replaceChildren(...(isOpen ? dataTable(this.shown).filter(Boolean) : []));
  }

  draw(width = this.isNear && !isPrinting && this.canvas.clientWidth) {
    if (!width || width === this.width) return;
    const isNew = !this.canvas.data;
    plot(this.canvas, this.shown, (this.width = width));
    if (!isNew) return;
    this.canvas.on("plotly_doubleclick", () => this.panel.setRange("", ""));
    this.canvas.on("plotly_relayout", (change) => {
      const ends = [0, 1].map((end) => change[`xaxis.range[${end}]`]?.slice(0, 10));
      if (ends[0]) this.panel.setRange(...ends);
    });
  }

  remove() {
    this.nearness.disconnect();
    Plotly.purge(this.canvas);
    figures.delete(this);
  }
}

class Panel {
  constructor(content) {
    Object.assign(this, { menus: [], overlays: 0, figures: [] }, content);
    this.node = document.getElementById(`${this.key}-panel`);
    this.stage = element("div", { class: "view" });
    this.notice = element("p", { class: "notice", role: "status" });
    this.selects = this.menus.map((menu) => this.field("select", menu, () => this.choose()));
    this.others = ["Compare with", "And with"].slice(0, this.overlays).map((name) => this.field("select", name, () => this.choose()));
    const charts = this.views.flatMap((view) => view.charts ?? []);
    this.axis = charts.map((chart) => chart.axis).find((axis) => axis !== "category");
    const onRange = () => this.setRange(...this.ends.map((end) => end.value.trim()));
    this.ends = this.axis ? ["From", "To"].map((name) => this.field("input", name, onRange)) : [];
    const labels = (fields) => fields.map((field) => field.parentNode);
    this.range = element("div", { class: "range" }, labels(this.ends), this.axis === "date" && this.spans());
    const useful = this.selects.filter((_, place) => this.views.some((view) => view.choices[place] !== this.views[0].choices[place]));
    const controls = [...labels([...useful, ...this.others]), this.axis && this.range].filter(Boolean);
    if (controls.length) this.node.append(element("div", { class: "controls" }, controls));
    this.node.append(this.notice, this.stage);
    address.listeners.push((state) => this.show(state));
  }

  // A field's name is its key in the address.
  field(tag, label, onChange) {
    const word = label.toLowerCase().replaceAll(" ", "-");
    const name = SHARED_MENUS.includes(label) ? word : `${this.key}.${word}`;
    const made = element(tag, { name, autocomplete: "off" });
    made.addEventListener("change", onChange);
    element("label", {}, element("span", {}, label), made);
    return made;
  }

  spans() {
    const last = (years) => {
      const [year, month, day] = isoDate(this.figures.find((one) => one.whole.axis === "date").extent[1]).split("-");
      this.setRange(isoDate(daysOf(year - years, month, day)), "");
    };
    const buttons = YEARS.map((years) => button(`${years}y`, () => last(years), `${years}y: the last ${years * 12} months`));
    return element("div", { class: "spans" }, buttons, button("All", () => this.setRange("", "")));
  }

  setRange(from, to) {
    address.change(this.node.id, { [this.ends[0].name]: from, [this.ends[1].name]: to });
  }

  choose() {
    const { view } = this.narrow(this.selects.map((select) => select.value));
    const chosen = this.selects.map((select, place) => [select.name, view.choices[place]]);
    const laid = this.others.map((select) => [select.name, select.value === view.choices[0] ? "" : select.value]);
    address.change(this.node.id, Object.fromEntries([...chosen, ...laid]));
  }

  // What each menu may offer after the menus before it, and the view that comes nearest to the wanted choices.
  narrow(wanted) {
    let left = this.views;
    const offers = wanted.map((choice, place) => {
      const offer = [...new Set(left.map((view) => view.choices[place]))];
      const chosen = offer.includes(choice) ? choice : offer[0];
      left = left.filter((view) => view.choices[place] === chosen);
      return offer;
    });
    return { offers, view: left[0] };
  }

  show(state) {
    const read = (fields) => fields.map((field) => state.get(field.name) ?? "");
    const [wanted, laid, ends] = [this.selects, this.others, this.ends].map(read);
    const { offers, view } = this.narrow(wanted);
    const drawable = [...new Set(this.views.filter((one) => this.overlays && one.charts).map((one) => one.choices[0]))];
    const overlays = laid.map((name) => (drawable.includes(name) && name !== view.choices[0] ? name : ""));
    this.selects.forEach((select, place) => fill(select, offers[place], view.choices[place]));
    this.others.forEach((select, place) => fill(select, ["", ...drawable.filter((name) => name !== view.choices[0])], overlays[place]));
    this.ends.forEach((end, place) => (end.value = ends[place]));

    const range = parseRange(this.axis ? ends : ["", ""], this.axis);
    const absent = [...wanted.filter((one, place) => one !== view.choices[place]), ...laid.filter((one) => !drawable.includes(one))];
    const missed = absent.filter(Boolean).map((one) => `This panel has no “${one}”, which the address asks for.`);
    this.notice.textContent = [...missed, range.fault].filter(Boolean).join(" ");
    this.ends.forEach((end) => end.setAttribute("aria-invalid", Boolean(range.fault)));

    const [viewKey, rangeKey] = [JSON.stringify([view.choices, overlays]), `${range.from} ${range.to}`];
    if (viewKey !== this.viewKey) this.build(view, [...new Set(overlays.filter(Boolean))]);
    if (viewKey !== this.viewKey || rangeKey !== this.rangeKey) this.figures.forEach((figure) => figure.cut(range));
    Object.assign(this, { viewKey, rangeKey });
  }

  build(view, overlays) {
    const others = overlays.map((name) => this.narrow([name, ...view.choices.slice(1)]).view);
    const wereOpen = this.figures.map((figure) => !figure.data.hidden);
    this.figures.forEach((figure) => figure.remove());
    this.choices = view.choices ?? [];
    const isOverlaid = view.charts && others.length;
    const charts = isOverlaid ? [overlaid([view, ...others])] : (view.charts ?? []);
    this.figures = charts.map((chart) => new Figure(chart, isOverlaid ? [] : (view.marks ?? []), this));
    this.figures.forEach((figure, place) => (figure.data.hidden = !wereOpen[place]));
    const ranged = this.figures.find((figure) => figure.whole.axis === this.axis);
    this.range.hidden = !ranged;
    if (ranged) ranged.extent.forEach((x, end) => (this.ends[end].placeholder = this.axis === "date" ? isoDate(x) : x));

    const named = this.menus.map((menu, place) => [place > 0 && " · ", `${menu}: `, element("b", {}, view.choices[place])]);
    const caveats = [view, ...others].map((one) => one.caveat && (isOverlaid ? `${one.choices[0]}: ${one.caveat}` : one.caveat));
    const notes = [view.note, this.note].filter(Boolean).join(" ");
    const parts = [
      (named.length || view.marks) && element("p", { class: "showing" }, named, badges(view.marks)),
      ...caveats.map((caveat) => caveat && element("p", { class: "caveat" }, caveat)),
      charts.length && element("div", { class: "charts" }, this.figures.map((figure) => figure.node)),
      view.table && table(view.table, [this.title, ...this.choices].join(", ")),
      notes && element("p", { class: "note" }, isOverlaid && `${view.choices[0]}: `, notes),
    ];
    this.stage.replaceChildren(...parts.filter(Boolean));
  }
}

// One chart of several views' lines, in which each line carries its own view's marks.
function overlaid(views) {
  const series = views.map((view) => ({ ...view.charts[0].series[0], marks: view.marks }));
  const title = views.map((view) => `${view.choices[0]} (${view.choices[1].toLowerCase()})`).join(" beside ");
  return { ...views[0].charts[0], title, series };
}

function fill(select, choices, chosen) {
  const isSame = select.length === choices.length && choices.every((choice, place) => select[place].value === choice);
  if (!isSame) select.replaceChildren(...choices.map((choice) => new Option(choice || "Nothing", choice)));
  select.value = chosen;
}

let isPrinting = false;

// Paper has its own width, and every chart must be drawn for it. The button prints the first screen alone.
function preparePrinting() {
  addEventListener("beforeprint", () => {
    isPrinting = true;
    if (document.body.classList.contains("summary-only")) return;
    figures.forEach((figure) => figure.draw(Math.floor(PRINT_WIDTH / figure.panel.figures.length) - 10));
  });
  addEventListener("afterprint", () => {
    isPrinting = false;
    document.body.classList.remove("summary-only");
    figures.forEach((figure) => figure.draw());
  });
  const printSummary = () => {
    document.body.classList.add("summary-only");
    print();
  };
  document.querySelector(".dateline").after(button("Print the summary", printSummary));
}

// Ages are counted to the day of writing, so a report that is opened later says so.
function sayIfOld() {
  const now = new Date();
  const days = daysOf(now.getFullYear(), now.getMonth() + 1, now.getDate()) - parseDate(REPORT.written);
  const text = `This report was written ${days} days ago, so every value is that much older than it says.`;
  if (days > 1) document.querySelector("main").prepend(element("p", { class: "warning" }, text));
}

function followSections() {
  const bar = document.querySelector("nav .column");
  showOverflow(bar.parentNode, bar);
  const watcher = new IntersectionObserver(
    (entries) => {
      const current = entries.findLast((entry) => entry.isIntersecting)?.target.id;
      for (const link of current ? bar.children : []) {
        link.setAttribute("aria-current", link.hash === `#${current}`);
        if (link.hash === `#${current}`) bar.scrollLeft = link.offsetLeft - (bar.clientWidth - link.clientWidth) / 2;
      }
    },
    { rootMargin: "-20% 0px -79%" },
  );
  document.querySelectorAll("section").forEach((section) => watcher.observe(section));
}

sayIfOld();
preparePrinting();
REPORT.panels.forEach((content) => new Panel(content));
followSections();
addEventListener("resize", () => figures.forEach((figure) => figure.draw()));
address.watch();
