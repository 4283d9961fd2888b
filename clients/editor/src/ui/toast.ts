import { html } from "./dom";

const LEAST_MILLISECONDS = 3500;
const MILLISECONDS_PER_LETTER = 60;

export const toasts = html("div", { class: "toasts", role: "log", "aria-live": "polite" });

export function toast(text: string, tone: "news" | "warning" | "error" = "news"): void {
  if ([...toasts.children].some((shown) => shown.textContent === text)) return;
  const element = html("p", { class: `toast ${tone}` }, text);
  element.addEventListener("click", () => element.remove());
  toasts.append(element);
  setTimeout(() => element.remove(), LEAST_MILLISECONDS + text.length * MILLISECONDS_PER_LETTER);
}

export function toastError(error: unknown): void {
  toast(error instanceof Error ? error.message : String(error), "error");
}
