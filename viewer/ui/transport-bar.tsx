// Play, loop, the timecode and the timeline.
import { useRef } from "preact/hooks";
import { describeFrameRate, framesPerSecond } from "../../settings/timecode.js";
import type { Clock } from "../state/clock.js";
import type { Session } from "../state/session.js";
import { setShare, useFrames } from "./frames.js";
import { counted, figure, IconButton } from "./parts.js";

const TICK_SECONDS = [0.2, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200];
const MOST_TICKS = 7;

/** Frames at round times of the clock, whose seconds are a little long at 23.976 and 29.97. */
function ticksOf({ sampleRate, timeReference, frameRate }: Clock, frameCount: number): number[] {
  const rate = frameRate && !frameRate.endsWith("df") ? framesPerSecond(frameRate) : 1;
  const second = (sampleRate * Math.round(rate)) / rate;
  const step = second * (TICK_SECONDS.find((seconds) => frameCount <= MOST_TICKS * seconds * second) ?? 86400);
  const first = Math.ceil(timeReference / step - 1e-9) * step - timeReference;
  return Array.from({ length: MOST_TICKS }, (_, index) => Math.ceil(first + index * step)).filter(
    (frame) => frame < 0.92 * frameCount,
  );
}

function Timeline({ session }: { session: Session }) {
  const { transport, clock } = session;
  const { frameCount, range } = transport;
  const [slider, playhead, played] = [
    useRef<HTMLInputElement>(null),
    useRef<HTMLElement>(null),
    useRef<HTMLElement>(null),
  ];
  useFrames(() => {
    for (const { current } of [playhead, played]) setShare(current, transport.frame / frameCount, 4);
    if (!slider.current) return;
    slider.current.valueAsNumber = transport.frame;
    slider.current.ariaValueText = clock.format(transport.frame);
  });
  const percent = (frames: number) => `${(100 * frames) / frameCount}%`;
  return (
    <div class="timeline">
      <div class="ticks" aria-hidden="true">
        {ticksOf(clock, frameCount).map((frame) => (
          <span key={frame} style={{ left: percent(frame) }}>
            {clock.format(frame).replace(/\.000$/, "")}
          </span>
        ))}
      </div>
      <i class="track" ref={played} />
      {range && (
        <i
          class={transport.looping ? "range on" : "range"}
          style={{ left: percent(range.from), width: percent(range.to - range.from) }}
        />
      )}
      <i class="playhead" ref={playhead} />
      <input
        ref={slider}
        type="range"
        aria-label="Position"
        max={frameCount}
        onInput={({ currentTarget }) => transport.seek(currentTarget.valueAsNumber)}
      />
    </div>
  );
}

function Timecode({ session }: { session: Session }) {
  const { transport, clock } = session;
  const field = useRef<HTMLInputElement>(null);
  const show = () => {
    if (field.current && document.activeElement !== field.current) field.current.value = clock.format(transport.frame);
  };
  useFrames(show);
  function onKeyDown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    const frame = key === "Enter" ? clock.parse(currentTarget.value) : undefined;
    if (frame !== undefined) transport.seek(frame);
    if (frame !== undefined || key === "Escape") currentTarget.blur();
    else if (key === "Enter") currentTarget.select();
  }
  return (
    <div class="timecode">
      <input
        ref={field}
        aria-label="Timecode"
        title="Type a timecode or a number of seconds, and press Enter"
        spellcheck={false}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onBlur={show}
        onKeyDown={onKeyDown}
      />
      <small>
        {clock.frameRate && `${describeFrameRate(clock.frameRate)} · `}ends {clock.format(transport.frameCount)}
      </small>
    </div>
  );
}

export function TransportBar({ session }: { session: Session }) {
  const { transport, volume } = session;
  const { playing, looping, range, underruns, frameCount } = transport;
  const marked = { from: range !== undefined && range.from > 0, to: range !== undefined && range.to < frameCount };
  const toggleMark = (end: "from" | "to") =>
    transport.mark(end, marked[end] ? (end === "from" ? 0 : frameCount) : undefined);
  return (
    <footer class="transport">
      <div class="buttons">
        <IconButton icon="start" label="Go to the start" shortcut="Home" onClick={() => transport.seek(0)} />
        <IconButton
          icon={playing ? "pause" : "play"}
          label={playing ? "Pause" : "Play"}
          shortcut="Space"
          onClick={() => transport.toggle()}
        />
        <IconButton
          icon="loop"
          label="Loop"
          shortcut="L"
          pressed={looping}
          onClick={() => transport.setLooping(!looping)}
        />
      </div>
      <Timecode session={session} />
      <div class="extras">
        <button
          type="button"
          title="Start the loop here (I)"
          aria-pressed={marked.from}
          onClick={() => toggleMark("from")}
        >
          In
        </button>
        <button type="button" title="End the loop here (O)" aria-pressed={marked.to} onClick={() => toggleMark("to")}>
          Out
        </button>
      </div>
      <Timeline session={session} />
      <div class="monitor">
        <label class="slider" title="Changes only what you hear. Double-click for 0 dB">
          Volume
          <input
            type="range"
            aria-label="Volume"
            min={-40}
            max={12}
            value={volume}
            onInput={({ currentTarget }) => session.setVolume(currentTarget.valueAsNumber)}
            onDblClick={() => session.setVolume(0)}
          />
          <span class="value">{figure(volume, 0)} dB</span>
        </label>
        <output
          class="underruns"
          title="The computer fell behind, so the sound stopped for a moment. Saved files are not affected."
        >
          {underruns > 0 && counted(underruns, "dropout")}
        </output>
      </div>
    </footer>
  );
}
