// How the open track or camera is being looked at and edited. Every panel reads this.

import type { Report, Step } from "@keyrail/client";
import { changeDetector, redraw } from "../redraw";
import {
  clamp,
  DEFAULT_ASPECT,
  DEFAULT_RATE,
  type Doc,
  decimalStep,
  rateOf,
  roundStep,
  snap,
} from "./document";
import { ownersOf, type Range } from "./drafts";
import type { Edited } from "./edits";
import { Feed } from "./feed";
import type { Flown } from "./flight";
import { keepingLap } from "./lap";
import { Playhead } from "./playhead";
import { Selection } from "./selection";
import type { Session } from "./session";
import { ShotCameras } from "./shot-cameras";
import { type Placed, shotAt, shotsOf } from "./shots";
import { type Outcome, outcomeOf, type Tool, Trial } from "./trial";

/** The share of the span that is left free on each side of the graph. */
const PADDING = 0.04;
const WIDEST_FRAME_PIXELS = 80;
/** The timeline goes on for this many seconds after a camera's last key, so that more can be added. */
const SPARE_SECONDS = 2.5;

export class Workspace extends Selection {
  readonly playhead = new Playhead();
  readonly report = new Feed<Report>();
  readonly cameras = new ShotCameras();
  view: Range;
  /** What the camera pane shows in place of the camera's own view. */
  flown: Flown | undefined;
  /** Counts the edits that were not drags, after which the graph makes sure that their result is in sight. */
  edits = 0;
  /** Counts the changes to the whole move, after which the graph and the 3D view are fitted to it again. */
  refits = 0;
  #isRefitDue = false;
  #reportAskedFor = "";
  #lastSpan: Range;
  readonly #span = new Feed<Range>();
  readonly #spanChanged = changeDetector();
  readonly #triedChanged = changeDetector();
  readonly #timeChanged = changeDetector();

  constructor(session: Session, span: Range) {
    super(session);
    this.#span.value = span;
    this.view = this.#lastSpan = span;
    this.playhead.time = span.from;
    this.showAll();
  }

  get span(): Range {
    return this.#span.value ?? this.view;
  }

  /** Where the playhead can go. */
  get reach(): Range {
    const { span, document } = this;
    const canGrow = this.isCamera && this.channels[0].source !== "computed" && !document.closed;
    return canGrow ? { from: span.from, to: Math.max(span.to + SPARE_SECONDS, this.playhead.time) } : span;
  }

  get rate(): number {
    return rateOf(this.document) ?? DEFAULT_RATE;
  }

  /** A sequence that gives none has that of its first shot. */
  get aspect(): number {
    const { document, cameras } = this;
    return Number(
      document.aspect ?? cameras.known.get(shotsOf(document)[0]?.camera)?.aspect ?? DEFAULT_ASPECT,
    );
  }

  /** Empty for a document that is not a sequence, and until its cameras have loaded. */
  get placedShots(): Placed[] {
    return this.cameras.placed(this.document);
  }

  /** The time of the action. In a sequence, that is the time of the latest shot's camera. */
  actionTime(time: number): number {
    const placed = this.placedShots;
    const shot = placed.at(shotAt(placed, time));
    return shot ? shot.from + time - shot.start : time;
  }

  /** Once a frame, before the panels draw. `setTag` changes whenever the set does. */
  update(set: string | undefined, setTag: unknown): void {
    const { playhead, session, tried, withholdsReport } = this;
    playhead.tick(this.span);
    if (playhead.isPlaying && this.isLong) this.reveal(playhead.time, PADDING);
    // Beyond the last key there is nothing else to show, so a flown view waits there to be keyed.
    const isScrubbed = this.#timeChanged(playhead.time) && playhead.time <= this.span.to;
    if (playhead.isPlaying || (isScrubbed && !this.flown?.isKeyed)) this.flown = undefined;
    if (session.isDeleted) return;

    const { api, id } = session.remote;
    this.trial?.update(session);
    this.cameras.update(session.document, session.tag);
    this.#span.want([session.tag, tried], () => spanOf(session, tried));
    const query = { joints: false, surface: this.isCamera ? set : undefined };
    this.report.want([session.tag, tried, set, setTag, withholdsReport], async () => {
      if (withholdsReport) return undefined;
      return tried
        ? api.reportDraft(tried, query)
        : api.report(id, { ...query, revision: session.stored.revision });
    });
    this.#keepInSight();
  }

  #keepInSight(): void {
    const { span, trial } = this;
    if (this.#triedChanged(this.tried) && trial?.tool.role === "makes") this.refit();
    if (this.#spanChanged(span.from, span.to)) {
      // A graph that showed the whole move goes on doing so when a paste or an undo lengthens it.
      if (trial) this.refit();
      else if (this.#shows(this.#lastSpan) && !this.#shows(span)) this.showAll();
      this.#lastSpan = span;
    }
    if (!this.#isRefitDue || this.session.isDirty || !this.#span.isCurrent) return;
    this.#isRefitDue = false;
    this.refits++;
    this.showAll();
  }

  #shows({ from, to }: Range): boolean {
    return from >= this.view.from && to <= this.view.to;
  }

  /** Fits the views to the move, once the edit that was just made is stored. */
  refit(): void {
    this.#isRefitDue = true;
  }

  /** A long document's report keeps the server busy for seconds, so it is made only when asked for. */
  get withholdsReport(): boolean {
    return this.isLong && this.#reportAskedFor !== this.session.stored.etag;
  }

  askForReport(): void {
    this.#reportAskedFor = this.session.stored.etag;
  }

  show(view: Range): void {
    this.view = view;
    this.session.show(view);
    redraw();
  }

  showAll(): void {
    const { from, to: end } = this.span;
    const to = clamp(end > from ? this.playhead.time : Infinity, end, end + SPARE_SECONDS);
    const padding = (to - from) * PADDING;
    this.show({ from: from - padding, to: to + padding });
  }

  /** Moves the playhead, and the graph too if it would not show that time. */
  goTo(time: number): void {
    this.playhead.seek(time);
    this.reveal(time);
  }

  /** If a time is out of view, pans to put it at this share of the graph's width. */
  reveal(time: number, share = 1 / 2): void {
    const { from, to } = this.view;
    const start = time - (to - from) * share;
    if (time < from || time > to) this.show({ from: start, to: start + to - from });
  }

  /** The step that keys snap to: a frame. With no stated rate, a view that is zoomed far in has a finer step. */
  timeStep(secondsPerPixel: number): number {
    const rate = rateOf(this.document, this.channel.owner);
    const isCoarse = !rate && 1 / this.rate > WIDEST_FRAME_PIXELS * secondsPerPixel;
    return isCoarse ? decimalStep(2 * secondsPerPixel) : 1 / (rate ?? this.rate);
  }

  /** The nearest frame, unless frames are so far apart on the screen that scrubbing would lurch. */
  scrubbed(time: number, secondsPerPixel: number): number {
    const frame = 1 / this.rate;
    return snap(time, frame > WIDEST_FRAME_PIXELS * secondsPerPixel ? roundStep(secondsPerPixel) : frame);
  }

  checkEditable(): void {
    if (this.trial) throw new Error(`Apply or cancel ${this.trial.tool.title} first.`);
  }

  /** Gives false if the edit must wait for the rest of a long document's keys, which are then loaded. */
  preview(edit: (start: Doc) => Edited): boolean {
    this.checkEditable();
    let isMade = true;
    this.session.preview((start) => {
      const { document: edited, selection, picks, isRecast } = edit(start);
      const document =
        isRecast || this.holds !== "whole" ? edited : keepingLap(start, edited, this.collection);
      // A channel that becomes a track takes all its keys along.
      isMade = this.holds === "whole" || ownersOf(document).length === ownersOf(start).length;
      if (!isMade) return start;
      this.picks = picks ?? (selection ? new Map([[this.channel.name, selection]]) : this.picks);
      return document;
    });
    if (isMade) return true;
    this.session.cancel();
    void this.session.holdWhole();
    return false;
  }

  edit(edit: (start: Doc) => Edited): void {
    this.edits++;
    if (this.preview(edit)) this.session.commit();
    else void this.session.settled().then(() => this.holds === "whole" && this.edit(edit));
  }

  step(step: "undo" | "redo"): void {
    if (this.trial) {
      this.endTrial();
      return;
    }
    this.flown = undefined;
    this.edits++;
    const patch = this.session.step(step);
    const { owner } = this.channel;
    const slots = patch.flatMap((change) =>
      "slot" in change && change.after && change.owner === owner ? [change.slot] : [],
    );
    if (slots.length > 0) this.select(slots);
  }

  /** Stores what `run` makes of the stored document, as one step to undo. It runs again if that changes meanwhile. */
  async replace(run: () => Promise<Outcome>): Promise<Outcome> {
    const { session } = this;
    for (;;) {
      await session.holdWhole();
      const { etag } = session.stored;
      const outcome = await run();
      if (session.isDirty || session.stored.etag !== etag || session.stored.holds !== "whole") continue;
      this.trial = undefined;
      this.edit(() => ({ document: outcome.document, picks: new Map(), isRecast: true }));
      return outcome;
    }
  }

  runSteps(steps: Step[]): Promise<Outcome> {
    this.checkEditable();
    return this.replace(() => outcomeOf(this.session, steps));
  }

  startTrial(tool: Tool): void {
    this.trial = new Trial(tool);
    this.flown = undefined;
    this.pick(new Map());
  }

  async applyTrial(): Promise<void> {
    const { trial } = this;
    if (!trial || trial.isApplying) return;
    trial.isApplying = true;
    try {
      await this.replace(() => trial.tool.run(trial.settings));
    } finally {
      trial.isApplying = false;
    }
  }

  endTrial(): void {
    if (!this.trial || this.trial.isApplying) return;
    if (this.trial.tool.role === "makes") this.refit();
    this.trial = undefined;
  }
}

/** Of the stored document, or of `draft`. */
export async function spanOf({ remote, stored }: Session, draft?: Doc): Promise<Range> {
  const { time } = await (draft
    ? remote.api.sampleDraft(draft, { count: 2 })
    : remote.api.sample(remote.id, { count: 2, revision: stored.revision }));
  return { from: time[0], to: time[time.length - 1] };
}
