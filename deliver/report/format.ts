import { signed } from "./markup.js";

/** A level to a tenth of a decibel; a dash where there is none. */
export const level = (decibels: number | null | undefined): string =>
  typeof decibels === "number" && Number.isFinite(decibels) ? decibels.toFixed(1).replace("-", "−") : "–";

/** With true minus signs. */
export const typeset = (text: string): string => text.replace(/-(?=\d)/g, "−");

export const figure = (value: number): string => signed(Number(value.toFixed(2)));

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
