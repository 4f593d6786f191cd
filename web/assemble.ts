// Puts the WebAssembly, the scripts, the fonts and their licences into one HTML file.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import subsetFont from "subset-font";

const MOST_BYTES = 4_000_000;
/** Latin, Greek, Cyrillic, punctuation, subscripts, arrows, mathematics, boxes, shapes and ticks. */
const FONT_RANGES: [number, number][] = [
  [0x20, 0x4ff],
  [0x1d00, 0x1dbf],
  [0x2000, 0x23ff],
  [0x2500, 0x25ff],
  [0x2700, 0x27ff],
];

function bundle(entry: string, options: BuildOptions = {}): string {
  const { outputFiles } = buildSync({ ...options, entryPoints: [entry], bundle: true, minify: true, write: false, logLevel: "error" });
  return outputFiles[0]?.text ?? "";
}

async function font(name: string): Promise<string> {
  const codes = FONT_RANGES.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at));
  const whole = readFileSync(`node_modules/dejavu-fonts-ttf/ttf/${name}.ttf`);
  return (await subsetFont(whole, String.fromCodePoint(...codes), { targetFormat: "woff2" })).toString("base64");
}

function licences(): string {
  const tree = "tree --locked --no-default-features --features ui --target wasm32-unknown-unknown -e normal,no-proc-macro";
  const crates = execFileSync("cargo", [...tree.split(" "), "--prefix", "none", "--format", "{p}: {l}"], { encoding: "utf8" });
  const lines = crates.split("\n").map((line) => line.replace(/ \(.*?\)(?=:)| \(\*\)$/g, ""));
  return [
    `bang\n\n${readFileSync("../LICENSE-MIT", "utf8")}`,
    `xterm.js\n\n${readFileSync("node_modules/@xterm/xterm/LICENSE", "utf8")}`,
    `DejaVu Sans Mono, of which the page holds a part\n\n${readFileSync("node_modules/dejavu-fonts-ttf/LICENSE", "utf8")}`,
    `The Rust crates in the page, and their licences\n${[...new Set(lines)].sort().join("\n")}`,
  ].join("\n\n");
}

const path = process.argv[2];
if (!path) throw new Error("give the path of the page to write");

const worker = bundle("src/worker.ts");
const parts: Record<string, string> = {
  style: bundle("src/page.css"),
  script: bundle("src/page.ts", { define: { WORKER_SCRIPT: JSON.stringify(worker) } }),
  wasm: readFileSync("generated/bang_bg.wasm.gz").toString("base64"),
  regular: await font("DejaVuSansMono"),
  bold: await font("DejaVuSansMono-Bold"),
  licences: licences(),
};
const page = readFileSync("src/page.html", "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? "");
const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES) throw new Error(`the page has ${bytes} bytes, and may have ${MOST_BYTES}`);
mkdirSync(dirname(path), { recursive: true });
writeFileSync(path, page);
console.log(`${path}: ${bytes} bytes`);
