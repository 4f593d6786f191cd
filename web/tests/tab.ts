// Drives the built page in headless Chromium.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BrowserContext, type BrowserContextOptions, chromium, type Page } from "playwright-core";

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`set ${variable}; .ci/page shows how`);
  return resolve(value);
}

export const PAGE = pathToFileURL(required("BANG_PAGE")).href;
const PROGRAM = required("BANG_PROGRAM");
const CHROMIUM = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();

/** One user's computer: a folder, and a browser's profile in it. */
export class Computer {
  readonly folder = mkdtempSync(join(tmpdir(), "bang-page-"));
  /** All that the page has asked for, beside itself and what it made. */
  readonly requests: string[] = [];
  private context: BrowserContext | undefined;

  constructor(private readonly options: BrowserContextOptions = {}) {}

  async browser(): Promise<BrowserContext> {
    if (this.context) return this.context;
    this.context = await chromium.launchPersistentContext(join(this.folder, "profile"), {
      executablePath: CHROMIUM,
      viewport: { width: 1000, height: 620 },
      ...this.options,
    });
    this.context.on("request", (request) => {
      if (!request.url().startsWith(PAGE) && !request.url().startsWith("blob:")) this.requests.push(request.url());
    });
    return this.context;
  }

  async open(address = PAGE): Promise<Tab> {
    const tab = new Tab(await (await this.browser()).newPage());
    await tab.page.goto(address);
    await tab.shows("╰", "┗");
    return tab;
  }

  async closeBrowser(): Promise<void> {
    await this.context?.close();
    this.context = undefined;
  }

  async remove(): Promise<void> {
    await this.closeBrowser();
    rmSync(this.folder, { recursive: true, force: true });
  }

  write(name: string, text: string): string {
    writeFileSync(join(this.folder, name), text);
    return join(this.folder, name);
  }

  /** What the terminal program prints, whatever its status. */
  bang(...words: string[]): string {
    const options = { cwd: this.folder, env: { ...process.env, BANG_HOME: this.folder }, encoding: "utf8" } as const;
    try {
      return execFileSync(PROGRAM, words, options).trim();
    } catch (error) {
      return (error as { stdout: string }).stdout.trim();
    }
  }
}

export class Tab {
  constructor(readonly page: Page) {}

  async text(): Promise<string> {
    return (await this.page.locator("#screen").textContent()) ?? "";
  }

  /** Waits for any one of these. */
  async shows(...texts: string[]): Promise<void> {
    const hasOne = (all: string[]): boolean => all.some((text) => document.getElementById("screen")?.textContent?.includes(text));
    await this.page.waitForFunction(hasOne, texts).catch(async () => {
      throw new Error(`no ${JSON.stringify(texts)} in\n${await this.text()}`);
    });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types a text, and then Enter. */
  async enter(text: string): Promise<void> {
    await this.page.keyboard.type(text);
    await this.press("Enter");
  }

  /** The middle of the first cell of a text. */
  async placeOf(text: string): Promise<[number, number]> {
    await this.shows(text);
    return this.page.evaluate((wanted): [number, number] => {
      const [node, range] = [document.getElementById("screen")?.firstChild as Text, new Range()];
      range.setStart(node, node.data.indexOf(wanted));
      range.setEnd(node, node.data.indexOf(wanted) + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    }, text);
  }

  async download(cause: () => Promise<void>): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), cause()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  /** Waits until the browser's storage holds a text. */
  async hasStored(text: string): Promise<void> {
    const holds = `new Promise((resolve) => {
      indexedDB.open("bang").onsuccess = ({ target: { result: database } }) => {
        database.transaction("files").objectStore("files").getAll().onsuccess = ({ target: { result: files } }) => {
          database.close();
          resolve(files.some((file) => new TextDecoder().decode(file.bytes).includes(${JSON.stringify(text)})));
        };
      };
    })`;
    for (let tries = 0; !(await this.page.evaluate(holds)); tries++) {
      if (tries === 600) throw new Error(`${text} was never stored`);
      await this.page.waitForTimeout(50);
    }
  }

  /** Runs a script in every Worker before the page's own. */
  static async inWorkers(context: BrowserContext, script: string): Promise<void> {
    await context.addInitScript(`{
      const Plain = Blob;
      Blob = class extends Plain {
        constructor(parts, options) {
          super(options?.type === "text/javascript" ? [${JSON.stringify(script)}, ";", ...parts] : parts, options);
        }
      };
    }`);
  }
}
