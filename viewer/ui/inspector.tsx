// The selected object: its position, extent and diffuseness over the whole master, and their values now.
import { useMemo, useRef } from "preact/hooks";
import { shapeAt } from "../../adm/model/block-table.js";
import type { Item, ObjectsItem } from "../../adm/select/item.js";
import { objectStateAt } from "../../adm/select/object-state.js";
import { printable } from "../../findings/describe.js";
import { secondsOf } from "../draw/scene.js";
import { nameOf, type Row } from "../state/content-tree.js";
import type { Session } from "../state/session.js";
import { kindOf, tracksOf } from "./content-list.js";
import { CURVE_POINTS, LANES, pathOf, sampleStates } from "./curves.js";
import { setShare, setText, useFrames } from "./frames.js";
import { counted, figure, Panel } from "./parts.js";

const MOST_LISTED = 40;

function Lanes({ session, item }: { session: Session; item: ObjectsItem }) {
  const { transport, clock } = session;
  const lanes = LANES[shapeAt(item.blocks, 0).system];
  const [root, playhead] = [useRef<HTMLDivElement>(null), useRef<HTMLElement>(null)];
  const paths = useMemo(() => {
    const states = sampleStates(item, transport.frameCount / clock.sampleRate);
    return new Map(lanes.flatMap(({ curves }) => curves.map((curve) => [curve, pathOf(states, curve)])));
  }, [item]);

  useFrames(() => {
    const state = objectStateAt(item, secondsOf(session));
    const values = root.current?.querySelectorAll("dd");
    for (const [index, curve] of [...paths.keys()].entries()) {
      setText(values?.[index], state ? figure(curve.valueOf(state), curve.unit ? 0 : 2) + (curve.unit ?? "") : "–");
    }
    setShare(playhead.current, transport.frame / transport.frameCount, 4);
  });

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }) {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, width } = event.currentTarget.getBoundingClientRect();
    transport.seek(((event.clientX - left) / width) * transport.frameCount);
  }

  return (
    <div class="lanes" ref={root}>
      {lanes.map(({ name, curves }) => (
        <div class={`lane lane-${name.toLowerCase()}`} key={name}>
          <dl>
            {curves.map((curve, index) => (
              <div key={curve.name} class={`curve-${index}`}>
                <dt>{curve.name}</dt>
                <dd />
              </div>
            ))}
          </dl>
          <svg
            viewBox={`0 0 ${CURVE_POINTS} 100`}
            preserveAspectRatio="none"
            role="img"
            aria-label={`${name} over time`}
          >
            {curves
              .map((curve, index) => <path key={curve.name} class={`curve-${index}`} d={paths.get(curve)} />)
              .reverse()}
          </svg>
        </div>
      ))}
      <div class="scrub" onPointerDown={scrub} onPointerMove={scrub}>
        <i class="playhead" ref={playhead} />
      </div>
    </div>
  );
}

function describeItem(item: Item): string {
  if (item.type === "HOA")
    return `order ${Math.max(...item.components.map(({ order }) => order))}, ${item.normalization}`;
  if (item.type === "DirectSpeakers") return printable(item.blocks[0]?.speakerLabels[0]?.replace(/^.*:/, "") ?? "");
  return item.type === "Objects" ? counted(item.blocks.length, "block") : "";
}

/** For what has no one position: a content, a bed or a sound field. */
function Channels({ row }: { row: Row }) {
  const entries =
    row.children.length > 0
      ? row.children.map((child) => ({ name: child.name, detail: kindOf(child) }))
      : row.items.map((item) => ({ name: nameOf(item), detail: describeItem(item) }));
  const more = entries.length - MOST_LISTED;
  return (
    <ul class="channels scroll">
      {entries.slice(0, MOST_LISTED).map(({ name, detail }, index) => (
        <li key={index}>
          {name} <small>{detail}</small>
        </li>
      ))}
      {more > 0 && <li>and {more} more</li>}
    </ul>
  );
}

export function Inspector({ session }: { session: Session }) {
  const row = session.selected;
  const moving = row?.children.length === 0 ? row.items.filter((item) => item.type === "Objects") : [];
  const item = moving.find(({ blocks }) => blocks.length > 0);
  const facts = row && [
    row.isContent ? "Content" : kindOf(row),
    row.id,
    row.tracks.size > 0 && `${row.tracks.size === 1 ? "track" : "tracks"} ${tracksOf(row)}`,
    item && (shapeAt(item.blocks, 0).system === "polar" ? "polar" : "Cartesian"),
    item && counted(item.blocks.length, "block"),
    item && moving.length > 1 && `the first of ${moving.length} channels`,
  ];
  return (
    <Panel
      name="inspector"
      title={row?.name ?? "Selection"}
      tools={<span class="note">{facts?.filter(Boolean).join(" · ")}</span>}
    >
      {item ? <Lanes session={session} item={item} /> : row && <Channels row={row} />}
    </Panel>
  );
}
