// The settings that can change while a mix plays: object gains and rotation.
import type { Item } from "../../adm/select/item.js";
import type { FadingMixer, MixState } from "../../render/dsp/fading-mixer.js";
import { TILE } from "../../render/kernels/workspace.js";
import { withObjectGains } from "../../render/scene/content.js";
import { rotatorFor } from "../../render/scene/target.js";
import { RENDERER_OPTIONS, type RendererOptions, type SingleMix } from "../../render/single-mix.js";
import { checkOptions } from "../../settings/option.js";

const FADE_SECONDS = 0.02;
const LIVE_OPTIONS = { objectGains: RENDERER_OPTIONS.objectGains, rotate: RENDERER_OPTIONS.rotate };

export type LiveOptions = Pick<RendererOptions, keyof typeof LIVE_OPTIONS>;

export class LiveControls {
  /** The mix's items with the gains that the master gives them. */
  readonly #original: readonly Item[];
  readonly #mixer: Pick<FadingMixer, "fadeTo">;
  #options: LiveOptions = {};

  /** The mix must be built without object gains, since it would leave out what they mute. */
  constructor(
    private readonly mix: SingleMix,
    initial: LiveOptions,
  ) {
    this.#original = mix.items.map((item) => ({ ...item }));
    const fadeTiles = Math.ceil((FADE_SECONDS * mix.target.sampleRate) / TILE);
    this.#mixer = mix.graph.makeAdjustable(fadeTiles, this.#adopt(initial));
  }

  change(changed: LiveOptions): void {
    this.#mixer.fadeTo(this.#adopt({ ...this.#options, ...changed }));
  }

  /** Wrong options throw, and change nothing. */
  #adopt(given: LiveOptions): MixState {
    const options = checkOptions(LIVE_OPTIONS, given);
    const gains = withObjectGains(this.#original, options.objectGains ?? {}).map(({ gain }) => gain);
    const rotator = rotatorFor(options.rotate);
    const items: readonly { gain: number }[] = this.mix.items;
    this.#options = options;
    return () => {
      for (const [index, item] of items.entries()) item.gain = gains[index] ?? 0;
      this.mix.target.turn(rotator);
    };
  }
}
