// Records, in a page, what reaches the sound device, and compares it with a file.

export const QUANTUM = 128;

/** Runs before the page's own scripts. Each quantum that is not silent goes into `window.heard`. */
export function tapOutput() {
  const processor = `registerProcessor("tap", class extends AudioWorkletProcessor {
    process([channels]) {
      if (channels.some((samples) => samples.some(Boolean))) this.port.postMessage({ at: currentFrame, channels });
      return true;
    }
  })`;
  const { connect } = AudioNode.prototype;
  window.heard = [];
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
      window.tapped = this.context.audioWorklet
        .addModule(`data:text/javascript,${encodeURIComponent(processor)}`)
        .then(() => {
          const tap = new AudioWorkletNode(this.context, "tap", { numberOfOutputs: 0 });
          tap.port.onmessage = ({ data }) => window.heard.push(data);
          connect.call(this, tap);
        });
    }
    return connect.call(this, target);
  };
}

/** Waits for that many frames, and takes them. */
export async function takeHeard(page, frames: number) {
  await page.waitForFunction((quanta) => window.heard.length >= quanta, Math.ceil(frames / QUANTUM), { polling: 100 });
  const json = await page.evaluate(() =>
    JSON.stringify(
      window.heard.splice(0).map(({ at, channels }) => ({ at, channels: channels.map((samples) => [...samples]) })),
    ),
  );
  return JSON.parse(json);
}

/**
 * The worst difference from the file's channels, from frame `start` on. A busy machine may leave gaps, which lose no
 * frame; after each, as after a seek, the first quantum fades in.
 */
export function errorOfHeard(heard, file: Float32Array[], start: number): number {
  let worst = 0;
  for (const [quantum, { at, channels }] of heard.entries()) {
    const first = start + quantum * QUANTUM;
    const fades = first > 0 && heard[quantum - 1]?.at !== at - QUANTUM;
    for (const [channel, expected] of file.entries()) {
      for (const [frame, sample] of channels[channel].entries()) {
        worst = Math.max(worst, Math.abs(sample - (expected[first + frame] ?? 0) * (fades ? frame / QUANTUM : 1)));
      }
    }
  }
  return worst;
}
