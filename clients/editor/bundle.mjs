// Writes the editor's files into the folder that is given as the argument.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const EXAMPLES = "../../proto/examples";
const folder = process.argv[2];
const read = (/** @type {string} */ path) => readFileSync(path, "utf8");

cpSync("static", folder, { recursive: true });
for (const name of ["draco_wasm_wrapper.js", "draco_decoder.wasm"]) {
  cpSync(`node_modules/three/examples/jsm/libs/draco/gltf/${name}`, `${folder}/assets/${name}`);
}

await build({
  entryPoints: { editor: "src/main.ts", reference: "src/reference/main.ts" },
  outdir: `${folder}/assets`,
  bundle: true,
  minify: true,
  // What is imported on demand gets files of its own. Their names change with their content.
  splitting: true,
  chunkNames: "[name]-[hash]",
  format: "esm",
  target: "es2022",
  loader: { ".woff2": "file" },
  legalComments: "none",
  banner: { js: "/* Third-party licences: licences.txt */" },
  logLevel: "warning",
});

// Surfaces come first, so that a camera never names a set that is not there yet.
const examples = ["surfaces", "tracks", "cameras"].flatMap((collection) =>
  readdirSync(`${EXAMPLES}/${collection}`)
    .sort()
    .map((name) => ({
      collection,
      document: { id: basename(name, ".json"), ...JSON.parse(read(`${EXAMPLES}/${collection}/${name}`)) },
    })),
);
writeFileSync(`${folder}/assets/examples.json`, JSON.stringify(examples));

const bundled = Object.keys(JSON.parse(read("package.json")).dependencies);
const licences = bundled.map((name) => `${name}\n\n${read(`node_modules/${name}/LICENSE`)}`);
licences.push(read("notices.txt"));
writeFileSync(`${folder}/assets/licences.txt`, licences.join("\n\n"));
