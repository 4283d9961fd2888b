// Opens USD texts with Pixar's library. Reads a JSON array of texts, and prints one of the same stages as that
// library writes them, with null for each that it refuses.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

const FILES = { "/": ["text/html", '<script src="emHdBindings.js"></script>'] };
for (const [ending, type] of [
  ["js", "text/javascript"],
  ["worker.js", "text/javascript"],
  ["wasm", "application/wasm"],
  ["data", "application/octet-stream"],
]) {
  const name = `emHdBindings.${ending}`;
  FILES[`/${name}`] = [
    type,
    readFileSync(new URL(`node_modules/three-usdz-loader/external/${name}`, import.meta.url)),
  ];
}

// The library's threads need shared memory, which a page gets only with these headers.
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const site = createServer((request, reply) => {
  const [type, body] = FILES[request.url] ?? ["text/plain", ""];
  reply.writeHead(body ? 200 : 404, { "Content-Type": type, ...ISOLATED }).end(body);
}).listen(0, "127.0.0.1");
await once(site, "listening");

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
try {
  const page = await browser.newPage();
  page.on("console", (message) => console.error(message.text()));
  await page.goto(`http://127.0.0.1:${site.address().port}/`);
  const rewritten = await page.evaluate(
    async (texts) => {
      const usd = await globalThis.getUsdModule(undefined, "");
      return texts.map((text, number) => {
        usd.FS.writeFile(`/${number}.usda`, text);
        return usd.UsdStage.Open(`/${number}.usda`)?.ExportToString() ?? null;
      });
    },
    JSON.parse(readFileSync(0, "utf8")),
  );
  console.log(JSON.stringify(rewritten));
} finally {
  await browser.close();
  site.close();
}
