// A chart's numbers: unpacked, cut to a range, and laid out as a table or a CSV file. A date is its days since 1970.

const DAY = 86_400_000;
const MONTHS = "January February March April May June July August September October November December".split(" ");
const TABLE_ROWS = 300;

const isoDate = (days) => new Date(days * DAY).toISOString().slice(0, 10);
const daysOf = (year, month, day) => Date.UTC(year, month - 1, day) / DAY;

function spokenDate(days) {
  const [year, month, day] = isoDate(days).split("-");
  return `${Number(day)} ${MONTHS[month - 1].slice(0, 3)} ${year}`;
}

const spokenX = (x, axis) => (axis === "date" ? spokenDate(x) : String(x));

// "1987", "1987-10", "1987-10-19", "Oct 1987" or "19 October 1987". It gives the period's first or last day, or NaN.
function parseDate(text, isEnd) {
  const digits = text.match(/^(?<year>[12]\d{3})(?:[-/. ](?<month>\d\d?)(?:[-/. ](?<day>\d\d?))?)?$/);
  const words = text.match(/^(?:(?<day>\d\d?) +)?(?<name>[a-z]{3,}) +(?<year>[12]\d{3})$/i);
  if (!digits && !words) return NaN;
  const { year, day, name, month: number } = (digits ?? words).groups;
  const month = name ? MONTHS.findIndex((one) => one.toLowerCase().startsWith(name.toLowerCase())) + 1 : number;
  if (month === undefined) return isEnd ? daysOf(year, 12, 31) : daysOf(year, 1, 1);
  if (month < 1 || month > 12) return NaN;
  const [first, last] = [daysOf(year, month, 1), daysOf(year, Number(month) + 1, 0)];
  if (day === undefined) return isEnd ? last : first;
  return day >= 1 && first + Number(day) - 1 <= last ? first + Number(day) - 1 : NaN;
}

// The range that two fields name. If they name none, it is everything, and `fault` says why.
function parseRange(texts, axis) {
  const [from, to] = texts.map((text, isEnd) => {
    if (!text.trim()) return isEnd ? Infinity : -Infinity;
    if (axis === "date") return parseDate(text.trim(), isEnd);
    return /^\d+(\.\d+)?$/.test(text.trim()) ? Number(text) : NaN;
  });
  if (from <= to) return { from, to };
  const advice = axis === "date" ? "Write a date as 1987, 1987-10 or 1987-10-19." : "Write a number, such as 21.";
  return { from: -Infinity, to: Infinity, fault: `${from > to ? "From is after To." : advice} Everything is shown.` };
}

function unpack(series, axis) {
  const [x, y, low, high] = ["x", "y", "low", "high"].map((name) => REPORT.arrays[series[name]]);
  let days = 0;
  return { ...series, x: axis === "date" ? x.map((step) => (days += step)) : x, y, low, high };
}

function within(series, { from, to }) {
  const keep = (values) => values?.filter((_, place) => series.x[place] >= from && series.x[place] <= to);
  return { ...series, x: keep(series.x), y: keep(series.y), low: keep(series.low), high: keep(series.high) };
}

function extent(values) {
  const known = values.filter((value) => value !== null);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

// A column for each series and each edge of a band, and a row for each x that any of them has.
function tabulate(chart) {
  const columns = chart.series.flatMap((series) => {
    const edges = series.low ? [[`, ${series.band} low`, series.low], [`, ${series.band} high`, series.high]] : [];
    return [["", series.y], ...edges].map(([edge, values]) => ({
      series,
      name: series.name + edge,
      values: new Map(series.x.map((x, place) => [x, values[place]])),
    }));
  });
  const xs = [...new Set(chart.series.flatMap((series) => series.x))];
  return { columns, xs: chart.axis === "category" ? xs : xs.sort((a, b) => a - b) };
}

// The marks of some of a chart's series. An age is left out, since a chart's own dates show it.
function marksOf(chart, series = chart.series) {
  const marks = new Set([...chart.marks, ...series.flatMap((one) => one.marks ?? [])]);
  return [...marks].filter((mark) => !mark.endsWith(" old"));
}

function columnName({ name, series }, chart, shareUnit) {
  const notes = [series.unit, series.is_share && shareUnit, ...marksOf(chart, [series])].filter(Boolean);
  return notes.length ? `${name} (${notes.join("; ")})` : name;
}

function spokenValue(value, isShare) {
  if (value === null || value === undefined) return "–";
  const digits = { minimumSignificantDigits: 4, maximumSignificantDigits: 4 };
  return ((isShare ? 100 * value : value).toLocaleString("en", digits) + (isShare ? "%" : "")).replace("-", "−");
}

function dataTable(chart) {
  const { columns, xs } = tabulate(chart);
  const rows = xs
    .slice(-TABLE_ROWS)
    .map((x) => [spokenX(x, chart.axis), ...columns.map((one) => spokenValue(one.values.get(x), one.series.is_share))]);
  const names = [chart.x_label, ...columns.map((column) => columnName(column, chart, ""))];
  const cut = `These are the last ${TABLE_ROWS} of ${xs.length.toLocaleString("en")} rows. From and To reach the others.`;
  return [xs.length > TABLE_ROWS && element("p", { class: "note" }, cut), table({ columns: names, rows }, chart.title)];
}

// Text is quoted, and gains an apostrophe where a spreadsheet would run it, by the rule of `tailhouse export`.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const isFormula = new RegExp(REPORT.formula).test(value) && !new RegExp(`^${REPORT.signed_number}$`).test(value);
  return `"${isFormula ? "'" : ""}${value.replaceAll('"', '""')}"`;
}

function download(chart, name) {
  const { columns, xs } = tabulate(chart);
  const head = [chart.x_label, ...columns.map((column) => columnName(column, chart, "decimal"))].map(csvCell);
  const rows = xs.map((x) => [
    chart.axis === "date" ? isoDate(x) : csvCell(x),
    ...columns.map((column) => csvCell(column.values.get(x))),
  ]);
  // The byte order mark makes Excel read the file as UTF-8.
  const text = `\ufeff${[head, ...rows].map((row) => row.join(",")).join("\r\n")}\r\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  const stem = name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 120).replace(/^-|-$/g, "");
  element("a", { href, download: `${stem}-${REPORT.build_id}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
