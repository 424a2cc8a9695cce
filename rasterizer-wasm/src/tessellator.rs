//! Divides a patch's domain into points and primitives (OpenGL 4.6 §11.2.2).
//!
//! Coordinates are multiples of 2⁻¹⁶ and symmetric about the middle of an edge, so `1 - x` is exact and neighbouring
//! patches meet without cracks.

use crate::abi::tess_mode;
use crate::memory::Address;

const MOST_LEVEL: f32 = 64.0;
const MOST_POINTS: usize = 66 * 66;
const MOST_CORNERS: usize = 65 * 65 * 6;
const ONE: i32 = 1 << 16;

/// How one edge is cut. With fractional spacing, its two end segments are the short ones.
#[derive(Clone, Copy)]
struct Subdivision {
    segments: u32,
    level: f32,
    /// The least length of an end segment.
    shortest: i32,
}

impl Subdivision {
    fn new(level: f32, mode: u32) -> Self {
        let (least, most, step) = match mode & (tess_mode::FRACTIONAL_EVEN | tess_mode::FRACTIONAL_ODD) {
            0 => (1.0, MOST_LEVEL, 1),
            tess_mode::FRACTIONAL_EVEN => (2.0, MOST_LEVEL, 2),
            _ => (1.0, MOST_LEVEL - 1.0, 2),
        };
        let level = if level >= least { level.min(most) } else { least };
        let mut segments = least as u32;
        while (segments as f32) < level {
            segments += step;
        }
        Self { segments, level: if step == 1 { segments as f32 } else { level }, shortest: 1 }
    }

    /// An inner level of one counts as a little more, unless the patch is not divided at all. With odd spacing its
    /// points then lie on the edge, or the outer levels would decide whether there are inner triangles (§A.4).
    fn inner(level: f32, mode: u32) -> Self {
        if level > 1.0 {
            return Self::new(level, mode);
        }
        Self { shortest: 0, ..Self::new(1.0 + f32::EPSILON, mode) }
    }

    fn position(&self, index: u32) -> i32 {
        match index {
            0 => 0,
            _ if index * 2 == self.segments => ONE / 2,
            _ if index * 2 > self.segments => ONE - self.position(self.segments - index),
            _ => {
                let short = (self.level - self.segments as f32 + 2.0) / 2.0;
                (((short + (index - 1) as f32) / self.level * ONE as f32 + 0.5) as i32).max(self.shortest)
            }
        }
    }
}

/// A closed loop of points, numbered from `first`, counter-clockwise.
#[derive(Clone, Copy)]
struct Ring {
    first: u32,
    segments: [u32; 4],
}

impl Ring {
    fn point(&self, side: usize, index: u32) -> u32 {
        let before: u32 = self.segments[..side].iter().sum();
        self.first + (before + index) % self.segments.iter().sum::<u32>().max(1)
    }
}

#[repr(C, align(16))]
pub struct Tessellation {
    /// Four values of u, then four of v.
    coordinates: [[[f32; 4]; 2]; MOST_POINTS / 4],
    corners: [u32; MOST_CORNERS],
    point_count: u32,
    corner_count: usize,
    mode: u32,
}

impl Tessellation {
    pub fn coordinates(&self) -> Address {
        Address::of(&self.coordinates)
    }

    pub fn point_count(&self) -> u32 {
        self.point_count
    }

    pub fn corners(&self) -> &[u32] {
        &self.corners[..self.corner_count]
    }

    pub fn primitive_size(&self) -> u32 {
        match self.mode {
            mode if mode & tess_mode::POINTS != 0 => 1,
            mode if mode & tess_mode::ISOLINES != 0 => 2,
            _ => 3,
        }
    }

    /// `levels` is four outer and two inner.
    pub fn generate(&mut self, mode: u32, levels: [f32; 6]) {
        (self.mode, self.point_count, self.corner_count) = (mode, 0, 0);
        let (outer_count, divide): (usize, fn(&mut Self, [f32; 6])) = match mode {
            _ if mode & tess_mode::ISOLINES != 0 => (2, Self::isolines),
            _ if mode & tess_mode::QUADS != 0 => (4, Self::quads),
            _ => (3, Self::triangles),
        };
        if !levels[..outer_count].iter().all(|&level| level > 0.0) {
            return;
        }
        divide(self, levels);
        if mode & tess_mode::POINTS != 0 {
            self.corner_count = 0;
            (0..self.point_count).for_each(|point| self.add_corners(&[point]));
        }
    }

    fn add_point(&mut self, u: i32, v: i32) {
        let index = self.point_count as usize;
        for (values, value) in self.coordinates[index / 4].iter_mut().zip([u, v]) {
            // The lanes after the last point repeat it, so that they compute something sensible.
            values[index % 4..].fill(value as f32 / ONE as f32);
        }
        self.point_count += 1;
    }

    fn add_corners(&mut self, corners: &[u32]) {
        self.corners[self.corner_count..][..corners.len()].copy_from_slice(corners);
        self.corner_count += corners.len();
    }

    fn add_triangle(&mut self, a: u32, b: u32, c: u32) {
        self.add_corners(&if self.mode & tess_mode::CLOCKWISE != 0 { [a, c, b] } else { [a, b, c] });
    }

    /// Fills the gap between a side of `outer` and the parallel row of `segments` just inside it.
    fn stitch(&mut self, outer: &Ring, side: usize, segments: u32, inner: impl Fn(u32) -> u32) {
        let outer_segments = outer.segments[side];
        let (mut outside, mut inside) = (0, 0);
        while outside < outer_segments || inside < segments {
            // Take whichever segment's middle comes first, counting the inner row as one short at each end.
            let outer_is_next = (2 * outside + 1) * (segments + 2) <= (2 * inside + 3) * outer_segments;
            if inside == segments || (outside < outer_segments && outer_is_next) {
                self.add_triangle(outer.point(side, outside), outer.point(side, outside + 1), inner(inside));
                outside += 1;
            } else {
                self.add_triangle(outer.point(side, outside), inner(inside + 1), inner(inside));
                inside += 1;
            }
        }
    }

    /// Makes the outermost ring. `place` gives u and v from a side and a position along it.
    fn outer_ring(&mut self, levels: &[f32], place: impl Fn(usize, i32) -> [i32; 2]) -> Ring {
        let mut ring = Ring { first: self.point_count, segments: [0; 4] };
        for (side, &level) in levels.iter().enumerate() {
            let edge = Subdivision::new(level, self.mode);
            ring.segments[side] = edge.segments;
            for index in 0..edge.segments {
                let [u, v] = place(side, edge.position(index));
                self.add_point(u, v);
            }
        }
        ring
    }

    fn is_undivided(&self, levels: &[f32]) -> bool {
        levels.iter().all(|&level| Subdivision::new(level, self.mode).segments == 1)
    }

    fn isolines(&mut self, levels: [f32; 6]) {
        let (lines, along) = (Subdivision::new(levels[0], 0), Subdivision::new(levels[1], self.mode));
        for line in 0..lines.segments {
            for index in 0..=along.segments {
                self.add_point(along.position(index), lines.position(line));
                if index > 0 {
                    self.add_corners(&[self.point_count - 2, self.point_count - 1]);
                }
            }
        }
    }

    fn triangles(&mut self, [u_is_0, v_is_0, w_is_0, _, inner, _]: [f32; 6]) {
        // Sides run from u = 1 to v = 1 to w = 1. `inset` is the coordinate that is constant along the side.
        let place = |side: usize, along: i32, inset: i32| {
            let (to, from) = (along - inset / 2, ONE - along - (inset - inset / 2));
            [[from, to], [inset, from], [to, inset]][side]
        };
        let mut outer = self.outer_ring(&[w_is_0, u_is_0, v_is_0], |side, along| place(side, along, 0));
        if self.is_undivided(&[u_is_0, v_is_0, w_is_0, inner]) {
            return self.add_triangle(0, 1, 2);
        }
        let edge = Subdivision::inner(inner, self.mode);
        for depth in 1..=edge.segments / 2 {
            let segments = edge.segments - 2 * depth;
            let ring = Ring { first: self.point_count, segments: [segments, segments, segments, 0] };
            if segments == 0 {
                self.add_point(ONE / 3, ONE / 3);
            }
            for side in 0..3 {
                for index in 0..segments {
                    let [u, v] = place(side, edge.position(depth + index), (2 * edge.position(depth) + 1) / 3);
                    self.add_point(u, v);
                }
                self.stitch(&outer, side, segments, |index| ring.point(side, index));
            }
            outer = ring;
        }
        if edge.segments % 2 == 1 {
            self.add_triangle(outer.first, outer.first + 1, outer.first + 2);
        }
    }

    fn quads(&mut self, levels: [f32; 6]) {
        let [left, bottom, right, top, across, up] = levels;
        let place = |side: usize, along: i32| [[along, 0], [ONE, along], [ONE - along, ONE], [0, ONE - along]][side];
        let outer = self.outer_ring(&[bottom, right, top, left], place);
        if self.is_undivided(&levels) {
            self.add_triangle(0, 1, 2);
            return self.add_triangle(0, 2, 3);
        }
        let (across, up) = (Subdivision::inner(across, self.mode), Subdivision::inner(up, self.mode));
        let (first, columns, rows) = (self.point_count, across.segments - 2, up.segments - 2);
        let grid = |column: u32, row: u32| first + row * (columns + 1) + column;
        for row in 0..=rows {
            for column in 0..=columns {
                self.add_point(across.position(column + 1), up.position(row + 1));
                if row > 0 && column > 0 {
                    self.add_triangle(grid(column - 1, row - 1), grid(column, row - 1), grid(column, row));
                    self.add_triangle(grid(column - 1, row - 1), grid(column, row), grid(column - 1, row));
                }
            }
        }
        self.stitch(&outer, 0, columns, |index| grid(index, 0));
        self.stitch(&outer, 1, rows, |index| grid(columns, index));
        self.stitch(&outer, 2, columns, |index| grid(columns - index, rows));
        self.stitch(&outer, 3, rows, |index| grid(0, rows - index));
    }
}
