//! Transform feedback, and the counts of primitives that reach it (OpenGL 4.6 §13.3 and §13.4).

use crate::abi::{Feedback, Pipeline, counter};
use crate::memory::Address;

/// Records a primitive in every buffer of its stream, or in none if one of them is full.
pub fn capture(pipeline: &Pipeline, vertices: &[Address], stream: u32) {
    pipeline.count(counter::PRIMITIVES_GENERATED + stream, 1);
    if pipeline.feedback_count == 0 {
        return;
    }
    let buffers = || {
        let all: &mut [Feedback] = Address(pipeline.feedback).slice(pipeline.feedback_count);
        all.iter_mut().filter(move |buffer| buffer.stream == stream)
    };
    if buffers().next().is_none() {
        return;
    }
    if buffers().any(|buffer| buffer.vertices + vertices.len() as u32 > buffer.capacity) {
        return pipeline.count(counter::PRIMITIVES_DROPPED + stream, 1);
    }
    for buffer in buffers() {
        for vertex in vertices {
            let destination = Address(buffer.address).plus(buffer.vertices * buffer.stride);
            for &mut [from, to] in Address(buffer.captures).slice::<[u32; 2]>(buffer.capture_count) {
                destination.plus(to).write(vertex.plus(from).read::<u32>());
            }
            buffer.vertices += 1;
        }
    }
    pipeline.count(counter::PRIMITIVES_WRITTEN + stream, 1);
}
