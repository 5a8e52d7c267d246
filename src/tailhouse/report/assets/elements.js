"use strict";
// The page's small parts. Text reaches the page only as text nodes, so a user's words are never read as markup.

const REPORT = JSON.parse(document.getElementById("content").textContent);
// A table with more rows scrolls within a frame, under its headings.
const LONG_TABLE = { figures: 12, prose: 30 };

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value) made.setAttribute(name, value);
  made.append(...children.flat(2).filter(Boolean));
  return made;
}

function button(text, onClick, label) {
  const made = element("button", { type: "button", "aria-label": label }, text);
  made.addEventListener("click", onClick);
  return made;
}

function badges(marks = []) {
  return marks.map((mark) => [" ", element("span", { class: "mark", "data-mark": mark }, mark)]);
}

function cellParts(cell) {
  if (typeof cell === "string") return [cell];
  const text = cell.tone ? element("span", { class: cell.tone }, cell.text) : cell.text;
  return [text, ...badges(cell.marks).flat(), cell.detail && element("small", {}, cell.detail)];
}

// Marks a frame while its content goes on to the left or right, so that the style sheet can say so.
function showOverflow(frame, scroller) {
  const update = () => {
    frame.classList.toggle("goes-left", scroller.scrollLeft > 2);
    frame.classList.toggle("goes-right", scroller.scrollLeft + scroller.clientWidth < scroller.scrollWidth - 2);
  };
  scroller.addEventListener("scroll", update, { passive: true });
  new ResizeObserver(update).observe(scroller);
}

function table({ columns, rows = [], text_columns: wordy = 1 }, label) {
  const style = wordy > 1 ? "prose" : "figures";
  const isLong = rows.length > LONG_TABLE[style];
  const kind = (place) => (place < wordy ? "words" : "");
  const head = columns.map((name, place) => element("th", { scope: "col", class: kind(place) }, name));
  const cell = (content, place) =>
    element(
      place ? "td" : "th",
      { scope: !place && "row", class: kind(place), "data-column": wordy > 1 && columns[place] },
      cellParts(content),
    );
  const body = rows.map((row) => element("tr", {}, row.map(cell)));
  const scroller = element(
    "div",
    { class: isLong ? "rows long" : "rows", tabindex: "0", role: "group", "aria-label": label },
    element(
      "table",
      { class: style },
      element("thead", {}, element("tr", {}, head)),
      element("tbody", {}, body),
    ),
  );
  const hints = [
    isLong && `Scroll within the table for all ${rows.length.toLocaleString("en")} rows. `,
    element("span", { class: "sideways" }, "Scroll sideways for more columns."),
  ];
  const frame = element("div", { class: "table" }, scroller, element("p", { class: "hint" }, hints));
  showOverflow(frame, scroller);
  return frame;
}
