// The colours of the room. Those of the rest of the page are in styles/base.css.
import type { Theme } from "../state/app.js";

export type Colour = readonly [red: number, green: number, blue: number];

export interface Palette {
  readonly ground: Colour;
  /** Lines and surfaces are this colour, thinned. */
  readonly line: Colour;
  readonly text: Colour;
  readonly cabinet: Colour;
  readonly lit: Colour;
  readonly clipped: Colour;
  readonly head: Colour;
  readonly hues: readonly Colour[];
}

const rgb = (hex: number): Colour => [hex >> 16, (hex >> 8) & 255, hex & 255];

export const PALETTES: Readonly<Record<Theme, Palette>> = {
  dark: {
    ground: rgb(0x101318),
    line: rgb(0x93a7c6),
    text: rgb(0xe6eaf0),
    cabinet: rgb(0x3b4350),
    lit: rgb(0x3ddc97),
    clipped: rgb(0xff5d5d),
    head: rgb(0xb9c3d3),
    hues: [0xffb347, 0x5aa9ff, 0xf57bc4, 0xb195ff, 0x4fd6e6, 0xff8566, 0xd9dd5c].map(rgb),
  },
  light: {
    ground: rgb(0xf8f9fb),
    line: rgb(0x3f5474),
    text: rgb(0x1a2029),
    cabinet: rgb(0xb4bcc9),
    lit: rgb(0x10b072),
    clipped: rgb(0xd92d2d),
    head: rgb(0x76839a),
    hues: [0xdb7d00, 0x1f74e0, 0xd03c94, 0x7a55e0, 0x0895a8, 0xdb4f2a, 0x8a8f0a].map(rgb),
  },
};

export const hueOf = ({ hues, text }: Palette, hue: number): Colour => hues[hue % hues.length] ?? text;

export const css = ([red, green, blue]: Colour, alpha = 1): string =>
  `rgba(${red | 0},${green | 0},${blue | 0},${alpha.toFixed(3)})`;

export const blend = (from: Colour, to: Colour, share: number): Colour => [
  from[0] + share * (to[0] - from[0]),
  from[1] + share * (to[1] - from[1]),
  from[2] + share * (to[2] - from[2]),
];

/** Towards white above 0, and towards black below. */
export const shade = (colour: Colour, amount: number): Colour =>
  blend(colour, amount > 0 ? [255, 255, 255] : [0, 0, 0], Math.abs(amount));
