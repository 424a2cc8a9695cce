//! Clears and resolves, a tile at a time. A clear runs just before the tile's draws, so they find it in cache.

use core::arch::wasm32::*;

use crate::abi::{Attachment, Fill};
use crate::coverage::{intersect, lanes};
use crate::memory::{Address, vector};

const PATTERN_BYTES: u32 = 48;

/// The start of each row of the area, in one layer and sample.
fn rows(surface: &Attachment, texel_bytes: u32, area: [i32; 4], plane: u32) -> impl Iterator<Item = Address> {
    let [left, bottom, _, top] = area.map(|bound| bound as u32);
    let first = Address(surface.address).plus(plane + left * texel_bytes);
    let pitch = surface.row_pitch;
    (bottom..top).map(move |y| first.plus(y * pitch))
}

pub fn clear(fill: &Fill, tile: v128) {
    let area = lanes(intersect(tile, vector(&fill.area)));
    let surface: &Attachment = Address::of(&fill.destination).get();
    let bytes = (area[2] - area[0]) as u32 * fill.texel_bytes;
    let is_plain = fill.texel_bytes != 12 && fill.mask.iter().all(|&mask| mask == u32::MAX);
    let (pattern, mask) = (Address::of(&fill.pattern), Address::of(&fill.mask));
    let value: v128 = pattern.read();
    for layer in 0..fill.layers {
        for sample in 0..fill.samples {
            for row in
                rows(surface, fill.texel_bytes, area, layer * surface.layer_pitch + sample * surface.sample_pitch)
            {
                let mut offset = 0;
                while is_plain && offset + 64 <= bytes {
                    row.plus(offset).write([value; 4]);
                    offset += 64;
                }
                // Past the plain part the pattern repeats every 16 bytes, so starting it afresh is right.
                let mut phase = 0;
                while offset + 16 <= bytes {
                    let at = row.plus(offset);
                    at.write(v128_bitselect(pattern.plus(phase).read(), at.read(), mask.plus(phase).read()));
                    offset += 16;
                    phase = if phase + 16 == PATTERN_BYTES { 0 } else { phase + 16 };
                }
                for (offset, phase) in (offset..bytes).zip(phase..) {
                    let (at, keep) = (row.plus(offset), !mask.plus(phase).read::<u8>());
                    at.write((at.read::<u8>() & keep) | (pattern.plus(phase).read::<u8>() & !keep));
                }
            }
        }
    }
}

/// Averages four samples of four 8-bit channels, rounding to nearest.
pub fn resolve(fill: &Fill, tile: v128) {
    let area = lanes(intersect(tile, vector(&fill.area)));
    let source: &Attachment = Address::of(&fill.source).get();
    let destination: &Attachment = Address::of(&fill.destination).get();
    let bytes = (area[2] - area[0]) as u32 * 4;
    let average = |from: Address| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|sample| from.plus(sample * source.sample_pitch).read::<v128>());
        let (first, second) = (u8x16_avgr(a, b), u8x16_avgr(c, d));
        // Each of the three averages rounds up; this is where that adds up to one too many.
        let excess = v128_and(v128_or(v128_xor(a, b), v128_xor(c, d)), v128_xor(first, second));
        u8x16_sub(u8x16_avgr(first, second), v128_and(excess, u8x16_splat(1)))
    };
    for (from, to) in rows(source, 4, area, 0).zip(rows(destination, 4, area, 0)) {
        let mut offset = 0;
        while offset + 16 <= bytes {
            to.plus(offset).write(average(from.plus(offset)));
            offset += 16;
        }
        for offset in (offset..bytes).step_by(4) {
            to.plus(offset).write(u32x4_extract_lane::<0>(average(from.plus(offset))));
        }
    }
}
