// A peak meter for each loudspeaker, and the loudness of the layout.
import { useRef } from "preact/hooks";
import { clamp } from "../../layouts/geometry.js";
import { speakerNames } from "../draw/scene.js";
import type { LiveLoudness } from "../engine/messages.js";
import { FLOOR_DB, shareOf, toDecibels } from "../state/meters.js";
import type { Session } from "../state/session.js";
import { setShare, setText, useFrames } from "./frames.js";
import { figure, Panel } from "./parts.js";

const SCALE_DB = [0, -12, -24, -36, -48, -60];

function PeakMeter({ session, index }: { session: Session; index: number }) {
  const [bar, hold, value] = [useRef<HTMLElement>(null), useRef<HTMLElement>(null), useRef<HTMLSpanElement>(null)];
  useFrames(() => {
    const { feeds, holds, clipped } = session.meters;
    const held = holds[index]?.peak ?? 0;
    setShare(bar.current, shareOf(feeds[index] ?? 0));
    setShare(hold.current, shareOf(held));
    setText(value.current, shareOf(held) > 0 ? figure(toDecibels(held), 0) : "");
    value.current?.classList.toggle("over", clipped.has(index));
  });
  const { name, label } = speakerNames(session.layout, index);
  return (
    <li title={`${name} ${label}`}>
      <span class="value" ref={value} />
      <span class="bar">
        <i class="cover" ref={bar} />
        <i class="hold" ref={hold} />
      </span>
      <b>{name}</b>
      <small>{label}</small>
    </li>
  );
}

export function MeterPanel({ session }: { session: Session }) {
  const { channels } = session.layout;
  return (
    <Panel name="meters" title="Output" tools={<span class="note">Sample peak, dBFS</span>}>
      <div class={channels.length > 12 ? "bank dense" : "bank"}>
        <div class="scale" aria-hidden="true">
          {SCALE_DB.map((level) => (
            <span key={level} style={{ "--share": level / FLOOR_DB }}>
              {figure(level, 0)}
            </span>
          ))}
        </div>
        <ul>
          {channels.map(({ name }, index) => (
            <PeakMeter key={name} session={session} index={index} />
          ))}
        </ul>
      </div>
    </Panel>
  );
}

/** The bars run from −41 to −5 LUFS, which puts EBU R 128's −23 in the middle. */
const loudnessShare = (lufs: number | null | undefined) => clamp(((lufs ?? -Infinity) + 41) / 36, 0, 1);

interface ReadingProps {
  session: Session;
  name: keyof LiveLoudness;
  label: string;
  unit: string;
  bar?: boolean;
}

function Reading({ session, name, label, unit, bar }: ReadingProps) {
  const [value, fill] = [useRef<HTMLElement>(null), useRef<HTMLElement>(null)];
  useFrames(() => {
    const reading = session.meters.loudness?.[name];
    setText(value.current, figure(reading));
    setShare(fill.current, loudnessShare(reading));
  });
  return (
    <div class={bar ? "reading with-bar" : `reading ${name}`}>
      <dt>{label}</dt>
      <dd>
        {bar && <i class="fill" ref={fill} title="The mark is at −23 LUFS" />}
        <b ref={value} /> <small>{unit}</small>
      </dd>
    </div>
  );
}

export function LoudnessPanel({ session }: { session: Session }) {
  const tools = (
    <button
      type="button"
      class="link"
      title="The figures cover what has played since the last jump or reset"
      onClick={() => session.resetMeters()}
    >
      Reset
    </button>
  );
  return (
    <Panel name="loudness" title="Loudness" tools={tools}>
      <dl>
        <Reading session={session} name="integrated" label="Integrated" unit="LUFS" />
        <Reading session={session} name="range" label="Range" unit="LU" />
        <Reading session={session} name="truePeak" label="True peak" unit="dBTP" />
        <Reading session={session} name="momentary" label="Momentary" unit="LUFS" bar />
        <Reading session={session} name="shortTerm" label="Short-term" unit="LUFS" bar />
      </dl>
    </Panel>
  );
}
