//! Line stipple (OpenGL 4.6 compatibility §14.5.2.1). The counter goes up by one for each column of a line.

use crate::abi::{Pipeline, Quad};
use crate::bins::Entry;
use crate::memory::Address;
use crate::project::position_of;
use crate::setup::columns_of;

const PATTERN_BITS: u32 = 16;
/// The coverage bits of all four samples of a quad's first pixel.
const FIRST_PIXEL: u32 = 0x1111_1111;

fn columns(pipeline: &Pipeline, entry: &Entry) -> (usize, [i32; 2]) {
    columns_of(position_of(entry.vertices[0]), position_of(entry.vertices[1]), pipeline.line_width)
}

pub fn counter_after(pipeline: &Pipeline, entry: &Entry) -> u32 {
    let (_, [start, end]) = columns(pipeline, entry);
    (entry.stipple_counter() + start.abs_diff(end)) % (PATTERN_BITS * pipeline.stipple_repeat)
}

/// Takes the pattern's gaps out of the quads from `first` to `last`, and returns their new end.
pub fn apply(pipeline: &Pipeline, entry: &Entry, first: Address, last: Address) -> Address {
    let (major, [start, end]) = columns(pipeline, entry);
    let mut kept = first;
    for address in (first.0..last.0).step_by(size_of::<Quad>()) {
        let mut quad: Quad = Address(address).read();
        for lane in 0..4 {
            let column = [quad.x + (lane & 1), quad.y + (lane >> 1)][major];
            let along = if end > start { column - start } else { start - 1 - column };
            let bit = (entry.stipple_counter() + along.max(0) as u32) / pipeline.stipple_repeat % PATTERN_BITS;
            if pipeline.stipple_pattern >> bit & 1 == 0 {
                quad.coverage &= !(FIRST_PIXEL << lane);
            }
        }
        if quad.coverage != 0 {
            kept.write(quad);
            kept = kept.plus(size_of::<Quad>() as u32);
        }
    }
    kept
}
