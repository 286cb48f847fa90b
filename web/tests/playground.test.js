// The playground, in Chromium.

import assert from "node:assert/strict";

import { visit } from "./page.js";
import { area, box, collection, feature, fromWkt } from "./shapes.js";

const SQUARES = { "a.wkt": "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))", "b.wkt": "POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2))" };
const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

const resultArea = async (visitor) => area(fromWkt(await visitor.download("wkt")));

function assertNear(found, expected, margin, note = "") {
  const [first, second] = [[found].flat(3), [expected].flat(3)];
  const isNear = first.length === second.length && first.every((value, at) => Math.abs(value - second[at]) <= margin);
  assert.ok(isNear, `${note}: ${found} is not near ${expected}`);
}

visit("it opens on three shapes that all overlap", async (visitor) => {
  assert.deepEqual(await visitor.read("#shapes button"), ["ARing", "BStar", "CCrown"]);
  await visitor.choose("intersection");
  assert.match((await visitor.read("#summary"))[0], /^1 polygon, 0 holes/);
});

visit("each operation gives its area, and downloads in each format", async (visitor) => {
  await visitor.drop(SQUARES);
  const faces = JSON.parse(await visitor.download("geojson")).features;
  const named = faces.map(({ properties, geometry }) => [properties.names.join(), area([geometry.coordinates])]);
  assert.deepEqual(named.sort(), [["a.wkt", 12], ["a.wkt,b.wkt", 4], ["b.wkt", 12]]);
  for (const [mode, expected] of Object.entries({ union: 28, intersection: 4, difference: 12, xor: 24 })) {
    await visitor.choose(mode);
    assert.equal(await resultArea(visitor), expected, mode);
  }
  await visitor.drop({ "again.svg": await visitor.download("svg") });
  await visitor.choose("union");
  assert.equal(await resultArea(visitor), 24);
});

visit("an offset follows its slider", async (visitor, page) => {
  await visitor.drop({ "a.wkt": SQUARES["a.wkt"] });
  await visitor.choose("offset", "mitre");
  for (const [slid, distance, expected] of [["25", "0.25", 20.25], ["-25", "-0.25", 12.25]]) {
    await page.fill("#distance", slid);
    assert.deepEqual([await visitor.read("#distance-value"), await resultArea(visitor)], [[distance], expected]);
  }
});

visit("on the grid, every vertex is a whole number of cells", async (visitor) => {
  const isOnGrid = async () => fromWkt(await visitor.download("wkt")).flat(3).every((value) => value % 4 === 0);
  assert.equal(await isOnGrid(), false);
  await visitor.choose("grid");
  assert.deepEqual([await visitor.read("#cell-value"), await isOnGrid()], [["4"], true]);
  await visitor.choose("offset");
  assert.equal(await isOnGrid(), true);
  await visitor.choose("f64");
  assert.equal(await isOnGrid(), false);
});

visit("a mouse hovers, drags shapes and corners, draws and undoes", async (visitor, page) => {
  const { mouse } = page;
  const drag = async (from, to) => {
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(...to, { steps: 3 });
    await mouse.up();
  };
  await visitor.drop(SQUARES);
  for (const [shares, expected] of [[[0.75, 0.25], ["Aa.wkt", "Bb.wkt"]], [[0.25, 0.75], ["Aa.wkt"]], [[0.2, -0.2], []]]) {
    await mouse.move(...(await visitor.within(0, ...shares)));
    assert.deepEqual(await visitor.read("#cover p"), expected);
  }

  await visitor.choose("intersection");
  await drag(await visitor.within(0, 0.25, 0.75), await visitor.within(0, 0.5, 0.5));
  assertNear(await resultArea(visitor), 9, 0.1, "shape");
  await drag(await visitor.within(0, 1, 0), await visitor.within(0, 1, 0.25));
  assertNear(await resultArea(visitor), 9 - (3 * (0.25 + 1)) / 2, 0.1, "corner");
  await page.click("#undo");
  await page.click("#undo");
  assert.equal(await resultArea(visitor), 4);

  await page.click("#draw");
  for (const shares of [[0.5, 0.5], [1, 0.5], [0.5, 0], [0.5, 0.5]]) await mouse.click(...(await visitor.within(0, ...shares)));
  assertNear(await resultArea(visitor), 2, 0.1, "drawing");
  await page.click("#remove");
  assert.equal(await resultArea(visitor), 4);
});

visit("fingers tap, drag, pinch and draw, and the page fits a phone", async (visitor, page) => {
  const devTools = await page.context().newCDPSession(page);
  const swipe = async (from, to) => {
    for (const [type, fingers] of [["touchStart", from], ["touchMove", to], ["touchEnd", []]]) {
      await devTools.send("Input.dispatchTouchEvent", { type, touchPoints: fingers.map(([x, y], id) => ({ x, y, id })) });
    }
  };
  await visitor.drop(SQUARES);
  assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), PHONE.viewport.width);
  await page.touchscreen.tap(...(await visitor.within(0, 0.75, 0.25)));
  assert.deepEqual(await visitor.read("#cover p"), ["Aa.wkt", "Bb.wkt"]);

  const [from, to, still] = [await visitor.within(0, 0.25, 0.75), await visitor.within(0, 0.5, 0.5), await visitor.within(1, 0, 0)];
  await swipe([from], [to]);
  assertNear([await visitor.within(0, 0.25, 0.75), await visitor.within(1, 0, 0)], [to, still], 1, "drag");

  const width = async () => (await visitor.within(1, 1, 0))[0] - (await visitor.within(1, 0, 0))[0];
  const before = await width();
  await swipe([[80, 250], [280, 250]], [[130, 250], [230, 250]]);
  assertNear((await width()) / before, 0.5, 0.02, "pinch");

  await page.tap("#draw");
  for (const pixel of [[40, 150], [140, 150], [40, 250], [42, 152]]) await page.touchscreen.tap(...pixel);
  assertNear((await visitor.paths("source"))[2], [[[40, 150], [140, 150], [40, 250], [40, 150]]], 1, "drawing");
}, PHONE);

visit("the keyboard alone picks, moves, draws, chooses and steps", async (visitor, page) => {
  await visitor.drop(SQUARES);
  const [x, y] = await visitor.within(1, 0, 0);
  await visitor.press("Tab", "s", "s", "ArrowRight", "ArrowRight", "ArrowUp");
  assertNear(await visitor.within(1, 0, 0), [x + 20, y - 10], 0.2);
  await visitor.press("c", "Delete");
  assert.equal((await visitor.paths("source"))[1][0].length, 4);
  await visitor.press("z", "z", "z", "z", "f", "f");
  assert.deepEqual(await visitor.read("#cover p"), ["Aa.wkt", "Bb.wkt"]);

  await visitor.press("d", "Enter", "ArrowRight", "Enter", "ArrowUp", "Enter", "d");
  assert.deepEqual(await visitor.read("#shapes button"), ["Aa.wkt", "Bb.wkt", "CDrawing"]);
  await visitor.press("Delete", "Tab", "Tab", "Tab", "Tab", "Enter");
  await page.focus("#stage");
  await visitor.press(".", ".", ",");
  assert.deepEqual(await visitor.read("#count"), ["2 of 10"]);
  await page.focus("[value=faces]");
  await visitor.press("ArrowRight", "ArrowRight");
  assert.deepEqual(await visitor.read("#summary"), ["1 polygon, 0 holes, 4 vertices"]);
});

visit("the names and properties in files stay text", async (visitor, page) => {
  const markup = '<img src="beacon.png" onerror="console.log(1)">';
  await visitor.drop({
    "land.geojson": JSON.stringify(collection(feature(box(0, 0, 4), { name: markup, "<b>": { deep: "</small><script>" } }))),
    [`${markup}.wkt`]: SQUARES["b.wkt"],
    "art.svg": `<svg xmlns="http://www.w3.org/2000/svg" onload="console.log(2)"><script>console.log(3)</script>
      <image href="beacon.png"/><rect id="&lt;i&gt;" x="3" y="-4" width="1" height="1"/></svg>`,
  });
  assert.deepEqual(await visitor.read("#shapes button"), [`A${markup}`, `B${markup}.wkt`, "C<i>"]);
  await page.mouse.move(...(await visitor.within(2, 0.5, 0.5)));
  assert.equal((await visitor.read("#cover p"))[0], `A${markup}<b>: {"deep":"</small><script>"}`);
  assert.equal(await page.locator("body :is(img, script, b, i, image):not(header img)").count(), 0);
  assert.ok(!(await visitor.download("svg")).includes("beacon"));
});

visit("a bad file says what is wrong, and leaves the shapes alone", async (visitor, page) => {
  const files = { "<b>.wkt": "POLYGON ((0 0, 1 x", "cut.geojson": '{"type": "Polyg', "point.wkt": "POINT (1 2)", "empty.svg": "" };
  for (const [name, text] of Object.entries(files)) {
    await visitor.drop({ [name]: text });
    assert.ok((await visitor.read("#message"))[0].includes(name), name);
    assert.equal((await visitor.read("#shapes button")).length, 3);
  }
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#open")]);
  await chooser.setFiles({ name: "a.wkt", mimeType: "text/plain", buffer: Buffer.from(SQUARES["a.wkt"]) });
  assert.deepEqual([await visitor.read("#message"), await visitor.read("#shapes button")], [[""], ["Aa.wkt"]]);
});

visit("the sweep stops at each vertex and crossing, and labels its intervals", async (visitor, page) => {
  await visitor.drop({ "a.wkt": "POLYGON ((0 0, 4 3, -1 6, 0 0))", "b.wkt": "POLYGON ((1 2, 8 1, 7 5, 1 2))" });
  await page.click("#sweep");
  const steps = [];
  for (let step = 1; step <= 8; step++) {
    assert.deepEqual(await visitor.read("#count"), [`${step} of 8`]);
    const [caption] = await visitor.read("#caption");
    steps.push([caption.match(/A (\w+)[\w ]*:/)[1], ...(await visitor.read("#stage text:not(.name)"))].join(" "));
    await page.click("#forward");
  }
  const expected = ["valley", "valley A", "crossing A B", "vertex A AB B", "vertex A AB B", "crossing A B", "peak A", "peak"];
  assert.deepEqual(steps, expected);
  const playing = await page.locator("#replay").evaluate((controls) => {
    controls.querySelector("#play").click();
    return ["#play", "#count"].map((id) => controls.querySelector(id).textContent);
  });
  assert.deepEqual(playing, ["Pause", "1 of 8"]);
  await page.locator("#count", { hasText: /^[2-8] of/ }).waitFor();
});

visit("when the sweep ends, its sections fill the result", async (visitor, page) => {
  // The picture's scale changes when the sweep's controls come, so an area is a share of the square on a shape's width.
  async function covered(kind) {
    const width = (await visitor.within(0, 1, 0))[0] - (await visitor.within(0, 0, 0))[0];
    return (await visitor.paths(kind)).reduce((sum, rings) => sum + Math.abs(area([rings])), 0) / width ** 2;
  }
  const toggle = () => page.dispatchEvent("#sweep", "click");
  for (const [index, mode] of ["faces", "difference", "xor", "union", "faces"].entries()) {
    await page.selectOption("#example", { index: index + 1 });
    await visitor.choose(mode);
    await toggle();
    await visitor.settle();
    await page.press("#step", "End");
    const sections = await covered("section");
    await toggle();
    assertNear(sections / (await covered("face")), 1, 0.002, `${index} ${mode}`);
  }
});
