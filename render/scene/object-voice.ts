import { type BlockTable, COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import type { BlockSpans } from "../../adm/select/block-spans.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import type { GainList } from "../dsp/gain-list.js";
import { addScaled } from "../dsp/gain-vector.js";
import type { Taps, Voice } from "../dsp/mixer.js";
import { SpanTimeline } from "../dsp/timeline.js";
import type { Buses } from "./buses.js";
import { inputTaps, levelOf, type VoiceContext } from "./voice-context.js";

function anyNonZero({ rows }: BlockTable, column: number): boolean {
  for (let offset = column; offset < rows.length; offset += ROW_LENGTH) if (rows[offset] !== 0) return true;
  return false;
}

/** Whether two blocks differ only in their times and IDs. Some tools repeat a block a hundred times a second. */
function soundAlike({ rows }: BlockTable, a: number, b: number): boolean {
  for (let column = COLUMN.position; column < ROW_LENGTH; column++) {
    if (rows[a * ROW_LENGTH + column] !== rows[b * ROW_LENGTH + column]) return false;
  }
  return rows[a * ROW_LENGTH + COLUMN.shape] === rows[b * ROW_LENGTH + COLUMN.shape];
}

export function blockLevel(context: VoiceContext, item: ObjectsItem, block: number): number {
  return levelOf(context, item, item.blocks.rows[block * ROW_LENGTH + COLUMN.gain] ?? 0, shapeAt(item.blocks, block));
}

export class ObjectVoice implements Voice {
  readonly taps: Taps;
  readonly timeline: SpanTimeline;
  readonly #diffuse: ReturnType<Buses["diffuse"]> | undefined;
  readonly #lowBand: number | undefined;
  readonly #diffuseLowBand: number | undefined;
  /** A row of gains for each delay. */
  readonly #high: Float64Array[];
  readonly #low: Float64Array[];

  constructor(
    private readonly context: VoiceContext,
    private readonly item: ObjectsItem,
    spans: BlockSpans,
  ) {
    const { target, buses } = context;
    const sized = () => [COLUMN.width, COLUMN.height, COLUMN.depth].some((column) => anyNonZero(item.blocks, column));
    const delays = target.widening.delays.length > 1 && sized() ? target.widening.delays : [0];
    const rows = () => delays.map(() => new Float64Array(target.speakers.length));
    this.taps = inputTaps(context, item.inputs, delays);
    this.timeline = new SpanTimeline(spans);
    this.#diffuse = anyNonZero(item.blocks, COLUMN.diffuse) ? buses.diffuse() : undefined;
    this.#lowBand = target.method.bandCount > 1 ? buses.lowBand() : undefined;
    this.#diffuseLowBand = this.#diffuse && this.#lowBand !== undefined ? buses.diffuseLowBand() : undefined;
    this.#high = rows();
    this.#low = this.#lowBand === undefined ? [] : rows();
  }

  gains(block: number, list: GainList): void {
    const { item, context } = this;
    if (typeof list.key === "number" && soundAlike(item.blocks, list.key, block)) return;
    list.clear(block);
    const level = blockLevel(context, item, block);
    if (level === 0) return;
    const { placer, widening, method, speakers } = context.target;
    const placement = placer.place(item, block);
    const count = widening.fill(placement, method.bandCount - 1, this.#high);
    if (this.#lowBand !== undefined) widening.fill(placement, 0, this.#low);
    const diffuseness = item.blocks.rows[block * ROW_LENGTH + COLUMN.diffuse] ?? 0;
    const direct = level * Math.sqrt(1 - diffuseness);
    for (let row = 0; row < count; row++) {
      const high = at(this.#high, row);
      this.#add(list, row, high, speakers, 0, direct);
      if (this.#lowBand !== undefined) {
        addScaled(at(this.#low, row), high, -1);
        this.#add(list, row, at(this.#low, row), speakers, this.#lowBand, direct);
      }
      if (this.#diffuse && diffuseness > 0) {
        const { inputs, feeds, firstOutput } = this.#diffuse;
        const diffuse = level * Math.sqrt(diffuseness);
        this.#add(list, row, feeds?.(high) ?? high, inputs, firstOutput, diffuse);
        if (this.#diffuseLowBand !== undefined)
          this.#add(list, row, at(this.#low, row), inputs, this.#diffuseLowBand, diffuse);
      }
    }
  }

  #add(
    list: GainList,
    row: number,
    gains: Float64Array,
    outputs: readonly number[],
    firstOutput: number,
    level: number,
  ): void {
    const { inputs } = this.item;
    for (let input = 0; input < inputs.length; input++) {
      list.addVector(row * inputs.length + input, gains, outputs, firstOutput, level * at(inputs, input).gain);
    }
  }
}
