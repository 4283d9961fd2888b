// The page is drawn from its state, at most once a frame and only when something asks.

const painters: (() => void)[] = [];
let isScheduled = false;

export function onRedraw(...added: (() => void)[]): void {
  painters.push(...added);
}

export function redraw(): void {
  if (isScheduled) return;
  isScheduled = true;
  requestAnimationFrame(() => {
    isScheduled = false;
    for (const paint of painters) paint();
  });
}

/** Gives a function that tells whether its arguments differ from those of its last call. */
export function changeDetector(): (...inputs: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...inputs) => {
    const isSame = last?.length === inputs.length && last.every((input, i) => Object.is(input, inputs[i]));
    last = inputs;
    return !isSame;
  };
}

/** An element's size, which asks for a redraw when it changes. */
export function watchSize(element: Element): { width: number; height: number } {
  const size = { width: 0, height: 0 };
  new ResizeObserver(([{ contentRect }]) => {
    Object.assign(size, { width: contentRect.width, height: contentRect.height });
    redraw();
  }).observe(element);
  return size;
}
