//! An aliased line of width 1 has one pixel in each column, so it is walked along rather than searched for.

use crate::abi::Quad;
use crate::coverage::{CENTER, Outline, lanes};
use crate::memory::Address;
use crate::project::SUBPIXEL_BITS;

/// Appends the quads that `Outline::cover` would, for the outline of such a line along axis `MAJOR`.
pub fn cover<const MAJOR: usize>(outline: &Outline<4>, primitive: Address, mut end: Address) -> Address {
    let minor = 1 - MAJOR;
    let pixels = lanes(outline.pixels);
    // A column's pixel is the first that is inside the lower of the two sides.
    let side = outline.edges[usize::from(outline.edges[0].step[minor] < 0)];
    let (per_column, per_row) = (side.step[MAJOR], side.step[minor]);
    let mut center = [CENTER; 2];
    center[MAJOR] += (pixels[MAJOR] & !1) << SUBPIXEL_BITS;
    let at_row_zero = side.exact(center[0], center[1]) >> SUBPIXEL_BITS;
    let mut row = -at_row_zero.div_euclid(per_row.into()) as i32;
    let mut excess = at_row_zero.rem_euclid(per_row.into()) as i32;
    let is_inside = |position: i32, axis: usize| (position >= pixels[axis]) & (position < pixels[axis + 2]);
    for first in (pixels[MAJOR] & !1..pixels[MAJOR + 2]).step_by(2) {
        let [(near_row, near_bits), (far_row, far_bits)] = [0, 1].map(|column| {
            let is_covered = is_inside(first + column, MAJOR) & is_inside(row, minor);
            let pixel = (row & !1, (u32::from(is_covered) * 0x1111_1111) << (column << MAJOR | (row & 1) << minor));
            excess += per_column;
            let climb = i32::from(excess < 0) - i32::from(excess >= per_row);
            row += climb;
            excess += climb * per_row;
            pixel
        });
        let shared = far_bits & u32::from(near_row == far_row).wrapping_neg();
        for (row, coverage) in [(near_row, near_bits | shared), (far_row, far_bits ^ shared)] {
            let [x, y] = if MAJOR == 0 { [first, row] } else { [row, first] };
            *end.get_mut() = Quad { primitive: primitive.0, x, y, coverage };
            end = end.plus(u32::from(coverage != 0) * size_of::<Quad>() as u32);
        }
    }
    end
}
