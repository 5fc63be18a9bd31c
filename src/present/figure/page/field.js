// The map's data, as page.c writes it, and where its cells lie. Nothing here knows of any scheme.
/* exported unpack, unpackBytes, axisValue, axisPosition, cellCentre, cellAt, isGood */
"use strict";

/**
 * @typedef {object} Axis
 * @property {string} option  its name in a command
 * @property {string} title
 * @property {string} symbol
 * @property {boolean} scaled  its ticks show the rate times dt
 * @property {"linear" | "log" | "symlog"} scale
 * @property {number} lo
 * @property {number} hi
 * @property {number} threshold
 *
 * @typedef {Pick<Axis, "scale" | "lo" | "hi" | "threshold">} Span
 * @typedef {{x: number | null, y: number | null, label?: string}} Mark  null along an axis makes it a line
 * @typedef {Span & {name: string, colours: number[]}} Field  on a log scale, its values are kept as logarithms
 * @typedef {{name: string, level: number, positions: string}} Contour  packed: all along x, and then all along y
 * @typedef {{i: number, j: number}} Cell  counted from the bottom left
 *
 * @typedef {object} Case
 * @property {string} title
 * @property {number | null} dt  null if it is an axis, or follows from the grid
 * @property {string} pointCommand  less the axes and dt
 * @property {string} mapCommand
 * @property {Axis} x
 * @property {Axis} y
 * @property {number | null} aspect  that gives both axes one scale, if they should have one
 * @property {number} nx
 * @property {number} ny
 * @property {string[]} fields  packed, as are the next two
 * @property {string} digits
 * @property {string} verdicts
 * @property {Contour[]} contours
 *
 * @typedef {object} Slider  see study/map/slider.h
 * @property {(number | null)[]} steps
 * @property {number} own
 * @property {number} opening
 * @property {boolean} searched  for the largest step
 * @property {number | null} limit
 * @property {number | null} searchedTo  if the search could not go on
 * @property {string} failing  packed
 *
 * @typedef {object} Page
 * @property {string} title
 * @property {string} subtitle
 * @property {string} equation
 * @property {Case[]} cases
 * @property {number} steps  so many cases in a row differ only in dt
 * @property {Slider[]} sliders  one for each such group
 * @property {boolean} ofSteps  the question is about whole steps, and not the sweeps within one
 * @property {boolean} scalesWithDt  only each rate times dt matters
 * @property {(Mark | null)[]} marks  null for one that belongs to another plane
 * @property {string | null} marksAre
 * @property {boolean} marksHaveSteps
 * @property {Field[]} fields  the first is rho or the amplification
 * @property {number} opensOn  a field's number, or one more for the verdicts
 * @property {number} bound  below which that is good
 * @property {{text: string, colour: number}[]} verdicts
 * @property {number} missingColour
 *
 * @typedef {object} Cells  rows from the bottom up
 * @property {Float32Array[]} logs
 * @property {Uint8Array} digits
 * @property {Uint8Array} verdicts
 * @property {Float32Array[]} contours
 */

/** @param {string} packed */
async function unpackBytes(packed) {
  const deflated = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Undoes packed_floats. @param {string} packed */
async function unpackFloats(packed) {
  const bytes = await unpackBytes(packed), count = bytes.length / 4, bits = new Int32Array(count);
  for (let k = 0, last = 0, slope = 0; k < count; k++) {
    const change = bytes[k] | bytes[count + k] << 8 | bytes[2 * count + k] << 16 | bytes[3 * count + k] << 24;
    slope = (slope + change - 0x80) | 0;
    bits[k] = last = (last + slope) | 0;
  }
  return new Float32Array(bits.buffer);
}

/** @param {Case} one @returns {Promise<Cells>} */
async function unpack(one) {
  return {logs: await Promise.all(one.fields.map(unpackFloats)), digits: await unpackBytes(one.digits),
          verdicts: await unpackBytes(one.verdicts),
          contours: await Promise.all(one.contours.map((contour) => unpackFloats(contour.positions)))};
}

/** As in base/axis.c. @param {Span} axis @param {number} value */
function stretch(axis, value) {
  if (axis.scale === "log")
    return value * axis.lo > 0 ? Math.log(Math.abs(value)) : NaN;
  return axis.scale === "symlog" ? Math.asinh(2 * value / axis.threshold) : value;
}

/** @param {Span} axis @param {number} position  from 0 to 1 */
function axisValue(axis, position) {
  const lo = stretch(axis, axis.lo), at = lo + (stretch(axis, axis.hi) - lo) * position;
  if (axis.scale === "log")
    return Math.sign(axis.lo) * Math.exp(at);
  return axis.scale === "symlog" ? Math.sinh(at) * axis.threshold / 2 : at;
}

/** @param {Span} axis @param {number} value */
function axisPosition(axis, value) {
  const lo = stretch(axis, axis.lo);
  return (stretch(axis, value) - lo) / (stretch(axis, axis.hi) - lo);
}

/** @param {Span} axis @param {number} i @param {number} cells */
function cellCentre(axis, i, cells) {
  return axis.scale === "linear" ? axis.lo + (axis.hi - axis.lo) * (i + 0.5) / cells : axisValue(axis, (i + 0.5) / cells);
}

/** The cell at that position along an axis, or the nearest. @param {number} position @param {number} cells */
function cellAt(position, cells) {
  return Math.max(0, Math.min(cells - 1, Math.floor(position * cells)));
}

/** @param {Page} page @param {number} log  of rho or of the amplification */
function isGood(page, log) {
  return log < Math.log(page.bound);
}
