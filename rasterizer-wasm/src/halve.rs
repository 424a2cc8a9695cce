//! Makes a tile of a mipmap level whose texels are four bytes, each the mean of 2×2 in the level above.

use core::arch::wasm32::*;

use crate::abi::{Attachment, Fill};
use crate::coverage::{intersect, lanes};
use crate::memory::{Address, vector};

/// A whole number of light for each sRGB byte, and the sRGB byte for each such number.
#[repr(C)]
struct LightTables {
    light: [u16; 256],
    encoded: [u8; 1 << 14],
}

pub fn halve(fill: &Fill, tile: v128) {
    let [left, bottom, right, top] = lanes(intersect(tile, vector(&fill.area))).map(|bound| bound as u32);
    let source: &Attachment = Address::of(&fill.source).get();
    let destination: &Attachment = Address::of(&fill.destination).get();
    for layer in 0..fill.layers {
        for y in bottom..top {
            let lower = Address(source.address).plus(layer * source.layer_pitch + 2 * y * source.row_pitch + left * 8);
            let rows = [lower, lower.plus(source.row_pitch)];
            let offset = layer * destination.layer_pitch + y * destination.row_pitch + left * 4;
            let to = Address(destination.address).plus(offset);
            match fill.light_tables {
                0 => halve_row(rows, to, right - left),
                tables => halve_srgb_row(rows, to, right - left, Address(tables).get()),
            }
        }
    }
}

fn halve_row(rows: [Address; 2], to: Address, width: u32) {
    for x in 0..width {
        let [lower, upper] = rows.map(|row| u16x8_extend_low_u8x16(u64x2(row.plus(x * 8).read(), 0)));
        let columns = u16x8_add(lower, upper);
        let sums = u16x8_add(u16x8_add(columns, i64x2_shuffle::<1, 1>(columns, columns)), u16x8_splat(2));
        let means = u16x8_shr(sums, 2);
        to.plus(x * 4).write(u32x4_extract_lane::<0>(u8x16_narrow_i16x8(means, means)));
    }
}

fn halve_srgb_row(rows: [Address; 2], to: Address, width: u32, tables: &LightTables) {
    for x in 0..width {
        let [lower, upper] = rows.map(|row| row.plus(x * 8).get::<[u8; 8]>());
        let bytes = |channel: usize| [lower[channel], lower[channel + 4], upper[channel], upper[channel + 4]];
        let mean = |[a, b, c, d]: [u32; 4]| (a + b + c + d + 2) >> 2;
        let color = |channel: usize| {
            let light = mean(bytes(channel).map(|byte| tables.light[usize::from(byte)].into()));
            u32::from(tables.encoded[light as usize % tables.encoded.len()])
        };
        to.plus(x * 4).write(color(0) | color(1) << 8 | color(2) << 16 | mean(bytes(3).map(u32::from)) << 24);
    }
}
