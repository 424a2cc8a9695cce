//! From clip coordinates to the window, and where a vertex lies against each clipping plane.

use core::arch::wasm32::*;

use crate::abi::{Pipeline, Vertex, Viewport, flag};
use crate::memory::{Address, vector};

pub const SUBPIXEL_BITS: u32 = 8;
pub const SUBPIXELS: i32 = 1 << SUBPIXEL_BITS;

/// Triangles are clipped only to this band around the largest framebuffer, in sub-pixels. Its width keeps the change of
/// an edge function across a tile inside 31 bits.
pub const GUARD_BAND: [f32; 2] = [-4096.0 * SUBPIXELS as f32, 20480.0 * SUBPIXELS as f32];

/// A bit for each plane that a vertex is outside.
pub mod outside {
    pub const SIDES: u32 = 0b0011_0011;
    pub const NEAR_OR_FAR: u32 = 0b0100_0100;
    /// Or behind the eye, or not a number. Unlike the others this is no single plane, so it cannot reject.
    pub const GUARD_BAND: u32 = 1 << 7;
    pub const FIRST_DISTANCE: u32 = 8;
}

pub struct Projector {
    scale: v128,
    offset: v128,
    /// Times w, the lower bounds of x, y and z.
    lower: v128,
    /// The planes that count, of the six.
    planes: u32,
    distances_at: u32,
    distances: u32,
}

impl Projector {
    #[inline(always)]
    pub fn new(pipeline: &Pipeline, viewport: &Viewport) -> Self {
        let near = if pipeline.has(flag::DEPTH_ZERO_TO_ONE) { 0.0 } else { -1.0 };
        Self {
            scale: vector(&viewport.scale),
            offset: vector(&viewport.offset),
            lower: f32x4(-1.0, -1.0, near, 0.0),
            planes: outside::SIDES | if pipeline.has(flag::DEPTH_CLAMP) { 0 } else { outside::NEAR_OR_FAR },
            distances_at: pipeline.distances_at,
            distances: pipeline.clip_distances + pipeline.cull_distances,
        }
    }

    /// Fills in the record's window coordinates, and returns the planes that it is outside.
    #[inline(always)]
    pub fn project(&self, record: Address) -> u32 {
        let clip: v128 = record.read();
        let w = i32x4_shuffle::<3, 3, 3, 3>(clip, clip);
        // The last lane becomes 1/w, which has a scale of one and no offset.
        let device = f32x4_div(i32x4_shuffle::<0, 1, 2, 7>(clip, f32x4_splat(1.0)), w);
        let window = f32x4_add(f32x4_mul(device, self.scale), self.offset);
        let least = f32x4(GUARD_BAND[0], GUARD_BAND[0], f32::MIN, f32::MIN_POSITIVE);
        let most = f32x4(GUARD_BAND[1], GUARD_BAND[1], f32::MAX, f32::MAX);
        let bounded = f32x4_pmin(most, f32x4_pmax(least, window));
        store_window(record, bounded);

        let below = i32x4_bitmask(f32x4_lt(clip, f32x4_mul(w, self.lower)));
        let above = i32x4_bitmask(f32x4_gt(clip, w));
        let mut code = u32::from(below | above << 4) & self.planes;
        code |= u32::from(i32x4_bitmask(f32x4_ne(bounded, window)) != 0) * outside::GUARD_BAND;
        for index in 0..self.distances {
            let distance: f32 = record.plus(self.distances_at + index * 4).read();
            code |= u32::from(distance < 0.0) << (outside::FIRST_DISTANCE + index);
        }
        code
    }
}

/// Snaps x and y to whole sub-pixels.
#[inline(always)]
pub fn store_window(record: Address, window: v128) {
    // In the guard band's range, adding this leaves the nearest integer in the low bits.
    const BIAS: f32 = 10_485_760.0;
    let bias = f32x4(BIAS, BIAS, 0.0, 0.0);
    record.plus(core::mem::offset_of!(Vertex, x) as u32).write(i32x4_sub(f32x4_add(window, bias), bias));
}

#[inline(always)]
pub fn window_of(record: Address) -> v128 {
    record.plus(core::mem::offset_of!(Vertex, x) as u32).read()
}

#[inline(always)]
pub fn position_of(record: Address) -> [i32; 2] {
    let vertex: &Vertex = record.get();
    [vertex.x, vertex.y]
}
