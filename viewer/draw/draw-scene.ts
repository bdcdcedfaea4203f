import type { Vector } from "../../layouts/geometry.js";
import { drawHead, drawSpeaker, type Speaker } from "./figures.js";
import { drawObject, drawSurroundings, radiusOf } from "./objects.js";
import type { Pen } from "./pen.js";
import { drawRoom } from "./room.js";
import type { Scene } from "./scene.js";

/** On the walls an upper loudspeaker stands right above a lower one, so the plan moves it inwards. */
function inPlan(speaker: Speaker): Speaker {
  const [x, y, z] = speaker.position;
  const inset = speaker.lfe || z === 0 ? 1 : z > 0 ? 0.68 : 0.84;
  return { ...speaker, position: [inset * x, inset * y, z] };
}

function labelObject(pen: Pen, object: Scene["objects"][number]): void {
  const { name, position, selected, muted, colour } = object;
  const point = pen.camera.project(position);
  const style = { colour: selected ? pen.palette.text : colour, alpha: muted ? 0.5 : 1, strong: selected };
  // The gap is that of the loudest ball, so that the name does not pump with the level.
  pen.label(name, point, radiusOf({ ...object, level: 1 }, point) + 5, style);
}

function drawLabels(pen: Pen, { speakers, objects }: Scene): void {
  const { camera, palette } = pen;
  const centre = camera.project([0, 0, 0]);
  for (const object of objects.filter(({ weight }) => weight === 1)) {
    const point = camera.project(object.position);
    pen.reserve(point, 0.75 * radiusOf(object, point));
  }
  for (const { position } of speakers) pen.reserve(camera.project(position), 0.045 * centre.scale);
  // Labels that come first get the room.
  const named = camera.isPlan ? [] : objects.filter(({ weight }) => weight === 1);
  for (const object of named.filter(({ selected }) => selected)) labelObject(pen, object);
  for (const { position, name } of speakers) {
    const point = camera.project(position);
    // In the plan, only the names of the middle layer go outwards.
    const outwards = camera.isPlan && Math.abs(position[2]) > 0.2 ? -1 : 1;
    const towards = [outwards * (point.x - centre.x), outwards * (point.y - centre.y)] as const;
    const style = { colour: palette.text, alpha: 0.66, towards };
    pen.label(name, point, 0.07 * point.scale + 3, style);
  }
  for (const object of named.filter(({ selected }) => !selected)) labelObject(pen, object);
}

/** Paints from the far to the near. */
export function drawScene(pen: Pen, scene: Scene): void {
  const { shape, objects } = scene;
  const speakers = pen.camera.isPlan && shape.cartesian ? scene.speakers.map(inPlan) : scene.speakers;
  drawRoom(pen, shape);
  for (const object of objects) drawSurroundings(pen, object, shape.floor);
  // An object at a loudspeaker's own place is drawn in front of it.
  const at = (position: Vector, draw: () => void, lead = 1) => ({
    near: lead * pen.camera.project(position).scale,
    draw,
  });
  const figures = [
    at([0, 0, 0], () => drawHead(pen, scene.headYaw, scene.onHeadphones)),
    ...speakers.map((speaker) => at(speaker.position, () => drawSpeaker(pen, speaker))),
    ...objects.map((object) => at(object.position, () => drawObject(pen, object), object.selected ? 2 : 1.03)),
  ];
  for (const { draw } of figures.sort((a, b) => a.near - b.near)) draw();
  drawLabels(pen, { ...scene, speakers });
}
