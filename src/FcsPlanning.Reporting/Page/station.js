// The panel that shows a station's sizes, its day and its business case.

class StationPanel {
  constructor(data, close) {
    this.data = data;
    this.close = close;
    this.element = html("aside", { className: "panel", hidden: true, ariaLive: "polite" });
  }

  show(number, periodNumber) {
    this.element.hidden = number === null;
    if (number === null) {
      return;
    }
    const site = this.data.sites[number];
    const period = this.data.periods[periodNumber];
    const station = period.stations.find((one) => one.site === number);
    this.element.replaceChildren(
      html("button", { ariaLabel: "Close", onclick: this.close }, "×"),
      html("h3", {}, site.title),
      html("p", {}, station ? period.name : `${period.name}: not built yet`),
      ...(station ? this.details(site, station) : []),
    );
  }

  *details(site, station) {
    const verdicts = {
      always: "A safe bet: every nearly cheapest plan has it.",
      sometimes: "A free choice: a plan nearly as cheap does without it.",
    };
    if (Object.hasOwn(verdicts, site.opened)) {
      yield html("p", {}, verdicts[site.opened]);
    }
    yield this.table([], station.sizes);
    if (site.day) {
      yield html("h4", {}, this.data.dayCaption);
      yield this.chart(site.day);
    }
    if (station.business.length > 0) {
      yield this.table(["A year", "Nominal", "Worst"], station.business);
    }
  }

  table(headers, rows) {
    const row = (tag, cells) => html("tr", {}, ...cells.map((cell, k) => html(tag, { className: k === 0 ? "text" : "" }, cell)));
    return html("table", {}, row("th", headers), ...rows.map((cells) => row("td", cells)));
  }

  chart(day) {
    const [left, right, top, bottom] = [44, 296, 22, 112];
    const all = [...day.charging, ...day.grid, ...day.solar];
    const most = Math.max(1, ...all);
    const least = Math.min(0, ...all);
    const x = (step) => left + ((right - left) * step) / day.charging.length;
    const y = (kw) => bottom - ((bottom - top) * (kw - least)) / (most - least);
    const steps = (series) => series.map((kw, k) => `${k === 0 ? "M" : "L"}${x(k)} ${y(kw)}H${x(k + 1)}`).join("");
    const text = (at, down, anchor, words) => svg("text", { x: at, y: down, "text-anchor": anchor }, words);
    const series = [["charging", "Charging"], ["grid", "From grid"], ["solar", "Solar"]].flatMap(([key, name], k) => [
      svg("path", { class: key, d: `${steps(day[key])}M${left + 86 * k} 7h18` }),
      text(left + 86 * k + 22, 11, "start", name),
    ]);
    const hours = day.charging.length * day.hoursPerStep;
    return svg(
      "svg",
      { class: "day", viewBox: "0 0 310 128", role: "img", "aria-label": `Charging peaks at ${whole(Math.max(...day.charging))} kW` },
      svg("path", { class: "axis", d: `M${left} ${top}V${bottom}M${left} ${y(0)}H${right}` }),
      ...series,
      text(left - 4, 11, "end", "kW"),
      text(left - 4, top + 4, "end", whole(most)),
      text(left - 4, y(0) + 3, "end", "0"),
      ...[0, 0.25, 0.5, 0.75, 1].map((share) => text(left + share * (right - left), 125, "middle", `${whole(share * hours)} h`)),
    );
  }
}
