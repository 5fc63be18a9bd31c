// Pages from the built command, used in a browser as a reader would, and set against the command's other outputs.
import assert from "node:assert/strict";
import {execFileSync} from "node:child_process";
import {mkdtempSync, readFileSync, rmSync, statSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {after, before, test} from "node:test";
import {fileURLToPath, pathToFileURL} from "node:url";
import {chromium} from "playwright-core";

const ROOT = fileURLToPath(new URL("../..", import.meta.url)), folder = mkdtempSync(join(tmpdir(), "stabmap-page-"));
const LOPSIDED = "--d -60:12 --r -7:21 --grid 24x14";
const faults = [];
let browser;

before(async () => {
  browser = await chromium.launch({executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium"});
});
after(async () => {
  await browser.close();
  rmSync(folder, {recursive: true});
});

function run(command) {
  return execFileSync("sh", ["-c", command], {cwd: folder, encoding: "utf-8", env: {PATH: `${ROOT}/build:${process.env.PATH}`}});
}

function npy(name) {
  const bytes = readFileSync(join(folder, name));
  return new Float64Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
}

function close(got, want, relative = 1e-5) {
  assert.ok(Math.abs(got - want) <= relative * Math.abs(want), `${got} is not ${want}`);
}

async function open(command, options = {}) {
  run(`stabmap ${command} -o map.html map.npy`);
  const page = await browser.newPage({viewport: {width: 1100, height: 1000}, offline: true, ...options});
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(file|blob):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "map.html")).href);
  await page.waitForSelector("#x-ticks span");
  return page;
}

async function place(page, i, j, nx = 24, ny = 14) {
  const box = await page.locator("#plot").boundingBox();
  return [box.x + box.width * (i + 0.5) / nx, box.y + box.height * (1 - (j + 0.5) / ny)];
}

async function read(page, id = "#readout") {
  const text = await page.textContent(id), [x, y, value] = [...text.matchAll(/= (-?[\d.e-]+)/g)].map((found) => Number(found[1]));
  return {x, y, value, verdict: text.split("observed: ")[1]};
}

async function pinnedPoint(page) {
  return JSON.parse(run(await page.textContent("#command") + " --json"));
}

function colourAt(page, i, j, ny = 14) {
  return page.evaluate(([x, y]) => [...document.getElementById("cells").getContext("2d").getImageData(x, y, 1, 1).data], [i, ny - 1 - j]);
}

test("every cell of a lopsided window shows the .npy's value, its verdict and its side's colour", async () => {
  const page = await open(`map linear --dt 0.5 ${LOPSIDED} --show rho`), values = npy("map.npy"), verdicts = new Set();
  for (let k = 0; k < values.length; k += 5) {
    const i = k % 24, j = Math.floor(k / 24);
    await page.mouse.move(...await place(page, i, j));
    const seen = await read(page), [red, , blue] = await colourAt(page, i, j);
    assert.deepEqual([seen.x, seen.y], [-58.5 + 3 * i, -6 + 2 * j]);
    close(seen.value, values[k]);
    assert.deepEqual([seen.verdict, blue > red], values[k] < 1 ? ["converges", true] : ["diverges", false]);
    verdicts.add(seen.verdict);
  }
  assert.equal(verdicts.size, 2);
});

test("a pinned cell's command runs and agrees, for each kind of case", async () => {
  const flame = `--r-matrix ${ROOT}/regions/h2-jacobians.npy --diffusivity ${ROOT}/regions/h2-diffusivities.npy`;
  for (const [command, key] of [
    ["compare misdcq --nodes radau2,lobatto3 --qdelta be,lu --a 0.5-1i --dt 0.3 --d -1e4:-0.1 --x-scale log --r -30:3 --y-scale symlog --show rho", "rho"],
    ["compare strang constant --sweeps 1,2 --guess previous --d -1 --r -9:3 --r-im -2:7", "amplification"],
    ["map lobatto3 --formulas derived,printed --r -3 --d -9:1 --dt 0.1:2 --show rho", "rho"],
    [`map pelelmex --sweeps 2 ${flame} --velocity 2 --state 6 --dx 2e-5:6e-5 --dt 1e-6:3e-5`, "amplification"],
    ["map radau2 --sweeps limit --courant 0:2 --diffusion-number 0.5 --r -9:3 --advection upwind1 --wavenumber 1", "amplification"]]) {
    const page = await open(`${command} --grid 24x14`), values = npy("map.npy");
    if (values.length > 24 * 14)
      await page.click("#cases button:last-child");
    await page.mouse.click(...await place(page, 17, 4));
    const wanted = values[values.length - 24 * 14 + 4 * 24 + 17];
    close((await read(page, "#pinned-text")).value, wanted);
    close((await pinnedPoint(page))[key], wanted, 1e-7);
  }
});

test("the command is copied, and a dragged box gives the map of its window", async () => {
  const page = await open(`map radau2 --dt 0.5 ${LOPSIDED} --show rho`, {permissions: ["clipboard-read", "clipboard-write"]});
  const values = npy("map.npy");
  await page.mouse.move(...await place(page, 23, 0));
  await page.mouse.down();
  await page.mouse.move(...await place(page, 16, 13), {steps: 4});
  await page.mouse.up();
  await page.click("#copy");
  await page.waitForSelector("text=Copied");
  const command = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(command, /^stabmap map radau2 .*--dt 0.5 --d -12:12 --r -7:21 /);
  run(command.replace("24x14", "8x14") + " closer.npy");
  close(npy("closer.npy")[3 * 8 + 2], values[3 * 24 + 18], 1e-12);
});

async function slideTo(page, dt) {
  await page.evaluate((wanted) => {
    const {steps, own} = JSON.parse(document.getElementById("data").textContent).sliders[0];
    document.getElementById("slider").value = steps.findLastIndex((step) => step <= wanted) - own;
    document.getElementById("slider").dispatchEvent(new Event("input"));
  }, dt);
  return Number(await page.textContent("#dt"));
}

async function outside(page) {
  return Number((await page.textContent("#count")).split(" ")[0]);
}

/** The page shows the largest step of max-dt, with no mark outside up to it, and some just past it. */
async function agreesWithMaxDt(page, asked) {
  const limit = JSON.parse(run(`stabmap max-dt ${asked} --json`))[0].max_dt;
  await page.click("#to-limit");
  const dt = Number(await page.textContent("#dt"));
  assert.ok(dt <= limit && dt > limit * (1 - 1e-5), `${dt} is not ${limit}`);
  assert.ok((await page.textContent("#limit")).includes(`is ${await page.textContent("#dt")}. This step is within it.`));
  for (const share of [1, 0.9, 0.5, 0.11]) {
    await slideTo(page, share * limit);
    assert.equal(await outside(page), 0);
  }
  assert.ok(await slideTo(page, 1.06 * limit) > limit);
  assert.ok(await outside(page) > 0);
  assert.match(await page.textContent("#limit"), /past it/);
}

function inkedShare(page) {
  return page.evaluate(() => {
    const canvas = document.getElementById("marks"), {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.reduce((sum, value, k) => k % 4 === 3 ? sum + value : sum, 0) / 255 / (data.length / 4);
  });
}

test("the slider moves the points, and its count agrees with point, on the map and off it", async () => {
  const rates = [[-50, -1], [-9, -6], [-30, 3], [-2, -3], [-40, -5], [1.2, -1], [-4, 9]];
  writeFileSync(join(folder, "mine.csv"), ["d,r", ...rates].join("\n"));
  const page = await open("map linear --d -60:12 --r -7:21 --points mine.csv"), counts = new Set();
  for (const wanted of [1, 0.64, 0.32, 0.1, 0.004, 10]) {
    const dt = await slideTo(page, wanted), rows = JSON.parse(run(`stabmap point linear --points mine.csv --dt ${dt} --json`));
    assert.equal(await outside(page), rows.filter((row) => row.rho >= 1).length);
    counts.add(await outside(page));
    await page.mouse.click(...await place(page, 5, 9));
    const point = await pinnedPoint(page);
    assert.equal(point.dt, dt);
    close((await read(page)).value, point.rho);
  }
  assert.ok(counts.size >= 3);
  assert.match(await page.textContent("#count"), /7 are not on this map, but counted/);
  await agreesWithMaxDt(page, "linear --points mine.csv");
});

test("a list's own steps give way to the slider's, and a box keeps the points", async () => {
  const list = `--points ${ROOT}/regions/table1.csv`, page = await open(`compare classical constant --d -100:20 --r -40:40 ${list} --scaled`);
  assert.equal(await outside(page), 0);
  await agreesWithMaxDt(page, `classical ${list}`);
  const dt = await slideTo(page, 0.05), count = await page.textContent("#count"), ink = await inkedShare(page);
  await page.mouse.move(...await place(page, 2, 2, 512, 512));
  await page.mouse.down();
  await page.mouse.move(...await place(page, 509, 509, 512, 512), {steps: 3});
  await page.mouse.up();
  const seen = await read(page), scaled = (await page.textContent("#readout")).match(/d Δt = (\S+), r Δt = (\S+)/);
  close(Number(scaled[1]), seen.x * dt);
  close(Number(scaled[2]), seen.y * dt);
  const closer = await open((await page.textContent("#command")).replace(/^stabmap | -o .*/g, ""));
  assert.deepEqual([await closer.textContent("#dt"), await closer.textContent("#count")], [String(dt), count]);
  assert.ok(ink > 0);
  close(await inkedShare(closer), ink, 0.1);
});

test("eigenvalues on the imaginary axis are inside at every safe step", async () => {
  writeFileSync(join(folder, "waves.txt"), [...Array(40).keys()].map((k) => `0+${(40 * Math.sin(Math.PI * k / 20)).toFixed(9)}j`.replace("+-", "-")).join("\n"));
  const asked = "lobatto3 --sweeps 4 --a-spectrum waves.txt --d 0 --r 0", page = await open(`map ${asked} --dt 0.05`);
  await agreesWithMaxDt(page, asked);
  const {width, height} = await page.locator("#plot").boundingBox(), [{x, y}] = JSON.parse(run(`stabmap map ${asked} --grid 2 --json`));
  close(height / width, (y.hi - y.lo) / (x.hi - x.lo), 0.01);
});

test("an eigenvalue is outside if any of its line is, and many leave the map to be seen", async () => {
  writeFileSync(join(folder, "spectrum.txt"), "-0.02\n-6\n-0.1\n");
  const few = await open("map linear --d -60:0 --r -7:0 --r-spectrum spectrum.txt");
  assert.match(await few.textContent("#count"), /^1 of 3 eigenvalues outside/);
  await agreesWithMaxDt(few, "linear --d -60:0 --r-spectrum spectrum.txt");
  writeFileSync(join(folder, "spectrum.txt"), [...Array(400).keys()].map((k) => -7 * (k + 1) / 400).join("\n"));
  const many = await open("map linear --d -60:0 --r -7:0 --r-spectrum spectrum.txt"), ink = await inkedShare(many);
  assert.ok(ink > 0.05 && ink < 0.4, String(ink));
  await many.evaluate(() => document.getElementById("marks").getContext("2d").clearRect(0, 0, 1e4, 1e4));
  await many.mouse.move(...await place(many, 3, 3), {steps: 3});
  assert.equal(await inkedShare(many), 0, "the pointer must not draw the marks again");
  await many.click("#show-marks");
  assert.equal(await inkedShare(many), 0);
  await many.click("#show-marks");
  assert.equal(await inkedShare(many), ink);
});

test("a scaled page shows one step at a time", async () => {
  const page = await open("compare classical linear --dt 0.25,0.07 --scaled --grid 24x14");
  assert.deepEqual(await page.locator("#cases button").allTextContents(), ["classical", "linear"]);
  assert.equal(await slideTo(page, 0.07), 0.07);
  assert.equal((await page.textContent("header") + await page.textContent("#controls")).match(/Δt/g).length, 1);
});

test("it opens on the field that is named, draws contours, and refuses what it cannot show", async () => {
  for (const [show, name] of [["verdict", "observed"], ["rho", "analytic: ρ"], ["phase-error --sweeps 2 --a 1i", "phase error, in radians"]]) {
    const page = await open(`map linear ${LOPSIDED} --show ${show}`);
    assert.equal(await page.textContent("#views [aria-pressed=true]"), name);
    assert.equal(await inkedShare(page), 0);
  }
  const page = await open(`map linear ${LOPSIDED} --show rho --contours 0.5`);
  assert.match(await page.textContent("#legend"), /ρ = 0.5/);
  assert.ok(await inkedShare(page) > 0.002);
  for (const more of ["--show coefficients", "--legend right"])
    assert.match(run(`stabmap map lobatto3 ${more} -o no.html 2>&1; echo $?`), /a page cannot show .*\n2\n$/);
});

test("long tick labels stay clear of the axis title", async () => {
  const page = await open("map linear --d -1:0 --r 1.00001e-7:1.00009e-7 --grid 24x14"), title = await page.locator("#y-title").boundingBox();
  for (const tick of await page.locator("#y-ticks span").all())
    assert.ok((await tick.boundingBox()).x >= title.x + title.width);
});

test("where another rate is not 0, the slider steps through the list", async () => {
  const page = await open(`compare classical linear --a -1 --dt 0.5,0.1,0.25 ${LOPSIDED} --show rho`), values = npy("map.npy");
  assert.deepEqual(await page.locator("#cases button").allTextContents(), ["classical", "linear"]);
  await page.click("text=linear");
  for (const [notch, dt, layer] of [[-2, "0.1", 4], [-1, "0.25", 5], [0, "0.5", 3]]) {
    await page.fill("#slider", String(notch));
    await page.mouse.move(...await place(page, 3, 2));
    assert.equal(await page.textContent("#dt"), dt);
    close((await read(page)).value, values[(layer * 14 + 2) * 24 + 3]);
  }
});

test("the keyboard reads, pins, draws a box and switches the field", async () => {
  const page = await open(`map linear ${LOPSIDED} --show sweeps-per-digit`), analytic = await colourAt(page, 20, 3);
  for (const key of ["Tab", "Tab", "Tab", "Enter", "Tab", "Tab", "Shift+ArrowLeft", "ArrowUp", "Enter"])
    await page.keyboard.press(key);
  assert.notDeepEqual(await colourAt(page, 20, 3), analytic);
  assert.match(await page.textContent("#legend"), /^convergesdiverges/);
  assert.match(await page.textContent("#command"), /^stabmap point linear --dt 1 --d -52.5 --r 10$/);
  for (const key of ["Space", "ArrowRight", "ArrowDown", "Space"])
    await page.keyboard.press(key);
  assert.match(await page.textContent("#command"), /--d -54:-48 --r 7:11 /);
  await page.keyboard.press("Escape");
  assert.equal(await page.isVisible("#command"), false);
});

test("on a phone nothing spills, a tap pins, and the user's text stays text", async () => {
  const text = "</script><img src=x onerror=alert(1)> <!-- &amp; @DATA@";
  writeFileSync(join(folder, "a <b>.csv"), `d,r,label\n-30,3,"${text}"\n`);
  const page = await open(`compare linear cubic ${LOPSIDED} --points 'a <b>.csv' --title '${text}'`,
                          {viewport: {width: 340, height: 640}, hasTouch: true, isMobile: true});
  await page.locator("#plot").scrollIntoViewIfNeeded();
  await page.touchscreen.tap(...await place(page, 2, 11));
  const readout = await page.locator("#readout").boundingBox();
  assert.ok(readout.y > 0 && readout.y + readout.height <= 640.5);
  assert.match(await page.textContent("#command"), /--d -52.5 --r 16$/);
  assert.deepEqual([await page.textContent("h1"), await page.title(), await page.locator("img, b").count()], [text, text, 0]);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
});

test("a value that rounding has swamped is not shown", async () => {
  const page = await open("map misdcq --nodes radau6 --qdelta lu --d -2e12:-1e12 --r 0:1e-20 --grid 24x14");
  await page.mouse.move(...await place(page, 3, 3));
  assert.match(await page.textContent("#readout"), /ρ is lost in rounding/);
});

test("default pages are under 1.5 MB, and no page has failed or asked for the network", () => {
  for (const command of ["map classical", "map cubic", "map lobatto4 --sweeps 4", "map radau3 --show rate", "compare classical constant"]) {
    run(`stabmap ${command} -o default.html`);
    assert.ok(statSync(join(folder, "default.html")).size < 1.5e6, command);
  }
  assert.deepEqual(faults, []);
});
