import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import { Computer, PAGE, Tab } from "./tab";

/** It takes 2³² different steps, so that none can be skipped. */
const RUNAWAY = "2 2 2 2 2 (λb.b False True) True";
const SHEET = `sheet = 2
title = "Week <b>1</b>"
calculus = "lambda"
[[exercise]]
task = "free"
question = 'λx.x y'
[[exercise]]
task = "count"
question = 'I (I y)'
[[exercise]]
task = "reduce"
question = 'K a b'
`;

function on(name: string, job: (computer: Computer) => Promise<void>, options?: BrowserContextOptions): void {
  void test(name, async () => {
    const computer = new Computer(options);
    try {
      await job(computer);
      assert.deepEqual(computer.requests, []);
    } finally {
      await computer.remove();
    }
  });
}

function term(text: string, calculus = "bang"): string {
  return `${PAGE}#${new URLSearchParams({ term: text, calculus })}`;
}

on("t0 is stepped, forks and joins, and is there again after a reload", async (computer) => {
  const tab = await computer.open();
  await tab.shows("Take the course");
  await tab.press("Space", "Space", "2", "u", "1");
  await tab.shows("3b dB");
  await tab.press("M");
  await tab.shows("meet", "joins");
  await tab.press("r");
  await tab.shows("done (2,3) + left (0,0)");
  await tab.press("a");
  await tab.enter("all done");
  await tab.hasStored("all done");
  await tab.page.reload();
  await tab.shows("done (2,3) + left (0,0)");
});

on("a lesson keeps its ticks and its draft when the browser closes", async (computer) => {
  const tab = await computer.open(`${PAGE}#sample=terms`);
  await tab.enter("a");
  await tab.shows("Not yet");
  await tab.press("Control+u");
  await tab.enter("b");
  await tab.shows("✓ Right");
  await tab.press("Enter");
  await tab.shows("Ctrl-P copy the term");
  await tab.page.keyboard.insertText("λq.");
  await tab.hasStored("λq.");
  await computer.closeBrowser();
  const again = await computer.open();
  await again.shows("Exercise 2 of 5");
  await again.shows("answer ▸ λq.");
});

on("two tabs keep each other's progress and drafts", async (computer) => {
  const [one, other] = [await computer.open(`${PAGE}#sample=terms`), await computer.open(`${PAGE}#sample=beta`)];
  await one.enter("b");
  await other.enter("g y g");
  await Promise.all([one.shows("✓ Right"), other.shows("✓ Right")]);
  for (const [tab, draft] of [[one, "first draft"], [other, "second draft"]] as const) {
    await tab.page.goto(term("x"));
    await tab.shows("Redexes");
    await tab.page.keyboard.type(`e${draft}`);
    await tab.hasStored(draft);
  }
  await one.page.reload();
  await one.press("e");
  await one.shows("first draft");
  const third = await computer.open();
  await third.press("o");
  await third.shows("1 of 5 solved");
  assert.equal((await third.text()).match(/1 of 5 solved/g)?.length, 2);
  assert.equal((await third.text()).match(/^.*(first|second) draft.*just now/gm)?.length, 2);
});

on("a sheet from a link is handed in, and gets the marks that the page showed", async (computer) => {
  const link = computer.bang("link", computer.write("week.toml", SHEET), "--to", PAGE);
  const tab = await computer.open(link);
  await tab.shows("Week <b>1</b>");
  await tab.press("A");
  await tab.enter("y");
  await tab.shows("✓ Right");
  await tab.press(">", "A");
  await tab.enter("3");
  await tab.shows("Not yet");
  await tab.press("Escape", ">", "Space", "Space", "A");
  await tab.shows("✓ Right");
  await tab.hasStored("exercise = 3");

  const later = await computer.open(link);
  await later.shows("Exercise 3 of 3");
  await later.shows("2 done");
  await later.press("<", "A", "Control+u");
  await later.enter("4");
  await later.hasStored('"answer":"4"');
  await tab.shows("Another window's answers to 2");
  await later.press("Escape");
  const handIn = await later.download(() => later.press("H", "Enter"));
  assert.equal(handIn.name, "hand-in.txt");
  const marks = computer.bang("mark", "week.toml", computer.write(handIn.name, handIn.text), "--format", "json");
  assert.deepEqual(JSON.parse(marks).marks, ["right", "wrong", "right"]);
});

on("the stored link opens, and a damaged one leaves the work alone", async (computer) => {
  const fragment = readFileSync("../tests/links/format-1.txt", "utf8").trim().split("#")[1] ?? "";
  const tab = await computer.open(`${PAGE}#${fragment}`);
  await tab.shows("Fact 3 = 6");
  await tab.hasStored("Fact");
  const damaged = await computer.open(`${PAGE}#${fragment.slice(0, -9)}`);
  await damaged.shows("this link is damaged");
  await damaged.press("Escape");
  await damaged.shows("Fact 3 = 6");
});

on("a session goes to the terminal, and one comes from there", async (computer) => {
  const tab = await computer.open(term("der(!f) (der(!y))"));
  await tab.press("Space", "Control+s");
  const session = await tab.download(() => tab.enter("talk"));
  assert.equal(session.name, "talk.toml");
  assert.match(computer.bang("check", computer.write(session.name, session.text)), /^valid/);

  const [picker] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.press("o").then(() => tab.enter("file…"))]);
  await picker.setFiles("../tests/sessions/format-1.toml");
  await tab.shows("Every field");

  const dropped = await tab.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["Double = λn.Plus n n\nDouble 2"], "double.lam"));
    return transfer;
  });
  await tab.page.dispatchEvent("#screen", "drop", { dataTransfer: dropped });
  await tab.shows("Double 2 = 4");
});

async function drop(tab: Tab, name: string, text: string): Promise<void> {
  const transfer = `{ const transfer = new DataTransfer(); transfer.items.add(new File(${JSON.stringify([text])}, "${name}")); transfer; }`;
  await tab.page.dispatchEvent("#screen", "drop", { dataTransfer: await tab.page.evaluateHandle(transfer) });
}

on("a dropped file harms no other of its name", async (computer) => {
  const [one, other] = [await computer.open(), await computer.open()];
  await drop(one, "prog.lam", "K first b");
  await drop(other, "prog.lam", "K second b");
  await Promise.all([one.hasStored("K first b"), other.hasStored("K second b")]);
  await drop(one, "prog.lam", "(((");
  await one.shows("It cannot be opened");
  await one.page.reload();
  await one.shows("K first b");
});

on("a title and a theme are kept, and no message has a path of the page's own", async (computer) => {
  const tab = await computer.open(term("I !y"));
  await tab.press("Control+s");
  assert.equal((await tab.download(() => tab.enter("week 1/2"))).name, "week 1-2.toml");
  await tab.press("T", "ArrowDown", "Enter");
  await tab.hasStored("theme = ");
  assert.doesNotMatch(await tab.text(), /\/bang/);
  await tab.page.locator("#show-text").click();
  assert.match(await tab.page.locator("#text").inputValue(), /title = "week 1\/2"/);
  await tab.page.reload();
  await tab.shows("bang · week 1/2");
});

on("the store of the release is taken over", async (computer) => {
  const tab = await computer.open();
  const rows = readFileSync("../tests/stored/page-9283865.json", "utf8");
  await tab.page.evaluate(`new Promise((resolve) => {
    indexedDB.open("bang").onsuccess = ({ target: { result: database } }) => {
      const transaction = database.transaction("files", "readwrite");
      (${rows}).forEach(({ path, text, modified }, at) => {
        transaction.objectStore("files").put({ path, bytes: new TextEncoder().encode(text), modified, serial: 100 + at });
      });
      transaction.oncomplete = resolve;
    };
  })`);
  const later = await computer.open();
  await later.press("o");
  for (const text of ["1 of 5 solved", "Week 1", "talk", "double"]) await later.shows(text);
  await later.enter("Week 1");
  await later.shows("answer ▸ y");
});

on("on a phone, the text is large, and one tap does it", async (computer) => {
  const tab = await computer.open();
  const tap = async (text: string): Promise<void> => tab.page.touchscreen.tap(...(await tab.placeOf(text)));
  const { size, row } = await tab.page.evaluate(() => {
    const style = getComputedStyle(document.getElementById("screen") as HTMLElement);
    return { size: parseFloat(style.fontSize), row: parseFloat(style.lineHeight) };
  });
  assert.ok(size >= 14 && 2 * row >= 32, `${size} ${row}`);
  const field = tab.page.locator(".xterm textarea");
  assert.equal(await field.getAttribute("inputmode"), "none");
  await tap("small exercises");
  await tap("(b)");
  await tab.shows("answer ▸ b");
  assert.equal(await field.getAttribute("inputmode"), "text");
  await tap("Enter check");
  await tab.shows("✓ Right");
  await tap("Esc menu");
  await tap("explore");
  await tab.shows("Redexes");
}, { hasTouch: true, isMobile: true, viewport: { width: 390, height: 700 } });

on("on a phone, an underscore shows", async (computer) => {
  const tab = await computer.open(term("I !(oo_oo oo ow)"));
  const pictureOf = async (text: string): Promise<Buffer> => {
    const [x, y] = await tab.placeOf(text);
    return tab.page.screenshot({ clip: { x: x - 1, y: y + 5, width: 2, height: 6 } });
  };
  assert.deepEqual(await pictureOf(" ow)"), await pictureOf(" oo "));
  assert.notDeepEqual(await pictureOf("_oo "), await pictureOf(" oo "));
}, { hasTouch: true, isMobile: true, viewport: { width: 390, height: 700 } });

on("the browser is told to ask before it leaves a key that is not stored yet", async (computer) => {
  const tab = await computer.open(term("I !y"));
  await tab.shows("Redexes");
  const asks = `!dispatchEvent(new Event("beforeunload", { cancelable: true }))`;
  const key = `dispatchEvent(new InputEvent("beforeinput", { inputType: "insertText", data: " " }))`;
  assert.equal(await tab.page.evaluate(`${key}, ${asks}`), true);
  await tab.page.waitForFunction(() => dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await tab.page.reload();
  await tab.shows("done (1,0)");
});

on("a tab takes in another's answer without being touched", async (computer) => {
  const [idle, other] = [await computer.open(`${PAGE}#sample=terms`), await computer.open(`${PAGE}#sample=terms`)];
  await other.enter("b");
  await idle.shows("Another window's answers to 1");
});

on("Tab can leave the page, and the first screen takes a paste", async (computer) => {
  const tab = await computer.open();
  await tab.shows("Take the course");
  await tab.page.evaluate(`{
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "ab cd");
    dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }`);
  await tab.press("Alt+ArrowLeft", "x");
  await tab.shows("ab xcd");
  await tab.press("Control+m", "Tab");
  assert.notEqual(await tab.page.evaluate("document.activeElement.tagName"), "TEXTAREA");
});

on("a link from the export dialog is copied, and opens", async (computer) => {
  const tab = await computer.open(term("K (I a) b", "cbv"));
  await tab.press("x");
  await tab.enter("link to the term");
  await tab.shows("clipboard");
  await tab.press("Enter");
  await tab.shows("Copied.");
  await tab.press("e", "Control+v");
  await tab.shows("#link1=");
  const copied = await computer.open(await tab.page.evaluate(() => navigator.clipboard.readText()));
  await copied.shows("cbv");
  await copied.shows("K (I a) b");
}, { permissions: ["clipboard-read", "clipboard-write"] });

on("keys work beside a runaway, and Esc ends it", async (computer) => {
  const tab = await computer.open(term(RUNAWAY, "cbv"));
  await tab.shows("Esc cancels");
  await tab.press("?");
  await tab.shows("Glossary");
  await tab.press("Escape");
  await tab.shows("Redexes");
  await tab.press("Escape");
  await tab.shows("cancelled");
  assert.doesNotMatch(await tab.text(), /starting again/);
});

on("where a job cannot pause, Esc starts again from the stored work", async (computer) => {
  await Tab.inWorkers(await computer.browser(), "delete WebAssembly.Suspending; delete WebAssembly.promising");
  const tab = await computer.open(term(RUNAWAY, "cbv"));
  await tab.press("Space");
  await tab.hasStored("redex = 1");
  await tab.shows("fuel limit");
  await tab.press(".", ".", ".", "Escape");
  await tab.shows("starting again from the stored work");
  await tab.shows("done (1,0)");
});

on("nesting is read up to the limit, and refused beyond it", async (computer) => {
  const nested = (levels: number): string => `${"(λx.f ".repeat(levels)}x${")".repeat(levels)}`;
  const tab = await computer.open(term(nested(500), "lambda"));
  await tab.shows("λx.f (λx.f");
  await tab.page.goto(term(nested(501), "lambda"));
  await tab.shows("limit of 1,000");
});

on("after a trap the page starts again from the stored work", async (computer) => {
  const tab = await computer.open(term("der(!K) !I !Ω"));
  await tab.press("Space");
  await tab.hasStored("redex = 1");
  await tab.page.workers()[0]?.evaluate("setTimeout(() => { throw new WebAssembly.RuntimeError('unreachable'); })");
  await tab.shows("started again from the stored work");
  await tab.shows("done (0,1)");
});

on("storage that is refused or full is reported, with a download", async (computer) => {
  const full = `IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }`;
  const refused = `IDBFactory.prototype.open = () => { throw new DOMException("it is not allowed", "SecurityError"); }`;
  for (const [script, why] of [[full, "its storage is full"], [refused, "it is not allowed"]] as const) {
    await Tab.inWorkers(await computer.browser(), script);
    const tab = await computer.open(term("I !y"));
    await tab.press("Space");
    await tab.shows(why);
    await tab.page.mouse.click(...(await tab.placeOf("download  ")));
    assert.match((await tab.download(() => tab.enter("kept"))).text, /rule = "dB"/);
    await computer.closeBrowser();
  }
});

on("the screen follows the window, and takes taps, dead keys and AltGr", async (computer) => {
  const tab = await computer.open(term("der(!K) !I !Ω"));
  await tab.page.touchscreen.tap(...(await tab.placeOf("Space step")));
  await tab.shows("done (0,1)");
  await tab.page.setViewportSize({ width: 1600, height: 900 });
  await tab.shows("╮╭ Derivation");

  await tab.press("e");
  const keyboard = await tab.page.context().newCDPSession(tab.page);
  await keyboard.send("Input.imeSetComposition", { text: "´", selectionStart: 1, selectionEnd: 1 });
  await keyboard.send("Input.insertText", { text: "é" });
  await tab.shows("é");
  const altGr = { key: "[", code: "Digit8", windowsVirtualKeyCode: 56, modifiers: 3 };
  await keyboard.send("Input.dispatchKeyEvent", { type: "rawKeyDown", ...altGr });
  await keyboard.send("Input.insertText", { text: "[" });
  await keyboard.send("Input.dispatchKeyEvent", { type: "keyUp", ...altGr });
  await tab.shows("é[");

  // All in one turn, as when a busy page catches up with a quick typist.
  await tab.page.evaluate(() => {
    const field = document.activeElement;
    field?.dispatchEvent(new CompositionEvent("compositionend", { data: "âô", bubbles: true }));
    field?.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
    field?.dispatchEvent(new InputEvent("beforeinput", { inputType: "insertText", data: "xy", bubbles: true }));
    field?.dispatchEvent(new InputEvent("beforeinput", { inputType: "deleteContentBackward", bubbles: true }));
  });
  await tab.shows("é[âxô");
}, { hasTouch: true });
