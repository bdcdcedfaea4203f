// What follows the audio is painted outside Preact, once for each frame of the screen in which something has moved.
import { useLayoutEffect, useRef } from "preact/hooks";
import { PALETTES } from "../draw/palette.js";
import { FEW_OBJECTS, type Scene, sceneOf } from "../draw/scene.js";
import type { App } from "../state/app.js";

/** Milliseconds between frames. A crowded scene is painted less often, and so is any after a dropout: audio comes first. */
const INTERVAL = { crowd: 38, afterDropout: 200 };
const DROPOUT_MILLISECONDS = 5000;

const painters = new Set<(scene: Scene) => void>();
let request = (): void => undefined;

export const repaint = (): void => request();

export function startPainting(app: App): void {
  let [pending, lastTime, underruns, lastDropout] = [false, 0, 0, -Infinity];

  function paint(time: number): void {
    const { session } = app;
    pending = false;
    if (!session) return;
    if (session.transport.underruns > underruns) lastDropout = time;
    underruns = session.transport.underruns;
    const usual = session.items.length > 3 * FEW_OBJECTS ? INTERVAL.crowd : 0;
    if (time - lastTime < (time - lastDropout < DROPOUT_MILLISECONDS ? INTERVAL.afterDropout : usual)) {
      request();
      return;
    }
    const scene = sceneOf(session, PALETTES[app.theme]);
    for (const painter of painters) painter(scene);
    if (session.meters.fall(Math.min(time - lastTime, INTERVAL.afterDropout) / 1000)) request();
    lastTime = time;
  }

  request = () => {
    if (!pending) requestAnimationFrame(paint);
    pending = true;
  };
  app.moved.listen(request);
}

/** Calls `painter` for every frame, and after each render of the component. */
export function useFrames(painter: (scene: Scene) => void): void {
  const latest = useRef(painter);
  latest.current = painter;
  useLayoutEffect(repaint);
  useLayoutEffect(() => {
    const paint = (scene: Scene) => latest.current(scene);
    painters.add(paint);
    return () => void painters.delete(paint);
  }, []);
}

/** Setting the same text again would make the browser lay the page out anew. */
export function setText(element: Element | null | undefined, text: string): void {
  if (element && element.textContent !== text) element.textContent = text;
}

/** Sets the variable `--share`, by which the style sheet sizes or places an element. */
export function setShare(element: HTMLElement | null | undefined, share: number, digits = 2): void {
  const text = share.toFixed(digits);
  if (element && element.style.getPropertyValue("--share") !== text) element.style.setProperty("--share", text);
}
