// The server's messages are written for programmers. These put them in the editor's words.

import { KeyrailError } from "@keyrail/client";
import { missingIn } from "../model/references";

/** A sentence ends at a full stop that a capital follows. What is quoted is the user's own text. */
const SENTENCE_END = /(?<=\.) (?=[A-Z])/;
const QUOTED = /((?<!\w)'.*?'(?!\w))/;

/** These look at the whole message, since what they replace has quotes in it. */
const CLAUSES: [RegExp, string][] = [
  [/, or give 'keyrail [^.]*|, or run 'keyrail [^.]*|, and send it unchanged: with curl[^.]*/, ""],
  [/, or scale the camera with the edit[^.]*|, as in the space '[^']*'| \(fov\)/, ""],
  [/, or give the later "cut": true to jump there/, ""],
  [
    /GET \/v1\/\w+ lists what there is.*/,
    "If it was deleted, look under Recently deleted, below the library.",
  ],
  [/\bwith the (edit|step) 'reduce'/, "with Bake to keys"],
  [/\bor reduce an inner sequence/, "or bake an inner sequence"],
  [/\b(apply the edit 'smooth'|put a 'smooth' step)/, "use Smooth"],
  [/\bApply the edit 'smooth'/, "Use Smooth"],
  [/\bA tolerance reduces those to a few keys/, "Reduce, in the inspector, makes a few keys of them"],
  [/\bset horizon to 'transport'/, "turn Level horizon off"],
  [/"closed": true\./, "Closed to be on."],
];

/** Advice that only a program can follow: a route, an edit step, or a member or parameter with its value. */
const FOR_A_PROGRAM = /\/v1\/|\bthe (edit|step) '|\bset "\w+":|\bset \w+ to null|\bset [a-z]+_[a-z]+ to /;
const ASSIGNMENT = /\b[a-z_]+=/;

const PHRASES: [RegExp, string][] = [
  [/\b[Rr]aise --max-[a-z-]+( and --max-[a-z-]+)?/g, "have the server's limit raised"],
  [/\bthan --max-[a-z-]+ allows/g, "than the server allows"],
  [/ ?\(?--max-[a-z-]+\)?/g, ""],
  [/\b(save|export) or send it again/i, "$1 it again"],
  [/\bSend (a|the)\b/g, "Import $1"],
  [/\bfps\b/g, "the frame rate"],
  [/\bfov\b/g, "field of view"],
  [/\bhorizontal_fov\b/g, "horizontal field of view"],
  [/\bortho_height\b/g, "the orthographic size"],
  [/\bf_stop\b/g, "the f-stop"],
  [/\bangle_tolerance\b/g, "the angle that you allow"],
  [/\bangular_speed\b/g, "the limit on turning"],
  [/\b([Aa]) usda\b/g, "$1 USD file"],
  [/\b([Aa]) csv\b/g, "$1 CSV"],
  [/\b([Aa]) glb\b/g, "$1 GLB"],
  [/\b(focus|focal|sensor|time|angle|euler)_(distance|length|width|height|fit|unit|order)\b/g, "$1 $2"],
];

const isAdvice = (sentence: string, parameter: string): boolean =>
  new RegExp(
    `\\b${parameter}=|\\b([Ss]et|[Gg]ive|and|or|as|with|in) (an )?${parameter}(?=[.,;]| (to|and|or|near|when)\\b)`,
  ).test(sentence);

function reworded(text: string): string {
  const rewordPart = (part: string): string =>
    PHRASES.reduce((said, [from, to]) => said.replace(from, to), part);
  const result = text
    .split(QUOTED)
    .map((part, i) => (i % 2 === 1 ? part : rewordPart(part)))
    .join("");
  return result === text
    ? text
    : result.replace(/(^|\. )(the|have|field) /g, (start) =>
        start.replace(/[a-z]/, (letter) => letter.toUpperCase()),
      );
}

/**
 * Takes out the sentences that say to set one of these parameters, and lists the parameters, so that the caller
 * can show a control for each in their place. Advice that the editor has no control for is taken out too.
 */
export function withoutAdvice(text: string, parameters: string[]): { text: string; advised: string[] } {
  const unquoted = (sentence: string): string[] => sentence.split(QUOTED).filter((_, i) => i % 2 === 0);
  const advisedIn = (sentence: string): string[] =>
    parameters.filter((name) => unquoted(sentence).some((part) => isAdvice(part, name)));
  const isForUser = (sentence: string): boolean =>
    advisedIn(sentence).length === 0 &&
    !FOR_A_PROGRAM.test(sentence) &&
    !unquoted(sentence).some((part) => ASSIGNMENT.test(part));
  const [first, ...others] = CLAUSES.reduce((said, [from, to]) => said.replace(from, to), text).split(
    SENTENCE_END,
  );
  const kept = [first, ...others.filter(isForUser)];
  return { text: reworded(kept.join(" ")), advised: [...new Set(others.flatMap(advisedIn))] };
}

export const plain = (text: string): string => withoutAdvice(text, []).text;

/** A JSON Pointer as a place: /fov/keys/2/time is "field of view, key 3, time". */
function placeOf(pointer: string): string {
  const numbered = pointer.replace(
    /\/(key|shot)s\/(\d+)/g,
    (_, noun, index) => `/${noun} ${Number(index) + 1}`,
  );
  const parts = numbered.split("/").filter((part) => !/^\d*$/.test(part));
  return parts
    .join(", ")
    .replaceAll("_", " ")
    .replace(/\bfov\b/, "field of view");
}

/** For a refusal that has no control to offer. */
const OWN_WORDS: Record<string, string> = {
  precondition_failed: "Someone else has just changed it, so nothing was done. Try again.",
  read_only: "Your token can only read, so nothing was changed.",
  token_missing: "This server needs a token. Reload the page to enter it.",
  token_wrong: "This server does not know your token. Reload the page to enter another.",
  revision_not_found: "That revision is no longer kept.",
  cycle: "A sequence cannot play itself, even through another one.",
  not_keyed: "This camera follows a track or has shots, so it has no keys to change. Use Bake to keys first.",
  body_too_large: "It is larger than the server accepts.",
  reply_too_large: "That is more than the server makes at once. Take a shorter part or a lower frame rate.",
};

export function plainError(error: unknown): string {
  if (error instanceof TypeError && /imported module|module script/.test(error.message))
    return "A part of the editor could not be loaded. The server is down, or was upgraded: reload the page.";
  if (!(error instanceof KeyrailError)) return error instanceof Error ? error.message : String(error);
  const { code, detail, pointer } = error.problem;
  const missing = missingIn(error);
  if (missing)
    return `It uses the ${missing.collection.slice(0, -1)} ${missing.id}, which is not stored here.`;
  const place = placeOf(pointer ?? "");
  return OWN_WORDS[code] ?? plain(detail) + (place && ` (At ${place}.)`);
}
