// A change to the whole move that is being tried out. It is shown, but not stored until it is applied.

import type { Step, Warning } from "@keyrail/client";
import { assigned, type Doc } from "./document";
import { Feed } from "./feed";
import type { Session } from "./session";

export interface Outcome {
  document: Doc;
  /** What the last step reached. */
  reached: Record<string, unknown>;
  warnings: Warning[];
}

export interface Dial {
  name: string;
  label: string;
  /** The ends of its slider. Other numbers can be typed. */
  range: [number, number];
  /** "limit" is logarithmic too, and is switched off at its top end. */
  scale: "linear" | "logarithmic" | "limit";
}

/** By the dial's name. A limit that is switched off is undefined. */
export type Settings = Record<string, number | undefined>;

export interface Tool {
  title: string;
  hint: string;
  dials: Dial[];
  initial: Settings;
  /** Whether it changes the stored move, which is then drawn beside the result, or makes a new one. */
  role: "changes" | "makes";
  run(settings: Settings): Promise<Outcome>;
  summary(outcome: Outcome): string;
}

/** The steps' warnings advise other steps and fields. These name the editor's controls in their place. */
const ADVICE: [RegExp, string][] = [
  [/^The step changed the keys only.*/, "This changes the keys only. The shake is added to them as before."],
  [/, so that its view stays within angle_tolerance.*/, ", so that the view is smoothed too."],
  [/put a 'smooth' step first, or raise the tolerance/, "use Smooth first"],
  [/give its keys an interpolation/, "give its keys a scheme"],
  [/than angular_speed allows/, "than its limit"],
];

function reworded(warning: Warning): Warning {
  return { ...warning, detail: ADVICE.reduce((text, [from, to]) => text.replace(from, to), warning.detail) };
}

/** What the server's edit steps make of the stored document, or of `draft`. */
export async function outcomeOf({ remote }: Session, steps: Step[], draft?: Doc): Promise<Outcome> {
  const reply = await (draft ? remote.api.editDraft(draft, steps) : remote.api.previewEdit(remote.id, steps));
  const document = assigned(reply.document, { id: undefined, revision: undefined });
  return { document, reached: reply.steps.at(-1) ?? {}, warnings: reply.warnings.map(reworded) };
}

export class Trial {
  readonly outcome = new Feed<Outcome>();
  settings: Settings;
  isApplying = false;

  constructor(readonly tool: Tool) {
    this.settings = tool.initial;
  }

  update(session: Session): void {
    const { settings } = this;
    this.outcome.want([settings, session.tag], () => this.tool.run(settings));
  }
}
