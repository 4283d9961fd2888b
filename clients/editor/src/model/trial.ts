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

const SHAKE_KEPT = "This changes the keys only. The shake is added to them as before.";

/** What the server's edit steps make of the stored document, or of `draft`. */
export async function outcomeOf({ remote }: Session, steps: Step[], draft?: Doc): Promise<Outcome> {
  const reply = await (draft ? remote.api.editDraft(draft, steps) : remote.api.previewEdit(remote.id, steps));
  const document = assigned(reply.document, { id: undefined, revision: undefined });
  const warnings = reply.warnings.map((each) =>
    each.code === "shake_kept" ? { ...each, detail: SHAKE_KEPT } : each,
  );
  return { document, reached: reply.steps.at(-1) ?? {}, warnings };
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
