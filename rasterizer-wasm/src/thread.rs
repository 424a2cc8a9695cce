//! Everything that one thread owns. It is large, but pages that a workload never touches cost nothing.

use crate::bins::Bins;
use crate::geometry::StageMemory;
use crate::shading::Shading;
use crate::vertices::VertexBatch;

#[repr(C)]
pub struct Thread {
    pub shading: Shading,
    pub batch: VertexBatch,
    pub bins: Bins,
    pub stages: StageMemory,
}
