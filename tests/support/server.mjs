// Runs the real server for tests written in JavaScript.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const BINARY = process.env.KEYRAIL_BINARY ?? fileURLToPath(new URL("../../build/keyrail", import.meta.url));

/** `keyrail serve` on a free loopback port, with a data folder of its own. */
export class Server {
  url = "";
  #data = mkdtempSync(join(tmpdir(), "keyrail-"));
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #process;

  /** @param {string[]} flags */
  constructor(...flags) {
    this.flags = flags;
  }

  /** After stop(), it comes back with the same port and data. */
  async start() {
    const port = this.url ? new URL(this.url).port : "0";
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("KEYRAIL_"));
    const child = spawn(BINARY, ["serve", "--port", port, "--data", this.#data, ...this.flags], {
      env: { ...Object.fromEntries(inherited), KEYRAIL_LOG_LEVEL: "warn" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.#process = child;
    await once(child, "spawn");
    for await (const line of createInterface(child.stdout)) {
      this.url = /http:\/\/\S+:\d+/.exec(line)?.[0] ?? "";
      if (this.url) return this;
    }
    throw new Error("keyrail did not start");
  }

  async stop() {
    if (this.#process?.kill()) await once(this.#process, "exit");
  }

  /** Stops it for good. */
  async close() {
    await this.stop();
    rmSync(this.#data, { recursive: true, force: true });
  }
}
