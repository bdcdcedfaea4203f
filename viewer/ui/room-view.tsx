// The room in perspective or from above. A click selects an object; a drag turns the head or the view.
import { useEffect, useRef } from "preact/hooks";
import { azimuthOf, clamp } from "../../layouts/geometry.js";
import { type Camera, createCamera, DEFAULT_ORBIT, type Orbit, type Point } from "../draw/camera.js";
import { drawScene } from "../draw/draw-scene.js";
import { HEAD_RADIUS } from "../draw/figures.js";
import { css, type Palette } from "../draw/palette.js";
import { Pen } from "../draw/pen.js";
import { boundsOf } from "../draw/room.js";
import type { Scene } from "../draw/scene.js";
import type { Session } from "../state/session.js";
import { repaint, useFrames } from "./frames.js";
import { figure, Panel } from "./parts.js";

/** Pixels. */
const CLICK_REACH = 14;
const LEAST_DRAG = 4;
const DEGREES_PER_PIXEL = { head: 0.8, view: 0.35 };

type Place = Pick<Point, "x" | "y">;
const apart = (a: Place, b: Place) => Math.hypot(a.x - b.x, a.y - b.y);
const placeOf = ({ offsetX, offsetY }: MouseEvent): Place => ({ x: offsetX, y: offsetY });

interface Props {
  session: Session;
  palette: Palette;
}

function RoomCanvas({ session, palette, isPlan }: Props & { isPlan: boolean }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useRef({ width: 0, height: 0 });
  const orbit = useRef(DEFAULT_ORBIT);
  const shown = useRef<{ scene: Scene; camera: Camera } | undefined>(undefined);
  const drag = useRef<{ from: Place; turnsHead: boolean; yaw: number; orbit: Orbit; moved: boolean } | undefined>(
    undefined,
  );

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      size.current = entry?.contentRect ?? size.current;
      repaint();
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);

  useFrames((scene) => {
    const { width, height } = size.current;
    const context = canvas.current?.getContext("2d", { alpha: false });
    if (!context || width === 0) return;
    const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (context.canvas.width !== pixels.width || context.canvas.height !== pixels.height)
      Object.assign(context.canvas, pixels);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.lineJoin = "round";
    context.fillStyle = css(palette.ground);
    context.fillRect(0, 0, width + 1, height + 1);
    const camera = createCamera(isPlan ? undefined : orbit.current, boundsOf(scene.shape), width, height);
    drawScene(new Pen(context, camera, palette, size.current), scene);
    shown.current = { scene, camera };
  });

  const head = (): Point => shown.current?.camera.project([0, 0, 0]) ?? { x: 0, y: 0, scale: 0 };
  const turnsHead = (place: Place) =>
    session.onHeadphones && (isPlan || apart(place, head()) < 2.5 * HEAD_RADIUS * head().scale);

  function rowAt(place: Place) {
    if (!shown.current) return undefined;
    const { scene, camera } = shown.current;
    const near = scene.objects.map(({ row, position }) => ({ row, distance: apart(place, camera.project(position)) }));
    return near.filter(({ distance }) => distance < CLICK_REACH).sort((a, b) => a.distance - b.distance)[0]?.row;
  }

  function press(event: PointerEvent) {
    if (event.button !== 0) return;
    canvas.current?.setPointerCapture(event.pointerId);
    const from = placeOf(event);
    drag.current = { from, turnsHead: turnsHead(from), yaw: session.headYaw, orbit: orbit.current, moved: false };
  }

  function move(event: PointerEvent) {
    const [place, start] = [placeOf(event), drag.current];
    if (!start) {
      const row = rowAt(place);
      canvas.current?.setAttribute("data-over", row ? "object" : turnsHead(place) ? "head" : "room");
      canvas.current?.setAttribute("title", row?.name ?? "");
      return;
    }
    start.moved ||= apart(place, start.from) > LEAST_DRAG;
    if (!start.moved) return;
    const [right, down] = [place.x - start.from.x, place.y - start.from.y];
    if (start.turnsHead) {
      const pointed = azimuthOf([place.x - head().x, head().y - place.y, 0]);
      session.turnHead(isPlan ? pointed : start.yaw - right * DEGREES_PER_PIXEL.head);
    } else {
      orbit.current = {
        azimuth: start.orbit.azimuth - right * DEGREES_PER_PIXEL.view,
        elevation: clamp(start.orbit.elevation - down * DEGREES_PER_PIXEL.view, -85, 0),
      };
      repaint();
    }
  }

  function release(event: PointerEvent) {
    const row = drag.current && !drag.current.moved && event.type === "pointerup" && rowAt(placeOf(event));
    if (row) session.select(row);
    drag.current = undefined;
  }

  function reset(event: MouseEvent) {
    if (turnsHead(placeOf(event))) session.turnHead(0);
    else orbit.current = DEFAULT_ORBIT;
    repaint();
  }

  return (
    <div class="canvas">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`The loudspeakers and objects, ${isPlan ? "from above" : "in perspective"}`}
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={release}
        onDblClick={reset}
      />
    </div>
  );
}

export function RoomPanel(props: Props) {
  const hint = props.session.onHeadphones
    ? "Drag the head to turn it, or the room to look around"
    : "Drag to look around";
  return (
    <Panel name="room" title="Room" tools={<span class="note">{hint}</span>}>
      <RoomCanvas {...props} isPlan={false} />
    </Panel>
  );
}

export function PlanPanel(props: Props) {
  const { session } = props;
  const { headYaw } = session;
  const turned = headYaw === 0 ? "0°" : `${figure(Math.abs(headYaw), 0)}° ${headYaw > 0 ? "L" : "R"}`;
  const tools = (
    <label class="slider" title="Double-click to face the front">
      Head
      <input
        type="range"
        aria-label="Head"
        aria-valuetext={turned}
        min={-180}
        max={180}
        value={-headYaw}
        disabled={!session.onHeadphones}
        onInput={({ currentTarget }) => session.turnHead(-currentTarget.valueAsNumber)}
        onDblClick={() => session.turnHead(0)}
      />
      <span class="value">{turned}</span>
    </label>
  );
  return (
    <Panel name="plan" title="Plan" tools={tools}>
      <RoomCanvas {...props} isPlan={true} />
    </Panel>
  );
}
