// The listed points or eigenvalues: where they lie at a step, and which of them fail there.
/* global axisPosition */
/* exported failingAt, placeMarks, drawMarks */
"use strict";

const FEW_MARKS = 40; // more are drawn small and translucent

/**
 * @typedef {{x: [number, number], y: [number, number], label?: string, fails: boolean}} PlacedMark  its two ends,
 *   from 0 to 1 along each axis
 */

/** Whether each mark fails, as the command worked it out. @param {Uint8Array} bits @param {number} count @param {number} step */
function failingAt(bits, count, step) {
  const start = step * Math.ceil(count / 8);
  return Array.from({length: count}, (_, k) => (bits[start + (k >> 3)] >> (k & 7) & 1) === 1);
}

/**
 * Those that are on the map. A line covers the range of its axis in `first`, the case that it was judged for.
 * @param {Page} page @param {Case} first @param {Case} one @param {number} factor  on each mark's rates @param {boolean[]} failing
 * @returns {PlacedMark[]}
 */
function placeMarks(page, first, one, factor, failing) {
  /** @param {Mark} mark @param {"x" | "y"} name @returns {[number, number]} */
  const ends = (mark, name) => [axisPosition(one[name], (mark[name] ?? first[name].lo) * factor),
                                axisPosition(one[name], (mark[name] ?? first[name].hi) * factor)];
  return page.marks.flatMap((mark, k) => mark ? [{x: ends(mark, "x"), y: ends(mark, "y"), label: mark.label, fails: failing[k]}] : [])
    .filter(({x, y}) => [x, y].every(([from, to]) => Math.max(from, to) >= -1e-9 && Math.min(from, to) <= 1 + 1e-9));
}

/**
 * All of one colour make one path, so that they do not darken where they overlap.
 * @param {ReturnType<typeof plotContext>} context @param {PlacedMark[]} marks
 */
function drawMarks({pen, width, height}, marks) {
  const few = marks.length <= FEW_MARKS, radius = few ? 4 : 2;
  /** @param {number} position @param {number} length */
  const pixel = (position, length) => length * Math.max(0, Math.min(1, position));
  for (const [fails, ink] of /** @type {const} */ ([[false, "#000"], [true, "#e0006c"]])) {
    const dots = new Path2D(), lines = new Path2D(), taken = new Set();
    for (const mark of marks.filter((one) => one.fails === fails)) {
      const [x, toX] = mark.x.map((at) => pixel(at, width)), [y, toY] = mark.y.map((at) => height - pixel(at, height));
      const spot = Math.round(x) * 65536 + Math.round(y);
      if (taken.has(spot))
        continue;
      taken.add(spot);
      if (mark.x[0] === mark.x[1] && mark.y[0] === mark.y[1]) {
        dots.moveTo(x + radius, y);
        dots.arc(x, y, radius, 0, 2 * Math.PI);
      } else {
        lines.moveTo(x, y);
        lines.lineTo(toX, toY);
      }
    }
    Object.assign(pen, {globalAlpha: few ? 1 : 0.35, strokeStyle: "#fff", lineWidth: 2.5}).stroke(dots);
    if (few)
      pen.stroke(lines);
    Object.assign(pen, {globalAlpha: few ? 1 : 0.6, fillStyle: ink}).fill(dots);
    Object.assign(pen, {globalAlpha: few ? 1 : 0.3, strokeStyle: ink, lineWidth: 1.01}).stroke(lines);
  }
  Object.assign(pen, {globalAlpha: 1, font: "13px system-ui, sans-serif", strokeStyle: "#fff", fillStyle: "#000", lineWidth: 3, lineJoin: "round"});
  for (const {x, y, label} of marks.filter((mark) => mark.label)) {
    const length = pen.measureText(label ?? "").width, left = width * x[0] + 8;
    /** @type {[string, number, number]} */
    const text = [label ?? "", left + length > width ? left - 16 - length : left, height * (1 - y[0]) + 4];
    pen.strokeText(...text);
    pen.fillText(...text);
  }
}
