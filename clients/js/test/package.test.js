import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Server } from "../../../tests/support/server.mjs";

const PACKAGE = fileURLToPath(new URL("..", import.meta.url));

test("the archive installs elsewhere, where the manual's first example type-checks and runs", async (t) => {
  const server = await new Server().start();
  const folder = mkdtempSync(join(tmpdir(), "keyrail-js-"));
  t.after(async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  });
  const run = (command, ...words) => execFileSync(command, words, { cwd: folder, encoding: "utf8" });

  const archive = run("npm", "pack", "--silent", "--ignore-scripts", PACKAGE).trim().split("\n").at(-1);
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  run("npm", "install", "--offline", "--no-audit", `./${archive}`);

  const manual = readFileSync(join(PACKAGE, "../../docs/clients/js.md"), "utf8");
  const example = /```js\n(.*?)```/s.exec(manual)[1].replace("http://127.0.0.1:7420", server.url);
  const misuse = '// @ts-expect-error\nconst wrong = () => keyrail.tracks.put("a", { keys: "none" });\n';
  writeFileSync(join(folder, "example.ts"), example + misuse);
  const tsc = join(PACKAGE, "node_modules/.bin/tsc");
  run(tsc, "--strict", "--skipDefaultLibCheck", "--module", "nodenext", "--target", "es2022", "example.ts");
  const promised = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
  assert.ok(promised.length > 0);
  assert.deepEqual(run(process.execPath, "example.js").trim().split("\n"), promised);
});
