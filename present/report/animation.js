"use strict";
// Plays the frames that present/report/animation.c puts into the page. Lengths there are metres.
(() => {
  const element = (name) => document.getElementById(`animation-${name}`);
  const data = JSON.parse(element("data").textContent);
  // A plain serpentine has `legs`, and any other shape `stretches`.
  const { cells, legs, stretches, plate, gravity } = data;
  const canvas = element("canvas");
  const pen = canvas.getContext("2d");
  // In pixels. The pipe takes the scene, and the side view the rest of the page's width.
  const WIDTH = 900, SCENE = 760, TALLEST = 560, MARGIN = 26, GUTTER = 80, BAR_HEIGHT = 46;
  const SIDE_VIEW_HEIGHT = (stretches && !plate ? 152 : 102) + 34 * gravity.labels.length;
  const FRAMES_A_SECOND = 20;
  const FONT = "13px system-ui, Arial, sans-serif";

  const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const least = (values) => values.reduce((a, b) => Math.min(a, b));
  const most = (values) => values.reduce((a, b) => Math.max(a, b));
  const wall = decode(data.wall), film = decode(data.film);
  const slugEnds = new DataView(decode(data.slugEnds).buffer);
  const slugEnd = (index) => (slugEnds.getUint16(2 * index) / 65535) * data.loop;
  const plateFrames = plate && decode(plate.frames);
  const colours = decode(data.palette);
  const colourOf = (level) => `rgb(${colours.subarray(3 * level, 3 * level + 3).join()})`;

  const [ends, heights] = ["x", "y"].map((axis) => (legs ?? stretches).flatMap((one) => one[axis]));

  // The pipe is drawn with its legs from left to right. If they are steep, that drawing is then
  // turned, so that their lower end is at the bottom.
  const upright = Math.abs(gravity.slope) > 0.7;
  const LONGEST = upright ? TALLEST + 2 * MARGIN : SCENE;
  const BROADEST = upright ? SCENE - 2 * (MARGIN + GUTTER) : TALLEST;

  // Plates and shapes are drawn to scale. A plain tube's legs are spread out and widened, so that
  // the bore shows.
  function makeView() {
    const widest = most(cells.diameter);
    const pitch = legs ? (most(heights) - least(heights)) / (legs.length - 1) : 2.5 * widest;
    if (plate || stretches) {
      const around = (values) => [least(values) - pitch, most(values) + pitch];
      const [[left, right], [bottom, top]] = plate?.edges ?? [around(ends), around(heights)];
      const scale = Math.min((LONGEST - 2 * MARGIN) / (right - left), BROADEST / (top - bottom));
      const bore = Math.min(Math.max(scale * widest, 4), 0.6 * scale * pitch);
      return {
        x: (x) => MARGIN + scale * (x - left),
        y: (y) => MARGIN + scale * (top - y),
        pitch: scale * pitch,
        bore: (diameter) => (diameter / widest) * bore,
        length: scale * (right - left) + 2 * MARGIN,
        breadth: scale * (top - bottom) + 2 * MARGIN,
      };
    }
    const step = Math.max(Math.min(BROADEST / legs.length, 84), upright ? 0 : 12);
    const left = least(ends), right = most(ends), top = most(heights);
    const side = MARGIN + 8;
    return {
      x: (x) => side + ((LONGEST - 2 * side) * (x - left)) / (right - left),
      y: (y) => MARGIN + step * (0.4 + (top - y) / pitch),
      pitch: step,
      bore: (diameter) => (diameter / widest) * Math.min(0.44 * step, 26),
      length: LONGEST,
      breadth: 2 * MARGIN + step * (legs.length - 0.2),
    };
  }
  const view = makeView();
  const height = Math.max(upright ? view.length : view.breadth, SIDE_VIEW_HEIGHT);
  const placement = new DOMMatrix()
    .translate(SCENE / 2, height / 2)
    .rotate(upright ? -90 * Math.sign(gravity.slope) : 0)
    .translate(-view.length / 2, -view.breadth / 2);

  // Where a box of the drawing lies on the page.
  function onPage([x, y, length, breadth]) {
    const [a, b] = [{ x, y }, { x: x + length, y: y + breadth }].map((corner) =>
      placement.transformPoint(corner));
    return new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y);
  }

  // The centre line in pixels, each point with its position `s` along the loop. The model's legs
  // are straight: where one meets its neighbour, both ends are drawn bent.
  function makePath() {
    const STEPS = 8;
    const pointsAtEnd = (leg, other, end) => {
      const x = view.x(leg.x[end]), y = view.y(leg.y), rise = view.y(other.y) - y;
      const span = x - view.x(leg.x[1 - end]);
      if (Math.abs(rise) > 1.5 * view.pitch) return [{ x, y, s: leg.s[end] }];
      const share = Math.min(Math.abs(rise / 2 / span), 0.45);
      return Array.from({ length: STEPS + 1 }, (_, i) => {
        const part = i / STEPS, angle = (part * Math.PI) / 2;
        return {
          x: x - share * span * (1 - Math.sin(angle)),
          y: y + (rise / 2) * (1 - Math.cos(angle)),
          s: leg.s[end] + share * (1 - part) * (leg.s[1 - end] - leg.s[end]),
        };
      });
    };
    return legs.flatMap((leg, i) => [
      ...pointsAtEnd(leg, legs.at(i - 1), 0).reverse().slice(i > 0 ? 1 : 0),
      ...pointsAtEnd(leg, legs[(i + 1) % legs.length], 1),
    ]);
  }
  const pointsOf = ({ s, x, y }) => [0, 1].map((i) => ({ x: view.x(x[i]), y: view.y(y[i]), s: s[i] }));
  const path = legs ? makePath() : stretches.flatMap(pointsOf);

  function lastAtOrBelow(count, valueAt, value) {
    let low = 0;
    for (let high = count; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (valueAt(middle) <= value) low = middle;
      else high = middle;
    }
    return low;
  }

  function stroke(from, to, width, colour) {
    // Rounding must not carry it over a link between legs, which has no length.
    const start = from + 1e-6 * data.loop, end = to - 1e-6 * data.loop;
    if (!(start < end)) return;
    // The stroke reaches a little past its end, or a seam would show between two cells.
    const lineTo = (i, s, overlap = 0) => {
      const a = path[i], b = path[i + 1];
      const share = (s - a.s) / (b.s - a.s) + overlap / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
      pen.lineTo(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y));
    };
    let i = lastAtOrBelow(path.length - 1, (j) => path[j].s, start);
    pen.beginPath();
    lineTo(i, start);
    for (; i + 2 < path.length && path[i + 1].s < end; i++) lineTo(i, path[i + 1].s);
    lineTo(i, end, 0.6);
    pen.lineWidth = width;
    pen.strokeStyle = colour;
    pen.stroke();
  }

  const strokeCell = (i, width, colour) =>
    stroke(cells.position[i], cells.position[i] + cells.length[i], width, colour);

  function label(text, x, y, align) {
    pen.textAlign = align;
    pen.fillStyle = "#1a1a1a";
    pen.fillText(text, x, y);
  }

  // Each pixel's place among the nodes, which need not be evenly spaced.
  function nodesUnder(nodes, from, to, pixels) {
    return Array.from({ length: pixels }, (_, pixel) => {
      const at = from + ((to - from) * (pixel + 0.5)) / pixels;
      const node = lastAtOrBelow(nodes.length - 1, (i) => nodes[i], at);
      return [node, Math.min(Math.max((at - nodes[node]) / (nodes[node + 1] - nodes[node]), 0), 1)];
    });
  }

  const boxOf = (left, right, bottom, top) =>
    [view.x(left), view.y(top), view.x(right) - view.x(left), view.y(bottom) - view.y(top)];

  function makePlatePainter() {
    const [[left, right], [bottom, top]] = plate.edges;
    const box = boxOf(left, right, bottom, top);
    const picture = document.createElement("canvas");
    picture.width = Math.ceil(box[2] / 2);
    picture.height = Math.ceil(box[3] / 2);
    const columns = nodesUnder(plate.x, left, right, picture.width);
    const rows = nodesUnder(plate.y, top, bottom, picture.height);
    const image = new ImageData(picture.width, picture.height);
    image.data.fill(255);
    const across = plate.x.length;
    return (time) => {
      const frame = lastAtOrBelow(plate.times.length, (i) => plate.times[i], time);
      const first = frame * across * plate.y.length;
      let pixel = 0;
      for (const [row, up] of rows) {
        for (const [column, along] of columns) {
          const between = (node) => (1 - along) * plateFrames[node] + along * plateFrames[node + 1];
          const node = first + row * across + column;
          const level = Math.round((1 - up) * between(node) + up * between(node + across));
          for (let i = 0; i < 3; i++) image.data[pixel + i] = colours[3 * level + i];
          pixel += 4;
        }
      }
      picture.getContext("2d").putImageData(image, 0, 0);
      pen.drawImage(picture, ...box);
      pen.lineWidth = 1;
      pen.strokeStyle = "#555";
      pen.strokeRect(...box);
    };
  }
  const paintPlate = plate && makePlatePainter();

  const patchBox = ({ x, y, length, width }) =>
    boxOf(x - length / 2, x + length / 2, y - width / 2, y + width / 2);

  function drawPatches() {
    for (const patch of plate.patches) {
      const { kind, x, y } = patch;
      pen.beginPath();
      if (kind === "probe") pen.arc(view.x(x), view.y(y), 3, 0, 2 * Math.PI);
      else pen.rect(...patchBox(patch));
      for (const [colour, size] of [["#fff", 4.5], [kind === "probe" ? "#009e73" : "#000", 2]]) {
        pen.setLineDash(kind === "cooler" && size === 2 ? [7, 4] : []);
        pen.lineWidth = size;
        pen.strokeStyle = colour;
        pen.stroke();
      }
      pen.setLineDash([]);
    }
  }

  function sectionBox({ from, to }) {
    const left = from <= least(ends) + 1e-6 ? 0 : view.x(from);
    const right = to >= most(ends) - 1e-6 ? view.length : view.x(to);
    return [left, 0, right - left, view.breadth];
  }

  function drawSections() {
    pen.lineCap = "round";
    for (const { s, section } of stretches ?? []) {
      if (section) stroke(...s, 1.3 * view.pitch + 8, data[section]);
    }
    pen.lineCap = "butt";
    for (const section of data.sections ?? []) {
      pen.fillStyle = data[section.name];
      pen.fillRect(...sectionBox(section));
    }
  }

  function drawNames() {
    for (const patch of plate?.patches ?? []) {
      const { left, right, top } = onPage(patchBox(patch));
      if (!patch.number) continue;
      const name = `${patch.kind} ${patch.number}`, x = (left + right) / 2;
      const width = pen.measureText(name).width + 6;
      pen.fillStyle = "#fff";
      pen.fillRect(x - width / 2, top - 20, width, 16);
      label(name, x, top - 7, "center");
    }
    for (const name of stretches && !plate ? ["evaporator", "condenser"] : []) {
      const x = (SCENE + WIDTH) / 2 - 54, y = name === "evaporator" ? 2 : 20;
      pen.fillStyle = data[name];
      pen.fillRect(x, y, 24, 15);
      label(name, x + 30, y + 12, "left");
    }
    for (const section of data.sections ?? []) {
      const { left, right, top, bottom } = onPage(sectionBox(section));
      if (upright) label(section.name, left - 8, (top + bottom) / 2 + 4, "right");
      else label(section.name, (left + right) / 2, top + 17, "center");
    }
  }

  function line(width, colour, ...points) {
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.lineWidth = width;
    pen.strokeStyle = colour;
    pen.stroke();
  }

  // The pipe as seen from the side, beside the direction of its weight.
  function drawSideView() {
    const x = (SCENE + WIDTH) / 2, y = height / 2, REACH = 36;
    if (!gravity.acts) return label("no gravity", x, y, "center");
    const [across, up] = [0, 1].map((axis) => {
      const places = gravity.outline.flatMap(({ ends }) => ends.map((end) => end[axis]));
      const [low, high] = places.length ? [least(places), most(places)] : [0, 1];
      return { middle: (low + high) / 2, span: high - low };
    });
    const scale = (2 * REACH) / Math.max(across.span, up.span);
    const at = ([a, b]) => [x - 26 + scale * (a - across.middle), y - scale * (b - up.middle)];
    label("from the side", x, y - REACH - 16, "center");
    line(1, "#999", [x - 68, y], [x + 16, y]);
    for (const [name, colour] of [["", "#444"], ["cooler", data.liquid], ["heater", data.heated]]) {
      for (const { zone, ends } of gravity.outline) {
        if (zone === name) line(5, colour, ...ends.map(at));
      }
    }
    // The arrow is shorter by as much as it points into the page.
    const [dx, dy] = gravity.down;
    const arrow = (on, aside = 0) => [x + 42 + on * dx + aside * dy, y - on * dy + aside * dx];
    line(2, "#1a1a1a", arrow(-22), arrow(22));
    line(2, "#1a1a1a", arrow(12, -6), arrow(22), arrow(12, 6));
    label(gravity.name, x + 42, y - 28, "center");
    gravity.labels.forEach((text, i) => label(text, x, y + REACH + 22 + 17 * i, "center"));
  }

  // A triangle that points the way it lets the fluid go.
  function drawValve(x, y, angle) {
    const corner = (way, size) => [x + size * Math.cos(way), y + size * Math.sin(way)];
    const corners = [corner(angle, 11), corner(angle + 2.2, 8), corner(angle - 2.2, 8)];
    line(3, "#fff", ...corners, corners[0]);
    pen.fillStyle = data.valveColour;
    pen.fill();
  }

  function drawValves() {
    for (const { s, sense } of data.valves) {
      const i = lastAtOrBelow(path.length - 1, (j) => path[j].s, s);
      const a = path[i], b = path[i + 1], share = (s - a.s) / (b.s - a.s);
      const dx = b.x - a.x, dy = b.y - a.y;
      drawValve(a.x + share * dx, a.y + share * dy, Math.atan2(sense * dy, sense * dx));
    }
  }

  // The last leg joins the first, by a way that has no length in the model.
  function drawReturn() {
    const first = path[0], last = path.at(-1), x = first.x + (first.x < view.length / 2 ? -18 : 18);
    pen.setLineDash([4, 3]);
    line(1.5, "#444", [last.x, last.y], [x, last.y], [x, first.y], [first.x, first.y]);
    pen.setLineDash([]);
  }

  // Where a shape's bends have no length.
  function drawLinks() {
    const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) > 0.5;
    pen.setLineDash([4, 3]);
    for (let i = 1; i + 1 < path.length; i += 2) {
      const [a, b] = [path[i], path[i + 1]];
      if (apart(a, b)) line(1.5, "#444", [a.x, a.y], [b.x, b.y]);
    }
    pen.setLineDash([]);
    if (!data.sealed && apart(path[0], path.at(-1))) drawReturn();
  }

  function drawChannel(frame) {
    const count = cells.position.length, first = frame * count;
    const bore = (i) => view.bore(cells.diameter[i]);
    const thickness = plate ? 0 : Math.min(0.3 * view.pitch, 16);
    for (let i = 0; i < count; i++) strokeCell(i, bore(i) + thickness + 1.5, "#444");
    for (let i = 0; i < count && !plate; i++) {
      strokeCell(i, bore(i) + thickness, colourOf(wall[first + i]));
    }
    for (let i = 0; i < count; i++) {
      strokeCell(i, bore(i), film[first + i] ? data.filmColour : "#fff");
    }
    for (let i = 0; i < count; i++) {
      if (film[first + i]) strokeCell(i, bore(i) * (0.82 - (0.42 * film[first + i]) / 255), "#fff");
    }
    for (let slug = data.firstSlug[frame]; slug < data.firstSlug[frame + 1]; slug++) {
      const start = slugEnd(2 * slug), end = slugEnd(2 * slug + 1);
      let i = lastAtOrBelow(count, (j) => cells.position[j], start);
      for (; i < count && cells.position[i] < end; i++) {
        const reach = cells.position[i] + cells.length[i];
        stroke(Math.max(start, cells.position[i]), Math.min(end, reach), bore(i), data.liquid);
      }
    }
  }

  function drawKey() {
    const top = height + 8, left = 250, width = 256;
    label(data.scale.title, left - 10, top + 12, "right");
    for (let level = 0; level < 256; level++) {
      pen.fillStyle = colourOf(level);
      pen.fillRect(left + level, top, 1.5, 15);
    }
    for (const [share, text] of data.scale.ticks) {
      pen.fillStyle = "#333";
      pen.fillRect(left + share * width, top + 15, 1, 4);
      label(text, left + share * width, top + 32, "center");
    }
    const samples = [["slug", data.liquid], ["film", data.filmColour], ["vapor", "#fff"]];
    samples.forEach(([name, colour], i) => {
      const x = left + width + 60 + 90 * i;
      pen.fillStyle = colour;
      pen.fillRect(x, top, 24, 15);
      pen.lineWidth = 1;
      pen.strokeStyle = "#444";
      pen.strokeRect(x, top, 24, 15);
      label(name, x + 30, top + 12, "left");
    });
    if (data.valves.length === 0) return;
    drawValve(left + width + 336, top + 7, 0);
    label("valve", left + width + 352, top + 12, "left");
  }

  const slider = element("slider"), button = element("play");

  function draw() {
    const frame = Number(slider.value);
    pen.clearRect(0, 0, WIDTH, height + BAR_HEIGHT);
    pen.save();
    pen.setTransform(pen.getTransform().multiply(placement));
    if (plate) paintPlate(data.times[frame]);
    else drawSections();
    if (stretches) drawLinks();
    else if (legs.length > 2) drawReturn();
    drawChannel(frame);
    if (plate) drawPatches();
    drawValves();
    pen.restore();
    drawNames();
    drawSideView();
    drawKey();
    const { unit, scale, decimals } = data.clock;
    element("time").textContent = `${(data.times[frame] / scale).toFixed(decimals)} ${unit}`;
  }

  let timer = null;
  function play(playing) {
    clearInterval(timer);
    const advance = () => {
      slider.value = (Number(slider.value) + 1) % data.times.length;
      draw();
    };
    timer = playing ? setInterval(advance, 1000 / FRAMES_A_SECOND) : null;
    button.textContent = playing ? "Pause" : "Play";
  }

  const SHARPNESS = 2;
  canvas.width = SHARPNESS * WIDTH;
  canvas.height = SHARPNESS * Math.ceil(height + BAR_HEIGHT);
  pen.scale(SHARPNESS, SHARPNESS);
  pen.font = FONT;
  pen.lineJoin = "round";
  slider.max = data.times.length - 1;
  button.addEventListener("click", () => play(timer === null));
  slider.addEventListener("input", () => {
    play(false);
    draw();
  });
  element("controls").hidden = canvas.hidden = false;
  draw();
})();
