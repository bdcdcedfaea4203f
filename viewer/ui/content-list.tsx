// The contents and their objects, each with its level, gain, solo and mute.
import { Component } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Item } from "../../adm/select/item.js";
import { objectStateAt } from "../../adm/select/object-state.js";
import { clamp } from "../../layouts/geometry.js";
import { css, hueOf, type Palette } from "../draw/palette.js";
import { peakOf, secondsOf } from "../draw/scene.js";
import { gainOf, NO_MARKS, nameOf, type Row } from "../state/content-tree.js";
import { shareOf } from "../state/meters.js";
import type { Session } from "../state/session.js";
import { setShare, useFrames } from "./frames.js";
import { counted, Icon, Panel, Select } from "./parts.js";

const GAIN_DB = { least: -60, most: 24 };
const KINDS: Readonly<Record<string, string>> = { DirectSpeakers: "Bed", Objects: "Object" };

export const kindOf = ({ items }: Row): string =>
  [...new Set(items.map(({ type }) => KINDS[type] ?? type))].join(" + ");

export function tracksOf(row: Row): string {
  const tracks = [...row.tracks].sort((a, b) => a - b).map((track) => track + 1);
  const [first = 0, last = first] = [tracks[0], tracks.at(-1)];
  if (tracks.length < 2) return String(first || "");
  return last - first + 1 === tracks.length ? `${first}–${last}` : `${first}…${last}`;
}

interface LineProps {
  session: Session;
  row: Row;
  colour: string;
  selected: boolean;
  silent: boolean;
  solo: boolean;
  mute: boolean;
  gain: number;
  folded: boolean;
  fold(update: (keys: ReadonlySet<string>) => ReadonlySet<string>): void;
}

class Line extends Component<LineProps> {
  /** There may be hundreds, and a drag of the head renders the page many times a second. */
  override shouldComponentUpdate(next: LineProps): boolean {
    return Object.entries(next).some(([name, value]) => Reflect.get(this.props, name) !== value);
  }

  override render({ session, row, colour, selected, silent, solo, mute, gain, folded, fold }: LineProps) {
    const { id, key, name } = row;
    const toggleFold = () =>
      fold((keys) => new Set(folded ? [...keys].filter((other) => other !== key) : [...keys, key]));
    const setGain = (input: HTMLInputElement) => {
      const wanted = clamp(Math.round(10 * input.valueAsNumber) / 10 || 0, GAIN_DB.least, GAIN_DB.most);
      input.value = wanted.toFixed(1);
      if (id) session.setGain(id, wanted);
    };
    const classes = ["line", row.isContent && "content", selected && "selected", silent && "silent"];
    return (
      <li class={classes.filter(Boolean).join(" ")} style={{ "--hue": colour, "--depth": Math.min(row.depth, 4) }}>
        {row.children.length > 0 ? (
          <button
            type="button"
            class="fold"
            aria-label={`Show what ${name} holds`}
            aria-expanded={!folded}
            onClick={toggleFold}
          >
            <Icon name="fold" />
          </button>
        ) : (
          <span class={kindOf(row) === "Object" ? "mark" : "mark bed"} title={kindOf(row)} />
        )}
        <button
          type="button"
          class="name"
          aria-current={selected}
          title={`${name} (${id ?? "no object"})`}
          onClick={() => session.select(row)}
        >
          <span>{name}</span>
          <i class="level" />
        </button>
        <span class="tracks" title="Tracks">
          {!row.isContent && tracksOf(row)}
        </span>
        <input
          type="number"
          class={gain === 0 ? "gain" : "gain changed"}
          aria-label={`Gain of ${name} in dB`}
          title="Gain in dB: type it, or use the arrow keys"
          min={GAIN_DB.least}
          max={GAIN_DB.most}
          step="any"
          value={gain.toFixed(1)}
          disabled={!id}
          onChange={({ currentTarget }) => setGain(currentTarget)}
        />
        {(["solo", "mute"] as const).map((mark) => (
          <button
            key={mark}
            type="button"
            class={mark}
            aria-label={`${mark === "solo" ? "Solo" : "Mute"} ${name}`}
            title={mark === "solo" ? "Solo (S)" : "Mute (M)"}
            aria-pressed={mark === "solo" ? solo : mute}
            disabled={!id}
            onClick={() => id && session.toggle(mark, id)}
          >
            {mark === "solo" ? "S" : "M"}
          </button>
        ))}
      </li>
    );
  }
}

function Alternatives({ session }: { session: Session }) {
  const chosen = session.setup.complementaryObjects;
  return session.overview.alternatives.map((group) => {
    const ids = group.map(({ id }) => id);
    const others = chosen.filter((id) => !ids.includes(id));
    return (
      <Select
        key={ids[0]}
        label="Alternative"
        value={chosen.find((id) => ids.includes(id)) ?? ids[0]}
        choices={group.map((member) => ({ value: member.id, label: nameOf(member) }))}
        onChange={(id) => id && session.change({ complementaryObjects: [...others, id] })}
      />
    );
  });
}

export function ContentList({ session, palette }: { session: Session; palette: Palette }) {
  const { tree, marks, selected, objectGains } = session;
  const [folded, fold] = useState<ReadonlySet<string>>(new Set());
  const list = useRef<HTMLUListElement>(null);
  const shown = (row: Row): Row[] => [row, ...(folded.has(row.key) ? [] : row.children.flatMap(shown))];
  const rows = tree.roots.flatMap(shown);

  useFrames(() => {
    const seconds = secondsOf(session);
    const levelOf = (item: Item) =>
      shareOf(peakOf(session, item, item.type === "Objects" ? (objectStateAt(item, seconds)?.gain ?? 0) : item.gain));
    const levels = new Map(session.items.map((item) => [item, levelOf(item)]));
    list.current?.querySelectorAll<HTMLElement>(".level").forEach((bar, index) => {
      setShare(bar, rows[index]?.items.reduce((most, item) => Math.max(most, levels.get(item) ?? 0), 0) ?? 0);
    });
  });

  useEffect(() => {
    const [box, line] = [list.current, list.current?.querySelector<HTMLElement>(".selected")];
    if (!box || !line) return;
    box.scrollTop = clamp(box.scrollTop, line.offsetTop + line.offsetHeight - box.clientHeight, line.offsetTop);
  }, [selected]);

  const objectCount = session.items.filter(({ type }) => type === "Objects").length;
  const tools =
    Object.keys(objectGains).length + marks.solo.size > 0 ? (
      <button type="button" class="link" onClick={() => session.setMarks(NO_MARKS)}>
        Clear solo, mute and gain
      </button>
    ) : (
      <span class="note">{counted(objectCount, "object")}</span>
    );
  return (
    <Panel name="contents" title="Contents" tools={tools}>
      <Alternatives session={session} />
      <ul ref={list} class="scroll">
        {rows.map((row) => (
          <Line
            key={row.key}
            {...{ session, row, fold }}
            colour={css(hueOf(palette, row.hue))}
            selected={row === selected}
            silent={row.items.every((item) => gainOf(item, objectGains) === 0)}
            solo={marks.solo.has(row.id ?? "")}
            mute={marks.mute.has(row.id ?? "")}
            gain={marks.gains.get(row.id ?? "") ?? 0}
            folded={folded.has(row.key)}
          />
        ))}
      </ul>
    </Panel>
  );
}
