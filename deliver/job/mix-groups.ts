// Each mix holds its own filters and buffers, so a job with very many is rendered a group of them at a time.
import type { RenderPlan } from "./plan.js";

/** About 60 MB with a room. Reading the input again then costs little beside writing so many channels. */
const CHANNELS_PER_GROUP = 768;
/** A room's reverberation has so many lines, however small the layout. */
const CHANNELS_OF_A_ROOM = 32;

/** Neighbouring mixes of a plan, as a plan of their own. */
export interface MixGroup {
  readonly firstMix: number;
  readonly plan: RenderPlan;
}

export function groupsOf(plan: RenderPlan): MixGroup[] {
  // Stems follow the limiter of their whole mix, and so must be rendered beside it.
  if (plan.limiter) return [{ firstMix: 0, plan }];
  const firsts = [0];
  let channels = 0;
  for (const [index, { layout }] of plan.mixes.entries()) {
    const own = Math.max(layout.channels.length, plan.settings.room ? CHANNELS_OF_A_ROOM : 0);
    if (channels > 0 && channels + own > CHANNELS_PER_GROUP) {
      firsts.push(index);
      channels = 0;
    }
    channels += own;
  }
  return firsts.map((firstMix, group) => ({
    firstMix,
    plan: { ...plan, mixes: plan.mixes.slice(firstMix, firsts[group + 1]) },
  }));
}
