import { redraw } from "../redraw";
import { html } from "./dom";
import { plainError } from "./wording";

const LEAST_MILLISECONDS = 3500;
const LEAST_MILLISECONDS_WITH_OFFER = 8000;
const MILLISECONDS_PER_LETTER = 60;

export const toasts = html("div", { class: "toasts", role: "log", "aria-live": "polite" });

export interface Offer {
  label: string;
  run(): unknown;
}

function offerButton({ label, run }: Offer): HTMLElement {
  const element = html("button", { type: "button", class: "outlined" }, label);
  element.addEventListener("click", () => void Promise.resolve().then(run).catch(toastError).finally(redraw));
  return element;
}

export function toast(text: string, tone: "news" | "warning" | "error" = "news", offer?: Offer): void {
  for (const shown of [...toasts.children]) if (shown.firstChild?.textContent === text) shown.remove();
  const element = html("p", { class: `toast ${tone}` }, html("span", {}, text), offer && offerButton(offer));
  element.addEventListener("click", () => element.remove());
  toasts.append(element);
  const least = offer ? LEAST_MILLISECONDS_WITH_OFFER : LEAST_MILLISECONDS;
  setTimeout(() => element.remove(), least + text.length * MILLISECONDS_PER_LETTER);
}

export function toastError(error: unknown): void {
  toast(plainError(error), "error");
}
