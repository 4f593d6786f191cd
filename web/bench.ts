// The page beside the terminal program: counting, the first frame, keys, a runaway, and how its times grow.

import { Computer, PAGE, type Tab } from "./tests/tab";

const RUNS = 5;
const RUNAWAY = "2 2 2 2 2 (λb.b False True) True";

async function median(measure: () => Promise<number>): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) times.push(await measure());
  return times.sort((a, b) => a - b)[RUNS >> 1] ?? 0;
}

/** Notes in the page when the last key came, and when each frame did. */
const NOTE_TIMES = `
  window.frames_ = [];
  addEventListener("keydown", () => (window.key_ = performance.now()), true);
  new MutationObserver(() => {
    const text = document.getElementById("screen")?.textContent;
    if (text && text !== frames_.at(-1)?.text) frames_.push({ at: performance.now(), text });
  }).observe(document, { childList: true, subtree: true });`;

/** From the last key, or from the start of loading, to the first frame with the text. */
async function until(tab: Tab, text: string): Promise<number> {
  const first = `frames_.find((frame) => frame.at > (window.key_ ?? 0) && frame.text.includes(${JSON.stringify(text)}))`;
  for (;;) {
    const time = await tab.page.evaluate<number>(`(${first}?.at ?? NaN) - (window.key_ ?? 0)`);
    if (!Number.isNaN(time)) return time;
    await tab.page.waitForTimeout(100);
  }
}

const computer = new Computer();
await (await computer.browser()).addInitScript(NOTE_TIMES);

let tabsOpened = 0;

/** Each tab has a definition of its own, since the page resumes the work on a term that it has seen. */
async function inTab(text: string, measure: (tab: Tab) => Promise<number>): Promise<number> {
  const term = text.replace(/.*$/, (lastLine) => `Tab${tabsOpened++} = λx.x x x\n${lastLine}`);
  const tab = await computer.open(`${PAGE}#${new URLSearchParams({ term })}`);
  const time = await measure(tab);
  await tab.page.close();
  return time;
}

async function afterKey(tab: Tab, key: string, text: string): Promise<number> {
  await tab.press(key);
  return until(tab, text);
}

function onRunaway(key: string, text: string): Promise<number> {
  return inTab(`calculus: cbv\n${RUNAWAY}`, async (tab) => {
    await tab.shows("Esc cancels");
    return afterKey(tab, key, text);
  });
}

async function counting(calculus: string, term: string): Promise<[string, number]> {
  const count = (): string => computer.bang("reduce", "--calculus", calculus, "--format", "json", "-e", term);
  const steps: number = JSON.parse(count()).b;
  const [native, inPage]: [number[], number[]] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    count();
    native.push(performance.now() - start);
    inPage.push(
      await inTab(`calculus: ${calculus}\nx`, async (tab) => {
        await tab.page.keyboard.type(`e${term}`);
        return afterKey(tab, "Enter", `left (${steps},`);
      }),
    );
  }
  const [best, own] = [Math.min(...inPage), Math.min(...native)];
  return [`counting ${steps} β-steps in ${calculus}: ${(best / own).toFixed(2)} times the terminal program's`, best];
}

/** The median of the five steps of t0. */
function stepping(tab: Tab): Promise<number> {
  const counters = ["(0,1)", "(1,1)", "(2,1)", "(2,2)", "(2,3)"];
  return median(() => afterKey(tab, "Space", `done ${counters.shift()} + left (`));
}

/** Inputs in the shapes of `benches/growth`, each with its usual size. A browser follows about 1,000 levels. */
const SHAPES: [string, number, (size: number) => string][] = [
  ["deep", 40, (size) => `${"(λx.f !x) !(".repeat(size)}z${")".repeat(size)}`],
  ["wide", 2000, (size) => `f${" ((λx.x) !z)".repeat(size)}`],
  ["long", 20, (size) => `100 !(${size} !I) !z`],
  ["definitions", 2000, (size) => `S0 = λx.x\n${Array.from({ length: size }, (_, at) => `S${at + 1} = λx.S${at} !x\n`).join("")}S${size} !z`],
];

/** The times to enter a text and to finish its term. */
async function enteringAndFinishing(text: string): Promise<number[]> {
  const { b, e } = JSON.parse(computer.bang("reduce", "--format", "json", computer.write("input.bang", text)));
  const times: number[] = [];
  await inTab("x", async (tab) => {
    await tab.press("e", "Control+u");
    await tab.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, text);
    await tab.page.waitForTimeout(2000);
    times.push(await afterKey(tab, "Enter", `left (${b},${e})`));
    await tab.page.waitForTimeout(2000);
    return times.push(await afterKey(tab, "f", `done (${b},${e})`));
  });
  return times;
}

async function growth(): Promise<[string, number][]> {
  const found: { growth: number; row: [string, number] }[] = [];
  for (const [shape, size, text] of SHAPES) {
    const [usual, large] = [await enteringAndFinishing(text(size)), await enteringAndFinishing(text(10 * size))];
    ["entering", "finishing"].forEach((job, at) => {
      const growth = (large[at] ?? 0) / (usual[at] ?? 0);
      found.push({ growth, row: [`${job} · ${shape}: ${growth.toFixed(1)} times as long as with a tenth of the input`, large[at] ?? 0] });
    });
  }
  return found.sort((one, other) => other.growth - one.growth).map(({ row }) => row);
}

const t0 = "der(!K) !I !Ω";
const rows: [string, number][] = [
  await counting("cbn", "24 2 (λp a b.p b a) (λa b.a) a b"),
  await counting("cbv", "Pow 2 24 (λb.b False True) True"),
  ["the first frame", await median(() => inTab(t0, (tab) => until(tab, "Redexes")))],
  ["a step of t0", await median(() => inTab(t0, stepping))],
  ["the first of them", await median(() => inTab(t0, (tab) => afterKey(tab, "Space", "done (0,1) + left (2,2)")))],
  ["a key beside a runaway", await median(() => onRunaway("?", "Glossary"))],
  ["Esc on a runaway", await median(() => onRunaway("Escape", "cancelled"))],
  ...(await growth()),
];
rows.forEach(([what, time]) => console.log(`${time.toFixed(0).padStart(6)} ms  ${what}`));
await computer.remove();
