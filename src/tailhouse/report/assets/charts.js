// Drawing a chart with Plotly. Only the points in range are drawn, so the vertical axis fits them.

const TEXT = "#475063";
const RULE = "#c9c6bc";
// Lines differ in their dashes and markers as well as in colour.
const PENS = [
  { color: "#1f4e79", dash: "solid", symbol: "circle" },
  { color: "#c8404f", dash: "6px,2px", symbol: "square" },
  { color: "#1b7f73", dash: "2px,2px", symbol: "diamond" },
  { color: "#a86a08", dash: "9px,3px,2px,3px", symbol: "triangle-up" },
];
const FIXED_PENS = { faint: { color: "#a9b1bf", dash: "solid" }, crosses: { color: "#b02e3e", symbol: "x" } };
const HEAT = [[0, "#f3f1e9"], [0.5, "#f3dfb4"], [0.75, "#eeae6c"], [0.9, "#d65f4c"], [1, "#7d1a33"]];
const IS_TOUCH = matchMedia("(pointer: coarse)").matches;

// Plotly reads tags in text.
const plain = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const scaleOf = (series) => `${series.unit}|${series.is_share}`;
const scalesOf = (chart) => [...new Set(chart.series.map(scaleOf))];
const isStrips = (chart) => chart.series[0].style === "strip";

function penOf(chart, series) {
  const free = chart.series.filter((one) => !FIXED_PENS[one.style]);
  return FIXED_PENS[series.style] ?? PENS[free.indexOf(series) % PENS.length];
}

function heightOf(chart) {
  if (isStrips(chart)) return 84 + 46 * chart.series.length;
  return chart.axis === "category" ? 64 + 26 * chart.series[0].x.length : 320;
}

function warning(marks) {
  return marks.map((mark) => `<b style="color:${mark === "Simulated" ? "#8a5200" : TEXT}">${plain(mark)}</b>`).join(" · ");
}

// The runs of places with a value. On a date axis a run also ends at a missing month.
function runs(series, values, axis) {
  const found = [];
  values.forEach((value, place) => {
    if (value === null) return;
    const isJoined = found.at(-1)?.at(-1) === place - 1;
    const isNear = axis !== "date" || series.x[place] - series.x[place - 1] <= REPORT.longest_step;
    isJoined && isNear ? found.at(-1).push(place) : found.push([place]);
  });
  return found;
}

function bandTraces(series, axis, x, pen) {
  if (!series.low) return [];
  const all = runs(series, series.low, axis);
  const isBar = (run) => run.length === 1 || series.style === "dots";
  const outline = (chosen, color, more) => ({
    x: chosen.flatMap((run) => [...run.map((at) => x[at]), ...[...run].reverse().map((at) => x[at]), null]),
    y: chosen.flatMap((run) => [...run.map((at) => series.low[at]), ...[...run].reverse().map((at) => series.high[at]), null]),
    name: "band",
    mode: "lines",
    hoverinfo: "skip",
    line: { color, width: more.fill ? 0 : 3 },
    ...more,
  });
  return [
    outline(all.filter((run) => !isBar(run)), pen.color, { fill: "toself", fillcolor: `${pen.color}2b` }),
    outline(all.filter(isBar).flat().map((at) => [at]), `${pen.color}80`, {}),
  ].filter((trace) => trace.x.length);
}

function traces(chart, series) {
  const pen = penOf(chart, series);
  const name = plain(series.name);
  const x = chart.axis === "date" ? series.x.map(isoDate) : series.x;
  if (series.style === "bars") {
    const bars = { type: "bar", name, marker: { color: pen.color } };
    return [chart.axis === "category" ? { ...bars, orientation: "h", x: series.y, y: x.map(plain) } : { ...bars, x, y: series.y }];
  }
  const marker = { color: pen.color, symbol: pen.symbol, size: 7, opacity: 1, line: { width: 0 } };
  const bands = bandTraces(series, chart.axis, x, pen);
  if (["dots", "crosses"].includes(series.style)) return [...bands, { name, mode: "markers", x, y: series.y, marker }];
  const joined = runs(series, series.y, chart.axis);
  const along = (pick) => joined.flatMap((run, place) => [...(place ? [null] : []), ...run.map((at) => pick(at, run))]);
  const line = { color: pen.color, dash: pen.dash, width: series.style === "faint" ? 0.8 : x.length > 150 ? 1.3 : 2 };
  const trace = { name, mode: "lines", x: along((at) => x[at]), y: along((at) => series.y[at]), line };
  // A point without neighbours would otherwise not show.
  const isDotted = (run) => run.length === 1 || series.style === "points" || (chart.axis === "date" && x.length < 40);
  if (!joined.some(isDotted)) return [...bands, trace];
  const size = along((_, run) => 7 * isDotted(run)).map(Number);
  return [...bands, { ...trace, mode: "lines+markers", marker: { ...marker, size } }];
}

function stripTrace(series, place) {
  const monthOf = (days) => new Date(days * DAY).getUTCFullYear() * 12 + new Date(days * DAY).getUTCMonth();
  const first = monthOf(series.x[0]);
  const z = Array(series.x.length && monthOf(series.x.at(-1)) - first + 1).fill(null);
  series.x.forEach((days, at) => (z[monthOf(days) - first] = series.y[at]));
  const edges = series.x.length ? [...z, null].map((_, at) => isoDate(daysOf(2000, first - 24_000 + at + 1, 1))) : [];
  const hovertemplate = "%{x|%b %Y}: percentile %{z:.0f}<extra></extra>";
  return { type: "heatmap", x: edges, y: [-place, 0.5 - place], z: [z], coloraxis: "coloraxis", hoverongaps: false, hovertemplate };
}

function stripLayout(chart) {
  const key = { orientation: "h", thickness: 8, len: 220, lenmode: "pixels", outlinewidth: 0, yref: "container", y: 0 };
  const anchor = { xref: "paper", x: 0, xanchor: "left", yanchor: "bottom", showarrow: false };
  const label = (series) => [warning(series.marks ?? []), plain(series.name)].filter(Boolean).join("  ");
  return {
    yaxis: { visible: false, fixedrange: true, range: [0.85 - chart.series.length, 1] },
    coloraxis: { colorscale: HEAT, cmin: 0, cmax: 100, colorbar: { ...key, yanchor: "bottom", tickvals: [0, 25, 50, 75, 100] } },
    annotations: chart.series.map((series, place) => ({ ...anchor, y: 0.5 - place, text: label(series) })),
    hovermode: "closest",
    margin: { l: 8, r: 8, t: 0, b: 64 },
  };
}

function valueAxis(series) {
  const formats = series.is_share ? { tickformat: ".4~p", hoverformat: ".3p" } : { hoverformat: ".4r" };
  const reach = ["dots", "bars"].includes(series.style) ? { rangemode: "tozero", zerolinecolor: TEXT } : { zerolinecolor: RULE };
  return { ...formats, ...reach, automargin: true, fixedrange: true, gridcolor: "#eceae4", ticklabelstandoff: 6 };
}

// One vertical axis for each unit. With more than one, each names its unit in the colour of its first line.
function valueAxes(chart) {
  const scales = scalesOf(chart);
  return Object.fromEntries(
    scales.map((scale, place) => {
      const series = chart.series.find((one) => scaleOf(one) === scale);
      const named = scales.length > 1 && { color: penOf(chart, series).color, title: { text: plain(series.unit ?? ""), standoff: 4, font: { size: 12 } } };
      const beside = place && { overlaying: "y", side: "right", showgrid: false, zeroline: false, tickmode: "auto" };
      const further = place > 1 && { anchor: "free", autoshift: true };
      return [`yaxis${place ? place + 1 : ""}`, { ...valueAxis(series), ...named, ...beside, ...further }];
    }),
  );
}

function rangedAxis(chart) {
  const [from, to] = chart.span;
  const axis = { automargin: true, showgrid: false, zeroline: false, showline: true, linecolor: RULE, ticks: "outside" };
  if (chart.axis === "number") {
    const xs = [...new Set(chart.series.flatMap((series) => series.x))];
    const margin = xs.length <= 13 ? (to - from) / 16 + 0.5 : (to - from) / 40;
    const tickvals = xs.length <= 13 ? xs.sort((a, b) => a - b).filter((x, at) => !at || x - xs[at - 1] >= (to - from) / 25) : undefined;
    return { ...axis, range: [from - margin, to + margin], tickvals, title: { text: chart.x_label, standoff: 8, font: { size: 12 } } };
  }
  // A week at least, so that one point does not get an axis in fractions of a second.
  const margin = Math.max((to - from) / 150, (8 - (to - from)) / 2, 1);
  const range = [isoDate(from - Math.floor(margin)), isoDate(to + Math.floor(margin))];
  const daily = to - from < 12 && { dtick: 2 * DAY };
  const tickformatstops = [{ dtickrange: [null, 27 * DAY], value: "%-d %b<br>%Y" }];
  return { ...axis, ...daily, type: "date", range, tickformatstops, hoverformat: "%-d %b %Y" };
}

function recessionsIn(chart) {
  if (chart.axis !== "date") return [];
  return REPORT.recessions.filter(([start, end]) => start < isoDate(chart.span[1]) && end > isoDate(chart.span[0]));
}

function guidesIn(chart) {
  const [lowest, highest] = extent(chart.series[0].y);
  return chart.series.length > 1 ? [] : (chart.guides ?? []).filter(([, level]) => level >= lowest && level <= highest);
}

function layout(chart) {
  const marks = marksOf(chart);
  const corner = { xref: "paper", yref: "paper", x: 0, y: 1, xanchor: "left", yanchor: "bottom", showarrow: false };
  const shade = { yref: "paper", y0: 0, y1: 1, layer: "below", line: { width: 0 }, fillcolor: "rgba(71, 80, 99, 0.11)" };
  const rule = { type: "line", xref: "paper", x0: 0, x1: 1, line: { color: TEXT, width: 1, dash: "dot" } };
  const tag = { xref: "paper", x: 1, xanchor: "right", yanchor: "bottom", showarrow: false, bgcolor: "#ffffffd9" };
  const guides = guidesIn(chart);
  const common = {
    font: { family: getComputedStyle(document.body).fontFamily, color: TEXT, size: 12 },
    paper_bgcolor: "rgba(0, 0, 0, 0)",
    plot_bgcolor: "rgba(0, 0, 0, 0)",
    margin: { l: 8, r: 8, t: marks.length ? 22 : 8, b: 8 },
    showlegend: false,
    hovermode: "x unified",
    hoverlabel: { bgcolor: "white", bordercolor: RULE, font: { color: TEXT }, namelength: -1 },
    barcornerradius: 2,
    // On a phone a drag must scroll the page.
    dragmode: IS_TOUCH || chart.axis !== "date" ? false : "zoom",
    // The marks are inside the picture too, where a cropped screenshot keeps them.
    annotations: [
      ...(marks.length ? [{ ...corner, text: warning(marks), font: { size: 11 } }] : []),
      ...guides.map(([text, y], place) => ({ ...tag, y, text, yanchor: place ? "bottom" : "top", font: { size: 11 } })),
    ],
    shapes: [...recessionsIn(chart).map(([x0, x1]) => ({ ...shade, x0, x1 })), ...guides.map(([, y]) => ({ ...rule, y0: y, y1: y }))],
  };
  if (chart.axis === "category") {
    const yaxis = { type: "category", autorange: "reversed", automargin: true, fixedrange: true, ticklabelstandoff: 6, dtick: 1 };
    return { ...common, xaxis: valueAxis(chart.series[0]), yaxis, hovermode: "y unified" };
  }
  return { ...common, xaxis: rangedAxis(chart), ...(isStrips(chart) ? stripLayout(chart) : valueAxes(chart)) };
}

function plot(canvas, chart, width) {
  const axisOf = (series) => `y${scalesOf(chart).indexOf(scaleOf(series)) + 1}`.replace("y1", "y");
  const data = isStrips(chart)
    ? chart.series.map(stripTrace)
    : chart.series.flatMap((series) => traces(chart, series).map((trace) => ({ ...trace, yaxis: axisOf(series) })));
  const config = { displayModeBar: false, showTips: false, doubleClick: false, showAxisDragHandles: false };
  Plotly.react(canvas, data, { ...layout(chart), width, height: heightOf(chart) }, config);
}

function legend(chart) {
  const entry = (kind, color, ...words) => element("li", {}, element("i", { class: kind, style: `color: ${color}` }), ...words);
  const scales = scalesOf(chart);
  const side = (series) => scales.length > 1 && [" (left axis)", " (right axis)", " (far right axis)"][scales.indexOf(scaleOf(series))];
  const lines = chart.series.length === 1 || isStrips(chart) ? [] : chart.series;
  const banded = chart.series.filter((series) => series.low);
  return [
    ...lines.map((series) => {
      const pen = penOf(chart, series);
      const kind = ["bars", "crosses"].includes(series.style) ? series.style : `pen-${Math.max(PENS.indexOf(pen), 0)}`;
      return entry(kind, pen.color, series.name, side(series), badges(series.marks));
    }),
    ...banded.slice(0, 1).map((series) => entry("bars", `${penOf(chart, series).color}40`, series.band.replace(/^b/, "B"))),
    ...recessionsIn(chart).slice(0, 1).map(() => entry("bars", "#e3e5e8", "Recession")),
  ];
}
