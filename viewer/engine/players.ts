// The players behind one set-up: the layout's, which is metered, and the one that is heard.
import { Player } from "../../deliver/player/player.js";
import type { Finding } from "../../findings/finding.js";
import { orderChannels } from "../../layouts/channel-order.js";
import { type Controls, HEADPHONES, type Setup } from "./messages.js";
import type { OpenMaster } from "./sources.js";
import { renderedMaster } from "./virtual-speakers.js";

export class Players {
  readonly metered: Player;
  readonly heard: Player;
  readonly findings: readonly Finding[];
  /** Those that read the master's own tracks. */
  readonly #ofMaster: readonly Player[];
  /** Sound devices take their channels in WAVE order. */
  readonly #deviceOrder: readonly number[];
  #gains = "{}";
  #headYaw = 0;

  constructor({ source, master }: OpenMaster, setup: Setup) {
    const { layout, method, monitor, programme, lfeGainDb } = setup;
    const toEars = { layout: HEADPHONES, lfeGainDb };
    const content = { programme, complementaryObjects: [...setup.complementaryObjects] };
    const toLayout = () =>
      new Player(source, master, { ...content, ...(layout === HEADPHONES ? toEars : { layout, method }) });
    this.metered = toLayout();
    if (monitor === "loudspeakers" || layout === HEADPHONES) {
      this.heard = this.metered;
      this.#ofMaster = [this.metered];
    } else if (monitor === "headphones") {
      this.heard = new Player(source, master, { ...content, ...toEars });
      this.#ofMaster = [this.metered, this.heard];
    } else {
      const inner = toLayout();
      const rendered = renderedMaster(inner, master.format.sampleRate);
      this.heard = new Player(rendered.source, rendered.master, toEars);
      this.#ofMaster = [this.metered, inner];
    }
    this.#deviceOrder = orderChannels(this.metered.layout, monitor === "loudspeakers" ? "wave" : "bs2051").indices;
    this.findings = [...this.metered.findings, ...this.heard.findings];
  }

  control({ objectGains, headYaw }: Controls): void {
    // JSON would not tell −∞ from null, but no gain is null.
    const gains = JSON.stringify(objectGains);
    if (gains !== this.#gains) for (const player of this.#ofMaster) player.setObjectGains(objectGains);
    if (headYaw !== this.#headYaw) this.heard.setRotation({ yaw: -headYaw });
    this.#gains = gains;
    this.#headYaw = headYaw;
  }

  async seek(frame: number): Promise<void> {
    await this.metered.seek(frame);
    if (this.heard !== this.metered) await this.heard.seek(frame);
  }

  async read(feeds: readonly Float32Array[], heard: readonly Float32Array[]): Promise<void> {
    await this.metered.read(feeds);
    if (this.heard !== this.metered) await this.heard.read(heard);
    else for (const [output, channel] of this.#deviceOrder.entries()) heard[output]?.set(feeds[channel] ?? []);
  }
}
