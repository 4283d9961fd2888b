// What dragging does in the graph.

import { clamp, decimalStep, snap, tidy } from "../model/document";
import { changeKeys } from "../model/edits";
import { Picked, raiseKeys } from "../model/picks";
import { areAligned, type Handle, pulledKey } from "../model/tangents";
import type { Workspace } from "../model/workspace";
import { attempt } from "../ui/controls";
import type { Drag } from "../ui/drag";
import type { Frame, KeyMark } from "./marks";

/** A drag that strays by less than this many pixels counts as straight along one axis. */
const WANDER_PIXELS = 4;

export function editing(workspace: Workspace, move: Drag["move"]): Drag {
  const { picks } = workspace;
  return {
    // A move that is refused leaves the last one that was not.
    move: (...place) => void attempt(() => move(...place)),
    end: () => workspace.session.commit(),
    cancel: () => {
      workspace.session.cancel();
      workspace.pick(picks);
    },
  };
}

/** Moves the selected keys, or only this key if it is not one of them. A click selects it, or with Shift adds it. */
export function dragKeys(workspace: Workspace, { x, y }: Frame, mark: KeyMark, down: PointerEvent): Drag {
  const earlier = [...workspace.selection];
  const wasSelected = earlier.includes(mark.slot);
  if (!wasSelected) workspace.select([mark.slot]);
  const { channel, selection, picks, collection } = workspace;
  const step = workspace.timeStep(x.unit);
  const room = new Picked(workspace.document, collection, picks).room(step);

  const drag = editing(workspace, (_, by, event) => {
    const isAlong = Math.abs(by.x) > Math.abs(by.y);
    const keepsTime = event.shiftKey ? !isAlong : Math.abs(by.x) < WANDER_PIXELS;
    const keepsValue = event.shiftKey ? isAlong : Math.abs(by.y) < WANDER_PIXELS;
    const seconds = keepsTime ? 0 : clamp(snap(mark.time + by.x * x.unit, step) - mark.time, ...room);
    const number = snap(mark.number + by.y * y.unit, decimalStep(-y.unit));
    const amount = keepsValue ? 0 : tidy(number - mark.number) / mark.sign;
    workspace.preview((start) => {
      const raised = raiseKeys(start, channel, selection, mark.component, amount);
      return new Picked(raised, collection, picks).slid(seconds);
    });
  });
  const toggled = wasSelected ? earlier.filter((slot) => slot !== mark.slot) : [...earlier, mark.slot];
  const click = (): void => workspace.select(down.shiftKey ? toggled : [mark.slot]);
  return { ...drag, click };
}

export function dragHandle(
  workspace: Workspace,
  { x, y }: Frame,
  { handle, component, number }: { handle: Handle; component: number; number: number },
  handles: Handle[],
): Drag {
  const { owner, field } = workspace.channel;
  const other = handles.find(({ slot, side }) => slot === handle.slot && side !== handle.side);
  const wereAligned = other !== undefined && areAligned(handle, other, component);
  return editing(workspace, (at, _, event) => {
    const link = wereAligned && !event.altKey ? "aligned" : "broken";
    const pull = {
      seconds: x.number(at.x) - handle.time,
      amount: y.number(at.y) - number,
      component,
      link,
    } as const;
    const key = pulledKey(field, handle, other, pull);
    workspace.preview((start) => ({
      document: changeKeys(start, owner, new Set([handle.slot]), () => key).document,
    }));
  });
}
