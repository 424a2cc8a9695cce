//! Which samples a convex outline covers.
//!
//! Edge functions are exact integers, and a sample on an edge belongs to the outline on its right or, if the edge is
//! level, above it. That is the top-left rule in memory order, so outlines that share an edge cover each sample once.
//!
//! A box of pixels is a vector of left, bottom, right and top, with the last two excluded.

use core::arch::wasm32::*;

use crate::abi::{Quad, limit};
use crate::bins::TILE_BITS;
use crate::memory::Address;
use crate::project::{SUBPIXEL_BITS, SUBPIXELS, position_of, window_of};

pub const CENTER: i32 = SUBPIXELS / 2;
/// In sub-pixels. The same as `SAMPLE_POSITIONS` in the code generator.
const SAMPLES: [[i32; 2]; 4] = [[96, 32], [224, 96], [32, 160], [160, 224]];
/// How far the outermost samples are from the pixel's centre.
const SAMPLE_REACH: i32 = 96;

#[inline(always)]
pub fn lanes(vector: v128) -> [i32; 4] {
    [
        i32x4_extract_lane::<0>(vector),
        i32x4_extract_lane::<1>(vector),
        i32x4_extract_lane::<2>(vector),
        i32x4_extract_lane::<3>(vector),
    ]
}

#[inline(always)]
pub fn intersect(a: v128, b: v128) -> v128 {
    i64x2_shuffle::<0, 3>(i32x4_max(a, b), i32x4_min(a, b))
}

#[inline(always)]
pub fn is_empty(pixels: v128) -> bool {
    i32x4_bitmask(i32x4_gt(i64x2_shuffle::<1, 1>(pixels, pixels), pixels)) & 3 != 3
}

/// The pixels that have a sample in a box of sub-pixels.
#[inline(always)]
pub fn pixels_of(subpixels: v128, multisample: bool) -> v128 {
    let reach = if multisample { SAMPLE_REACH } else { 0 };
    let (low, high) = (SUBPIXELS - 1 - CENTER - reach, SUBPIXELS - 1 - CENTER + reach);
    i32x4_shr(i32x4_add(subpixels, i32x4(low, low, high, high)), SUBPIXEL_BITS)
}

#[inline(always)]
pub fn triangle_box(vertices: [Address; 3], multisample: bool) -> v128 {
    let [a, b, c] = vertices.map(window_of);
    pixels_of(i64x2_shuffle::<0, 2>(i32x4_min(a, i32x4_min(b, c)), i32x4_max(a, i32x4_max(b, c))), multisample)
}

/// Inside is on the left of its direction.
#[derive(Clone, Copy)]
pub struct Edge {
    from: [i32; 2],
    /// The change of the edge function per sub-pixel in x and in y.
    pub step: [i32; 2],
}

impl Edge {
    #[inline(always)]
    pub fn new(from: [i32; 2], to: [i32; 2]) -> Self {
        Self { from, step: [from[1] - to[1], to[0] - from[0]] }
    }

    /// At a sub-pixel position. It is negative outside.
    #[inline(always)]
    pub fn exact(&self, x: i32, y: i32) -> i64 {
        let [step_x, step_y] = self.step;
        let owns_ties = (step_x > 0) | ((step_x == 0) & (step_y >= 0));
        i64::from(step_x) * i64::from(x - self.from[0]) + i64::from(step_y) * i64::from(y - self.from[1])
            - i64::from(!owns_ties)
    }

    /// Scaled so that `step` is its change per pixel, which keeps its sign, and bounded so that a tile cannot overflow it.
    #[inline(always)]
    fn scaled(&self, x: i32, y: i32) -> i32 {
        (self.exact(x, y) >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
    }

    /// Its least and greatest values over a box of sub-pixels, both ends included.
    #[inline(always)]
    fn range(&self, [left, bottom, right, top]: [i32; 4]) -> [i64; 2] {
        let [x_low, x_high] = if self.step[0] < 0 { [right, left] } else { [left, right] };
        let [y_low, y_high] = if self.step[1] < 0 { [top, bottom] } else { [bottom, top] };
        [self.exact(x_low, y_low), self.exact(x_high, y_high)]
    }
}

pub struct Outline<const N: usize> {
    pub edges: [Edge; N],
    /// Nothing outside this box is covered.
    pub pixels: v128,
}

impl Outline<3> {
    #[inline(always)]
    pub fn triangle(vertices: [Address; 3], area: i64, pixels: v128) -> Self {
        let [a, b, c] = vertices;
        let [b, c] = core::hint::select_unpredictable(area < 0, [c, b], [b, c]);
        let [a, b, c] = [a, b, c].map(position_of);
        Self { edges: [Edge::new(a, b), Edge::new(b, c), Edge::new(c, a)], pixels }
    }
}

impl<const N: usize> Outline<N> {
    pub fn may_touch_tile(&self, x: i32, y: i32) -> bool {
        let tile = [x, y, x + 1, y + 1].map(|bound| bound << (TILE_BITS + SUBPIXEL_BITS));
        self.edges.iter().all(|edge| edge.range(tile)[1] >= 0)
    }

    /// Appends a quad for each that is touched, and returns the new end. `pixels` must be within a tile, and not empty.
    #[inline(always)]
    pub fn cover<const SAMPLE_COUNT: usize>(&self, primitive: Address, mut end: Address) -> Address {
        let grid = QuadGrid::new(self.pixels);
        let is_wide = grid.right - grid.left > 8;
        if is_wide {
            let subpixels = lanes(i32x4_shl(self.pixels, SUBPIXEL_BITS));
            if self.edges.iter().all(|edge| edge.range(subpixels)[0] >= 0) {
                return cover_box(self.pixels, primitive, end);
            }
        }
        let (x, y) = (grid.left << SUBPIXEL_BITS, grid.bottom << SUBPIXEL_BITS);
        let step_x = self.edges.map(|edge| i32x4_splat(edge.step[0]));
        let step_y = self.edges.map(|edge| i32x4_splat(edge.step[1]));
        let mut row: [[v128; N]; SAMPLE_COUNT] = core::array::from_fn(|sample| {
            let [dx, dy] = if SAMPLE_COUNT == 1 { [CENTER; 2] } else { SAMPLES[sample] };
            core::array::from_fn(|index| {
                let across = v128_and(step_x[index], i32x4(0, -1, 0, -1));
                let up = v128_and(step_y[index], i32x4(0, 0, -1, -1));
                i32x4_add(i32x4_splat(self.edges[index].scaled(x + dx, y + dy)), i32x4_add(across, up))
            })
        });
        let spans = is_wide.then(|| Spans::new(&self.edges, x, y));
        let (step_x, step_y) = (step_x.map(|step| i32x4_add(step, step)), step_y.map(|step| i32x4_add(step, step)));
        let mut quad_y = grid.bottom;
        while quad_y < grid.top {
            let mut values = row;
            let (mut quad_x, mut stop) = (grid.left, grid.right);
            if let Some(spans) = &spans {
                let (skipped, wanted) = spans.of_row(quad_y - grid.bottom);
                quad_x += skipped * 2;
                stop = stop.min(grid.left + wanted * 2);
                advance(&mut values, &step_x.map(|step| i32x4_mul(step, i32x4_splat(skipped))));
            }
            let row_mask = grid.row_mask(quad_y);
            while quad_x < stop {
                let coverage = inside_mask(&values) & row_mask & grid.column_mask(quad_x);
                *end.get_mut() = Quad { primitive: primitive.0, x: quad_x, y: quad_y, coverage };
                end = end.plus(u32::from(coverage != 0) * size_of::<Quad>() as u32);
                advance(&mut values, &step_x);
                quad_x += 2;
            }
            advance(&mut row, &step_y);
            quad_y += 2;
        }
        end
    }
}

#[inline(always)]
fn advance<const N: usize, const SAMPLE_COUNT: usize>(values: &mut [[v128; N]; SAMPLE_COUNT], steps: &[v128; N]) {
    for sample in values {
        for (value, step) in sample.iter_mut().zip(steps) {
            *value = i32x4_add(*value, *step);
        }
    }
}

/// With one sample, its bits are repeated for all four.
#[inline(always)]
fn inside_mask<const N: usize, const SAMPLE_COUNT: usize>(values: &[[v128; N]; SAMPLE_COUNT]) -> u32 {
    let signs = |sample: usize| values[sample][1..].iter().fold(values[sample][0], |all, &edge| v128_or(all, edge));
    if SAMPLE_COUNT == 1 {
        return !(u32::from(i32x4_bitmask(signs(0))) * 0x1111_1111);
    }
    let halves = [i16x8_narrow_i32x4(signs(0), signs(1)), i16x8_narrow_i32x4(signs(2), signs(3))];
    !(u32::from(i8x16_bitmask(i8x16_narrow_i16x8(halves[0], halves[1]))) * 0x1_0001)
}

/// Appends every quad of a box.
pub fn cover_box(pixels: v128, primitive: Address, mut end: Address) -> Address {
    const QUAD_BYTES: u32 = size_of::<Quad>() as u32;
    let grid = QuadGrid::new(pixels);
    let width = (grid.right - grid.left + 1) as u32 / 2;
    for y in (grid.bottom..grid.top).step_by(2) {
        let mut quad = i32x4(primitive.0 as i32, grid.left, y, grid.row_mask(y) as i32);
        let first = end;
        for _ in 0..width {
            end.write(quad);
            end = end.plus(QUAD_BYTES);
            quad = i32x4_add(quad, i32x4(0, 2, 0, 0));
        }
        for quad in [first, first.plus((width - 1) * QUAD_BYTES)] {
            let quad: &mut Quad = quad.get_mut();
            quad.coverage &= grid.column_mask(quad.x);
        }
    }
    end
}

/// A box of pixels, widened to start on a quad.
struct QuadGrid {
    left: i32,
    bottom: i32,
    right: i32,
    top: i32,
    first_column: i32,
    first_row: i32,
}

impl QuadGrid {
    #[inline(always)]
    fn new(pixels: v128) -> Self {
        let [first_column, first_row, right, top] = lanes(pixels);
        Self { left: first_column & !1, bottom: first_row & !1, right, top, first_column, first_row }
    }

    /// The bits of `low` if the quad's first pixel is at least `first`, and of `high` if its second is before `end`.
    #[inline(always)]
    fn mask(position: i32, first: i32, end: i32, low: u32, high: u32) -> u32 {
        (((first - 1 - position) >> 31) as u32 & low) | (((position + 1 - end) >> 31) as u32 & high)
    }

    #[inline(always)]
    fn column_mask(&self, x: i32) -> u32 {
        Self::mask(x, self.first_column, self.right, 0x5555_5555, 0xaaaa_aaaa)
    }

    #[inline(always)]
    fn row_mask(&self, y: i32) -> u32 {
        Self::mask(y, self.first_row, self.top, 0x3333_3333, 0xcccc_cccc)
    }
}

/// Estimates where each row of quads enters and leaves an outline, erring outwards, so that the rest can be skipped.
struct Spans {
    /// For each edge, in quads: where it crosses the first row, and how far that moves per pixel up.
    crossing: v128,
    slope: v128,
    bounds_left: v128,
    bounds_right: v128,
}

impl Spans {
    #[inline(always)]
    fn new<const N: usize>(edges: &[Edge; N], x: i32, y: i32) -> Self {
        let each = |value: &dyn Fn(&Edge) -> i32| {
            let [a, b, c, d] = core::array::from_fn(|index| edges.get(index).map_or(0, value));
            f32x4_convert_i32x4(i32x4(a, b, c, d))
        };
        let (step_x, step_y) = (each(&|edge| edge.step[0]), each(&|edge| edge.step[1]));
        let value = each(&|edge| edge.scaled(x, y));
        // The most that the edge function gains within a row of quads, and more than rounding can lose.
        let zero = f32x4_splat(0.0);
        let rounding = f32x4_mul(f32x4_add(f32x4_abs(value), f32x4_abs(step_y)), f32x4_splat(1e-4));
        let slack = f32x4_add(f32x4_mul(f32x4_pmax(step_y, zero), f32x4_splat(2.0)), rounding);
        let per_value = f32x4_div(f32x4_splat(-0.5), step_x);
        Self {
            crossing: f32x4_mul(f32x4_add(f32x4_add(value, f32x4_splat(1.0)), slack), per_value),
            slope: f32x4_mul(step_y, per_value),
            bounds_left: f32x4_gt(step_x, zero),
            bounds_right: f32x4_lt(step_x, zero),
        }
    }

    /// The first quad that may be covered, and the one after the last.
    #[inline(always)]
    fn of_row(&self, pixels_up: i32) -> (i32, i32) {
        const BIAS: f32 = 12_582_912.0;
        let most = f32x4_splat((limit::TILE_SIZE / 2) as f32);
        let crossing = f32x4_add(self.crossing, f32x4_mul(self.slope, f32x4_splat(pixels_up as f32)));
        let bounded = f32x4_floor(f32x4_pmin(most, f32x4_pmax(f32x4_splat(-1.0), crossing)));
        let quads = i32x4_sub(f32x4_add(bounded, f32x4_splat(BIAS)), f32x4_splat(BIAS));
        let first = v128_and(quads, self.bounds_left);
        let last = v128_bitselect(quads, i32x4_splat(limit::TILE_SIZE as i32), self.bounds_right);
        // Negating the lasts lets one maximum reduce both.
        let last = i32x4_neg(last);
        let pairs = i32x4_max(i32x4_shuffle::<0, 4, 1, 5>(first, last), i32x4_shuffle::<2, 6, 3, 7>(first, last));
        let both = i32x4_max(pairs, i64x2_shuffle::<1, 1>(pairs, pairs));
        (i32x4_extract_lane::<0>(both).max(0), 1 - i32x4_extract_lane::<1>(both))
    }
}
