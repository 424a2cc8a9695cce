//! Clips lines and triangles (OpenGL 4.6 §13.7).
//!
//! Work is in double precision, and a crossing is always found from the inside end to the outside end. Two triangles
//! that share an edge therefore get the very same new vertices, and stay watertight.

use core::arch::wasm32::*;

use crate::abi::{Pipeline, Vertex, Viewport, flag};
use crate::memory::Address;
use crate::project::{GUARD_BAND, store_window};

/// Three corners, and one more for each of 7 planes and 8 clip distances; with room for rounding to add a few.
pub const MOST_CORNERS: usize = 24;

#[derive(Clone, Copy, Default)]
pub struct Corner {
    position: [f64; 4],
    /// Of the primitive's own vertices.
    weights: [f64; 3],
    distances: [f64; 8],
    /// The record, if this is one of the primitive's own vertices.
    pub original: Address,
}

impl Corner {
    /// Bit n is set if it lies on the triangle's edge from vertex n to the next.
    pub fn edges(&self) -> u8 {
        (0..3).map(|edge| u8::from(self.weights[(edge + 2) % 3] == 0.0) << edge).sum()
    }
}

#[derive(Clone, Copy)]
enum Plane {
    /// Coefficients of x, y, z and w, and a constant.
    Fixed([f64; 5]),
    Distance(usize),
}

impl Plane {
    fn distance(&self, corner: &Corner) -> f64 {
        let [x, y, z, w] = corner.position;
        match *self {
            Self::Fixed([a, b, c, d, e]) => a * x + b * y + c * z + d * w + e,
            Self::Distance(index) => corner.distances[index],
        }
    }
}

pub struct Clipper<'a> {
    pub pipeline: &'a Pipeline,
    pub viewport: &'a Viewport,
    pub vertices: [Address; 3],
}

impl Clipper<'_> {
    /// `None` if the position is not finite, which drops the primitive.
    fn corner(&self, index: usize) -> Option<Corner> {
        let original = self.vertices[index];
        let position = original.get::<Vertex>().clip.map(f64::from);
        let mut corner = Corner { position, original, ..Corner::default() };
        corner.weights[index] = 1.0;
        for (place, distance) in (0..self.pipeline.clip_distances).zip(&mut corner.distances) {
            let value: f32 = original.plus(self.pipeline.distances_at + place * 4).read();
            *distance = value.clamp(f32::MIN, f32::MAX).into();
        }
        position.iter().all(|value| value.is_finite()).then_some(corner)
    }

    /// `sides` bounds x and y in normalised device coordinates.
    fn planes(&self, sides: [[f64; 2]; 2]) -> impl Iterator<Item = Plane> {
        let near = if self.pipeline.has(flag::DEPTH_ZERO_TO_ONE) { 0.0 } else { 1.0 };
        let depth = [[0.0, 0.0, 1.0, near, 0.0], [0.0, 0.0, -1.0, 1.0, 0.0]];
        let depth_planes = if self.pipeline.has(flag::DEPTH_CLAMP) { 0 } else { 2 };
        let [[left, right], [bottom, top]] = sides;
        let rest = [
            [1.0, 0.0, 0.0, -left, 0.0],
            [-1.0, 0.0, 0.0, right, 0.0],
            [0.0, 1.0, 0.0, -bottom, 0.0],
            [0.0, -1.0, 0.0, top, 0.0],
            [0.0, 0.0, 0.0, 1.0, -1e-30],
        ];
        let fixed = depth.into_iter().take(depth_planes).chain(rest).map(Plane::Fixed);
        fixed.chain((0..self.pipeline.clip_distances as usize).map(Plane::Distance))
    }

    pub fn clip_line(&self) -> Option<[Corner; 2]> {
        let mut ends = [self.corner(0)?, self.corner(1)?];
        for plane in self.planes([[-1.0, 1.0]; 2]) {
            match ends.map(|end| plane.distance(&end) >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = crossing(&plane, &ends[0], &ends[1]),
                [false, true] => ends[0] = crossing(&plane, &ends[1], &ends[0]),
                [false, false] => return None,
            }
        }
        Some(ends)
    }

    /// Returns the number of corners left in `polygon`.
    pub fn clip_triangle(&self, polygon: &mut [Corner; MOST_CORNERS]) -> Option<usize> {
        polygon[..3].copy_from_slice(&[self.corner(0)?, self.corner(1)?, self.corner(2)?]);
        let mut count = 3;
        let sides = [0, 1].map(|axis| {
            let (scale, offset) = (f64::from(self.viewport.scale[axis]), f64::from(self.viewport.offset[axis]));
            let [first, second] = GUARD_BAND.map(|bound| (f64::from(bound) - offset) / scale);
            [first.min(second), first.max(second)]
        });
        for plane in self.planes(sides) {
            if polygon[..count].iter().all(|corner| plane.distance(corner) >= 0.0) {
                continue;
            }
            let before = *polygon;
            let before = &before[..core::mem::take(&mut count)];
            let mut push = |corner| {
                if count < MOST_CORNERS {
                    polygon[count] = corner;
                    count += 1;
                }
            };
            for (from, to) in before.iter().zip(before.iter().cycle().skip(1)) {
                match (plane.distance(from) >= 0.0, plane.distance(to) >= 0.0) {
                    (true, true) => push(*from),
                    (true, false) => {
                        push(*from);
                        push(crossing(&plane, from, to));
                    }
                    (false, true) => push(crossing(&plane, to, from)),
                    (false, false) => {}
                }
            }
        }
        (count >= 3).then_some(count)
    }

    /// Makes a vertex record for a new corner. Flat varyings are left out: they come from the provoking vertex.
    pub fn write_record(&self, corner: &Corner, record: Address) {
        let w = corner.position[3];
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let (scale, offset) = (f64::from(self.viewport.scale[axis]), f64::from(self.viewport.offset[axis]));
            (corner.position[axis] / w * scale + offset) as f32
        });
        let in_band = |value: f32| if value >= GUARD_BAND[0] { value.min(GUARD_BAND[1]) } else { GUARD_BAND[0] };
        store_window(record, f32x4(in_band(x), in_band(y), z, (1.0 / w) as f32));

        let screen_weights =
            [0, 1, 2].map(|index| corner.weights[index] * f64::from(self.vertices[index].get::<Vertex>().clip[3]) / w);
        for offset in (size_of::<Vertex>() as u32..self.pipeline.interpolated_end).step_by(4) {
            let weights = if offset < self.pipeline.smooth_end { &corner.weights } else { &screen_weights };
            let [a, b, c] = self.vertices.map(|vertex| f64::from(vertex.plus(offset).read::<f32>()));
            record.plus(offset).write((a + weights[1] * (b - a) + weights[2] * (c - a)) as f32);
        }
    }
}

fn crossing(plane: &Plane, inside: &Corner, outside: &Corner) -> Corner {
    fn mix<const N: usize>(from: &[f64; N], to: &[f64; N], t: f64) -> [f64; N] {
        core::array::from_fn(|index| from[index] + t * (to[index] - from[index]))
    }
    let (near, far) = (plane.distance(inside), plane.distance(outside));
    let t = near / (near - far);
    Corner {
        position: mix(&inside.position, &outside.position, t),
        weights: mix(&inside.weights, &outside.weights, t),
        distances: mix(&inside.distances, &outside.distances, t),
        original: Address::NULL,
    }
}
