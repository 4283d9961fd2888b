// The system's light or dark scheme, for what is drawn without CSS.

const light = matchMedia("(prefers-color-scheme: light)");

/** The present value of a colour of styles/colours.css, such as "accent". */
export function colourOf(name: string, within: Element = document.documentElement): string {
  return getComputedStyle(within).getPropertyValue(`--${name}`).trim();
}

/** Calls `recolour` now, and whenever the scheme changes. */
export function followScheme(recolour: () => void): void {
  recolour();
  light.addEventListener("change", recolour);
}
