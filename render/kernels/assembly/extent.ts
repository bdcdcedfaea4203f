// The weighted sum over BS.2127's grid of virtual sources, two neighbouring points at a time, in doubles.

/** Byte offsets in the stadium, a list of doubles. Its spine runs from the front towards `along`, to both sides. */
const FRONT: usize = 0;
const ALONG: usize = 24;
const SIN_END: usize = 48;
const COS_END: usize = 56;
const SIN_RADIUS: usize = 64;
const COS_RADIUS: usize = 72;
const COS_FADED: usize = 80;
const COS_CAP: usize = 88;
const PER_FADE: usize = 96;

/** A pair: X, Y and Z of both points, then the addresses at which its feeds begin and end. */
const PAIR_BYTES: usize = 64;
/** A feed: a loudspeaker's gain for both points, then the address of that loudspeaker's two sums. */
const FEED_BYTES: usize = 32;

function times(value: v128, factor: usize): v128 {
  return f64x2.mul(value, v128.load64_splat(factor));
}

function project(pair: usize, axis: usize): v128 {
  const flat = f64x2.add(times(v128.load(pair), axis), times(v128.load(pair, 16), axis + 8));
  return f64x2.add(flat, times(v128.load(pair, 32), axis + 16));
}

/** The angle with this sine, for angles within the fade; the series is good to 1e-10 there. */
function smallAngle(sine: v128): v128 {
  const square = f64x2.mul(sine, sine);
  let series = f64x2.add(f64x2.splat(15.0 / 336), f64x2.mul(square, f64x2.splat(105.0 / 3456)));
  series = f64x2.add(f64x2.splat(3.0 / 40), f64x2.mul(square, series));
  series = f64x2.add(f64x2.splat(1.0 / 6), f64x2.mul(square, series));
  return f64x2.mul(sine, f64x2.add(f64x2.splat(1), f64x2.mul(square, series)));
}

/** Returns false if both points lie outside the cap that holds the faded stadium. */
function addPair(pair: usize, stadium: usize, straight: v128): bool {
  const ahead = inline.always(project(pair, stadium + FRONT));
  if (!v128.any_true(f64x2.gt(ahead, v128.load64_splat(stadium + COS_CAP)))) return false;
  const sideways = f64x2.abs(inline.always(project(pair, stadium + ALONG)));
  // The cosine of the angle to the nearest point of the spine.
  const cosine = v128.bitselect(
    f64x2.sqrt(f64x2.add(f64x2.mul(ahead, ahead), f64x2.mul(sideways, sideways))),
    f64x2.add(times(sideways, stadium + SIN_END), times(ahead, stadium + COS_END)),
    v128.and(straight, f64x2.ge(times(ahead, stadium + SIN_END), times(sideways, stadium + COS_END))),
  );
  const reached = f64x2.gt(cosine, v128.load64_splat(stadium + COS_FADED));
  if (!v128.any_true(reached)) return true;
  const one = f64x2.splat(1);
  const sine = f64x2.sqrt(f64x2.pmax(f64x2.splat(0), f64x2.sub(one, f64x2.mul(cosine, cosine))));
  const beyond = f64x2.sub(times(sine, stadium + COS_RADIUS), times(cosine, stadium + SIN_RADIUS));
  const outside = f64x2.lt(cosine, v128.load64_splat(stadium + COS_RADIUS));
  const loss = v128.and(outside, times(inline.always(smallAngle(beyond)), stadium + PER_FADE));
  const weight = v128.and(reached, f64x2.sub(one, loss));
  for (let feed = usize(load<u32>(pair, 48)), end = usize(load<u32>(pair, 52)); feed < end; feed += FEED_BYTES) {
    const sum = usize(load<u32>(feed, 16));
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(weight, v128.load(feed))));
  }
  return true;
}

/**
 * Adds the grid's gains to their sums, weighted 1 inside the stadium and fading to 0 outside it. A row is the address
 * of its first pair and its number of points. Each is walked both ways from `turn`, the stadium's azimuth in turns.
 */
export function sumStadium(rows: usize, rowCount: usize, stadium: usize, turn: f64, hasSpine: bool): void {
  const straight = i64x2.splat(-i64(hasSpine));
  for (const end = rows + 8 * rowCount; rows < end; rows += 8) {
    const first = usize(load<u32>(rows));
    const points = load<i32>(rows, 4);
    let left = (points + 1) >> 1;
    const last = first + PAIR_BYTES * usize(left - 1);
    const nearest = first + PAIR_BYTES * usize(min(i32(turn * f64(points)), points - 1) >> 1);
    for (let pair = nearest; left > 0 && inline.always(addPair(pair, stadium, straight)); left--) {
      pair = pair === first ? last : pair - PAIR_BYTES;
    }
    for (let pair = nearest; left > 0; left--) {
      pair = pair === last ? first : pair + PAIR_BYTES;
      if (!inline.always(addPair(pair, stadium, straight))) break;
    }
  }
}
