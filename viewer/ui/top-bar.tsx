// The master's name, and the settings that choose what is rendered and how it is heard.

import { SAMPLE_NAMES } from "../../adm/bw64/audio-format.js";
import { formatClock } from "../../adm/model/time.js";
import { printable } from "../../findings/describe.js";
import { hasLfe } from "../../render/scene/bed-panner.js";
import type { Monitor, Setup } from "../engine/messages.js";
import { fileNameOf } from "../state/command-line.js";
import { nameOf } from "../state/content-tree.js";
import type { Session } from "../state/session.js";
import { canMonitor, hasStandardMethod, LAYOUT_CHOICES } from "../state/setup.js";
import { counted, Select } from "./parts.js";

const MONITORS: readonly { value: Monitor; label: string }[] = [
  { value: "headphones", label: "Headphones" },
  { value: "virtual", label: "Virtual loudspeakers" },
  { value: "loudspeakers", label: "Loudspeakers" },
];

const LFE_LEVELS: readonly { value: Setup["lfeGainDb"]; label: string }[] = [
  { value: undefined, label: "Off" },
  { value: 0, label: "0 dB" },
  { value: 10, label: "+10 dB" },
];

export function MasterName({ session }: { session: Session }) {
  const { adm } = session.origin;
  const { format, frameCount } = session.overview;
  const { sampleFormat, sampleRate, channelCount } = format;
  const facts = [
    counted(channelCount, "track"),
    `${sampleRate / 1000} kHz`,
    SAMPLE_NAMES[sampleFormat],
    formatClock(frameCount / sampleRate, frameCount < sampleRate ? 3 : 0),
    ...(adm
      ? [`metadata from ${adm.frames ? counted(adm.frames.length, "frame") : printable(fileNameOf(adm.path))}`]
      : []),
  ].join(" · ");
  return (
    <div class="master">
      <h1 title={session.origin.path}>{printable(fileNameOf(session.origin.path))}</h1>
      <small title={facts}>{facts}</small>
    </div>
  );
}

export function Settings({ session }: { session: Session }) {
  const { setup, overview, deviceChannels } = session;
  const { programmes } = overview;
  const monitors = MONITORS.map(({ value, label }) => {
    const disabled = !canMonitor(value, setup, deviceChannels);
    const lacking = value === "loudspeakers" && session.layout.channels.length > deviceChannels;
    return { value, disabled, label: lacking ? `${label} (the device has ${deviceChannels})` : label };
  });
  return (
    <div class="settings">
      {programmes.length > 0 && (
        <Select
          label="Programme"
          value={setup.programme ?? programmes[0]?.id}
          choices={programmes.map((programme) => ({ value: programme.id, label: nameOf(programme) }))}
          onChange={(programme) => session.change({ programme })}
        />
      )}
      <Select
        label="Layout"
        value={setup.layout}
        choices={LAYOUT_CHOICES.map(({ name, label }) => ({ value: name, label }))}
        onChange={(layout) => session.change({ layout })}
      />
      <Select<Setup["method"]>
        label="Method"
        value={setup.method}
        choices={[
          { value: "ambisonic", label: "Ambisonic" },
          { value: "bs2127", label: "ITU-R BS.2127", disabled: !hasStandardMethod(setup.layout) },
        ]}
        onChange={(method) => session.change({ method })}
      />
      <Select
        label="Listen on"
        value={setup.monitor}
        choices={monitors}
        onChange={(monitor) => session.change({ monitor })}
      />
      {session.onHeadphones && session.items.some(hasLfe) && (
        <Select
          label="LFE"
          value={setup.lfeGainDb}
          choices={LFE_LEVELS}
          onChange={(lfeGainDb) => session.change({ lfeGainDb })}
        />
      )}
    </div>
  );
}
