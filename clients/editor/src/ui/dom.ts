// Builds elements. Strings only ever become text nodes or attribute values, never markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Rounded for reading, with no trailing zeros. */
export function brief(number: number, digits = 4): string {
  return String(Number(number.toPrecision(digits)));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

const MOST_NAMED = 3;

/** Such as "a, b, c and 2 others". */
export function named(things: { id: string }[]): string {
  const ids = [...new Set(things.map(({ id }) => id))];
  const more = ids.length - MOST_NAMED;
  const rest = more > 0 ? [counted(more, "other")] : [];
  return new Intl.ListFormat("en-GB").format([...ids.slice(0, MOST_NAMED), ...rest]);
}

/** A date of the server's, in the user's own time and language. */
export function when(date: string | undefined, precision: "day" | "minute" = "minute"): string {
  const time = precision === "minute" ? ({ hour: "numeric", minute: "2-digit" } as const) : {};
  return new Date(date ?? 0).toLocaleString(undefined, { month: "short", day: "numeric", ...time });
}

/** Path data for a mark round the point that was last moved to. */
export const diamond = (r: number): string => `m0 ${-r}l${r} ${r} ${-r} ${r} ${-r} ${-r}z`;
export const disc = (r: number): string => `m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
