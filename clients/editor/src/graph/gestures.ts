// What dragging does in the graph.

import { clamp, decimalStep, snap, tidy } from "../model/document";
import { changeKeys, moveKeys, roomToMove } from "../model/edits";
import { areAligned, type Handle, pulledKey } from "../model/tangents";
import type { Workspace } from "../model/workspace";
import type { Drag, Point } from "../ui/drag";
import type { Frame, KeyMark } from "./marks";

/** A drag that strays by less than this many pixels counts as straight along one axis. */
const WANDER_PIXELS = 4;

export function editing(workspace: Workspace, move: Drag["move"]): Drag {
  const { selection } = workspace;
  return {
    move,
    end: () => workspace.session.commit(),
    cancel: () => {
      workspace.session.cancel();
      workspace.select(selection);
    },
  };
}

/** Selects the key as a click does, and then moves all that are selected. */
export function dragKeys(workspace: Workspace, { x, y }: Frame, mark: KeyMark, down: PointerEvent): Drag {
  const wasSelected = workspace.selection.has(mark.slot);
  if (!wasSelected) workspace.select(down.shiftKey ? [...workspace.selection, mark.slot] : [mark.slot]);
  const { channel, selection } = workspace;
  const step = workspace.timeStep(2 * x.unit);
  const room = roomToMove(workspace.document, channel.owner, selection, step);

  const drag = editing(workspace, (_, by, event) => {
    const isAlong = Math.abs(by.x) > Math.abs(by.y);
    const keepsTime = event.shiftKey ? !isAlong : Math.abs(by.x) < WANDER_PIXELS;
    const keepsValue = event.shiftKey ? isAlong : Math.abs(by.y) < WANDER_PIXELS;
    const seconds = keepsTime ? 0 : clamp(snap(mark.time + by.x * x.unit, step) - mark.time, ...room);
    const number = snap(mark.number + by.y * y.unit, decimalStep(-y.unit));
    const amount = keepsValue ? 0 : tidy(number - mark.number) / mark.sign;
    workspace.preview((start) =>
      moveKeys(start, channel, selection, { seconds, amount, component: mark.component }),
    );
  });
  const click = (): void => {
    if (!down.shiftKey) workspace.select([mark.slot]);
    else if (wasSelected) workspace.select([...selection].filter((slot) => slot !== mark.slot));
  };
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

/** Adds the keys inside a box to the selection. */
export function dragBox(workspace: Workspace, marks: KeyMark[], corner: Point, box: SVGRectElement): Drag {
  const kept = [...workspace.selection];
  const hide = (): void => box.setAttribute("width", "0");
  const move = (at: Point): void => {
    const [x, y] = [Math.min(at.x, corner.x), Math.min(at.y, corner.y)];
    const [width, height] = [Math.abs(at.x - corner.x), Math.abs(at.y - corner.y)];
    for (const [name, value] of Object.entries({ x, y, width, height }))
      box.setAttribute(name, String(value));
    const inside = marks.filter(
      (mark) => mark.x >= x && mark.x <= x + width && mark.y >= y && mark.y <= y + height,
    );
    workspace.select([...kept, ...inside.map(({ slot }) => slot)]);
  };
  return { move, end: hide, cancel: hide };
}
