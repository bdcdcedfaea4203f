import { at } from "../../findings/expect.js";
import type { Vector } from "../../layouts/geometry.js";
import { type Layout, loudspeakersOf } from "../../layouts/layout.js";

type RoomLaw<Input> = (input: Input, gains: Float64Array) => void;

/** Runs a room panner over whichever loudspeakers zone exclusion allows, building it once for each such set. */
export function overAllowed<Input>(layout: Layout, create: (positions: Vector[]) => RoomLaw<Input>) {
  const positions = loudspeakersOf(layout).map(({ room }) => room);
  const whole = create(positions);
  const subsets = new WeakMap<readonly number[], { pan: RoomLaw<Input>; gains: Float64Array }>();
  return (input: Input, allowed: readonly number[] | undefined, gains: Float64Array): void => {
    if (!allowed) {
      whole(input, gains);
      return;
    }
    const subset = subsets.get(allowed) ?? {
      pan: create(allowed.map((speaker) => at(positions, speaker))),
      gains: new Float64Array(allowed.length),
    };
    subsets.set(allowed, subset);
    subset.pan(input, subset.gains);
    gains.fill(0);
    for (const [index, speaker] of allowed.entries()) gains[speaker] = at(subset.gains, index);
  };
}
