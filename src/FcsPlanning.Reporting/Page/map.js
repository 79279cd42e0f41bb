// Draws the map from the page's MapData.

const LABEL_FONT = "12px Arial, Helvetica, sans-serif";

function overlap(one, other) {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

class PlanMap {
  constructor(root, data) {
    this.data = data;
    this.view = new View(data.roads);
    this.period = data.periods.length - 1;
    this.ruler = html("canvas").getContext("2d");
    this.ruler.font = LABEL_FONT;
    this.mostChargers = Math.max(1, ...data.periods.at(-1).stations.map((station) => station.chargers));
    this.mostVehicles = data.roads.reduce((most, road) => Math.max(most, road.vehicles), 1e-9);
    this.mostGrowth = Math.max(...data.periods.map((period) => period.growth), 1e-9);

    // Lines lie in a group that is moved as a whole. Markers and text keep their size, and are placed one by one.
    this.world = svg("g", { class: "world" });
    this.markers = svg("g");
    this.labels = svg("g", { class: "labels" });
    this.scaleBar = svg("g", { class: "scale" });
    this.legend = html("div", { className: "legend" });
    this.frame = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${this.view.height}`, tabindex: 0, role: "group", "aria-label": "Map of the plan" },
      this.world,
      this.labels,
      this.markers,
      this.scaleBar,
    );
    this.panel = new StationPanel(data, () => this.select(null));
    this.layers = this.offeredLayers();
    root.replaceChildren(
      this.controls(),
      html("div", { className: "frame" }, this.frame, this.zoomButtons(), this.panel.element),
      this.legend,
    );
    this.listen();
    this.draw();
  }

  offeredLayers() {
    const { roads, periods, sites, lines } = this.data;
    const all = [
      { key: "unserved", name: "Unserved traffic", has: roads.some((road) => road.unserved.some(Boolean)), on: false },
      { key: "gaps", name: "Rule gaps", has: periods.some((period) => period.gaps.length > 0), on: true },
      { key: "bets", name: "Safe bets", has: sites.some((site) => site.opened), on: true },
      { key: "grid", name: "Grid", has: lines.length > 0, on: false },
      { key: "sites", name: "Other sites", has: true, on: sites.length <= 60 },
      { key: "names", name: "Names", has: true, on: this.data.hasNames },
    ];
    return all.filter((layer) => layer.has);
  }

  shows(key) {
    return this.layers.some((layer) => layer.key === key && layer.on);
  }

  controls() {
    const last = this.data.periods.length - 1;
    this.slider = html("input", { type: "range", min: 0, max: last, value: last, ariaLabel: "Period", hidden: last === 0 });
    this.slider.oninput = () => {
      this.period = this.slider.valueAsNumber;
      this.draw();
    };
    this.caption = html("output");
    const boxes = this.layers.map((layer) => {
      const box = html("input", { type: "checkbox", checked: layer.on });
      box.onchange = () => {
        layer.on = box.checked;
        this.draw();
      };
      return html("label", {}, box, layer.name);
    });
    return html("div", { className: "controls" }, this.slider, this.caption, html("span", { className: "layers" }, ...boxes));
  }

  zoomButtons() {
    const button = (text, name, change) => html("button", { ariaLabel: name, title: name, onclick: () => this.move(change) }, text);
    return html(
      "div",
      { className: "zoom" },
      button("+", "Zoom in", () => this.view.zoom(1.6)),
      button("−", "Zoom out", () => this.view.zoom(1 / 1.6)),
      button("⌂", "Whole map", () => this.view.reset()),
    );
  }

  listen() {
    const inFrame = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(this.frame.getScreenCTM().inverse());
    let held = null;
    this.frame.onpointerdown = (event) => {
      if (!event.target.closest(".station")) {
        held = inFrame(event);
        this.frame.setPointerCapture(event.pointerId);
      }
    };
    this.frame.onpointermove = (event) => {
      if (held) {
        const now = inFrame(event);
        this.move(() => this.view.pan(now.x - held.x, now.y - held.y));
        held = now;
      }
    };
    this.frame.onlostpointercapture = () => (held = null);
    const zoomAt = (event) => {
      event.preventDefault();
      const at = inFrame(event);
      this.move(() => this.view.zoom(event.deltaY < 0 ? 1.25 : 0.8, at.x, at.y));
    };
    this.frame.addEventListener("wheel", zoomAt, { passive: false });
    const keys = {
      ArrowLeft: () => this.view.pan(60, 0),
      ArrowRight: () => this.view.pan(-60, 0),
      ArrowUp: () => this.view.pan(0, 60),
      ArrowDown: () => this.view.pan(0, -60),
      "+": () => this.view.zoom(1.6),
      "=": () => this.view.zoom(1.6),
      "-": () => this.view.zoom(1 / 1.6),
      0: () => this.view.reset(),
      Escape: () => this.select(null),
    };
    this.frame.onkeydown = (event) => {
      if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        this.move(keys[event.key]);
      }
    };
  }

  move(change) {
    change();
    this.arrange();
  }

  select(site) {
    this.selected = site;
    this.panel.show(site, this.period);
    for (const marker of this.placed) {
      marker.element.classList.toggle("selected", marker.number === site && marker.radius > 0);
    }
  }

  widthOf(vehicles) {
    return 0.8 + 7 * (vehicles / this.mostVehicles / this.mostGrowth) ** 0.75;
  }

  radiusOf(chargers) {
    const largest = this.data.periods.at(-1).stations.length > 25 ? 10 : 15;
    return 3.5 + largest * Math.sqrt(chargers / this.mostChargers);
  }

  // All that depends on the period and the layers.
  draw() {
    const period = this.data.periods[this.period];
    this.caption.replaceChildren(html("b", {}, period.name), ` ${period.summary}`);
    this.slider.ariaValueText = period.name;
    this.world.replaceChildren(...this.lines(period));
    this.placed = [...this.siteMarkers(period), ...this.stationMarkers(period)];
    this.markers.replaceChildren(...this.placed.map((marker) => marker.element));
    this.legend.replaceChildren(...this.legendItems(period));
    this.select(this.selected ?? null);
    this.arrange();
  }

  *lines(period) {
    const line = (style, courses, width) => svg("path", { class: style, d: this.view.path(courses), "stroke-width": width });
    for (const outline of this.data.outlines) {
      yield line(outline.isArea ? "land" : "outline", outline.courses, 1);
    }

    // One path for each width keeps a country's roads quick to move.
    const byFlow = (style, vehiclesOf, roads) =>
      [...Map.groupBy(roads, (road) => Math.round(2 * this.widthOf(period.growth * vehiclesOf(road))) / 2)].map(([width, alike]) =>
        line(style, alike.map((road) => road.course), width),
      );
    yield* byFlow("road", (road) => road.vehicles, this.data.roads);
    if (this.shows("unserved")) {
      const unserved = (road) => road.unserved[this.period];
      yield* byFlow("unserved", unserved, this.data.roads.filter(unserved));
    }
    if (this.shows("gaps")) {
      yield line("gap", period.gaps, 7);
    }
    if (this.shows("grid")) {
      const isUpgraded = (one) => one.upgradedFrom !== null && one.upgradedFrom <= this.period;
      yield line("feeder", this.data.lines.map((one) => one.course), 1.2);
      yield line("upgrade", this.data.lines.filter(isUpgraded).map((one) => one.course), 4);
    }
  }

  // Rings differ in their line, not only in their colour.
  ring(site, radius) {
    const isShown = this.shows("bets") && (site.opened === "always" || site.opened === "sometimes");
    return isShown ? [svg("circle", { class: site.opened, r: radius + 3.5 })] : [];
  }

  *siteMarkers(period) {
    const standing = new Set(period.stations.map((station) => station.site));
    for (const [number, site] of this.data.sites.entries()) {
      const rings = this.ring(site, 3);
      if (!standing.has(number) && (this.shows("sites") || rings.length > 0)) {
        const isRuledOut = this.shows("bets") && site.opened === "never";
        const dot = isRuledOut ? svg("path", { class: "never", d: "M-3-3L3 3M3-3L-3 3" }) : svg("circle", { class: "site", r: 2.5 });
        yield { number, site, radius: 0, element: svg("g", {}, svg("title", {}, site.title), dot, ...rings) };
      }
    }
  }

  // The largest come first, so that they lie below the others and get their names first.
  *stationMarkers(period) {
    for (const station of period.stations.toSorted((one, other) => other.chargers - one.chargers)) {
      const site = this.data.sites[station.site];
      const radius = this.radiusOf(station.chargers);
      const rings = this.ring(site, radius);
      const name = `${site.title}: ${station.chargers} chargers`;
      const element = svg(
        "g",
        { class: "station", tabindex: 0, role: "button", "aria-label": name },
        svg("title", {}, name),
        svg("circle", { class: station.isNew ? "new" : "old", r: radius }),
        ...rings,
      );
      element.onclick = () => this.select(station.site);
      element.onkeydown = (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          this.select(station.site);
        }
      };
      yield { number: station.site, site, radius: radius + 4 * rings.length, element };
    }
  }

  // All that depends on the view.
  arrange() {
    const { x, y, scale } = this.view;
    this.world.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    for (const marker of this.placed) {
      Object.assign(marker, this.view.place(marker.site));
      marker.element.setAttribute("transform", `translate(${marker.x} ${marker.y})`);
    }
    this.labels.replaceChildren(...this.freeLabels());
    const km = roundBelow(160 / scale);
    const bottom = this.view.height - 16;
    this.scaleBar.replaceChildren(
      svg("path", { d: `M18 ${bottom - 6}v6h${km * scale}v-6` }),
      svg("text", { x: 22, y: bottom - 7 }, `${this.data.isToScale ? "" : "about "}${km.toLocaleString("en-US")} km`),
    );
  }

  // Each name takes the first side of its place that is free of stations and of other names, or else is left out.
  *freeLabels() {
    const stations = this.placed.filter((marker) => marker.radius > 0);
    // A circle leaves the corners of its square free, and a name there lies on no road that runs straight past.
    const squareIn = ({ x, y }, half) => ({ left: x - half, right: x + half, top: y - half, bottom: y + half });
    const taken = stations.map((marker) => squareIn(marker, 0.72 * marker.radius + 1));
    taken.push({ left: 0, right: 190, top: this.view.height - 40, bottom: this.view.height });
    const wanted = [
      ...(this.shows("names") ? stations : []).map((marker) => ({ ...marker, text: marker.site.label, style: "name" })),
      ...this.data.outlines
        .filter((outline) => outline.name)
        .map((outline) => ({ ...this.view.place(outline), radius: 0, text: outline.name.toUpperCase(), style: "region" })),
    ];
    for (const { x, y, radius, text, style } of wanted) {
      const short = text.length > 28 ? `${text.slice(0, 27)}…` : text;
      const width = this.ruler.measureText(short).width + 2;
      const gap = radius + 2;
      const aslant = 0.72 * gap;
      const beside = [[x + aslant, y - aslant - 16], [x + gap, y - 8], [x - gap - width, y - 8], [x - width / 2, y - gap - 16], [x - width / 2, y + gap]];
      const around = [0, 22, -22, 44, -44, 66, -66].map((down) => [x - width / 2, y - 8 + down]);
      const box = (radius > 0 ? beside : around)
        .map(([left, top]) => ({ left, top, right: left + width, bottom: top + 16 }))
        .find((one) => this.view.holds(one) && !taken.some((other) => overlap(one, other)));
      if (box) {
        taken.push(box);
        yield svg("text", { class: style, x: box.left + 1, y: box.top + 12 }, short);
      }
    }
  }

  *legendItems(period) {
    const item = (text, shape) => html("span", {}, svg("svg", { viewBox: "-19 -19 38 38", "aria-hidden": true }, shape), text);
    const stroke = (style, width) => svg("path", { class: style, d: "M-15 0H15", "stroke-width": width });
    const chargers = roundBelow(this.mostChargers);
    const vehicles = roundBelow(this.mostVehicles * this.mostGrowth);
    yield item("New station", svg("circle", { class: "new", r: 7 }));
    yield item("Built earlier", svg("circle", { class: "old", r: 7 }));
    yield item(`${chargers} chargers`, svg("circle", { class: "size", r: this.radiusOf(chargers) }));
    if (vehicles >= 1) {
      yield item(`${whole(vehicles)} vehicles a day`, stroke("road", this.widthOf(vehicles)));
    }
    if (this.shows("unserved")) {
      yield item("Cannot be driven", stroke("unserved", 4));
    }
    if (this.shows("gaps") && period.gaps.length > 0) {
      yield item("Too far from a station", stroke("gap", 7));
    }
    if (this.shows("grid")) {
      yield item("Grid line", stroke("feeder", 1.2));
      yield item("Upgraded line", stroke("upgrade", 4));
    }
    if (this.shows("bets")) {
      yield item("Safe bet", svg("circle", { class: "always", r: 8 }));
      yield item("Free choice", svg("circle", { class: "sometimes", r: 8 }));
    }
    if (this.shows("bets") && this.shows("sites")) {
      yield item("In no good plan", svg("path", { class: "never", d: "M-3-3L3 3M3-3L-3 3" }));
    }
  }
}

addEventListener("DOMContentLoaded", () => {
  const data = document.getElementById("map-data");
  if (data) {
    new PlanMap(document.getElementById("map"), JSON.parse(data.textContent));
  }
});
