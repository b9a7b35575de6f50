"use strict";

// Every string in the report may come from the trace, so it reaches the page only as a text node.
const report = JSON.parse(document.getElementById("data").textContent);

const GUTTER = 104; // pixels left of each plot, for its labels
const LANE = 15;
const RANGE = 64;
const LABEL_LENGTH = 14;
const CHARACTER = 6.7;

const buckets = report.alertsByBucket.length;
const grouped = (number) => number.toLocaleString("en-US");
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
const bucketOf = (instant) => Math.floor((instant - 1) / report.bucketWidth);

function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function shortened(text, length) {
  const characters = [...text];
  return characters.length > length ? characters.slice(0, length - 1).join("") + "…" : text;
}

function brief(number) {
  const exact = String(number);
  return exact.length <= 13 ? exact : String(Number(number.toPrecision(7)));
}

// Plots. Each `draw` function adds to a canvas below what is there already.

class Canvas {
  constructor(width) {
    this.width = width;
    this.height = 2;
    this.shapes = [];
  }

  // The left edge of a bucket.
  x(bucket) {
    const share = Math.min(1, (bucket * report.bucketWidth) / Math.max(1, report.events));
    return +(GUTTER + share * (this.width - GUTTER - 2)).toFixed(1);
  }

  middle(bucket) {
    return (this.x(bucket) + this.x(bucket + 1)) / 2;
  }

  bucketAt(x) {
    const instant = ((x - GUTTER) / (this.width - GUTTER - 2)) * report.events;
    return Math.max(0, Math.min(buckets - 1, Math.floor(instant / report.bucketWidth)));
  }

  // One bar for each run of buckets, never too thin to see.
  bars(holds, top, height, className) {
    const bar = ([first, end]) => {
      const width = Math.max(1.5, this.x(end) - this.x(first)).toFixed(1);
      return `M${this.x(first)} ${top}h${width}v${height}h-${width}z`;
    };
    return svg("path", { class: className, d: runsWhere(holds).map(bar).join("") });
  }

  rule(y, label) {
    this.shapes.push(
      svg("line", { class: "grid", x1: GUTTER, x2: this.width, y1: y, y2: y }),
      svg("text", { x: GUTTER - 8, y: y + 4, "text-anchor": "end" },
        shortened(label, LABEL_LENGTH), svg("title", {}, label)));
  }
}

function runsWhere(holds) {
  const runs = [];
  for (let bucket = 0; bucket < buckets; ++bucket) {
    if (!holds(bucket)) continue;
    if (runs.at(-1)?.[1] !== bucket) runs.push([bucket, bucket]);
    runs.at(-1)[1] = bucket + 1;
  }
  return runs;
}

function drawRange(canvas, plot) {
  const known = (value) => typeof value === "number";
  const lows = plot.low.filter(known);
  if (lows.length === 0) return;
  const least = plot.kind === "size" ? 0 : Math.min(...lows);
  const most = Math.max(...plot.high.filter(known));
  const height = most > least ? RANGE - 12 : 0;
  const top = canvas.height + 6;
  // Halved, so that the span of the largest Doubles is finite.
  const share = (value) => (height ? (most / 2 - value / 2) / (most / 2 - least / 2) : 0);
  const y = (value) => (top + share(value) * height).toFixed(1);
  const outline = ([first, end]) => {
    const upper = [];
    const lower = [];
    for (let bucket = first; bucket < end; ++bucket) {
      for (const x of [canvas.x(bucket), canvas.x(bucket + 1)]) {
        upper.push(`${x} ${y(plot.high[bucket])}`);
        lower.push(`${x} ${y(plot.low[bucket])}`);
      }
    }
    return `M${upper.concat(lower.reverse()).join(" ")}z`;
  };
  canvas.rule(top, brief(most));
  if (height) canvas.rule(top + height, brief(least));
  const runs = runsWhere((bucket) => known(plot.low[bucket]));
  canvas.shapes.push(svg("path", { class: "range", d: runs.map(outline).join("") }));
  canvas.height += height + 13;
}

const hasSeen = (plot, bucket, lane) => ((plot.seen[bucket] ?? 0) >>> lane) % 2 === 1;

function drawLanes(canvas, plot) {
  const lanes = [...plot.lanes.entries()];
  if (plot.unlisted > 0) lanes.push([report.otherLane, "others"]);
  for (const [lane, name] of lanes) {
    const isQuiet = ["False", "Nothing", "others"].includes(name);
    canvas.rule(canvas.height + LANE / 2, name);
    canvas.shapes.push(canvas.bars((bucket) => hasSeen(plot, bucket, lane), canvas.height + 3,
      LANE - 6, isQuiet ? "lane quiet" : "lane"));
    canvas.height += LANE;
  }
}

// Text that seldom repeats, such as a time, says more as labels along the way than as lanes.
function drawSamples(canvas, plot) {
  canvas.shapes.push(svg("text", { x: GUTTER - 8, y: canvas.height + 12, "text-anchor": "end" }, "such as"));
  for (let bucket = 0, free = 0; bucket < buckets; ++bucket) {
    const x = canvas.x(bucket);
    const label = shortened(plot.samples[bucket] || categoriesIn(plot, bucket)[0] || "", 28);
    const end = x + 4 + label.length * CHARACTER;
    if (!label || x < free || end > canvas.width) continue;
    canvas.shapes.push(
      svg("line", { class: "grid", x1: x, x2: x, y1: canvas.height, y2: canvas.height + LANE }),
      svg("text", { x: x + 4, y: canvas.height + 12 }, label));
    free = end + 14;
  }
  canvas.height += LANE + 2;
}

function drawStream(canvas, plot) {
  drawRange(canvas, plot);
  const neverRepeats = plot.kind === "text" && plot.count > 4 && plot.lanes.length === plot.count;
  (neverRepeats || plot.unlisted > plot.count / 2 ? drawSamples : drawLanes)(canvas, plot);
  const isAlert = (bucket) => report.alertsByBucket[bucket] > 0;
  canvas.shapes.unshift(canvas.bars(isAlert, 0, canvas.height, "alerts behind"));
}

function drawTimeline(canvas) {
  canvas.rule(canvas.height + LANE / 2, "alerts");
  const isAlert = (bucket) => report.alertsByBucket[bucket] > 0;
  canvas.shapes.push(canvas.bars(isAlert, canvas.height, LANE, "alerts"));
  canvas.height += 2 * LANE + 2;
  const y = canvas.height - 2;
  canvas.shapes.push(svg("text", { x: GUTTER - 8, y, "text-anchor": "end" }, "instant"));
  const wanted = Math.max(1, (report.events * 80) / (canvas.width - GUTTER));
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= wanted);
  for (let instant = step; instant <= report.events; instant += step) {
    const x = canvas.x((instant - 0.5) / report.bucketWidth);
    const anchor = x + (grouped(instant).length * CHARACTER) / 2 > canvas.width ? "end" : "middle";
    canvas.shapes.push(svg("text", { x, y, "text-anchor": anchor }, grouped(instant)));
  }
}

function categoriesIn(plot, bucket) {
  return plot.lanes.filter((_, lane) => hasSeen(plot, bucket, lane));
}

function streamReading(plot, bucket) {
  const [low, high] = [plot.low[bucket], plot.high[bucket]];
  const parts = categoriesIn(plot, bucket);
  if (typeof low === "number") parts.unshift(low === high ? `${low}` : `${brief(low)} to ${brief(high)}`);
  if (plot.samples[bucket]) parts.push(plot.samples[bucket] + (report.bucketWidth > 1 ? ", …" : ""));
  return shortened(parts.join(", "), 48);
}

function timelineReading(bucket) {
  const first = bucket * report.bucketWidth + 1;
  const last = Math.min(report.events, first + report.bucketWidth - 1);
  const when = first === last ? `instant ${grouped(first)}` : `instants ${grouped(first)} to ${grouped(last)}`;
  return `${when}: ${counted(report.alertsByBucket[bucket], "alert")}`;
}

class Panel {
  constructor(className, title, type, draw, read) {
    this.draw = draw;
    this.read = read;
    this.reading = html("code", "reading");
    this.image = svg("svg", { role: "img", "aria-label": title });
    this.cursor = svg("line", { class: "cursor", y1: 0, y2: "100%", x1: -1, x2: -1 });
    const caption = html("div", "caption", html("code", "title", title), html("span", "type", type), this.reading);
    this.element = html("div", className, caption, this.image);
    const bucketUnder = (event) => this.canvas.bucketAt(event.clientX - this.image.getBoundingClientRect().left);
    this.image.addEventListener("pointermove", (event) => pointAt(bucketUnder(event)));
    this.image.addEventListener("pointerleave", () => pointAt(chosenBucket));
    this.image.addEventListener("click", (event) => openAlertNear(bucketUnder(event)));
  }

  redraw(width) {
    this.canvas = new Canvas(width);
    this.draw(this.canvas);
    this.image.setAttribute("height", this.canvas.height + 2);
    this.image.replaceChildren(...this.canvas.shapes, this.cursor);
  }

  pointAt(bucket) {
    for (const end of ["x1", "x2"]) this.cursor.setAttribute(end, this.canvas.middle(bucket));
    this.reading.textContent = this.read(bucket);
  }
}

function describe(plot) {
  const parts = [plot.role, plot.kind === "size" ? `size of ${plot.type}` : plot.type];
  if (plot.count < report.events) parts.push(plot.count > 0 ? "where it was needed" : "never needed");
  return parts.join(" · ");
}

// Alerts.

function quotation(event) {
  return [html("code", "place", `${event.place}: `), html("code", "text", event.text)];
}

function stepItem(step) {
  const parts = step.quotes ? quotation(step.event) : [];
  if (step.subject) parts.push(html("code", "subject", step.subject));
  if (step.verb) parts.push(step.verb);
  if (step.value) parts.push(html("code", "value", step.value));
  if (step.remark) parts.push(html("span", "remark", parts.length ? `(${step.remark})` : step.remark));
  if (step.formula) parts.push(html("code", "formula", `←\u00a0${step.formula}`));
  if (step.event && !step.quotes) parts.push(html("code", "place", `[${step.event.place}]`));
  const item = html("li", "", ...parts.flatMap((part) => [part, " "]));
  if (step.causes.length) item.append(html("ul", "", ...step.causes.map(stepItem)));
  return item;
}

function explanation(why) {
  const body = html("div", "why", html("code", "place", why.place), html("ul", "", ...why.steps.map(stepItem)));
  const lines = why.lines.map((line) => html("li", "", ...quotation(line)));
  if (lines.length) body.append(html("ul", "lines", ...lines));
  return body;
}

function alertItem(alert) {
  const command = `lolac explain ${report.specification} ${report.trace} --at ${alert.instant}`;
  const summary = html("summary", "", html("span", "instant", `instant ${grouped(alert.instant)}`),
    html("span", "message", alert.message));
  const item = html("details", "alert", summary,
    alert.why ? explanation(alert.why) : html("p", "note", "To see why: ", html("code", "", command)));
  item.addEventListener("toggle", () => item.open && pointAt((chosenBucket = bucketOf(alert.instant))));
  return item;
}

function failureItem() {
  const item = html("details", "failure", html("summary", "", report.failure),
    report.failureWhy ? explanation(report.failureWhy) : html("p", "note", "The report ends here."));
  item.open = true;
  return item;
}

// The page.

const panels = [
  new Panel("plot timeline", "trace", "", drawTimeline, timelineReading),
  ...report.plots.map((plot) => new Panel("plot", plot.title, describe(plot),
    (canvas) => drawStream(canvas, plot), (bucket) => streamReading(plot, bucket))),
];
const alertItems = report.alerts.map(alertItem);
let chosenBucket = report.alerts.length ? bucketOf(report.alerts[0].instant) : buckets - 1;

function pointAt(bucket) {
  if (buckets > 0) panels.forEach((panel) => panel.pointAt(bucket));
}

function openAlertNear(bucket) {
  const distances = report.alerts.map((alert) => Math.abs(bucketOf(alert.instant) - bucket));
  const nearest = alertItems[distances.indexOf(Math.min(...distances))];
  for (const item of alertItems) item.open = item === nearest;
  nearest?.scrollIntoView({ block: "nearest" });
}

function redraw() {
  const width = panels[0].image.getBoundingClientRect().width;
  panels.forEach((panel) => panel.redraw(Math.max(width, 2 * GUTTER)));
  pointAt(chosenBucket);
}

function showSummary() {
  const trace = report.trace === "-" ? "standard input" : report.trace;
  const facts = [`${counted(report.events, "event")} from ${trace}`, counted(report.alertCount, "alert")];
  if (report.bucketWidth > 1) facts.push(`each step of a plot spans ${grouped(report.bucketWidth)} instants`);
  document.title = `${report.specification}: ${facts[1]}`;
  document.getElementById("title").append(report.specification);
  document.getElementById("summary").append(facts.join(" · "));
}

function showAlerts() {
  const section = document.getElementById("alerts");
  section.append(html("h2", "", report.alertCount ? counted(report.alertCount, "alert") : "No trigger fired"));
  if (report.failure) section.append(failureItem());
  alertItems.forEach((item) => section.append(item));
  if (alertItems.length) alertItems[0].open = true;
  const unlisted = report.alertCount - report.alerts.length;
  if (unlisted > 0) section.append(html("p", "note", `${counted(unlisted, "later alert")} marked on the plots only.`));
}

function showPlots() {
  const section = document.getElementById("plots");
  section.append(...panels.map((panel) => panel.element));
  if (report.omittedPlots > 0) section.append(html("p", "note", `${counted(report.omittedPlots, "more plot")} left out.`));
  redraw();
  new ResizeObserver(redraw).observe(document.querySelector("header"));
}

showSummary();
showAlerts();
showPlots();
