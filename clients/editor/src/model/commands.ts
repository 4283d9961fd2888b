// What the keyboard and the buttons do to keys.

import { counted } from "../ui/dom";
import { type Copied, copied, pasted } from "./clipboard";
import { Clock, INSTANT, keysOf, rounded, snap, wholeFrame } from "./document";
import { type Picks, setKey } from "./edits";
import { timesOf } from "./picks";
import type { Workspace } from "./workspace";

let clipboard: Copied | undefined;

/** Every channel's keys, so that they slide together. Of a long document, only those in view. */
export function selectAll(workspace: Workspace): void {
  const picks: Picks = new Map();
  const range = workspace.isLong ? workspace.view : { from: -Infinity, to: Infinity };
  for (const channel of workspace.keyed) {
    const slots = workspace.slotsIn(channel, range);
    if (!slots) throw new Error("Zoom in to select keys.");
    picks.set(channel.name, new Set(slots));
  }
  workspace.pick(picks);
}

/** Goes to the next key that is shown, or the previous one, and selects it. In a sequence, that is a shot. */
export function jumpToKey(workspace: Workspace, direction: 1 | -1): void {
  const { document, playhead } = workspace;
  const channels = workspace.sheet === "curves" ? [workspace.channel] : workspace.keyed;
  const starts = workspace.placedShots.map(({ start }) => start);
  const [time] = [...starts, ...channels.flatMap((channel) => timesOf(document, channel))]
    .filter((each) => (each - playhead.time) * direction > INSTANT)
    .sort((a, b) => (a - b) * direction);
  if (time === undefined) return;
  workspace.goTo(time);
  if (starts.length > 0) workspace.shot = starts.lastIndexOf(time);
  const at = { from: time, to: time };
  workspace.pick(new Map(channels.map((channel) => [channel.name, new Set(workspace.slotsIn(channel, at))])));
}

/** Brings a time into view, with its keys if the document is long. */
export async function prepareToKey(workspace: Workspace, time: number): Promise<void> {
  workspace.checkEditable();
  workspace.reveal(time);
  if (workspace.isLong) await workspace.session.settled();
  if (workspace.isLong && !workspace.keysIn(workspace.channel, workspace.view).areEditable)
    throw new Error("Zoom in to add a key.");
}

/** Adds a key on the curve, at the nearest time that is a whole number of steps. */
export async function addKeyAt(
  workspace: Workspace,
  near: number,
  channel = workspace.channel,
): Promise<void> {
  if (channel.source === "computed") throw new Error(`${channel.label} is computed, so it has no keys.`);
  await prepareToKey(workspace, near);
  const { view, rate } = workspace;
  const isOnFrame = wholeFrame(near, rate) !== undefined;
  const time = isOnFrame ? near : snap(near, workspace.timeStep((view.to - view.from) / 1000));
  const [value] = (await workspace.sampleSteady(time, { at: [time], fields: channel.name }))[channel.name];
  workspace.edit((document) => {
    const now = workspace.channelIn(document, channel.name) ?? channel;
    const clock = new Clock(document, now.owner);
    const there = keysOf(document, now.owner).find(
      (key) => now.field in key && Math.abs(clock.time(key) - time) < INSTANT,
    );
    const edited = there
      ? { document, selection: new Set([clock.slot(there)]) }
      : setKey(document, now, time, rounded(value));
    return channel.name === workspace.channel.name ? edited : { document: edited.document };
  });
}

export function deleteSelection(workspace: Workspace): void {
  if (workspace.selectedKeys().length > 0)
    workspace.edit((start) => ({ document: workspace.picked(start).deleted(), picks: new Map() }));
}

/** Gives a message that says what was copied. */
export function copyKeys(workspace: Workspace): string {
  const { length } = workspace.selectedKeys();
  if (length === 0) throw new Error("Select the keys to copy.");
  clipboard = copied(workspace.picked(workspace.document), workspace.collection);
  return `Copied ${counted(length, "key")}. Ctrl+V pastes at the playhead.`;
}

export async function pasteKeys(workspace: Workspace): Promise<void> {
  const keys = clipboard;
  if (!keys) throw new Error("Copy some keys first, with Ctrl+C.");
  const { playhead, rate, collection, channel, sheet } = workspace;
  const time = snap(playhead.time, 1 / rate);
  const shown = sheet === "curves" || !workspace.isCamera ? channel.name : undefined;
  await workspace.session.holdWhole();
  workspace.edit((start) => pasted(start, collection, keys, time, shown));
}
