// Draws shapes of the room on a 2D canvas. The scene is a few hundred flat shapes, so it needs no WebGL.
import type { Vector } from "../../layouts/geometry.js";
import type { Camera, Point } from "./camera.js";
import { type Colour, css, type Palette } from "./palette.js";

const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
const LABEL_HEIGHT = 13;
const LONGEST_LABEL = 24;

type Box = readonly [left: number, top: number, right: number, bottom: number];

const twiceArea = (points: readonly Point[]) =>
  points.reduce((sum, { x, y }, index) => {
    const next = points[(index + 1) % points.length];
    return next ? sum + x * next.y - y * next.x : sum;
  }, 0);

export class Pen {
  readonly #taken: Box[] = [];

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly camera: Camera,
    readonly palette: Palette,
    private readonly size: { readonly width: number; readonly height: number },
  ) {}

  /** Strokes open paths. */
  lines(paths: readonly (readonly Vector[])[], colour: Colour, alpha: number, width = 1, dash: number[] = []): void {
    const { context } = this;
    context.beginPath();
    for (const path of paths) this.#trace(path.map(this.camera.project));
    context.strokeStyle = css(colour, alpha);
    context.lineWidth = width;
    context.setLineDash(dash);
    context.stroke();
  }

  /** Fills polygons as one shape, so that it is no darker where they overlap. */
  fill(polygons: readonly (readonly Vector[])[], colour: Colour, alpha: number): void {
    const { context } = this;
    context.beginPath();
    for (const polygon of polygons) {
      const points = polygon.map(this.camera.project);
      this.#trace(twiceArea(points) < 0 ? points.reverse() : points);
    }
    context.fillStyle = css(colour, alpha);
    context.fill();
  }

  disc({ x, y }: Pick<Point, "x" | "y">, radius: number, style: string | CanvasGradient): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fillStyle = style;
    this.context.fill();
  }

  ring({ x, y }: Point, radius: number, colour: Colour, alpha: number, width: number): void {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.strokeStyle = css(colour, alpha);
    context.lineWidth = width;
    context.setLineDash([]);
    context.stroke();
  }

  glow(point: Point, radius: number, colour: Colour, alpha: number): void {
    const gradient = this.context.createRadialGradient(point.x, point.y, 0, point.x, point.y, radius);
    gradient.addColorStop(0, css(colour, alpha));
    gradient.addColorStop(0.45, css(colour, alpha * 0.35));
    gradient.addColorStop(1, css(colour, 0));
    this.disc(point, radius, gradient);
  }

  /** A disc that is lit from the upper left. */
  ball(point: Point, radius: number, light: Colour, dark: Colour): void {
    const { x, y } = point;
    const gradient = this.context.createRadialGradient(x - 0.35 * radius, y - 0.4 * radius, 0, x, y, 1.15 * radius);
    gradient.addColorStop(0, css(light));
    gradient.addColorStop(1, css(dark));
    this.disc(point, radius, gradient);
  }

  /** Keeps labels off a circle. */
  reserve({ x, y }: Point, radius: number): void {
    this.#taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  /**
   * Writes beside a point, on the first side with room, starting with the one that `towards` points to. A label with
   * no room is left out, unless it is `strong`.
   */
  label(text: string, point: Point, gap: number, style: LabelStyle): void {
    const { context } = this;
    const { colour, alpha = 1, strong = false, towards = [1, 0] } = style;
    const shown = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
    context.font = `${strong ? 600 : 500} ${this.camera.isPlan ? 10 : 11}px ${FONT}`;
    const { width } = context.measureText(shown);
    const boxes = SIDES.toSorted((a, b) => (b[0] - a[0]) * towards[0] + (b[1] - a[1]) * towards[1]).map(
      ([dx, dy]): Box => {
        const x = point.x + dx * gap + ((Math.sign(dx) - 1) * width) / 2;
        const y = point.y + dy * gap + ((Math.sign(dy) - 1) * LABEL_HEIGHT) / 2;
        return [x, y, x + width, y + LABEL_HEIGHT];
      },
    );
    const inside = boxes.filter(
      (box) => box[0] > 2 && box[1] > 0 && box[2] < this.size.width - 2 && box[3] < this.size.height,
    );
    const box =
      inside.find((candidate) => !this.#taken.some((other) => overlap(candidate, other))) ??
      (strong ? inside[0] : undefined);
    if (!box) return;
    this.#taken.push(box);
    this.#write(shown, box[0], box[1] + LABEL_HEIGHT / 2 + 0.5, css(colour, alpha));
  }

  #write(text: string, x: number, y: number, style: string): void {
    const { context } = this;
    context.textBaseline = "middle";
    context.strokeStyle = css(this.palette.ground, 0.7);
    context.lineWidth = 3;
    context.setLineDash([]);
    context.strokeText(text, x, y);
    context.fillStyle = style;
    context.fillText(text, x, y);
  }

  #trace(points: readonly Point[]): void {
    for (const [index, { x, y }] of points.entries()) this.context[index === 0 ? "moveTo" : "lineTo"](x, y);
  }
}

interface LabelStyle {
  readonly colour: Colour;
  readonly alpha?: number;
  readonly strong?: boolean;
  readonly towards?: readonly [x: number, y: number];
}

// biome-ignore format: a table
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [0.8, -0.8], [0.8, 0.8], [-0.8, -0.8], [-0.8, 0.8]] as const;

const overlap = (a: Box, b: Box) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
